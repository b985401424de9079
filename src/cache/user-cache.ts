import * as fs from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, relative, sep } from "node:path";
import { crc32 } from "node:zlib";
import { Repository } from "../git/repository.js";

/** `name` chooses the file. What was written with another `stamp` is stale. */
interface Key {
  name: string;
  stamp: string;
}

const OURS = /^code-[0-9a-f]+(\.\d+)?$/;
const KEPT_FOR = 30 * 24 * 60 * 60 * 1000;

/** Files that will be run as code, so they lie where only the user can have written them. Nothing here throws. */
export class UserCache {
  private constructor(private readonly dir: string) {}

  /** None if it would lie in the site or its repository, where a clone could bring files along. */
  static outside(site: string): UserCache | undefined {
    try {
      const root = fs.realpathSync.native(site);
      const top = Repository.around(root)?.top ?? root;
      const dir = join(cacheHome(), "dayone-jekyll");
      return isAbsolute(dir) && !liesIn(top, dir) ? new UserCache(dir) : undefined;
    } catch {
      return undefined;
    }
  }

  read(key: Key): Buffer | undefined {
    let descriptor: number | undefined;
    try {
      const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
      descriptor = fs.openSync(this.fileOf(key), O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
      if (!isPrivate(fs.fstatSync(descriptor))) return undefined;
      const bytes = fs.readFileSync(descriptor);
      const body = bytes.subarray(bytes.indexOf("\n") + 1);
      return bytes.toString("utf8", 0, bytes.length - body.length) === header(key, body) ? body : undefined;
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  write(key: Key, body: Buffer): void {
    const part = `${this.fileOf(key)}.${process.pid}`;
    try {
      fs.mkdirSync(this.dir, { recursive: true, mode: 0o700 });
      if (!isPrivate(fs.statSync(this.dir))) return;
      this.prune();
      fs.writeFileSync(part, Buffer.concat([Buffer.from(header(key, body)), body]), {
        mode: 0o600,
        flag: "wx",
      });
      fs.renameSync(part, this.fileOf(key));
    } catch {
      // The next run compiles again, and a later one prunes what is left of this.
    }
  }

  /** Installs come and go, and leave their files behind. */
  private prune(): void {
    for (const name of fs.readdirSync(this.dir).filter((one) => OURS.test(one))) {
      const file = join(this.dir, name);
      if (Date.now() - fs.lstatSync(file).mtimeMs > KEPT_FOR) fs.rmSync(file);
    }
  }

  private fileOf({ name }: Key): string {
    return join(this.dir, `code-${crc32(name).toString(16)}`);
  }
}

/** V8 doesn't check the code that it is given, and would crash on a damaged file. */
const header = ({ name, stamp }: Key, body: Buffer) => `${JSON.stringify([name, stamp, crc32(body)])}\n`;

/** Windows has no such modes, and its folder is the user's own. */
const isPrivate = ({ uid, mode }: fs.Stats) =>
  !process.getuid || (uid === process.getuid() && !(mode & 0o077));

function cacheHome(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (process.platform === "win32") return LOCALAPPDATA ?? "";
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** With links followed, as far as the path exists. */
function liesIn(top: string, path: string): boolean {
  const parent = join(path, "..");
  if (!fs.existsSync(path)) return parent !== path && liesIn(top, parent);
  const way = relative(top, fs.realpathSync.native(path));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
