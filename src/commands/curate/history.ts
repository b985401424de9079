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
}

const reverseWrite = ({ path, before, after }: Write): Write => ({ path, before: after, after: before });

export const reverseEdit = (edit: ModifierEdit): ModifierEdit => ({
  ...edit,
  modifier: reverseWrite(edit.modifier),
  covers: edit.covers.map(reverseWrite),
});

/** Whether the files are as the edit expects to find them. */
function isUnchangedOnDisk(disk: DiskFiles, { modifier, covers }: ModifierEdit): boolean {
  return [modifier, ...covers].every(({ path, before }) => {
    const now = disk.read(path);
    return now && before ? now.equals(before) : now === before;
  });
}

/** Writes all of an edit's files, or none. */
export async function saveEdit(disk: DiskFiles, transaction: Transaction, edit: ModifierEdit): Promise<void> {
  // With this order, no rule names a missing image, even if the write is interrupted.
  const { covers, modifier } = edit;
  const writes = [...covers.filter(({ after }) => after), modifier, ...covers.filter(({ after }) => !after)];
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
  if (!isUnchangedOnDisk(disk, edit))
    refuse({ file: modifier.path, message: "has changed in the meantime, and was left as it is." });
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
      if (isUnchangedOnDisk(disk, last ? reverseEdit(last) : (this.undone.findLast(isOf) as ModifierEdit)))
        continue;
      this.done = this.done.filter((edit) => !isOf(edit));
      this.undone = this.undone.filter((edit) => !isOf(edit));
    }
  }
}
