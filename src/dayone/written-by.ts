import { readRange } from "./archive.js";

const WRITERS = ["import", "adopt"] as const;

/** The command that wrote an export. */
export type Writer = (typeof WRITERS)[number];

/** The zip's comment. It is lost when someone packs the files again, and the zip is then theirs. */
export const markOf = (by: Writer) => `Written by dayone-jekyll ${by}`;

/** Undefined for an export that we didn't write. Reads only the file's last bytes. */
export function writtenBy({ absolute, size }: { absolute: string; size: number }): Writer | undefined {
  const tail = readRange(absolute, Math.max(0, size - 64), 64).toString("latin1");
  return WRITERS.find((by) => {
    const mark = markOf(by);
    // The comment ends the file, after its length in two bytes.
    return tail.endsWith(`${String.fromCharCode(mark.length)}\0${mark}`);
  });
}
