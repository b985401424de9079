import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { relativePath } from "../base/files.js";
import type { Problem } from "../base/problems.js";
import { refuse } from "../base/problems.js";
import { shellWord } from "../base/words.js";

const withoutLineEnd = (output: Buffer | string) => output.toString().replace(/\r?\n$/, "");

/** The git work tree that a site lies in. */
export class Repository {
  /** The site's path from the top, with a final slash; "" for a site at the top. */
  readonly prefix: string;

  private constructor(
    readonly top: string,
    root: string,
  ) {
    this.prefix = top === root ? "" : `${relativePath(top, root)}/`;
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

  run(args: string[], input?: string): Buffer {
    const { status, stdout, stderr, error } = this.spawn(args, input);
    if (status === 0) return stdout;
    const why = error?.message ?? stderr.toString().split("\n")[0];
    return refuse(
      this.distrust() ?? {
        message: `git ${args[0]} failed: ${why}`,
        hint: 'Check that "git status" works here.',
      },
    );
  }

  /** The problem if git refuses to work here because the repository belongs to another user. */
  distrust(): Problem | undefined {
    if (!this.spawn(["rev-parse", "--git-dir"]).stderr?.includes("safe.directory")) return undefined;
    return {
      message:
        "git distrusts this repository, because it belongs to another user. So we can't tell what git would commit.",
      hint: `If you trust it, run: git config --global --add safe.directory ${shellWord(this.top)}`,
    };
  }

  /** One line of output, or "". */
  ask(...args: string[]): string {
    return withoutLineEnd(this.attempt(args) ?? "");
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

  /** The submodule, or other repository inside this one, that holds a path of the site. */
  submoduleAround(path: string): string | undefined {
    // A clone may not have fetched its submodules, so .gitmodules is asked too.
    const listed = existsSync(join(this.top, ".gitmodules"))
      ? this.ask("config", "-z", "--file", ".gitmodules", "--get-regexp", "\\.path$")
      : "";
    const parts = path.split("/");
    const folders = parts.map((_, at) => parts.slice(0, at + 1).join("/")).filter((folder) => folder !== ".");
    return folders.find(
      (folder) =>
        existsSync(join(this.top, this.prefix, folder, ".git")) ||
        listed.includes(`\n${this.prefix}${folder}\0`),
    );
  }

  /** Whether the last commit has this file of the site. */
  hasCommitted(path: string): boolean {
    return this.attempt(["cat-file", "-e", `HEAD:${this.prefix}${path}`]) !== undefined;
  }

  /** The folder whose hooks git runs. */
  hooksFolder(): string {
    return resolve(this.top, this.ask("rev-parse", "--git-path", "hooks") || ".git/hooks");
  }

  /** The `.git` folder that all worktrees share. */
  commonFolder(): string {
    return resolve(this.top, withoutLineEnd(this.run(["rev-parse", "--git-common-dir"])));
  }

  private spawn(args: string[], input?: string) {
    return spawnSync("git", args, { cwd: this.top, input, maxBuffer: Infinity });
  }
}
