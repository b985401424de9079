import { writeFile } from "node:fs/promises";
import { basename, dirname, join, posix } from "node:path";
import fs from "fs-extra";
import * as z from "zod";
import { groupBy } from "../base/collections.js";
import { checksum } from "../base/digest.js";
import { retryWhileLocked } from "../base/files.js";
import { tryJson } from "../base/json.js";
import { errorCode, refuse } from "../base/problems.js";
import { DiskFiles } from "./files.js";
import { type Lock, lockSite } from "./lock.js";
import { STATE_DIR } from "./names.js";

export type FileContent = Buffer | string | AsyncIterable<Buffer>;

const step = z.object({
  path: z.string(),
  staged: z.string().regex(/^\d+$/).optional(),
  /** A checksum of what the step replaces or removes, or "" if the path is free. `commit` works it out if need be. */
  was: z.string().optional(),
});
const logSchema = z.object({ folder: z.string(), steps: z.array(step) });

/** Moves a staged file to `path`; without one, removes `path`. */
export type WriteStep = z.output<typeof step>;

/** The file in which a run notes its steps. Earlier releases use this name too. */
const LOG = "journal";

/**
 * The only code that writes outputs. New files are first staged in full, so a full disk or a bad
 * input stops the run with the site untouched. What remains is renames and removals, noted in a
 * log that the next run finishes if this one is killed.
 */
export class Transaction {
  private count = 0;

  private constructor(
    private readonly disk: DiskFiles,
    private readonly lock: Lock,
  ) {}

  static async begin(root: string, onWait?: () => void): Promise<Transaction> {
    const disk = new DiskFiles(root);
    return new Transaction(disk, await lockSite(root, (dir) => finishKilledRun(disk, dir), onWait));
  }

  /** Runs a job under the site's lock. A dry run needs none, and gets no transaction. */
  static async during<T>(
    root: string,
    { dryRun, onWait }: { dryRun?: boolean; onWait?: () => void },
    job: (transaction: Transaction | undefined) => Promise<T>,
  ): Promise<T> {
    const transaction = dryRun ? undefined : await Transaction.begin(root, onWait);
    return job(transaction).finally(() => transaction?.end());
  }

  /** Resolves to the staged file's name. */
  async stage(path: string, content: FileContent): Promise<string> {
    const name = String(this.count++);
    const file = join(this.lock.dir, name);
    try {
      if (typeof content === "string" || Buffer.isBuffer(content)) fs.writeFileSync(file, content);
      else await writeFile(file, content);
    } catch (error) {
      throw Object.assign(error as Error, { path: join(this.disk.root, path) });
    }
    return name;
  }

  readStaged(name: string): Buffer {
    return fs.readFileSync(join(this.lock.dir, name));
  }

  commit(steps: WriteStep[]): void {
    if (steps.length === 0) return;
    const { dir } = this.lock;
    if (!fs.existsSync(dir)) {
      const message = "was deleted during the run. Nothing was written.";
      refuse({ file: STATE_DIR, message, hint: "Run again." });
    }
    const made: string[] = [];
    const ownDisk = fs.statSync(dir).dev;
    try {
      for (const [folder, own] of groupBy(steps, ({ path }) => posix.dirname(path))) {
        const absolute = this.disk.resolve(folder);
        try {
          // On a read-only disk, mkdir would only say that the folder is missing.
          fs.accessSync(nearestExisting(absolute), fs.constants.W_OK);
          const first = fs.mkdirSync(absolute, { recursive: true });
          if (first) made.push(first);
          // A file can't be renamed to another disk. It is copied there first, while a full disk can still stop the run.
          for (const { path, staged } of fs.statSync(absolute).dev === ownDisk ? [] : own) {
            const part = partOf(join(absolute, posix.basename(path)));
            made.push(part);
            if (staged) fs.copyFileSync(join(dir, staged), part);
          }
        } catch (error) {
          throw Object.assign(error as Error, { path: absolute });
        }
      }
      const logged = steps.map((one) => ({ ...one, was: one.was ?? contentAt(this.disk, one.path) }));
      fs.writeFileSync(join(dir, LOG), JSON.stringify({ folder: folderIdentity(dir), steps: logged }));
    } catch (error) {
      for (const folder of made) fs.removeSync(folder);
      throw error;
    }
    applySteps(this.disk, dir, steps);
    fs.removeSync(join(dir, LOG));
  }

  /** For the cache, whose loss costs only time. */
  async tryToWrite(path: string, text: string): Promise<void> {
    try {
      fs.renameSync(join(this.lock.dir, await this.stage(path, text)), join(this.disk.root, path));
    } catch {
      // The next run does the work again.
    }
  }

  end(): void {
    this.lock.release();
  }
}

const nearestExisting = (path: string): string =>
  fs.existsSync(path) ? path : nearestExisting(dirname(path));

/** Ties a log to its folder, so that one that arrived by git or in a copy is ignored. */
function folderIdentity(dir: string): string {
  const { dev, ino } = fs.lstatSync(dir);
  return `${dev} ${ino} ${dir}`;
}

function finishKilledRun(disk: DiskFiles, dir: string): void {
  const file = join(dir, LOG);
  if (!fs.existsSync(file) || !fs.lstatSync(dir).isDirectory() || !fs.lstatSync(file).isFile()) return;
  const { data } = logSchema.safeParse(tryJson(fs.readFileSync(file, "utf8")));
  if (data?.folder !== folderIdentity(dir)) return;
  // Steps are done in order, so all before the last staged file that is gone are done.
  const done = data.steps.findLastIndex(({ staged }) => staged && !fs.existsSync(join(dir, staged)));
  const rest = data.steps.slice(done + 1);
  // If a file has changed since, as by a pull, the steps are out of date and could undo a take-down.
  const isOvertaken = rest.some(({ path, staged, was }) => {
    const now = contentAt(disk, path);
    const isDone = now === (staged ? checksum(fs.readFileSync(join(dir, staged))) : "");
    return now !== (was ?? now) && !isDone;
  });
  if (isOvertaken) return;
  for (const { path } of rest) fs.ensureDirSync(disk.resolve(posix.dirname(path)));
  applySteps(disk, dir, rest);
}

function contentAt(disk: DiskFiles, path: string): string {
  const file = join(disk.root, path);
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() ? checksum(fs.readFileSync(file)) : "";
}

function applySteps(disk: DiskFiles, dir: string, steps: WriteStep[]): void {
  for (const { path, staged } of steps) {
    // The file name itself is not resolved, so that a link is replaced or removed, and not its target.
    const target = join(disk.resolve(posix.dirname(path)), posix.basename(path));
    if (staged) moveIntoPlace(join(dir, staged), target);
    else retryWhileLocked(() => fs.rmSync(target, { force: true }));
  }
  const emptied = steps.filter(({ staged }) => !staged).map(({ path }) => posix.dirname(path));
  for (const folder of new Set(emptied)) removeEmptyFolders(disk, folder);
}

const partOf = (target: string) => join(dirname(target), `.${basename(target)}.part`);

function moveIntoPlace(from: string, target: string): void {
  try {
    retryWhileLocked(() => fs.renameSync(from, target));
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    // Across disks, the file is renamed from a copy beside it, so that it appears whole. `commit` has usually made that.
    const part = partOf(target);
    if (fs.statSync(part, { throwIfNoEntry: false })?.size !== fs.statSync(from).size)
      fs.copyFileSync(from, part);
    retryWhileLocked(() => fs.renameSync(part, target));
    fs.removeSync(from);
  }
}

function removeEmptyFolders(disk: DiskFiles, innermost: string): void {
  try {
    for (let folder = innermost; folder !== "."; folder = posix.dirname(folder)) {
      fs.rmdirSync(join(disk.root, folder));
    }
  } catch {
    // This one is not empty.
  }
}
