import { posix } from "node:path";
import { refuse } from "../../base/problems.js";
import type { DiskFiles } from "../../site/files.js";
import type { Transaction, WriteStep } from "../../site/transaction.js";
import type { EditName } from "./protocol.js";

/** A file's content before and after a change. Undefined means that the file doesn't exist. */
export interface Write {
  path: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
}

/** One change that the author made, which can be undone. */
export interface ModifierEdit extends EditName {
  category: string;
  modifier: Write;
  /** The cover images that it added or deleted. */
  covers: Write[];
  /** Set if it turns a habit on. */
  settings?: Write;
}

const reverseWrite = ({ path, before, after }: Write): Write => ({ path, before: after, after: before });

export const reverseEdit = (edit: ModifierEdit): ModifierEdit => ({
  ...edit,
  modifier: reverseWrite(edit.modifier),
  covers: edit.covers.map(reverseWrite),
  settings: edit.settings && reverseWrite(edit.settings),
});

/** Whether a file is as an edit expects to find it. */
function isUnchangedOnDisk(disk: DiskFiles, { path, before }: Write): boolean {
  const now = disk.read(path);
  return now && before ? now.equals(before) : now === before;
}

/** Writes all of an edit's files, or none. */
export function saveEdit(disk: DiskFiles, transaction: Transaction, edit: ModifierEdit): Promise<void> {
  // With this order, no rule names a missing image, even if the write is interrupted.
  const { covers, modifier, settings = [] } = edit;
  const writes = [
    covers.filter(({ after }) => after),
    settings,
    modifier,
    covers.filter(({ after }) => !after),
  ].flat();
  return saveWrites(disk, transaction, writes);
}

export async function saveWrites(disk: DiskFiles, transaction: Transaction, writes: Write[]): Promise<void> {
  const steps: WriteStep[] = [];
  for (const { path, after } of writes) {
    // If the modifier is a symbolic link, write to its target.
    const real = posix.normalize(
      disk
        .resolve(path)
        .slice(disk.root.length + 1)
        .replaceAll("\\", "/"),
    );
    steps.push({ path: real, staged: after && (await transaction.stage(path, after)) });
  }
  // A text editor doesn't take our lock, so check as late as possible.
  const changed = writes.find((write) => !isUnchangedOnDisk(disk, write));
  if (changed) refuse({ file: changed.path, message: "has changed in the meantime, and was left as it is." });
  transaction.commit(steps);
}

export class History {
  done: ModifierEdit[] = [];
  undone: ModifierEdit[] = [];

  record(edit: ModifierEdit): void {
    this.done.push(edit);
    this.undone = [];
  }

  /** Whether one of these edits created the file. */
  made(path: string): boolean {
    const writes = this.done.flatMap(({ modifier, covers }) => [modifier, ...covers]);
    const first = writes.find((write) => write.path === path);
    return first !== undefined && first.before === undefined;
  }

  /** Forgets the edits of a modifier that another program has changed, so that undo can't overwrite it. */
  forgetOvertaken(disk: DiskFiles): void {
    for (const category of new Set([...this.done, ...this.undone].map((edit) => edit.category))) {
      const isOf = (edit: ModifierEdit) => edit.category === category;
      const last = this.done.findLast(isOf);
      const { modifier, covers } = last ? reverseEdit(last) : (this.undone.findLast(isOf) as ModifierEdit);
      if ([modifier, ...covers].every((write) => isUnchangedOnDisk(disk, write))) continue;
      this.done = this.done.filter((edit) => !isOf(edit));
      this.undone = this.undone.filter((edit) => !isOf(edit));
    }
  }
}
