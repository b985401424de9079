import { closeSync, lstatSync, openSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, relative, sep } from "node:path";
import fastGlob from "fast-glob";
import { LIMITS, type Limit } from "../limits.js";
import { codeOf, refuse } from "../problems.js";
import { compare } from "../text/words.js";
import { listingStamp, type Stamps, stampOf } from "./stamps.js";

/** A site's files, on disk or in git's index. Paths are relative to the site, with forward slashes. */
export interface SiteFiles {
  has(path: string): boolean;
  read(path: string, limit?: Limit): Buffer | undefined;
  /** Names in a folder, sorted, without those that start with a dot. */
  list(dir: string): string[];
  /** Files at any depth below a folder, relative to it, by the same rules. */
  walk(dir: string): string[];
}

export function checkSize(file: string, size: number, limit: Limit): void {
  if (size > limit.max) refuse({ file, message: `is over ${limit.text}.`, hint: "Make it smaller." });
}

export const isWithin = (dir: string, path: string) => {
  const way = relative(dir, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
};

/** The work tree. It lets no path or link lead out of the site, and stamps all that it looks at. */
export class DiskFiles implements SiteFiles {
  /** `root` is a real path. */
  constructor(
    readonly root: string,
    readonly stamps: Stamps = {},
  ) {}

  /** A view that goes on from here with stamps of its own. */
  fork(): DiskFiles {
    return new DiskFiles(this.root, { ...this.stamps });
  }

  /** The real place of a path, which need not exist. */
  resolve(path: string): string {
    const real = realPath(join(this.root, path));
    if (real !== undefined && isWithin(this.root, real)) return real;
    return refuse({
      file: path,
      message: "leads out of the site, or nowhere, by its name or through a symbolic link.",
      hint: "Put the file or folder itself inside the site.",
    });
  }

  has(path: string): boolean {
    return this.stat(path).stats !== undefined;
  }

  isFolder(path: string): boolean {
    return statSync(this.resolve(path), { throwIfNoEntry: false })?.isDirectory() ?? false;
  }

  /** For a reader that takes only parts of a file. */
  locate(path: string): { absolute: string; size: number } {
    const { absolute, stats } = this.stat(path);
    if (!stats?.isFile())
      refuse({ file: path, message: "should be a file, and is not.", hint: "Move it away." });
    return { absolute, size: stats.size };
  }

  read(path: string, limit: Limit = LIMITS.photo): Buffer | undefined {
    if (!this.has(path)) return undefined;
    const { absolute, size } = this.locate(path);
    checkSize(path, size, limit);
    return readFileSync(absolute);
  }

  head(path: string, length: number): Buffer {
    const { absolute, size } = this.locate(path);
    return readRange(absolute, 0, Math.min(size, length));
  }

  list(dir: string): string[] {
    return this.glob(dir, "*").map(({ path }) => path);
  }

  walk(dir: string): string[] {
    return this.glob(dir, "**").flatMap(({ path, dirent }) => {
      const whole = posix.join(dir, path);
      if (dirent.isDirectory()) this.stamp(`${whole}/`);
      return dirent.isFile() || (dirent.isSymbolicLink() && !this.isFolder(whole)) ? [path] : [];
    });
  }

  /** Brings the stamps up to date with a write or a removal of our own. */
  restamp(path: string): void {
    this.stamps[path] = stampOf(this.root, path);
    this.relist(path);
  }

  /** The same for its folder alone. Not listed afresh: an export that came meanwhile is still news. */
  relist(path: string): void {
    const [folder, name] = [`${posix.dirname(path)}/`, posix.basename(path)];
    const others = this.stamps[folder]?.split("/").filter((other) => other && other !== name);
    if (others) this.stamps[folder] = listingStamp(stampOf(this.root, path) ? [...others, name] : others);
  }

  /** Always before the read, so that a change in between shows next time. */
  stamp(path: string): string {
    this.stamps[path] ??= stampOf(this.root, path);
    return this.stamps[path];
  }

  private stat(path: string) {
    const absolute = this.resolve(path);
    this.stamp(path);
    return { absolute, stats: statSync(absolute, { throwIfNoEntry: false }) };
  }

  private glob(dir: string, pattern: string) {
    this.stamp(`${dir}/`);
    if (!this.isFolder(dir)) return [];
    return fastGlob
      .sync(pattern, {
        cwd: this.resolve(dir),
        onlyFiles: false,
        followSymbolicLinks: false,
        objectMode: true,
      })
      .filter(({ path }) => !/(^|\/)\./.test(path))
      .sort((a, b) => compare(a.path, b.path));
  }
}

export function readRange(absolute: string, offset: number, length: number): Buffer {
  const descriptor = openSync(absolute, "r");
  try {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
  } finally {
    closeSync(descriptor);
  }
}

/** Follows links as far as the path exists. Undefined for a link to nothing. */
function realPath(path: string): string | undefined {
  if (!lstatSync(path, { throwIfNoEntry: false })) {
    const parent = realPath(dirname(path));
    return parent && join(parent, basename(path));
  }
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ELOOP") return undefined;
    throw error;
  }
}
