import { applyEdits, modify } from "jsonc-parser";

export const lineEnding = (text: string) => (text.includes("\r\n") ? "\r\n" : "\n");

/** The text to append to a file to add these lines: after a blank line, and with the file's own line ends. */
export function appendix(text: string, lines: string[]): string {
  const gap = text.trim() === "" || /\n\r?\n$/.test(text) ? [] : text.endsWith("\n") ? [""] : ["", ""];
  return [...gap, ...lines, ""].join(lineEnding(text));
}

export const indented = (lines: string[], by = "  ") => lines.map((line) => line && by + line);

export const withoutComments = (text: string) => text.replace(/^\s*#.*/gm, "");

/** Sets one value, and keeps the rest of the text as it is laid out. */
export function withValue(text: string, path: string[], value: unknown): string {
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: indent[0] === " ",
    tabSize: indent.length,
    eol: lineEnding(text),
  };
  return applyEdits(text, modify(text, path, value, { formattingOptions }));
}
