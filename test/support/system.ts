// What differs between Linux, macOS and Windows.
import { tmpdir } from "node:os";
import { join } from "node:path";
import fs from "fs-extra";
import { test } from "vitest";

export const WINDOWS = process.platform === "win32";

/** Windows lets only some users make them. */
function canMakeLinks() {
  const dir = fs.mkdtempSync(join(tmpdir(), "dayone-test-"));
  try {
    fs.symlinkSync("a", join(dir, "b"));
    return fs.lstatSync(join(dir, "b")).isSymbolicLink();
  } catch {
    return false;
  } finally {
    fs.removeSync(dir);
  }
}

/** `test` and `test.each`, or versions of them that skip with the reason. */
function testIf(isPossible, reason) {
  const skipped = (name) => test(name, ({ skip }) => skip(reason));
  return isPossible ? test : Object.assign(skipped, { each: () => skipped });
}

export const testOnUnix = testIf(!WINDOWS, "This needs Unix's signals, named pipes, file modes or tools.");

export const testWithLinks = testIf(canMakeLinks(), "This disk or user can't make symbolic links.");

/** The environment that moves the home folder and the temporary folder, on any system. */
export const homeAt = (dir) => ({ HOME: dir, USERPROFILE: dir });
export const tempAt = (dir) => ({ TMPDIR: dir, TEMP: dir });
