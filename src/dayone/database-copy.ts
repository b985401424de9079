import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { refuse } from "../base/problems.js";

/** Long enough for the user to answer macOS's permission dialog. */
const GIVE_UP_AFTER = 60_000;

// A checkpoint changes the main file, and a restarted log has a new header. Either may tear a copy
// in a way that SQLite doesn't notice. What is only appended to the log meanwhile does no harm.
const COPY = `
  const fs = require("node:fs");
  const [from, to] = process.argv.slice(1);
  const ifThere = (work) => { try { return work(); } catch (error) { if (error.code !== "ENOENT") throw error; } };
  const header = (file) => {
    const [descriptor, bytes] = [fs.openSync(file, "r"), Buffer.alloc(32)];
    fs.readSync(descriptor, bytes);
    fs.closeSync(descriptor);
    return bytes.toString("hex");
  };
  const state = () => {
    const log = ifThere(() => header(from + "-wal"));
    const { ino, size, mtimeNs, ctimeNs } = fs.statSync(from, { bigint: true });
    return [log, header(from), ino, size, mtimeNs, ctimeNs].join();
  };
  const copy = (suffix) => {
    fs.rmSync(to + suffix, { force: true });
    fs.copyFileSync(from + suffix, to + suffix, fs.constants.COPYFILE_FICLONE);
    fs.chmodSync(to + suffix, 0o600);
  };
  function attempt(left) {
    try {
      const before = state();
      copy("");
      ifThere(() => copy("-wal"));
      if (state() === before) return;
      if (left > 0) setTimeout(attempt, Math.random() * 100, left - 1);
      else console.log("EBUSY");
    } catch (error) {
      console.log(error.code);
    }
  }
  attempt(200);`;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * The folder for the temporary copy. The copy holds the whole diary, so the caller must check that this is
 * outside the site.
 */
export const copiesFolder = tmpdir;

/**
 * Gives `read` a consistent copy of a database that may be in use. The copy is deleted afterwards, even if
 * a signal ends the run. SQLite never opens the original, because it would write files beside it.
 */
export async function withCopy<T>(file: string, read: (copy: string) => T, patience = GIVE_UP_AFTER) {
  const copier = new AbortController();
  let dir: string | undefined;
  const cleanUp = () => {
    copier.abort();
    if (dir) rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals) => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    dir = mkdtempSync(join(copiesFolder(), "dayone-jekyll-"));
    const copy = join(dir, "DayOne.sqlite");
    refuseFailure(file, await copyInChildProcess(file, copy, copier.signal, patience));
    return read(copy);
  } finally {
    // A signal that arrived while `read` blocked the thread is delivered only in a later turn of the event
    // loop.
    await nextTurn();
    await nextTurn();
    cleanUp();
  }
}

/** Returns an error code, or "". Only killing a child process can end an `open` that hangs. */
function copyInChildProcess(from: string, to: string, signal: AbortSignal, timeout: number): Promise<string> {
  return new Promise((resolve) => {
    const args = ["--input-type=commonjs", "-e", COPY, "--", from, to];
    const child = execFile(process.execPath, args, { timeout, killSignal: "SIGKILL" }, (error, stdout) =>
      resolve(error ? (error.killed ? "ETIMEDOUT" : "interrupted") : stdout.trim()),
    );
    signal.addEventListener("abort", () => child.kill("SIGKILL"));
  });
}

const FAILURES: Record<string, [message: string, hint: string]> = {
  ENOENT: ["does not exist.", "Day One keeps it on a Mac, once the app has been opened."],
  EBUSY: [
    "kept changing while it was being copied.",
    "Let Day One finish syncing, or quit it, and run again.",
  ],
  ENOSPC: ["can't be copied: the disk of the temporary folder is full.", "Free some space and run again."],
};

function refuseFailure(file: string, code: string): void {
  if (!code) return;
  refuseIfDenied(file, code);
  const [message, hint] = FAILURES[code] ?? [`can't be copied (${code}).`, "Run again."];
  refuse({ file, message, hint: `${hint}\n${BY_HAND}` });
}

export const BY_HAND = "Or export by hand: in Day One choose File > Export > JSON, and import that zip.";

const ALLOW =
  "Allow your terminal under System Settings > Privacy & Security > Full Disk Access, and open it again.";

/** macOS protects another app's files. It either shows a dialog and waits, or denies access. */
export function refuseIfDenied(file: string, code: string | undefined): void {
  if (code === "ETIMEDOUT") {
    const message = "could not be read in time. macOS may be waiting for an answer in a dialog.";
    refuse({ file, message, hint: `${ALLOW}\n${BY_HAND}` });
  }
  if (code === "EPERM" || code === "EACCES") {
    refuse({ file, message: "can't be read: permission denied.", hint: `${ALLOW}\n${BY_HAND}` });
  }
}
