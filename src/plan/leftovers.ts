import { posix } from "node:path";
import type { Problem } from "../problems.js";
import { PHOTO } from "../site/names.js";
import type { Site } from "../site/site.js";
import { sameFor } from "../text/words.js";
import { isOurPage } from "./pages.js";
import { listedPaths } from "./removals.js";

/**
 * Outputs that no manifest lists, as after one was deleted. They stay public, since we delete only
 * what is listed. A page says that it is ours; a photo only looks it. No `years` means all.
 */
export function leftovers(site: Site, years: number[], planned: string[] = []) {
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
    (path) => path.endsWith(".md") && isOurPage(site.files.read(path) ?? Buffer.alloc(0)),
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
