import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { PACKAGE_ROOT } from "../base/package.js";
import type { YearResult } from "../base/report.js";
import { STATE_DIR } from "../site/names.js";
import type { Layout } from "../site/paths.js";
import type { AddressSettings } from "../site/review-address.js";
import { areStampsCurrent, readStamp, type Stamps } from "../site/stamps.js";
import type { ProcessOptions } from "./run.js";

export const CACHE_FILE = `${STATE_DIR}/cache`;

/** A year's result, which stays valid as long as none of the files that the run read has changed. */
export interface CachedYear extends YearResult {
  stamps: Stamps;
}

export interface Cache {
  /** Which years the site has, and where its files are. */
  all?: { stamps: Stamps; years: number[]; layout: Layout };
  /** A digest of the entries that the site hides, and of its list of years. Every year depends on these. */
  hides?: { stamps: Stamps; digest: string };
  /** For the line that says where the review is. */
  addresses?: AddressSettings;
  years: Record<number, CachedYear>;
}

/** Another build of this tool, or another Node with other time zone data, may give other results. */
const toolStamp = () =>
  [process.version, readStamp(PACKAGE_ROOT, "package.json"), readStamp(PACKAGE_ROOT, "dist/cli.cjs")].join(
    " ",
  );

export function serializeCache(cache: Cache): string {
  const body = JSON.stringify(cache);
  return `${toolStamp()} ${crc32(body)}\n${body}`;
}

/** A run with one of these options neither reads nor writes the cache. */
export const usesCache = ({ category, unpack, accept }: ProcessOptions) =>
  category === undefined && !unpack && !accept;

/** Empty if the file is absent, damaged, or from another version. */
export function readCache(root: string): Cache {
  try {
    if (lstatSync(`${root}/${STATE_DIR}`).isDirectory() && lstatSync(`${root}/${CACHE_FILE}`).isFile()) {
      const bytes = readFileSync(`${root}/${CACHE_FILE}`);
      const body = bytes.subarray(bytes.indexOf("\n") + 1);
      const header = bytes.toString("utf8", 0, bytes.length - body.length);
      if (header === `${toolStamp()} ${crc32(body)}\n`) return JSON.parse(body.toString());
    }
  } catch {
    // A cache that can't be read is treated as empty.
  }
  return { years: {} };
}

export function unchangedYear(root: string, cache: Cache, year: number): CachedYear | undefined {
  const cached = cache.years[year];
  return cached && areStampsCurrent(root, cached.stamps) ? cached : undefined;
}

/** Whether a run is at work, or was killed and has left something to finish. */
const hasOtherRun = (root: string) =>
  readdirSync(`${root}/${STATE_DIR}`).some((name) => name.startsWith("run-"));

/** The results of these years, or of all, if none of them has changed. */
export function readCachedResults(root: string, named: number[]): YearResult[] | undefined {
  const cache = readCache(root);
  if (!cache.hides || !areStampsCurrent(root, cache.hides.stamps)) return undefined;
  const years =
    named.length > 0 ? named : cache.all && areStampsCurrent(root, cache.all.stamps) && cache.all.years;
  const cached = years ? years.map((year) => unchangedYear(root, cache, year)) : undefined;
  return cached?.every((year) => year !== undefined) && !hasOtherRun(root) ? cached : undefined;
}
