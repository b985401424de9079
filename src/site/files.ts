import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { checksum } from "../base/digest.js";
import { isFolder, isWithin, readRange } from "../base/files.js";
import { LIMITS, type Limit } from "../base/limits.js";
import { errorCode, refuse } from "../base/problems.js";
import { compare } from "../base/words.js";
import { ICLOUD_PLACEHOLDER } from "./stamps.js";

/** A site's files, on disk or in git's index. Paths are relative to the site, with forward slashes. */
export interface SiteFiles {
  has(path: string): boolean;
  read(path: string, limit?: Limit): Buffer | undefined;
  /** Whether a file has the checksum that the manifest records for it. */
  matches(path: string, recorded: string): boolean;
  /** Names in a folder, sorted, without those that start with a dot. */
  list(dir: string): string[];
  /** Files at any depth below a folder, relative to it, by the same rules. */
  walk(dir: string): string[];
}

export function checkSize(file: string, size: number, limit: Limit): void {
  if (size > limit.max) refuse({ file, message: `is over ${limit.text}.`, hint: "Make it smaller." });
}

export const hasChecksum = (bytes: Buffer | undefined, recorded?: string) =>
  bytes !== undefined && checksum(bytes) === recorded;

/** The work tree. It lets no path or link lead out of the site. */
export class DiskFiles implements SiteFiles {
  /** `root` is a real path. */
  constructor(readonly root: string) {}

  /** The absolute path with links followed. The file need not exist. */
  resolve(path: string): string {
    const real = realPath(join(this.root, path));
    if (real !== undefined && isWithin(this.root, real)) return real;
    const message = "points outside the site, or is a broken symbolic link.";
    return refuse({ file: path, message, hint: "Put the file or folder itself inside the site." });
  }

  has(path: string): boolean {
    return this.stat(path).stats !== undefined;
  }

  isFolder(path: string): boolean {
    return isFolder(this.resolve(path));
  }

  /** For a reader that takes only parts of a file. */
  locate(path: string): { absolute: string; size: number } {
    return this.findFile(path) ?? refuseAsNoFile(path);
  }

  read(path: string, limit: Limit = LIMITS.photo): Buffer | undefined {
    const file = this.findFile(path);
    if (!file) return undefined;
    checkSize(path, file.size, limit);
    return readFileSync(file.absolute);
  }

  head(path: string, length: number): Buffer {
    const { absolute, size } = this.locate(path);
    return readRange(absolute, 0, Math.min(size, length));
  }

  list(dir: string): string[] {
    return this.namesIn(dir).filter((name) => !name.startsWith("."));
  }

  /** The files in a folder that iCloud has evicted, leaving only a placeholder. */
  evicted(dir: string): string[] {
    const names = this.namesIn(dir);
    const absent = names.flatMap((name) => ICLOUD_PLACEHOLDER.exec(name)?.[1] ?? []);
    return absent.filter((name) => !names.includes(name)).map((name) => `${dir}/${name}`);
  }

  walk(dir: string): string[] {
    const inside = (name: string) => {
      const path = posix.join(dir, name);
      const stats = lstatSync(join(this.root, path), { throwIfNoEntry: false });
      if (stats?.isDirectory()) return this.walk(path).map((file) => `${name}/${file}`);
      return stats?.isFile() || (stats?.isSymbolicLink() && !this.isFolder(path)) ? name : [];
    };
    return this.list(dir).flatMap(inside).sort(compare);
  }

  matches(path: string, recorded: string): boolean {
    return hasChecksum(this.read(path), recorded);
  }

  /** Called before a file is read or a folder is listed. A folder's path ends with a slash. */
  protected willLookAt(_path: string): void {}

  private stat(path: string) {
    const absolute = this.resolve(path);
    this.willLookAt(path);
    return { absolute, stats: statSync(absolute, { throwIfNoEntry: false }) };
  }

  private findFile(path: string) {
    const { absolute, stats } = this.stat(path);
    return stats && (stats.isFile() ? { absolute, size: stats.size } : refuseAsNoFile(path));
  }

  protected namesIn(dir: string): string[] {
    this.willLookAt(`${dir}/`);
    const absolute = this.resolve(dir);
    return isFolder(absolute) ? readdirSync(absolute).sort(compare) : [];
  }
}

const refuseAsNoFile = (file: string) =>
  refuse({ file, message: "should be a file, and is not.", hint: "Move it away." });

/** Follows links as far as the path exists. Undefined for a link to nothing. */
function realPath(path: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })) {
    const parent = realPath(dirname(path));
    return parent && join(parent, basename(path));
  }
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ELOOP") return undefined;
    throw error;
  }
}
