import { fstatSync, writeSync } from "node:fs";
import { errorCode } from "../base/problems.js";

export const [STDOUT, STDERR] = [1, 2];

// Creating process.stdout takes longer than a cached run's work, so it is used only for a terminal.
const outputStream = (descriptor: number) => (descriptor === STDOUT ? process.stdout : process.stderr);

function isTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice() && outputStream(descriptor).isTTY === true;
  } catch {
    // On Windows, a program can be started without a usable stream.
    return false;
  }
}

export function writeText(descriptor: number, text: string): void {
  if (isTerminal(descriptor)) return void outputStream(descriptor).write(text);
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      // Wait for a slow reader. Stop if the reader has closed the pipe, as `head` does.
      if (errorCode(error) !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Replaces control characters, so that users' text can't move the cursor or change colours. */
export const printable = (text: string) => text.replace(/[^\t\n -~\xa0-\u2029\u202f-\uffff]/g, "\ufffd");

export const oneLine = (text: string) => text.replace(/\s+/g, " ");

export function print(descriptor: number, lines: string[]): void {
  if (lines.length > 0) writeText(descriptor, `${printable(lines.join("\n"))}\n`);
}

const COLOURS = { error: 31, warning: 33 };

export function severityLabel(kind: keyof typeof COLOURS): string {
  const hasColour = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(STDERR);
  return hasColour ? `\x1b[1;${COLOURS[kind]}m${kind}\x1b[0m` : kind;
}

const SHOW_AFTER = 500;
const WIDTH = 24;

/** A bar that shows only on a terminal, and only once a run turns out to be long. */
export function progressBar(): { update(done: number, total: number): void; clear(): void } {
  let next = Date.now() + SHOW_AFTER;
  let isShown = false;
  return {
    update(done, total) {
      if (Date.now() < next || !isTerminal(STDERR)) return;
      const filled = Math.round((WIDTH * done) / total);
      writeText(
        STDERR,
        `\r${"█".repeat(filled)}${"░".repeat(WIDTH - filled)}  ${done} of ${total} photos\x1b[K`,
      );
      [next, isShown] = [Date.now() + 80, true];
    },
    clear() {
      if (isShown) writeText(STDERR, "\r\x1b[K");
    },
  };
}
