export const lineEndOf = (text: string) => (text.includes("\r\n") ? "\r\n" : "\n");

/** Lines to put at the end of a text, in its own line ends, after a blank line. */
export function appendix(text: string, lines: string[]): string {
  const gap = text.trim() === "" || /\n\r?\n$/.test(text) ? [] : text.endsWith("\n") ? [""] : ["", ""];
  return [...gap, ...lines, ""].join(lineEndOf(text));
}

export const indented = (lines: string[], by = "  ") => lines.map((line) => line && by + line);

export const withoutComments = (text: string) => text.replace(/^\s*#.*/gm, "");
