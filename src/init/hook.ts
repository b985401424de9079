import { join, relative, resolve, sep } from "node:path";
import fs from "fs-extra";
import type { Repository } from "../git/repository.js";
import { BINARY } from "../package.js";
import { DiskFiles, isWithin } from "../site/files.js";
import { shellWord } from "../text/words.js";
import { appendix, indented, type Setup, template } from "./setup.js";

const lefthook = (line: string) => [
  "pre-commit:",
  "  commands:",
  "    dayone-jekyll:",
  `      run: ${JSON.stringify(line)}`,
];

const preCommit = (line: string) => [
  "- repo: local",
  "  hooks:",
  "    - id: dayone-jekyll",
  "      name: dayone-jekyll",
  `      entry: ${JSON.stringify(line)}`,
  "      language: system",
  "      pass_filenames: false",
  "      always_run: true",
];

/** The files of tools that own git's hooks folder, and the lines that each would need. */
const MANAGERS = {
  "lefthook.yml": lefthook,
  ".lefthook.yml": lefthook,
  "lefthook.yaml": lefthook,
  ".lefthook.yaml": lefthook,
  "lefthook.toml": lefthook,
  "lefthook.json": lefthook,
  ".pre-commit-config.yaml": preCommit,
};

const read = (path: string) => (fs.existsSync(path) ? fs.readFileSync(path, "utf8") : "");

/** Adds the pre-commit hook. What is there already is joined or left alone, never replaced. */
export function addHook(setup: Setup): void {
  const { repository, notes } = setup;
  if (!repository) {
    notes.push('No hook was added, as this is no git repository. Run "git init", then init again.');
    return;
  }
  const { top, prefix } = repository;
  const site = shellWord(`./${prefix}`);
  const line = `${shellWord(`./${prefix}node_modules/.bin/dayone-jekyll`)} hook${prefix && ` --site ${site}`}`;
  const hooks = resolve(top, repository.ask("rev-parse", "--git-path", "hooks"));
  const isInGitDir = isWithin(resolve(top, repository.ask("rev-parse", "--git-common-dir")), hooks);
  const manager = Object.entries(MANAGERS).find(([name]) => fs.existsSync(join(top, name)));
  const husky = huskyFolder(repository, hooks);

  const path = manager ? join(top, manager[0]) : join(husky ?? hooks, "pre-commit");
  const shown = relative(setup.site.disk.root, path).replaceAll(sep, "/");
  const text = read(path);
  if (/^[^#\n]*dayone-jekyll['"]? hook/m.test(text) || text.includes(`\nsite=${site}\n`)) return;

  const write = (what: string, content: string) => {
    const absolute = isInGitDir && !husky ? path : new DiskFiles(top).resolve(relative(top, path));
    setup.write(shown, what, content, absolute, 0o755);
  };
  // A hooks folder outside the repository serves other repositories too.
  const isFree = !fs.lstatSync(path, { throwIfNoEntry: false }) && (isInGitDir || isWithin(top, path));
  if (!manager && husky && !/\b(exit|exec)\b/.test(text)) {
    // husky runs its hooks with `sh -e`, so one more line can hide no earlier failure.
    write("guards each commit, through husky", text + appendix(text, [line]));
  } else if (isFree) {
    // Only a hook that can't be committed may hold a path of this machine.
    const installed = isInGitDir ? shellWord(BINARY) : "''";
    write(
      "guards each commit",
      template("pre-commit").replace(/SITE|INSTALLED/g, (name) => (name === "SITE" ? site : installed)),
    );
  } else {
    const lines = manager ? manager[1](line) : [`${line} || exit 1`];
    notes.push([`To guard your commits, add this to ${shown}:`, ...indented(lines)].join("\n"));
  }
}

/** Only a husky that is switched on: its folder alone runs nothing. */
function huskyFolder({ top }: Repository, hooks: string): string | undefined {
  const folder = /^(.*[\\/]\.husky)([\\/]_)?$/.exec(hooks)?.[1];
  return folder && isWithin(top, folder) ? folder : undefined;
}
