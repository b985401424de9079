import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { errorCode } from "./problems.js";

/** The path from one place on the disk to another, with forward slashes on every system. */
export const relativePath = (from: string, to: string) => relative(from, to).replaceAll(sep, "/");

/** Follows links. */
export const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** The text of another tool's file, or "" if it can't be read. */
export function readTextOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** What Windows answers while a virus scanner or an indexer has the file open. */
const LOCKED_CODES = ["EPERM", "EBUSY", "EACCES"];
const PAUSES = [10, 20, 50, 100, 200, 400, 800, 1500, 2000];

/** Renames or removes a file, and tries again for five seconds while another program holds it. */
export function retryWhileLocked(change: () => void): void {
  for (const pause of PAUSES) {
    try {
      change();
      return;
    } catch (error) {
      if (!LOCKED_CODES.includes(errorCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  change();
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

export const isWithin = (dir: string, path: string) => {
  const way = relative(dir, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
};
