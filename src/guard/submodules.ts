import { posix } from "node:path";
import { groupBy } from "../base/collections.js";
import type { Problem } from "../base/problems.js";
import type { Repository } from "../git/repository.js";
import type { Site } from "../site/site.js";

interface Needs {
  /** A year that has no folder yet. */
  year?: number;
  views: boolean;
  hook: boolean;
}

/**
 * Finds our folders that lie in a git submodule. The site's .gitignore doesn't apply there, and the hook can neither
 * check nor see what is committed there. Without the hook, only the exports are at risk.
 */
export function submoduleErrors(site: Site, repository: Repository, needs: Needs): Problem[] {
  const { year = new Date().getFullYear(), views, hook } = needs;
  const places = [year, ...site.data.years(site.disk)].flatMap((one) => [
    { path: site.data.of(one), setting: "dayone.data_dir" },
    ...(hook ? [{ path: site.photos.of(one), setting: "dayone.photos_dir" }] : []),
    ...(hook && views
      ? [{ path: posix.dirname(site.yearDataFile(one)), setting: "Jekyll's own data_dir" }]
      : []),
  ]);
  return [...groupBy(places, ({ path }) => repository.submoduleAround(path))].flatMap(([folder, inside]) => {
    if (folder === undefined) return [];
    const settings = [...new Set(inside.map(({ setting }) => setting))].join(" and ");
    return {
      file: folder,
      message:
        "is a git submodule. The site's ignore rules and hook don't reach into it, so our files can't be kept there.",
      hint: `Make it an ordinary folder. Or, in ${site.config.file}, set ${settings} to a folder outside it.`,
    };
  });
}
