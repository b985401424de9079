import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { readTextOrEmpty } from "../base/files.js";
import { refuse } from "../base/problems.js";

/** The git work tree that a site lies in. */
export class Repository {
  /** The site's path from the top, with a final slash; "" for a site at the top. */
  readonly prefix: string;

  private constructor(
    readonly top: string,
    root: string,
  ) {
    this.prefix = top === root ? "" : `${relative(top, root).replaceAll(sep, "/")}/`;
  }

  /**
   * Finds the repository by its `.git`. We always run git at the top, because a hook inherits GIT_DIR, and
   * git would then take the current folder for the top.
   */
  static around(root: string): Repository | undefined {
    for (let dir = root; ; dir = dirname(dir)) {
      if (existsSync(join(dir, ".git"))) return new Repository(dir, root);
      if (dir === dirname(dir)) return undefined;
    }
  }

  static require(root: string): Repository {
    return (
      Repository.around(root) ??
      refuse({ message: "the site is not in a git repository, so nothing is staged.", hint: "Run: git init" })
    );
  }

  /** Standard output, or undefined if git fails or is not installed. */
  attempt(args: string[], input?: string, accepted = [0]): Buffer | undefined {
    const { status, stdout } = this.spawn(args, input);
    return accepted.includes(status ?? -1) ? stdout : undefined;
  }

  /** Standard output, or undefined if git fails or prints more than this many bytes. */
  atMost(bytes: number, args: string[], input: string): Buffer | undefined {
    const { status, stdout, error } = this.spawn(args, input, bytes);
    return status === 0 && !error ? stdout : undefined;
  }

  run(args: string[], input?: string): Buffer {
    const { status, stdout, stderr, error } = this.spawn(args, input);
    if (status === 0) return stdout;
    const why = error?.message ?? stderr.toString().split("\n")[0];
    return refuse({ message: `git ${args[0]} failed: ${why}`, hint: 'See that "git status" works here.' });
  }

  /** One line of output, or "". */
  ask(...args: string[]): string {
    return (
      this.attempt(args)
        ?.toString()
        .replace(/\r?\n$/, "") ?? ""
    );
  }

  /** Converts a path relative to the repository's top into one relative to the site. */
  inSite(path: string): string {
    if (path.startsWith(this.prefix)) return path.slice(this.prefix.length);
    return "../".repeat(this.prefix.split("/").length - 1) + path;
  }

  /**
   * Those of the site's paths that git neither tracks nor would add. Undefined if git can't be run.
   * A folder ends in a slash, and need not be there yet.
   */
  ignored(paths: string[]): string[] | undefined {
    // Asked about `a/`, git answers for a nameless file in `a`, which `a/*` and a blank CRLF line both match.
    // Asked about `a`, it is right, but it can't know that an absent `a` will be a folder. So we ask both.
    const bare = (path: string) => path.replace(/\/$/, "");
    const absentFolders = paths.filter(
      (path) => path.endsWith("/") && !existsSync(join(this.top, this.prefix, path)),
    );
    const rules = this.ignoringRules([...absentFolders, ...paths.map(bare)]);
    if (!rules) return undefined;
    return paths.filter((path) => {
      if (!absentFolders.includes(path)) return rules.has(bare(path));
      const rule = rules.get(path);
      return rule !== undefined && (rule.endsWith("/") || rules.has(bare(path)));
    });
  }

  /** Those of the site's paths that git would add, or already tracks. */
  notIgnored(paths: string[]): string[] {
    const ignored = new Set(this.ignored(paths) ?? paths);
    return paths.filter((path) => !ignored.has(path));
  }

  /** For each of the site's paths that is ignored, the rule that decides it. */
  private ignoringRules(paths: string[]): Map<string, string> | undefined {
    const start = `./${this.prefix}`;
    const asked = paths.map((path) => `${start}${path}\0`).join("");
    const answer = this.attempt(["check-ignore", "-vz", "--stdin"], asked, [0, 1, 128]);
    if (!answer) return undefined;
    const rules = new Map<string, string>();
    // Four fields for each: the rule's file, its line, the rule and the path.
    for (const [, rule = "", path = ""] of answer.toString().matchAll(/[^\0]*\0\d+\0([^\0]*)\0([^\0]*)\0/g))
      if (!rule.startsWith("!")) rules.set(path.slice(start.length), rule);
    return rules;
  }

  private spawn(args: string[], input?: string, maxBuffer = Infinity) {
    return spawnSync("git", args, { cwd: this.top, input, maxBuffer });
  }
}

// Starting git would take half of a cached run's time, so plain set-ups are read from git's files.

/** Where git's own settings lie, by the way it was installed. */
const SYSTEM_SETTINGS = [
  "/etc/gitconfig",
  "/usr/local/etc/gitconfig",
  "/opt/homebrew/etc/gitconfig",
  "C:/Program Files/Git/etc/gitconfig",
];

/** The folder that holds the work tree's index. For a linked worktree or a submodule, `.git` names it. */
function gitFolder({ top }: Repository): string {
  const path = join(top, ".git");
  return statSync(path).isDirectory()
    ? path
    : resolve(top, readTextOrEmpty(path).replace("gitdir:", "").trim());
}

/** The folder that all worktrees share. */
export function commonFolder(repository: Repository): string {
  const own = gitFolder(repository);
  const pointer = join(own, "commondir");
  return existsSync(pointer) ? resolve(own, readTextOrEmpty(pointer).trim()) : own;
}

/** The folder whose hooks git runs. */
export function hooksFolder(repository: Repository): string {
  const common = commonFolder(repository);
  const [local = "", ...outer] = [join(common, "config"), ...outerSettings()].map((path) =>
    existsSync(path) ? readTextOrEmpty(path) : "",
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
