import type { Problem } from "../problems.js";
import { commandIn } from "../site/package-manager.js";
import { sameFor } from "../text/words.js";
import { Repository } from "./repository.js";
import { areSurelyIgnored } from "./surely-ignored.js";

/** The warning for exports that `git add` would pick up. */
export function exposedExports(root: string, exports: string[]): Problem[] {
  const repository = exports.length > 0 ? Repository.around(root) : undefined;
  if (!repository || areSurelyIgnored(repository, exports)) return [];
  const [file, ...others] = repository.notIgnored(exports);
  if (!file) return [];
  return [
    {
      file,
      message: `is not ignored by git, and holds your locations and private notes.${sameFor(others)}`,
      hint:
        `Ignore zips and "DayOne exports" with: ${commandIn(root, "init")}\n` +
        "Move anything else out of the site. If git already tracks it, use git rm --cached as well.",
    },
  ];
}
