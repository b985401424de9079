import type { Problem } from "../base/problems.js";
import { shellWord } from "../base/words.js";
import type { Repository } from "../git/repository.js";
import { belongsToYear, isRaw, OLD_VIEWS } from "../site/paths.js";
import { Site } from "../site/site.js";
import { namedImages } from "./leftovers.js";
import { toPathspec } from "./raw-exports.js";

/** The site's files that differ from the index, new ones included. */
function unstaged(repository: Repository, ...kinds: string[]): string[] {
  const output = repository.run(["ls-files", "-z", "--modified", ...kinds, "--exclude-standard"]);
  return [...new Set(output.toString().split("\0").filter(Boolean))].map((path) => repository.inSite(path));
}

/** Exports are read from the work tree, so a committed one must be staged as it stands there. */
export function unstagedExports(site: Site, repository: Repository, years: number[]): Problem[] {
  if (!site.settings.commit_exports) return [];
  const isExport = (path: string) => {
    const { kind, year = 0 } = site.classify(path);
    return kind === "export" && years.includes(year);
  };
  const fault = { message: "has changed, and is not staged with its outputs.", hint: "Stage it too." };
  return unstaged(repository).flatMap((file) => (isExport(file) ? { file, ...fault } : []));
}

/** The command that stages our files. It names folders only above `mostFiles`, and never so as to add an export. */
export function gitAddLine(
  site: Site,
  repository: Repository,
  years: number[],
  written: string[],
  mostFiles = 8,
): string | undefined {
  const named = namedImages(new Site(site.disk, site.disk, site.config));
  const changed = unstaged(repository, "--others");
  // With no export among the changes, whole folders are safe to add, and keep a long line short.
  const isSafe = !changed.some((path) => isRaw(site.classify(path)));
  // The data for old views goes when they do, so the new views belong in the same commit.
  const hasNewViews = Object.values(OLD_VIEWS).some((view) => changed.includes(`${site.views}/${view}`));
  const paths = changed.flatMap((path) => {
    if (hasNewViews && path.startsWith(`${site.views}/`)) return site.views;
    const info = site.classify(path);
    if (info.kind === "cover" && site.disk.has(path) && !named.includes(path)) return [];
    if (info.kind === "export") return site.settings.commit_exports ? path : [];
    const year = years.find((one) => belongsToYear(info, one));
    if (year === undefined) return info.kind === "config" || written.includes(path) ? path : [];
    const folder = [site.photos.of(year), `${site.pagesDir}/${year}`].find((dir) =>
      path.startsWith(`${dir}/`),
    );
    return folder && !path.startsWith(`${site.data.of(year)}/`) ? folder : path;
  });
  const folders = [...years.map((year) => site.data.of(year)), site.photos.base, site.pagesDir];
  const shortened = (path: string) => folders.find((dir) => path.startsWith(`${dir}/`)) ?? path;
  const words = [...new Set(isSafe && new Set(paths).size > mostFiles ? paths.map(shortened) : paths)]
    .sort()
    .map((path) => shellWord(toPathspec(repository.prefix + path)));
  return words.length > 0 ? `git add -- ${words.join(" ")}` : undefined;
}
