import { join, posix } from "node:path";
import fs from "fs-extra";
import { shellWord } from "../../base/words.js";
import { Repository } from "../../git/repository.js";
import type { DiskFiles } from "../../site/files.js";
import { escapePattern, exportIgnoreRules } from "../../site/paths.js";
import { appendix } from "../../site/text-edit.js";
import type { Setup } from "./setup.js";

export function addIgnoreRules(setup: Setup): void {
  const { site } = setup;
  const path = site.disk.resolve(".gitignore");
  const present = rulesIn(setup, path);
  const exports = exportIgnoreRules(site.layout).filter(
    (rule) => !site.settings.commit_exports && !present.includes(rule),
  );
  const isPresent = (folder: string) =>
    present.some((line) => line.replace(/^(\/|\*\*\/)|\/$/g, "") === folder);
  // A local build may hold an export that lies outside the data folder. Some sites commit their build on purpose.
  const isBuildTracked =
    site.disk.has("_site") && setup.repository?.ask("ls-files", "--", `${site.disk.root}/_site`);
  const folders = ["node_modules", ...(isBuildTracked ? [] : ["_site"])];
  const lines = [
    ...(exports.length > 0 ? ["# Day One exports hold locations and private notes.", ...exports] : []),
    ...folders.flatMap((folder) => (isPresent(folder) ? [] : `${folder}/`)),
  ];
  setup.toCommit.add(".gitignore");
  if (lines.length > 0)
    append(setup, path, exports.length > 0 ? "keeps exports out of git" : "ignore rules", lines);
}

/** Makes git track the files that a clone needs. Themes often ignore the lock file, or all dot files. */
export function unignore(setup: Setup): void {
  const { repository, site } = setup;
  if (!repository) return;
  const isAbove = (file: string) => file.startsWith("../");
  const files = [...setup.toCommit];
  const above = files.filter(isAbove).map((file) => posix.join(repository.prefix, file));
  keepInGit(
    setup,
    site.disk,
    files.filter((file) => !isAbove(file)),
  );
  if (above.length > 0) keepInGit(setup, setup.top, [".gitignore", ...above]);
}

function keepInGit(setup: Setup, folder: DiskFiles, files: string[]): void {
  const paths = [...new Set(files.flatMap((file) => [...parentFolders(file), file]))];
  const hidden = ignoredAmong(folder.root, paths);
  // To track a file in an ignored folder, the folder must be unignored and its other files ignored again.
  const rules = hidden.flatMap((path) =>
    path.endsWith("/")
      ? [`!/${escapePattern(path)}`, `/${escapePattern(path)}*`]
      : [`!/${escapePattern(path)}`],
  );
  const path = folder.resolve(".gitignore");
  const present = rulesIn(setup, path);
  if (rules.every((rule) => present.includes(rule))) return;
  append(setup, path, "lets git track the files that a clone needs", [
    "# A clone of the site needs these.",
    ...rules,
  ]);
}

/** A rule in a deeper .gitignore outranks ours. */
export function stillIgnored({ site, toCommit }: Setup): string[] {
  const hidden = ignoredAmong(site.disk.root, [...toCommit]).filter((file) =>
    fs.existsSync(join(site.disk.root, file)),
  );
  if (hidden.length === 0) return [];
  return [
    `git ignores files that a clone needs. Run:\n  git add --force -- ${hidden.map(shellWord).join(" ")}`,
  ];
}

function ignoredAmong(root: string, paths: string[]): string[] {
  return (paths.length > 0 && Repository.around(root)?.ignored(paths)) || [];
}

/** `a/` and `a/b/` for `a/b/c`. */
const parentFolders = (file: string) =>
  [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index + 1));

/** The file's rules, read as UTF-8 as git does. */
const rulesIn = (setup: Setup, path: string) =>
  setup
    .bytesAt(path)
    .toString()
    .split(/\r?\n/)
    .map((line) => line.trim());

/** Appends bytes, because the file may not be UTF-8. */
function append(setup: Setup, path: string, what: string, lines: string[]): void {
  const bytes = setup.bytesAt(path);
  setup.writeAt(path, what, Buffer.concat([bytes, Buffer.from(appendix(bytes.toString(), lines))]));
}
