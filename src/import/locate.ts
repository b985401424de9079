import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { readRange } from "../dayone/archive.js";
import { DATABASE } from "../dayone/database.js";
import { codeOf, refuse } from "../problems.js";

/** What the path given to `import` leads to. */
export interface Located {
  /** Absolute. */
  file: string;
  kind: "zip" | "folder" | "database";
}

export const WHAT = "Give the path of a Day One export, zipped or unpacked, or of a DayOne.sqlite.";

export function locate(typed: string): Located {
  const file = resolve(
    typedIn(),
    typed.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
  // By its name if possible: the first look at the app's folder may hang, and the copy has a time limit.
  if (/\.sqlite$/i.test(file)) return { file, kind: "database" };
  try {
    return byContent(file);
  } catch (error) {
    return explained(file, error);
  }
}

/** macOS guards Downloads, Desktop and Documents, where an export is likely to lie. */
export function explained(file: string, error: unknown): never {
  const code = codeOf(error);
  if (code === "ENOENT" || code === "ENOTDIR") refuse({ file, message: "is not there.", hint: WHAT });
  if (code !== "EPERM" && code !== "EACCES") throw error;
  const hint =
    "On a Mac, allow your terminal under System Settings > Privacy & Security > Files & Folders.\n" +
    "Or move the export to a folder that you may read, outside the site.";
  return refuse({ file, message: "may not be read: permission denied.", hint });
}

function byContent(file: string): Located {
  const stats = statSync(file);
  if (stats.isDirectory()) {
    const database = join(file, DATABASE);
    return existsSync(database) ? { file: database, kind: "database" } : { file, kind: "folder" };
  }
  if (!stats.isFile()) refuse({ file, message: "is neither a file nor a folder.", hint: WHAT });
  if (/\.json$/i.test(file)) {
    const hint = `Give its zip, or the folder that it was unpacked to: ${basename(dirname(realpathSync(file)))}`;
    refuse({ file, message: "is only a part of an export.", hint });
  }
  return { file, kind: readRange(file, 0, 15).toString() === "SQLite format 3" ? "database" : "zip" };
}

/** A package manager runs the site's script in the site's folder, wherever the path was typed. */
function typedIn(): string {
  const { npm_lifecycle_event: script, INIT_CWD: typed } = process.env;
  return (script === "dayone" && typed) || ".";
}
