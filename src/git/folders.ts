// Starting git would take half of a cached run's time, so plain set-ups are read from git's files.
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { textOf } from "../site/text-of.js";
import type { Repository } from "./repository.js";

/** Where git's own settings lie, by the way it was installed. */
const SYSTEM_SETTINGS = [
  "/etc/gitconfig",
  "/usr/local/etc/gitconfig",
  "/opt/homebrew/etc/gitconfig",
  "C:/Program Files/Git/etc/gitconfig",
];

/** The folder that holds the work tree's index. For a linked worktree or a submodule, `.git` names it. */
export function gitFolder({ top }: Repository): string {
  const path = join(top, ".git");
  return statSync(path).isDirectory() ? path : resolve(top, textOf(path).replace("gitdir:", "").trim());
}

/** The folder that all worktrees share. */
export function commonFolder(repository: Repository): string {
  const own = gitFolder(repository);
  const pointer = join(own, "commondir");
  return existsSync(pointer) ? resolve(own, textOf(pointer).trim()) : own;
}

/** The folder whose hooks git runs. */
export function hooksFolder(repository: Repository): string {
  const common = commonFolder(repository);
  const [local = "", ...outer] = [join(common, "config"), ...outerSettings()].map((path) =>
    existsSync(path) ? textOf(path) : "",
  );
  const isIndirect =
    /\[\s*include|worktreeconfig/i.test(local) ||
    "GIT_CONFIG_COUNT" in process.env ||
    /hookspath/i.test(process.env.GIT_CONFIG_PARAMETERS ?? "");
  const mentions = local.match(/hookspath/gi)?.length ?? 0;
  const plainValue = /^\[core\][^[]*^\s*hookspath *= *([\w./-]+)\s*$/im.exec(local)?.[1];

  if (!isIndirect && mentions === 1 && plainValue) return resolve(repository.top, plainValue);
  const isUnset =
    !isIndirect && mentions === 0 && !outer.some((text) => /hookspath|\[\s*include/i.test(text));
  const asked = isUnset ? "" : repository.ask("rev-parse", "--git-path", "hooks");
  return asked ? resolve(repository.top, asked) : join(common, "hooks");
}

function outerSettings(): string[] {
  const { HOME, USERPROFILE, XDG_CONFIG_HOME, GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM } = process.env;
  const home = HOME ?? USERPROFILE;
  const personal = [`${home}/.gitconfig`, `${XDG_CONFIG_HOME || `${home}/.config`}/git/config`];
  return [
    ...(GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : personal),
    ...(GIT_CONFIG_SYSTEM ? [GIT_CONFIG_SYSTEM] : SYSTEM_SETTINGS),
  ];
}
