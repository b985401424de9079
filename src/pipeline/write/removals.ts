import { statSync } from "node:fs";
import { posix } from "node:path";
import { withUnixLines } from "../../base/lines.js";
import { hasChecksum } from "../../site/files.js";
import { isOurPage, type ListedFile, listedFiles } from "../../site/manifest.js";
import type { Manifest } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { foreignPhotos } from "../../site/strays.js";
import type { PublishedYear } from "../read/facts.js";

/** What a year's manifest was, and what it is to be. */
interface Revision {
  year: number;
  previous: PublishedYear;
  manifest: Manifest;
}

/** For each year, the files that its manifest listed and that no year needs any more. `needed` is what all years list. */
export function unneededFiles(site: Site, revisions: Revision[], needed: string[]): string[][] {
  const isNeeded = neededAmong(site, needed);
  const stale = revisions.map(({ year, previous }) =>
    previous.sides
      .flatMap(({ manifest }) => listedFiles(site, manifest))
      .filter((file) => !isNeeded(file.path) && isOurs(site, year, file)),
  );
  const taken = new Set(
    stale.flat().length > 0 ? foreignPhotos(site, [...needed, ...stale.flat().map(({ path }) => path)]) : [],
  );
  const take = (path: string) => !taken.has(path) && taken.add(path);
  return stale.map((files) => files.map(({ path }) => path).filter(take));
}

/** On a disk that ignores letter case, two paths that differ only in that are one file. */
function neededAmong({ disk }: Site, paths: string[]): (path: string) => boolean {
  const exact = new Set(paths);
  const byLetters = new Map(paths.map((path) => [path.toLowerCase(), path]));
  const fileAt = (path: string) => statSync(disk.resolve(path), { throwIfNoEntry: false, bigint: true })?.ino;
  // Some drivers, such as exFAT's, give each spelling its own inode. But they list only one of the spellings.
  const isListed = (path: string): boolean =>
    path === "." ||
    (disk.list(posix.dirname(path)).includes(posix.basename(path)) && isListed(posix.dirname(path)));
  const areOneFile = (a: string, b: string) =>
    fileAt(a) === fileAt(b) || (fileAt(a) !== undefined && !(isListed(a) && isListed(b)));
  return (path) => {
    const twin = byLetters.get(path.toLowerCase());
    return exact.has(path) || (twin !== undefined && areOneFile(twin, path));
  };
}

/**
 * Someone may have edited the manifest. So a file outside the output folders is deleted only if its content
 * is ours.
 */
function isOurs(site: Site, year: number, { kind, path, checksum: recorded }: ListedFile): boolean {
  if (!site.files.has(path) || site.disk.isFolder(path)) return false;
  const isInPlace = posix.dirname(path) === site.photos.of(year) && site.classify(path).kind === "photo";
  if (kind === "processed" || (kind === "photo" && isInPlace)) return true;
  const bytes = site.files.read(path) ?? Buffer.alloc(0);
  if (kind === "page") return isOurPage(bytes);
  return hasChecksum(bytes, recorded) || hasChecksum(Buffer.from(withUnixLines(bytes)), recorded);
}
