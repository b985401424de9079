import { readdirSync } from "node:fs";
import { Repository } from "../git/repository.js";

/**
 * A folder's path as the site already spells it. On a disk that ignores letter case, a file for
 * `assets/images` lands in `assets/Images`, and git and the web server know it only by that name.
 * Every disk does the same here, so that a clone elsewhere reaches the same bytes.
 */
export function asSpelled(root: string, pattern: string): string {
  const parts = pattern.split("/");
  const fixed = parts.findIndex((part) => part.includes(":year"));
  const above = parts.slice(0, fixed < 0 ? parts.length : fixed);
  const spelled: string[] = [];
  for (const part of above) {
    const names = namesIn([root, ...spelled].join("/"));
    const other = names.find((name) => name.toLowerCase() === part.toLowerCase());
    spelled.push(names.includes(part) ? part : (other ?? part));
  }
  if (spelled.join() === above.join() || isTracked(root, above.join("/"))) return pattern;
  return [...spelled, ...parts.slice(above.length)].join("/");
}

function namesIn(dir: string): string[] {
  try {
    return readdirSync(dir).sort();
  } catch {
    return [];
  }
}

/** git can hold both spellings, of which such a disk shows one. */
function isTracked(root: string, dir: string): boolean {
  const repository = Repository.around(root);
  return Boolean(repository?.ask("ls-files", "--", `:(literal)${repository.prefix}${dir}/`));
}
