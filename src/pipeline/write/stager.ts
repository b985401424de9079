import { checksum } from "../../base/digest.js";
import { withUnixLines } from "../../base/lines.js";
import type { Changes } from "../../base/report.js";
import { compare } from "../../base/words.js";
import type { SiteFiles } from "../../site/files.js";
import type { FileContent, Transaction, WriteStep } from "../../site/transaction.js";

/**
 * The order in which changes are applied. If a run is killed halfway, no entry lacks its photo, and the old
 * manifest still lists the files that are left to remove.
 */
const PHASES = ["photo", "data", "removal", "manifest"] as const;

type Phase = (typeof PHASES)[number];

/** A difference between what a year has and what it should have. A removal has no `staged` temporary file. */
export interface FileChange extends WriteStep {
  phase: Phase;
  isNew?: boolean;
}

/** Stages new content until the run commits. In a dry run, which has no transaction, it is discarded. */
export class Stager {
  private readonly staged = new Map<string, string>();

  /** `contents` are the files that the run has read already. */
  constructor(
    private readonly files: SiteFiles,
    private readonly contents: Map<string, Buffer | undefined>,
    private readonly transaction?: Transaction,
  ) {}

  get isDryRun(): boolean {
    return this.transaction === undefined;
  }

  /** The file as it is before the run. */
  current(path: string): Buffer | undefined {
    return this.contents.has(path) ? this.contents.get(path) : this.files.read(path);
  }

  /** No change if the file already has this content. */
  async put(
    path: string,
    content: Buffer | string,
    phase: Phase = "data",
    old = this.current(path),
  ): Promise<FileChange[]> {
    const isSame =
      old && (typeof content === "string" ? withUnixLines(old) === content : old.equals(content));
    return isSame ? [] : [{ ...(await this.write(path, content, !old, phase)), was: old && checksum(old) }];
  }

  async write(
    path: string,
    content: FileContent,
    isNew: boolean,
    phase: Phase = "data",
  ): Promise<FileChange> {
    const staged = (await this.transaction?.stage(path, content)) ?? "";
    this.staged.set(path, staged);
    return { path, staged, phase, isNew };
  }

  /** Reads a file as the run will leave it. Undefined for new content in a dry run. */
  read(path: string): Buffer | undefined {
    const staged = this.staged.get(path);
    return staged === undefined ? this.files.read(path) : this.transaction?.readStaged(staged);
  }
}

export const orderedSteps = (changes: FileChange[]): WriteStep[] =>
  PHASES.flatMap((now) => changes.filter(({ phase }) => phase === now));

export function changedPaths(changes: FileChange[]): Changes {
  const paths: Changes = { added: [], changed: [], removed: [] };
  for (const { path, staged, isNew } of changes.toSorted((a, b) => compare(a.path, b.path))) {
    // Reports may end up in a public log, so they don't show the file names inside an export.
    const shown = path.replace(/(\/\.unpacked\/)([^/]+\/|[^/]+$).*/s, "$1$2");
    const written = isNew ? paths.added : paths.changed;
    const list = staged === undefined ? paths.removed : written;
    if (list.at(-1) !== shown) list.push(shown);
  }
  return paths;
}
