// Starting git would take half of a cached run's time. Nothing here is cached: each run reads the rules
// and the index anew, and whatever is not plain is left to git.
import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { exportRules } from "./export-rules.js";
import { gitFolder } from "./folders.js";
import type { Repository } from "./repository.js";

/** The part of an export's path that `init`'s rules match, as the folder above the year and the name in it. */
const IN_A_YEAR = /^([\w/-]*\/)\d{4}\/([^/]*day[^/]*one[^/]*exports[^/]*|[^/]*\.zip)(?=\/|$)/i;

/** True only if `init`'s own rules hide all these exports, and git tracks none of them. */
export function areSurelyIgnored(repository: Repository, exports: string[]): boolean {
  if ("GIT_DIR" in process.env || "GIT_WORK_TREE" in process.env) return false;
  try {
    const root = join(repository.top, repository.prefix);
    // git doesn't follow a link to its rules.
    if (!lstatSync(join(root, ".gitignore")).isFile()) return false;
    const rules = readFileSync(join(root, ".gitignore"), "utf8").split(/\r?\n/);
    const index = plainIndex(repository);
    const isUntracked = (path: string) =>
      index !== undefined && !index.includes(path) && !index.includes(path.normalize("NFC"));
    // What holds for a folder of exports holds for all that is in it.
    const places = new Set(exports.map((path) => IN_A_YEAR.exec(path)?.[0] ?? path));
    return [...places].every((path) => isUntracked(repository.prefix + path) && isHidden(root, rules, path));
  } catch {
    return false;
  }
}

function isHidden(root: string, rules: string[], path: string): boolean {
  const [matched, base, name = ""] = IN_A_YEAR.exec(path) ?? [];
  if (!matched || realpathSync.native(join(root, path)) !== resolve(root, path)) return false;
  const [forZips, forFolders] = exportRules(`/${base}[0-9][0-9][0-9][0-9]`);
  const at = rules.lastIndexOf(/\.zip$/i.test(name) ? forZips : forFolders);
  if (at < 0 || rules.slice(at).some((rule) => rule.startsWith("!") && mayMatch(rule.slice(1), matched)))
    return false;
  // Rules further down outrank the site's, but none counts inside a folder that is ignored.
  for (let dir = posix.dirname(matched); dir !== "."; dir = posix.dirname(dir))
    if (existsSync(join(root, dir, ".gitignore"))) return false;
  return true;
}

/** False only where the plain text at a rule's start or end rules the path out. */
function mayMatch(rule: string, path: string): boolean {
  const parts = rule
    .trimEnd()
    .replace(/\/$/, "")
    .toLowerCase()
    .split(/[^\w./-]/);
  const whole = `/${path.toLowerCase()}`;
  const start = rule.startsWith("/") ? (parts[0] ?? "") : "";
  return whole.startsWith(start) && whole.endsWith(parts.at(-1) ?? "");
}

/** The index, if each tracked path stands in it in full: version 2 or 3, neither split nor sparse. */
function plainIndex(repository: Repository): Buffer | undefined {
  const folder = gitFolder(repository);
  const bytes = readFileSync(resolve(repository.top, process.env.GIT_INDEX_FILE ?? join(folder, "index")));
  const isWhole =
    !bytes.includes("sdir\0\0\0\0") && !readdirSync(folder).some((name) => name.startsWith("sharedindex."));
  return [2, 3].includes(bytes.readUInt32BE(4)) && isWhole ? bytes : undefined;
}
