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
  for (const year of site.data.years(site.files)) {
    if (plans.some(({ draft }) => draft.year === year)) continue;
    for (const { path } of listedBy(site, year)) needed.add(path);
  }
  for (const { plan, file } of stale) {
    if (needed.has(file.path) || !isOurs(site, plan.draft.year, file)) continue;
    needed.add(file.path);
    plan.outputs.remove(file.path);
  }
}

/** Another year's faults are not this run's. */
export function listedBy(site: Site, year: number): ListedFile[] {
  try {
    return readPrevious(site, year).versions.flatMap((version) => listedFiles(site, year, version));
  } catch (error) {
    if (isRefusal(error)) return [];
    throw error;
  }
}

/** A manifest can be edited. Outside today's output folders, the file itself must prove that it is ours. */
function isOurs(site: Site, year: number, { kind, path, checksum: recorded }: ListedFile): boolean {
  if (!site.files.has(path) || site.disk.isFolder(path)) return false;
  if (kind === "processed" || (kind === "photo" && posix.dirname(path) === site.photos.of(year))) return true;
  const bytes = site.files.read(path) ?? Buffer.alloc(0);
  return kind === "page" ? isOurPage(bytes) : checksum(bytes) === recorded;
}
