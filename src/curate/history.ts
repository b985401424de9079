import { posix } from "node:path";
import { refuse } from "../problems.js";
import type { DiskFiles } from "../site/files.js";
import type { Step, Transaction } from "../site/transaction.js";

/** A file's content on either side of a change; undefined where there is no file. */
export interface Write {
  path: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
}

/** One thing that the author did. */
export interface Deed {
  said: string;
  category: string;
  modifier: Write;
  /** Dropped images that came or went with it. */
  covers: Write[];
}

const turned = ({ path, before, after }: Write): Write => ({ path, before: after, after: before });

export const reversed = (deed: Deed): Deed => ({
  ...deed,
  modifier: turned(deed.modifier),
  covers: deed.covers.map(turned),
});

/** Whether the files are as the deed expects to find them. */
export function fits(disk: DiskFiles, { modifier, covers }: Deed): boolean {
  return [modifier, ...covers].every(({ path, before }) => {
    const now = disk.read(path);
    return now && before ? now.equals(before) : now === before;
  });
}

/** Writes all of a deed's files, or none. */
export async function save(disk: DiskFiles, transaction: Transaction, deed: Deed): Promise<void> {
  // Even if this is cut short, no rule names an image that is not there.
  const { covers, modifier } = deed;
  const writes = [...covers.filter(({ after }) => after), modifier, ...covers.filter(({ after }) => !after)];
  const steps: Step[] = [];
  for (const { path, after } of writes) {
    // A modifier that is a link stays one.
    const real = posix.normalize(
      disk
        .resolve(path)
        .slice(disk.root.length + 1)
        .replaceAll("\\", "/"),
    );
    steps.push({ path: real, staged: after && (await transaction.stage(path, after)) });
  }
  // An editor doesn't take our lock, so this look comes last.
  if (!fits(disk, deed))
    refuse({ file: modifier.path, message: "has changed meanwhile, and was left as it is." });
  transaction.commit(steps);
}

export class History {
  done: Deed[] = [];
  undone: Deed[] = [];

  record(deed: Deed): void {
    this.done.push(deed);
    this.undone = [];
  }

  /** Whether the file was not there until one of these deeds made it. */
  made(path: string): boolean {
    const writes = this.done.flatMap(({ modifier, covers }) => [modifier, ...covers]);
    const first = writes.find((write) => write.path === path);
    return first !== undefined && first.before === undefined;
  }

  /** Forgets all about a modifier that someone else has changed: undoing would overwrite their work. */
  forgetOvertaken(disk: DiskFiles): void {
    for (const category of new Set([...this.done, ...this.undone].map((deed) => deed.category))) {
      const isOf = (deed: Deed) => deed.category === category;
      const last = this.done.findLast(isOf);
      if (fits(disk, last ? reversed(last) : (this.undone.findLast(isOf) as Deed))) continue;
      this.done = this.done.filter((deed) => !isOf(deed));
      this.undone = this.undone.filter((deed) => !isOf(deed));
    }
  }
}
