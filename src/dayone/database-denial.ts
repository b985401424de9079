import { refuse } from "../problems.js";

export const BY_HAND = "Or export by hand: in Day One choose File > Export > JSON, and import that zip.";

const ALLOW =
  "Allow your terminal under System Settings > Privacy & Security > Full Disk Access, and open it again.";

/** macOS guards another app's files: it asks the user and waits, or says no. */
export function refuseIfDenied(file: string, code: string | undefined): void {
  if (code === "ETIMEDOUT") {
    const message = "could not be read in time. macOS may be waiting for an answer in a dialog.";
    refuse({ file, message, hint: `${ALLOW}\n${BY_HAND}` });
  }
  if (code === "EPERM" || code === "EACCES") {
    refuse({ file, message: "may not be read: permission denied.", hint: `${ALLOW}\n${BY_HAND}` });
  }
}
