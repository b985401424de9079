import { posix } from "node:path";
import { decode, withUnixLines } from "../base/decode.js";
import { isRecord, tryJson } from "../base/json.js";
import type { Problem } from "../base/problems.js";
import { alsoAffects } from "../base/words.js";
import { parseFull, parseProcessed, writeFull, writeProcessed } from "./data-files.js";
import { isOurPage, listedPaths } from "./manifest.js";
import { classifyPath } from "./paths.js";
import type { Site } from "./site.js";

/** The entries of an earlier script's processed file; undefined if it has no list of them. */
export function foreignEntries(bytes: Buffer): Record<string, unknown>[] | undefined {
  const value = tryJson(decode(bytes).text);
  const entries = isRecord(value) ? value.entries : value;
  return Array.isArray(entries) && entries.every(isRecord) ? entries : undefined;
}

/** A year's processed files that its manifest doesn't list. */
export function unrecordedFiles(site: Site, year: number): string[] {
  const listed = listedPaths(site, [year]);
  return site.categoryFiles(year, "processed").flatMap(({ file }) => (listed.includes(file) ? [] : file));
}

/** The photos that an earlier script's files name, except in files that are about to be `rewritten`. */
export function foreignPhotos(site: Site, years: number[], rewritten: string[] = []): string[] {
  return years.flatMap((year) => {
    const files = unrecordedFiles(site, year).filter((file) => !rewritten.includes(file));
    return [...earlierPhotoNames(site, files)].map((name) => `${site.photos.of(year)}/${name}`);
  });
}

/** An earlier script's processed files that lie in the data folder, but not where the settings look for them. */
export function findMisplacedFiles(site: Site): string[] {
  const paths = site.files.walk(site.jekyllData).map((path) => `${site.jekyllData}/${path}`);
  return paths.filter(
    (path) => classifyPath(path).kind === "processed" && site.classify(path).kind !== "processed",
  );
}

/** The value of `data_dir` that would find those files, if their folders are named after years. */
export function suggestDataDir(site: Site): string | undefined {
  const patterns = findMisplacedFiles(site).map((path) =>
    posix.relative(site.source, posix.dirname(path)).replace(/(?<!\d)(19|20)\d\d(?!\d)/g, ":year"),
  );
  const count = (pattern: string) => patterns.filter((other) => other === pattern).length;
  return patterns.filter((pattern) => pattern.includes(":year")).sort((a, b) => count(b) - count(a))[0];
}

/** The file names of the photos that any earlier script's file shows, wherever it lies. */
export function earlierPhotoNames(site: Site, files = allEarlierFiles(site)): Set<string> {
  const entries = files.flatMap((file) => foreignEntries(site.files.read(file) ?? Buffer.alloc(0)) ?? []);
  return new Set(entries.flatMap(({ photo }) => (typeof photo === "string" ? posix.basename(photo) : [])));
}

const allEarlierFiles = (site: Site) => [
  ...findMisplacedFiles(site),
  ...site.data.years(site.files).flatMap((year) => unrecordedFiles(site, year)),
];

/**
 * Finds outputs that no manifest lists, for example after a manifest was deleted. A page says that it is
 * ours, but a photo only has a name like ours. Empty `years` means all years.
 */
export function findStrayFiles(site: Site, years: number[], planned: string[] = []) {
  // The manifests are read only if there is a file to look up, and on a first run there is none.
  let listed: Set<string> | undefined;
  const isListed = (path: string) => {
    const all = () => site.data.years(site.files);
    listed ??= new Set([...planned, ...listedPaths(site, all()), ...foreignPhotos(site, all(), planned)]);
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
    (path) => site.classify(path).kind === "photo",
  );
  const inUse = earlierPhotoNames(site, photos.length > 0 ? findMisplacedFiles(site) : []);
  return {
    pages,
    photos: withoutEarlierYears(site, photos).filter((path) => !inUse.has(posix.basename(path))),
  };
}

/** In a year that only an earlier script has written, no photo is ours. */
function withoutEarlierYears(site: Site, photos: string[]): string[] {
  const yearOf = (path: string) => site.classify(path).year ?? 0;
  const isEarlier = (year: number) =>
    !site.files.has(site.manifestFile(year)) &&
    unrecordedFiles(site, year).some((file) => !isInOurFormat(site, file));
  const earlier = [...new Set(photos.map(yearOf))].filter(isEarlier);
  return photos.filter((path) => !earlier.includes(yearOf(path)));
}

/** Whether a file has the name and, for a data file, exactly the bytes that this tool would give it. */
export function isOurOutput(site: Site, path: string): boolean {
  const name = posix.basename(path);
  const { kind } = site.classify(path);
  if (kind === "inPhotoFolder") return /^dayone-share-\d{4}\.jpeg$/.test(name);
  if (kind !== "processed" && kind !== "data") return false;
  const bytes = site.files.read(path) ?? Buffer.alloc(0);
  const [entries, bodies] = [parseProcessed(bytes).data?.entries, parseFull(bytes)];
  const written = kind === "processed" ? entries && writeProcessed(entries) : bodies && writeFull(bodies);
  return /^(dayone-review|\d{4})\.json$/.test(name) || written === withUnixLines(bytes);
}

const isInOurFormat = (site: Site, file: string) =>
  parseProcessed(site.files.read(file) ?? Buffer.alloc(0)).success;

/** The same, as problems. */
export const findStrayProblems = (site: Site, years: number[], planned: string[] = []) =>
  strayProblems(findStrayFiles(site, years, planned));

export const strayProblems = ({ pages, photos }: { pages: string[]; photos: string[] }) => ({
  pages: strayProblem(pages, "Delete it"),
  photos: strayProblem(photos, "Delete it, unless you show it yourself"),
});

function strayProblem([file, ...others]: string[], advice: string): Problem[] {
  const hint = `${advice}. Or restore the year's manifest from git, and let process or remove unpublish it.`;
  return file ? [{ file, message: `is in no manifest, and still public.${alsoAffects(others)}`, hint }] : [];
}
