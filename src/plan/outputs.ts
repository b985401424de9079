import { type Changes, noChanges } from "../report.js";
import type { SiteFiles } from "../site/files.js";
import type { Content, Step } from "../site/transaction.js";
import { withUnixLines } from "../text/decode.js";
import { compare } from "../text/words.js";

/** Puts content aside until the run commits, and gives its name. A dry run throws it away. */
export type Stage = (path: string, content: Content) => Promise<string>;

/**
 * The order of a commit. Even one that is cut short and never finished leaves no entry without its
 * photo, and the old manifest still lists what is left to remove.
 */
const ORDER = ["photo", "unpacked", "processed", "page", "removal", "manifest"] as const;

type Kind = (typeof ORDER)[number];

/** The differences between what a year has and what it should have. */
export class Outputs {
  private readonly planned: (Step & { kind: Kind; isNew?: boolean })[] = [];

  constructor(
    private readonly files: SiteFiles,
    private readonly stage: Stage,
  ) {}

  /** Plans a write, unless the file already has this content. Resolves to whether it did. */
  async put(kind: Kind, path: string, content: Buffer | string): Promise<boolean> {
    const old = this.files.read(path);
    if (old && (typeof content === "string" ? withUnixLines(old) === content : old.equals(content)))
      return false;
    await this.write(kind, path, content, !old);
    return true;
  }

  async write(kind: Kind, path: string, content: Content, isNew: boolean): Promise<void> {
    const staged = await this.stage(path, content);
    this.planned.push({ kind, path, isNew, staged });
  }

  remove(path: string, kind: Kind = "removal"): void {
    this.planned.push({ kind, path });
  }

  get steps(): Step[] {
    return this.planned
      .toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
      .map(({ path, staged }) => ({ path, staged }));
  }

  get changes(): Changes {
    const changes = noChanges();
    for (const { path, staged, isNew, kind } of this.planned.toSorted((a, b) => compare(a.path, b.path))) {
      // The names inside an export are not for reports, which may end up in a public log.
      const shown = kind === "unpacked" ? path.replace(/(\/\.unpacked\/)([^/]+\/|[^/]+$).*/s, "$1$2") : path;
      const list = changes[staged === undefined ? "removed" : isNew ? "added" : "changed"];
      if (list.at(-1) !== shown) list.push(shown);
    }
    return changes;
  }
}
