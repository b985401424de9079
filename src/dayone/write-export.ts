import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { readRange } from "../base/files.js";
import { compare } from "../base/words.js";

/** What goes into an export that we write. */
export interface NewExport {
  by: Writer;
  /** The JSON's name without `.json`. It must be fit for a file name. */
  journal: string;
  entries: object[];
  /** Added to the metadata, after `version`. */
  metadata?: object;
  photos: NewPhoto[];
}

export interface NewPhoto {
  /** Within `photos/`: usually `<md5>.<type>`. Each name comes once. */
  name: string;
  /** Asked for when the photo's turn comes, so that one photo is in memory at a time. */
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** An ordinary Day One zip, in pieces. The same content gives the same bytes. */
export async function* writeExport({
  by,
  journal,
  entries,
  metadata,
  photos,
}: NewExport): AsyncIterable<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error) => output.destroy(error);
  zip.on("error", fail);
  // A zip's dates are local, so only a local date is the same in every time zone.
  const fixed = { mtime: new Date(2001, 0, 15, 12), forceDosTimestamp: true, mode: 0o100644 };

  const json = JSON.stringify({ metadata: { version: "1.0", ...metadata }, entries }, null, 2);
  // The JSON is not compressed, because zlib's bytes differ between versions of Node and between processors.
  zip.addBuffer(Buffer.from(`${json}\n`), `${journal}.json`, { ...fixed, compress: false });
  let reading: Readable | undefined;
  for (const { name, chunks } of photos.toSorted((a, b) => compare(a.name, b.name))) {
    zip.addReadStreamLazy(`photos/${name}`, { ...fixed, compress: false }, (give) => {
      reading = Readable.from(lazily(chunks), { objectMode: false }).on("error", fail);
      give(null, reading);
    });
  }
  zip.end({ comment: writerComment(by), forceZip64Format: false });
  try {
    yield* output;
  } finally {
    reading?.destroy();
  }
}

/** Turns an error in opening a photo into an error of its stream. */
async function* lazily(chunks: NewPhoto["chunks"]) {
  yield* chunks();
}

const WRITERS = ["import", "adopt"] as const;

/** The command that wrote an export. */
export type Writer = (typeof WRITERS)[number];

/** The zip's comment marks it as ours. A zip that the author has packed again lacks it. */
const writerComment = (by: Writer) => `Written by dayone-jekyll ${by}`;

/** Undefined for an export that we didn't write. Reads only the file's last bytes. */
export function writtenBy({ absolute, size }: { absolute: string; size: number }): Writer | undefined {
  const tail = readRange(absolute, Math.max(0, size - 64), 64).toString("latin1");
  return WRITERS.find((by) => {
    const mark = writerComment(by);
    // The comment ends the file, after its length in two bytes.
    return tail.endsWith(`${String.fromCharCode(mark.length)}\0${mark}`);
  });
}
