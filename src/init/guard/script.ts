import { resolve } from "node:path";
import { callsUs, GUARD_SCRIPT } from "../../git/reach.js";
import type { Repository } from "../../git/repository.js";
import { digest } from "../../text/digest.js";
import { shellWord } from "../../text/words.js";
import { lineEndOf } from "../lines.js";
import { RELEASED_HOOK } from "../released.js";
import { isSealed, sealed } from "../seal.js";
import { type Setup, template } from "../setup.js";

/** Our hook, for one site, and the ways in which other hooks call it. All run at the repository's top. */
export class Guard {
  /** The folder whose hooks git runs now. */
  readonly hooks: string;
  /** The site as a word of the hook. */
  readonly site: string;

  constructor(
    readonly setup: Setup,
    readonly repository: Repository,
  ) {
    this.hooks = resolve(
      repository.top,
      repository
        .run(["rev-parse", "--git-path", "hooks"])
        .toString()
        .replace(/\r?\n$/, ""),
    );
    this.site = shellWord(`./${repository.prefix}`);
  }

  /** Only a hook that can't be committed may hold a path of this machine. */
  hookText(installed = ""): string {
    const values = { SITE: this.site, INSTALLED: shellWord(installed), MANAGER: this.setup.commands.manager };
    return sealed(template("pre-commit", values));
  }

  /** The command that runs the committed copy of the hook, which this plans. */
  command(): string {
    if (this.setup.text(GUARD_SCRIPT) === undefined)
      this.setup.write(GUARD_SCRIPT, "the guard, for your own hooks to call", this.hookText());
    return `sh ${this.script}`;
  }

  /** The same as a line for a hook that stays in place on branches without the script. */
  lineForAnyBranch(): string {
    return `[ ! -f ${this.script} ] || ${this.command()} || exit 1`;
  }

  refreshScript(): void {
    const text = this.setup.text(GUARD_SCRIPT)?.replaceAll("\r\n", "\n");
    if (text === undefined) return;
    this.setup.toCommit.add(GUARD_SCRIPT);
    if (isUnedited(text) && text !== this.hookText())
      this.setup.write(GUARD_SCRIPT, "the newer guard", this.hookText());
  }

  /** Whether a manager's file calls us. A call of 0.1.0's, which needs Node on the PATH, is replaced on the way. */
  isIn(path: string): boolean {
    const { setup, repository } = this;
    const { prefix } = repository;
    const released = `${shellWord(`./${prefix}node_modules/.bin/dayone-jekyll`)} hook${prefix && ` --site ${this.site}`}`;
    const text = setup.textAt(path);
    const at = text.indexOf(released);
    const hasMoreWords = /^ +-/.test(text.slice(at + released.length));
    if (at >= 0 && !hasMoreWords)
      setup.writeAt(
        path,
        "the newer guard",
        text.replaceAll(released, () => this.command()),
      );
    // Lines that were pasted into a script need the file that they call.
    if (text.includes(this.script)) this.command();
    return callsUs(repository, setup.textAt(path), setup.textAt);
  }

  private get script(): string {
    return shellWord(`./${this.repository.prefix}${GUARD_SCRIPT}`);
  }
}

/** Whether a hook is as this version or an earlier one wrote it. */
export function isUnedited(text: string): boolean {
  const blank = text.replace(/^site=.*\ninstalled=.*/m, "site=SITE\ninstalled=INSTALLED");
  return isSealed(text) || digest(blank) === RELEASED_HOOK;
}

/** A script with one more line before its first command: there no `exit` skips it, and it hides no failure. */
export function withFirstLine(text: string, line: string): string {
  const head = /^(#!.*\r?\n)?(\. .*husky\.sh"?\r?\n)?/.exec(text)?.[0] ?? "";
  return head + line + lineEndOf(text) + text.slice(head.length);
}
