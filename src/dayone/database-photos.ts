import { readdirSync, readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { codeOf } from "../problems.js";
import { type Member, refuseOverLimit } from "./archive.js";
import { refuseIfDenied } from "./database-denial.js";

/** The photos that the app has downloaded into `dir`, as an export would hold them. */
export function photoMembers(dir: string): Member[] {
  const files = namesIn(dir).flatMap((name) => {
    const stats = statSync(join(dir, name), { throwIfNoEntry: false });
    return stats?.isFile() && stats.size > 0 ? [{ name, size: stats.size }] : [];
  });
  const ofSize = new Map<number, number>();
  for (const { size } of files) ofSize.set(size, (ofSize.get(size) ?? 0) + 1);
  return files.map(({ name, size }) => member(dir, name, size, ofSize.get(size) === 1));
}

function namesIn(dir: string): string[] {
  try {
    return readdirSync(dir).filter((name) => !name.startsWith("."));
  } catch (error) {
    return codeOf(error) === "ENOENT" ? [] : fail(dir, error);
  }
}

function member(dir: string, name: string, size: number, hasOwnSize: boolean): Member {
  const file = join(dir, name);
  const bytes = () => readFile(file).catch((error) => fail(file, error));
  let crc: number | undefined;
  return {
    path: `photos/${name}`,
    size,
    /** Tells a copy of a private photo from another photo, and so is needed only where sizes agree. */
    get crc() {
      try {
        crc ??= hasOwnSize ? undefined : crc32(readFileSync(file));
        return crc;
      } catch (error) {
        return fail(file, error);
      }
    },
    read: async (limit) => (size > limit.max ? refuseOverLimit(dir, name, limit) : bytes()),
    async *chunks() {
      yield await bytes();
    },
  };
}

function fail(file: string, error: unknown): never {
  refuseIfDenied(file, codeOf(error));
  throw error;
}
