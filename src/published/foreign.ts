import { posix } from "node:path";
import { PROCESSED } from "../site/names.js";
import type { Site } from "../site/site.js";
import { decode } from "../text/decode.js";
import { isRecord, tryJson } from "../text/json.js";
import { listedPaths } from "./manifest.js";

/** The entries of an earlier script's processed file; undefined if it has no list of them. */
export function foreignEntries(bytes: Buffer): Record<string, unknown>[] | undefined {
  const value = tryJson(decode(bytes).text);
  const entries = isRecord(value) ? value.entries : value;
  return Array.isArray(entries) && entries.every(isRecord) ? entries : undefined;
}

/** A year's processed files that its manifest doesn't list. */
export function unrecordedFiles(site: Site, year: number): string[] {
  const dir = site.data.of(year);
  const listed = listedPaths(site, [year]);
  const files = site.files.list(dir).flatMap((name) => (PROCESSED.test(name) ? `${dir}/${name}` : []));
  return files.filter((file) => !listed.includes(file));
}

/** Where those files' photos lie. They are someone else's, and live, unless the file is about to be `rewritten`. */
export function foreignPhotos(site: Site, years: number[], rewritten: string[] = []): string[] {
  return years.flatMap((year) => {
    const entries = unrecordedFiles(site, year)
      .filter((file) => !rewritten.includes(file))
      .flatMap((file) => foreignEntries(site.files.read(file) ?? Buffer.alloc(0)) ?? []);
    const names = entries.flatMap(({ photo }) => (typeof photo === "string" ? posix.basename(photo) : []));
    return names.map((name) => `${site.photos.of(year)}/${name}`);
  });
}
