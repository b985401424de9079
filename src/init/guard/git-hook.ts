import { basename, join } from "node:path";
import fs from "fs-extra";
import { commonFolder } from "../../git/folders.js";
import { callsUs, type HookName, isExecutable, managerOf, reaches } from "../../git/reach.js";
import { BINARY } from "../../package.js";
import { isWithin } from "../../site/files.js";
import { shellWord } from "../../text/words.js";
import { type Guard, isUnedited, withFirstLine } from "./script.js";

const WHAT = { "pre-commit": "guards each commit", "pre-merge-commit": "guards each merge" };

/** Sees to the hook that git runs now. `joined` tells the managers whose settings have been seen to. */
export function addGitHook(guard: Guard, name: HookName, joined: Record<string, boolean>): void {
  const { setup, repository, hooks } = guard;
  const path = join(hooks, name);
  const text = setup.textAt(path);
  const isInGitFolder = isWithin(commonFolder(repository), path);
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  // A hooks folder outside the repository serves other repositories too, and so may a link's target.
  const mayWrite = (isInGitFolder || isWithin(repository.top, path)) && !stats?.isSymbolicLink();
  const write = (content: string) => {
    const real = isInGitFolder ? path : setup.top.resolve(path.slice(repository.top.length));
    setup.writeAt(real, WHAT[name], content, 0o755);
  };

  const isOurs = isUnedited(text) && callsUs(repository, text);
  if (mayWrite && (text.trim() === "" || isOurs)) {
    const ours = guard.hookText(isInGitFolder ? fallback() : "");
    if (text !== ours || !isExecutable(path)) write(ours);
    // husky makes this folder anew, and keeps it out of git.
    if (basename(hooks) === "_" && !fs.existsSync(hooks))
      setup.writeAt(join(hooks, ".gitignore"), "as husky has it", "*");
    return;
  }

  const manager = managerOf(path, text);
  const isCalled = (manager !== undefined && joined[manager]) || callsUs(repository, text, setup.textAt);
  if (isCalled || reaches(repository, path, setup.textAt)) {
    // husky's own step has just planned a file that is not there yet.
    if (stats && !isExecutable(path))
      setup.ask(`git skips ${setup.shown(path)} until you run:`, [chmod(setup.shown(path))]);
  } else if (mayWrite && (manager === "simple-git-hooks" || isUnedited(text))) {
    // Written by a program, not by the author: simple-git-hooks, or we, for another site of this repository.
    write(withFirstLine(text, guard.lineForAnyBranch()));
  } else askForLine(guard, path, text);
}

function askForLine(guard: Guard, path: string, text: string): void {
  const { setup } = guard;
  const shown = isWithin(guard.repository.top, path) ? setup.shown(path) : path;
  const line = guard.lineForAnyBranch();
  if (text === "") {
    const quoted = shellWord(line);
    setup.ask(`To guard your commits, make ${shown}, which all your repositories share, by running:`, [
      `printf '%s\\n' '#!/bin/sh' ${quoted} > ${shellWord(shown)} && ${chmod(shown)}`,
    ]);
  } else if (/^#!(?!.*\b(ba|da|k|z)?sh\b)/.test(text)) {
    setup.ask(`To guard your commits, have ${shown} run this, and fail if it fails:`, [guard.command()]);
  } else setup.ask(`To guard your commits, add this to ${shown}, before its first command:`, [line]);
}

const chmod = (path: string) => `chmod +x ${shellWord(path)}`;

/** The binary to run where the site has none installed. Not one inside Yarn's zips, which Node can't start. */
function fallback(): string {
  return process.versions.pnp ? "" : BINARY;
}
