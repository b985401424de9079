import { posix } from "node:path";
import type { Problem } from "../problems.js";
import { hasChecksum } from "../site/files.js";
import { PHOTO } from "../site/names.js";
import type { Site } from "../site/site.js";
import { withUnixLines } from "../text/decode.js";
import { sameFor } from "../text/words.js";
import { isOurPage, type ListedFile, listedFiles, listedPaths, type Previous } from "./manifest.js";
import type { Manifest } from "./manifest-schema.js";

/**
 * Outputs that no manifest lists, as after one was deleted. They stay public, since we delete only
 * what is listed. A page says that it is ours; a photo only looks it. No `years` means all.
 */
export function strays(site: Site, years: number[], planned: string[] = []) {
  // Read only if there is a file to ask about, which on a first run there is not.
  let listed: Set<string> | undefined;
  const isListed = (path: string) => {
    listed ??= new Set([...planned, ...listedPaths(site, site.data.years(site.files))]);
    return listed.has(path);
  };
  const unlisted = (base: string, of: (year: number) => string) =>
    [...new Set(years.length > 0 ? years.map(of) : [base])]
      .flatMap((dir) => site.files.walk(dir).map((path) => posix.join(dir, path)))
      .filter((path) => !isListed(path));
  const pages = unlisted(site.pagesDir, (year) => `${site.pagesDir}/${year}`).filter(
    (path) => /\.(md|html)$/.test(path) && isOurPage(site.files.read(path) ?? Buffer.alloc(0)),
  );
  const photos = unlisted(site.photos.base, (year) => site.photos.of(year)).filter(
    (path) => PHOTO.test(posix.basename(path)) && site.photos.split(path),
  );
  return {
    pages: about(pages, "Delete it"),
    photos: about(photos, "Delete it, unless you show it yourself"),
  };
}

function about([file, ...others]: string[], advice: string): Problem[] {
  const hint = `${advice}. Or restore the year's manifest from git, and let process or remove unpublish it.`;
  return file ? [{ file, message: `is in no manifest, and still public.${sameFor(others)}`, hint }] : [];
}

/** What a year's manifest was, and what it is to be. */
interface Revision {
  year: number;
  previous: Previous;
  manifest: Manifest;
}

/** For each year, the files that its manifest listed and that no year needs any more. */
export function unneededFiles(site: Site, revisions: Revision[]): string[][] {
  const listed = revisions.flatMap(({ year, manifest }) => listedFiles(site, year, manifest));
  const needed = new Set(listed.map(({ path }) => path));
  const stale = revisions.map(({ year, previous }) =>
    previous.versions
      .flatMap((version) => listedFiles(site, year, version))
      .filter((file) => !needed.has(file.path) && isOurs(site, year, file)),
  );
  // Years share the index page, and their photo folder if it has no :year in it.
  const others = () =>
    site.data.years(site.files).filter((year) => !revisions.some((one) => one.year === year));
  const taken = new Set(stale.flat().length > 0 ? listedPaths(site, others()) : []);
  const take = (path: string) => !taken.has(path) && taken.add(path);
  return stale.map((files) => files.map(({ path }) => path).filter(take));
}

/** A manifest can be edited. Outside today's output folders, the file itself must prove that it is ours. */
function isOurs(site: Site, year: number, { kind, path, checksum: recorded }: ListedFile): boolean {
  if (!site.files.has(path) || site.disk.isFolder(path)) return false;
  const isInPlace = posix.dirname(path) === site.photos.of(year) && PHOTO.test(posix.basename(path));
  if (kind === "processed" || (kind === "photo" && isInPlace)) return true;
  const bytes = site.files.read(path) ?? Buffer.alloc(0);
  if (kind === "page") return isOurPage(bytes);
  return hasChecksum(bytes, recorded) || hasChecksum(Buffer.from(withUnixLines(bytes)), recorded);
}
