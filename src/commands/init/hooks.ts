import { basename, join } from "node:path";
import fs from "fs-extra";
import { isWithin } from "../../base/files.js";
import { BINARY } from "../../base/package.js";
import { shellWord } from "../../base/words.js";

import {
  callsGuard,
  detectHookManager,
  HOOKS,
  type HookName,
  isExecutable,
  runsGuard,
} from "../../guard/installed.js";
import { PACKAGE_NAME } from "../../site/package-manager.js";
import { HookInstaller, isUnedited, withFirstLine } from "./hook-installer.js";
import { joinHusky, joinLefthook, joinPreCommit, joinSimpleGitHooks } from "./hook-managers.js";
import { setPackageValue } from "./package-json.js";
import type { Setup } from "./setup.js";

const NODE_SETTING = `${PACKAGE_NAME}.node`;

/**
 * Makes git run our hook. It is added both to any hook manager's settings and to git's own hooks folder, so
 * that it runs before and after that manager is activated. An existing hook is never replaced.
 */
export function addGuard(setup: Setup): void {
  const { repository } = setup;
  if (!repository) {
    setup.notes.push(
      'No hook was added, because this is not a git repository. Run "git init", then init again.',
    );
    return;
  }
  const guard = new HookInstaller(setup, repository);
  const joined = {
    husky: joinHusky(guard),
    lefthook: joinLefthook(guard),
    "pre-commit": joinPreCommit(guard),
  };
  joinSimpleGitHooks(guard);
  for (const name of HOOKS) addGitHook(guard, name, joined);
  guard.refreshScript();
  rememberNode(guard);
  setPackageValue(setup, [PACKAGE_NAME, "guard"], true, "a reminder for clones to install the hook");
}

function rememberNode({ setup, repository, gitFolder }: HookInstaller): void {
  const known = repository.ask("config", NODE_SETTING);
  if (known === process.execPath || (fs.existsSync(known) && !setup.options.update)) return;
  setup.additions.push({
    file: setup.shown(join(gitFolder, "config")),
    action: "update",
    what: "where Node is, for git clients that can't find it",
    apply: () => void repository.run(["config", "--local", NODE_SETTING, process.execPath]),
  });
}

const HOOK_PURPOSES = {
  "pre-commit": "checks each commit for private data",
  "pre-merge-commit": "checks each merge for private data",
};

/** Installs the hook that git runs now. `joined` says which hook managers already call the guard. */
function addGitHook(guard: HookInstaller, name: HookName, joined: Record<string, boolean>): void {
  const { setup, repository, hooks } = guard;
  const path = join(hooks, name);
  const text = setup.textAt(path);
  const isInGitFolder = isWithin(guard.gitFolder, path);
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  // A hooks folder outside the repository serves other repositories too, and so may a link's target.
  const mayWrite = (isInGitFolder || isWithin(repository.top, path)) && !stats?.isSymbolicLink();
  const write = (content: string) => {
    const real = isInGitFolder ? path : setup.top.resolve(path.slice(repository.top.length));
    setup.writeAt(real, HOOK_PURPOSES[name], content, 0o755);
  };

  const isOurs = isUnedited(text) && callsGuard(repository, text);
  if (mayWrite && (text.trim() === "" || isOurs)) {
    const ours = guard.hookText(isInGitFolder ? fallback() : "");
    if (text !== ours || !isExecutable(path)) write(ours);
    // husky recreates this folder, and keeps it out of git.
    if (basename(hooks) === "_" && !fs.existsSync(hooks))
      setup.writeAt(join(hooks, ".gitignore"), "keeps husky's own folder out of git", "*");
    return;
  }

  const manager = detectHookManager(path, text);
  const isCalled = (manager !== undefined && joined[manager]) || callsGuard(repository, text, setup.textAt);
  if (isCalled || runsGuard(repository, path, setup.textAt)) {
    guard.noteIfEdited(setup.shown(path), text);
    // husky's own step has just planned a file that is not there yet.
    if (stats && !isExecutable(path))
      setup.ask(`git skips ${setup.shown(path)} until you run:`, [chmod(setup.shown(path))]);
  } else if (mayWrite && (manager === "simple-git-hooks" || isUnedited(text))) {
    // A program wrote this hook, so we may edit it: simple-git-hooks, or this tool for another site in the
    // repository.
    write(withFirstLine(text, guard.lineForAnyBranch()));
  } else askForLine(guard, path, text);
}

function askForLine(guard: HookInstaller, path: string, text: string): void {
  const { setup } = guard;
  const shown = isWithin(guard.repository.top, path) ? setup.shown(path) : path;
  const line = guard.lineForAnyBranch();
  if (text === "") {
    const quoted = shellWord(line);
    setup.ask(
      `To check your commits for private data, make ${shown}, which all your repositories share, by running:`,
      [`printf '%s\\n' '#!/bin/sh' ${quoted} > ${shellWord(shown)} && ${chmod(shown)}`],
    );
  } else if (/^#!(?!.*\b(ba|da|k|z)?sh\b)/.test(text)) {
    setup.ask(`To check your commits for private data, have ${shown} run this, and fail if it fails:`, [
      guard.command(),
    ]);
  } else
    setup.ask(`To check your commits for private data, add this to ${shown}, before its first command:`, [
      line,
    ]);
}

const chmod = (path: string) => `chmod +x ${shellWord(path)}`;

/** The binary that the hook runs if the site has none installed. Node can't start one inside Yarn's zips. */
function fallback(): string {
  return process.versions.pnp ? "" : BINARY;
}
