import { command } from "../package.js";
import type { Problem } from "../problems.js";
import { sameFor } from "../text/words.js";
import { Repository } from "./repository.js";

/** The warning for exports that `git add` would pick up. */
export function exposedExports(root: string, exports: string[]): Problem[] {
  const [file, ...others] = exports.length > 0 ? (Repository.around(root)?.notIgnored(exports) ?? []) : [];
  if (!file) return [];
  return [
    {
      file,
      message: `is not ignored by git, and holds your locations and private notes.${sameFor(others)}`,
      hint:
        `Ignore zips and "DayOne exports" with: ${command("init")}\n` +
        "Move anything else out of the site. If git already tracks it, use git rm --cached as well.",
    },
  ];
}
