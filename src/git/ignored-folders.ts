// `git check-ignore a/` answers for a nameless file in `a`, which `a/*` matches, and so does a blank line
// that ends in CRLF. `git check-ignore a` is right, but only for a folder that is there.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";

/** Those of the site's folders, each with a final slash, that git ignores or will once they are made. */
export function ignoredFolders(repository: Repository, folders: string[]): string[] {
  const bare = (folder: string) => folder.slice(0, -1);
  const byName = new Set(repository.ignored(folders.map(bare)));
  return folders.filter((folder) => {
    if (existsSync(join(repository.top, repository.prefix, folder))) return byName.has(bare(folder));
    const rule = ruleFor(repository, folder);
    return rule !== undefined && (rule.endsWith("/") || byName.has(bare(folder)));
  });
}

function ruleFor(repository: Repository, path: string): string | undefined {
  const answer = repository.attempt(["check-ignore", "-vz", "--stdin"], `./${repository.prefix}${path}\0`);
  const [_file, _line, rule] = answer?.toString().split("\0") ?? [];
  return rule?.startsWith("!") ? undefined : rule;
}
