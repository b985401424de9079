import { posix } from "node:path";
import { isRefusal } from "../problems.js";
import { type ListedFile, listedFiles, readPrevious } from "../site/manifest.js";
import type { Site } from "../site/site.js";
import { checksum } from "../text/digest.js";
import { isOurPage } from "./pages.js";
import type { YearPlan } from "./year.js";

/** Plans the removal of what a manifest listed and no year needs any more. */
export function planRemovals(site: Site, plans: YearPlan[]): void {
  const needed = new Set(
    plans.flatMap(({ draft, manifest }) => listedFiles(site, draft.year, manifest).map(({ path }) => path)),
  );
  const stale = plans.flatMap((plan) =>
    plan.draft.previous.versions
      .flatMap((version) => listedFiles(site, plan.draft.year, version))
      .filter(({ path }) => !needed.has(path))
      .map((file) => ({ plan, file })),
  );
  if (stale.length === 0) return;

  // Years share the index page, and their photo folder if it has no :year in it.
  const others = site.data
    .years(site.files)
    .filter((year) => !plans.some(({ draft }) => draft.year === year));
  for (const path of listedPaths(site, others)) needed.add(path);
  for (const { plan, file } of stale) {
    if (needed.has(file.path) || !isOurs(site, plan.draft.year, file)) continue;
    needed.add(file.path);
    plan.outputs.remove(file.path);
  }
}

/** All that these years' manifests list. One that is refused lists nothing: its fault is not this run's. */
export function listedPaths(site: Site, years: number[]): string[] {
  const files = years.flatMap((year) => {
    try {
      return readPrevious(site, year).versions.flatMap((version) => listedFiles(site, year, version));
    } catch (error) {
      if (isRefusal(error)) return [];
      throw error;
    }
  });
  return files.map(({ path }) => path);
}

/** A manifest can be edited. Outside today's output folders, the file itself must prove that it is ours. */
function isOurs(site: Site, year: number, { kind, path, checksum: recorded }: ListedFile): boolean {
  if (!site.files.has(path) || site.disk.isFolder(path)) return false;
  if (kind === "processed" || (kind === "photo" && posix.dirname(path) === site.photos.of(year))) return true;
  const bytes = site.files.read(path) ?? Buffer.alloc(0);
  return kind === "page" ? isOurPage(bytes) : checksum(bytes) === recorded;
}
