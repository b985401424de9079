import { command } from "../package.js";
import type { Problem } from "../problems.js";
import { count, someOf } from "../text/words.js";
import { Repository } from "./repository.js";

/** The warning for exports that `git add` would pick up. */
export function exposedExports(root: string, exports: string[]): Problem[] {
  const [file, ...others] = exports.length > 0 ? (Repository.around(root)?.notIgnored(exports) ?? []) : [];
  if (!file) return [];
  const more =
    others.length > 0 ? ` So ${count(others.length, "other is", "others are")}: ${someOf(others, 3)}.` : "";
  return [
    {
      file,
      message: `is not ignored by git, and holds your locations and private notes.${more}`,
      hint: `Add the ignore rules with: ${command("init")}\nIf it is already tracked, use git rm --cached as well.`,
    },
  ];
}
