import { posix } from "node:path";
import { lazy } from "../base/collections.js";
import { decode } from "../base/decode.js";
import { isRecord, tryJson } from "../base/json.js";
import { withUnixLines } from "../base/lines.js";
import type { Problem } from "../base/problems.js";
import { alsoAffects } from "../base/words.js";
import { parseFull, parseProcessed, writeFull, writeProcessed } from "./data-files.js";
import { isOurPage, listedPaths } from "./manifest.js";
import { classifyPath, YEAR_DATA_FOLDER } from "./paths.js";
import type { Site } from "./site.js";

/** The entries of an earlier script's processed file; undefined if it has no list of them. */
export function foreignEntries(bytes: Buffer): Record<string, unknown>[] | undefined {
  const value = tryJson(decode(bytes).text);
  const entries = isRecord(value) ? value.entries : value;
  return Array.isArray(entries) && entries.every(isRecord) ? entries : undefined;
}

/** The processed files in the years' folders that are not among the `listed` paths. */
export function unrecordedFiles(
  site: Site,
  listed = listedPaths(site, site.data.years(site.files)),
): string[] {
  const files = site.data.years(site.files).flatMap((year) => site.categoryFiles(year, "processed"));
  return files.flatMap(({ file }) => (listed.includes(file) ? [] : file));
}

/** The paths of the photos that those files name. */
export const foreignPhotos = (site: Site, listed: string[]) =>
  unrecordedFiles(site, listed).flatMap((file) =>
    [...earlierPhotoNames(site, [file])].map(
      (name) => `${site.photos.of(site.classify(file).year ?? 0)}/${name}`,
    ),
  );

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
export function earlierPhotoNames(
  site: Site,
  files = [...findMisplacedFiles(site), ...unrecordedFiles(site)],
): Set<string> {
  const entries = files.flatMap((file) => foreignEntries(site.files.read(file) ?? Buffer.alloc(0)) ?? []);
  return new Set(entries.flatMap(({ photo }) => (typeof photo === "string" ? posix.basename(photo) : [])));
}

/** The suffix that iCloud Drive gives a copy of a file or folder, as in `2022 2.json`. */
const COPY_SUFFIX = / \d{1,3}(?=(\.\w+)?(\/|$))/g;

/** What editors and `git mergetool` add to the name of a file's earlier version. */
const BACKUP_SUFFIX = /(\.(orig|bak|old|rej)|~)+$|_(BACKUP|BASE|LOCAL|REMOTE)_\d+(?=\.\w+$)/;

/** Many people have git ignore such files, and they are then never published. */
export const isBackup = (path: string) => BACKUP_SUFFIX.test(path);

/**
 * Finds files of ours that are still public although no manifest lists them, for example after a year's folder was
 * deleted. `listed` are the paths that the manifests list.
 */
export function findLeftovers(site: Site, listed: string[]): string[] {
  const { files, data } = site;
  const known = new Set(listed);
  const below = (dir: string) => files.walk(dir).map((path) => posix.join(dir, path));
  const inData = files
    .list(data.base)
    .flatMap((name) => (/^\d{4} \d+$/.test(name) ? below(`${data.base}/${name}`) : []));
  const inYears = data
    .years(files)
    .flatMap((year) => files.list(data.of(year)).map((name) => `${data.of(year)}/${name}`));
  const unlisted = [
    ...new Set([
      ...inData,
      ...inYears,
      ...[`${site.jekyllData}/${YEAR_DATA_FOLDER}`, site.pagesDir, site.photos.base].flatMap(below),
    ]),
  ].filter((path) => !known.has(path));

  const earlier = lazy(() =>
    earlierPhotoNames(site, [...findMisplacedFiles(site), ...unrecordedFiles(site, listed)]),
  );
  // In a year that only an earlier script has written, no photo is ours.
  const isEarlierYear = (year = 0) =>
    !files.has(site.manifestFile(year)) &&
    site
      .categoryFiles(year, "processed")
      .some(({ file }) => !known.has(file) && !parseProcessed(files.read(file) ?? Buffer.alloc(0)).success);
  return unlisted.filter((path) => {
    const original = path.replace(BACKUP_SUFFIX, "").replace(COPY_SUFFIX, "");
    const { kind, year } = site.classify(original);
    if (kind === "page")
      return /\.(md|html)$/.test(original) && isOurPage(files.read(path) ?? Buffer.alloc(0));
    if (
      original !== path &&
      (known.has(original) || ["manifest", "modifier", "processed", "data"].includes(kind))
    )
      return true;
    if (kind === "photo") return !earlier().has(posix.basename(path)) && !isEarlierYear(year);
    return kind !== "processed" && isOurOutput(site, path);
  });
}

export const leftoverProblem = ([file, ...others]: string[], advice: string): Problem[] =>
  file
    ? [
        {
          file,
          message: `is a leftover: no manifest lists it, but it is still public.${alsoAffects(others)}`,
          hint: `${advice}\nIf it is your own picture, give it a name that is not 32 letters and digits. If you deleted a manifest by mistake, restore that.`,
        },
      ]
    : [];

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
