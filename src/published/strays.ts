import { posix } from "node:path";
import type { Problem } from "../problems.js";
import { MANIFEST, PHOTO } from "../site/names.js";
import { parseProcessed } from "../site/processed.js";
import type { Site } from "../site/site.js";
import { sameFor } from "../text/words.js";
import { foreignPhotos, unrecordedFiles } from "./foreign.js";
import { isOurPage, listedPaths } from "./manifest.js";

/**
 * Outputs that no manifest lists, as after one was deleted. They stay public, since we delete only
 * what is listed. A page says that it is ours; a photo only looks it. No `years` means all.
 */
export function strayFiles(site: Site, years: number[], planned: string[] = []) {
  // Read only if there is a file to ask about, which on a first run there is not.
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
    (path) => PHOTO.test(posix.basename(path)) && site.photos.split(path),
  );
  return { pages, photos: withoutEarlierYears(site, photos) };
}

/** In a year that only an earlier script has written, no photo is ours. */
function withoutEarlierYears(site: Site, photos: string[]): string[] {
  const yearOf = (path: string) => site.photos.split(path)?.year ?? 0;
  const isEarlier = (year: number) => {
    const names = site.files.list(site.data.of(year));
    return (
      !names.includes(MANIFEST) && unrecordedFiles(site, year).some((file) => !isInOurFormat(site, file))
    );
  };
  const earlier = [...new Set(photos.map(yearOf))].filter(isEarlier);
  return photos.filter((path) => !earlier.includes(yearOf(path)));
}

const isInOurFormat = (site: Site, file: string) =>
  parseProcessed(site.files.read(file) ?? Buffer.alloc(0)).success;

/** The same, as problems. */
export const strays = (site: Site, years: number[], planned: string[] = []) =>
  aboutStrays(strayFiles(site, years, planned));

export const aboutStrays = ({ pages, photos }: { pages: string[]; photos: string[] }) => ({
  pages: about(pages, "Delete it"),
  photos: about(photos, "Delete it, unless you show it yourself"),
});

function about([file, ...others]: string[], advice: string): Problem[] {
  const hint = `${advice}. Or restore the year's manifest from git, and let process or remove unpublish it.`;
  return file ? [{ file, message: `is in no manifest, and still public.${sameFor(others)}`, hint }] : [];
}
