import { digest } from "../../base/digest.js";
import { shellWord } from "../../base/words.js";
import type { Repository } from "../../git/repository.js";
import { callsGuard, GUARD_SCRIPT } from "../../guard/installed.js";
import { lineEnding } from "../../site/text-edit.js";
import { isSealed, RELEASED_HOOK, sealed } from "./released.js";
import { type Setup, template } from "./setup.js";

/** Writes our hook for one site, and the commands by which other hooks call it. */
export class HookInstaller {
  readonly gitFolder: string;
  /** The folder whose hooks git runs now. */
  readonly hooks: string;
  /** The site's path, quoted for the shell. */
  readonly site: string;

  constructor(
    readonly setup: Setup,
    readonly repository: Repository,
  ) {
    // This fails with git's own reason if git can't work here.
    this.gitFolder = repository.commonFolder();
    this.hooks = repository.hooksFolder();
    this.site = shellWord(`./${repository.prefix}`);
  }

  /** `installed` is a path on this machine, so give it only for a hook that is never committed. */
  hookText(installed = ""): string {
    const values = { SITE: this.site, INSTALLED: shellWord(installed), MANAGER: this.setup.commands.manager };
    return sealed(template("pre-commit", values));
  }

  /** Returns the command that runs the committed guard script, and plans that script if it is missing. */
  command(): string {
    if (this.setup.text(GUARD_SCRIPT) === undefined)
      this.setup.write(GUARD_SCRIPT, "the check for private data, which your hooks call", this.hookText());
    return `sh ${this.script}`;
  }

  /** The same command for a hook that is also run on branches that lack the script. */
  lineForAnyBranch(): string {
    return `[ ! -f ${this.script} ] || ${this.command()} || exit 1`;
  }

  refreshScript(): void {
    const text = this.setup.text(GUARD_SCRIPT)?.replaceAll("\r\n", "\n");
    if (text === undefined) return;
    this.setup.toCommit.add(GUARD_SCRIPT);
    if (isUnedited(text) && text !== this.hookText())
      this.setup.write(GUARD_SCRIPT, "the newer hook", this.hookText());
    else this.noteIfEdited(GUARD_SCRIPT, text);
  }

  /** Says that a hook of ours is not updated, because the author has edited it. */
  noteIfEdited(shown: string, text: string): void {
    const note = `Kept because you edited it: ${shown}. To get our version, delete it and run init.`;
    if (/^installed=/m.test(text) && !isUnedited(text) && !this.setup.notes.includes(note))
      this.setup.notes.push(note);
  }

  /**
   * Whether a hook manager's file calls the guard. A call written by 0.1.0, which needs Node on the PATH,
   * is updated.
   */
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
        "the newer hook",
        text.replaceAll(released, () => this.command()),
      );
    this.refreshScript();
    // Lines that were pasted into a script need the file that they call.
    if (text.includes(this.script)) this.command();
    return callsGuard(repository, setup.textAt(path), setup.textAt);
  }

  private get script(): string {
    return shellWord(`./${this.repository.prefix}${GUARD_SCRIPT}`);
  }
}

/** Whether a hook is exactly as some version of this tool wrote it. */
export function isUnedited(text: string): boolean {
  const blank = text.replace(/^site=.*\ninstalled=.*/m, "site=SITE\ninstalled=INSTALLED");
  return isSealed(text) || digest(blank) === RELEASED_HOOK;
}

/** Inserts a line before a script's first command, where no `exit` can skip it and it can't hide a failure. */
export function withFirstLine(text: string, line: string): string {
  const head = /^(#!.*\r?\n)?(\. .*husky\.sh"?\r?\n)?/.exec(text)?.[0] ?? "";
  return head + line + lineEnding(text) + text.slice(head.length);
}
