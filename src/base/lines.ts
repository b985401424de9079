/** The number of the line that holds this offset, counted from 1. */
export function lineAt(text: string, offset: number): number {
  const ends = /\r\n?|\n/g;
  let line = 1;
  while (ends.test(text) && ends.lastIndex <= offset) line++;
  return line;
}

/** Reads a text file with `\n` line ends, whichever git checked it out with. */
export const withUnixLines = (bytes: Buffer) => bytes.toString("utf8").replaceAll("\r\n", "\n");
