import { applyEdits, modify } from "jsonc-parser";
import { lineEndOf } from "./lines.js";

/** Sets one value, and keeps the rest of the text as it is laid out. */
export function withValue(text: string, path: string[], value: unknown): string {
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent.length, eol: lineEndOf(text) };
  return applyEdits(text, modify(text, path, value, { formattingOptions }));
}
