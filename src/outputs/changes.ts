import type { Changes } from "../report.js";
import type { SiteFiles } from "../site/files.js";
import type { Content, Step, Transaction } from "../site/transaction.js";
import { withUnixLines } from "../text/decode.js";
import { compare } from "../text/words.js";

/**
 * The order of a commit. Even one that is cut short and never finished leaves no entry without its
 * photo, and the old manifest still lists what is left to remove.
 */
const TURNS = ["photo", "data", "removal", "manifest"] as const;

type Turn = (typeof TURNS)[number];

/** A difference between what a year has and what it should have. Nothing is `staged` for a removal. */
export interface Change extends Step {
  turn: Turn;
  isNew?: boolean;
}

/** Puts new content aside until the run commits. Without a transaction it is thrown away. */
export class Stager {
  private readonly staged = new Map<string, string>();

  constructor(
    private readonly files: SiteFiles,
    private readonly transaction?: Transaction,
  ) {}

  /** No change if the file already has this content. */
  async put(path: string, content: Buffer | string, turn: Turn = "data"): Promise<Change[]> {
    const old = this.files.read(path);
    const isSame =
      old && (typeof content === "string" ? withUnixLines(old) === content : old.equals(content));
    return isSame ? [] : [await this.write(path, content, !old, turn)];
  }

  async write(path: string, content: Content, isNew: boolean, turn: Turn = "data"): Promise<Change> {
    const staged = (await this.transaction?.stage(path, content)) ?? "";
    this.staged.set(path, staged);
    return { path, staged, turn, isNew };
  }

  /** A file as the run will leave it. Undefined for new content that was thrown away. */
  read(path: string): Buffer | undefined {
    const staged = this.staged.get(path);
    return staged === undefined ? this.files.read(path) : this.transaction?.readStaged(staged);
  }
}

export const stepsOf = ({ changes }: { changes: Change[] }): Step[] =>
  TURNS.flatMap((now) => changes.filter(({ turn }) => turn === now)).map(({ path, staged }) => ({
    path,
    staged,
  }));

export function changedPaths(changes: Change[]): Changes {
  const paths: Changes = { added: [], changed: [], removed: [] };
  for (const { path, staged, isNew } of changes.toSorted((a, b) => compare(a.path, b.path))) {
    // The names inside an export are not for reports, which may end up in a public log.
    const shown = path.replace(/(\/\.unpacked\/)([^/]+\/|[^/]+$).*/s, "$1$2");
    const written = isNew ? paths.added : paths.changed;
    const list = staged === undefined ? paths.removed : written;
    if (list.at(-1) !== shown) list.push(shown);
  }
  return paths;
}
