import { codeOf } from "../problems.js";

/** What Windows answers while a virus scanner or an indexer has the file open. */
const HELD = ["EPERM", "EBUSY", "EACCES"];
const PAUSES = [10, 20, 50, 100, 200, 400, 800, 1500, 2000];

/** Renames or removes a file, and tries again for five seconds while another program holds it. */
export function patiently(change: () => void): void {
  for (const pause of PAUSES) {
    try {
      change();
      return;
    } catch (error) {
      if (!HELD.includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  change();
}
