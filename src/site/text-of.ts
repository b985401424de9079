import { readFileSync } from "node:fs";

/** The text of another tool's file, or "" if it can't be read. */
export function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
