import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { compare } from "../text/words.js";
import { markOf, type Writer } from "./written-by.js";

/** What goes into an export that we write. */
export interface NewExport {
  by: Writer;
  /** The JSON's name without `.json`. It must be fit for a file name. */
  journal: string;
  entries: object[];
  /** Beside `version`. */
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
  // Not deflated either: zlib's bytes differ between versions of Node, and between processors.
  zip.addBuffer(Buffer.from(`${json}\n`), `${journal}.json`, { ...fixed, compress: false });
  let reading: Readable | undefined;
  for (const { name, chunks } of photos.toSorted((a, b) => compare(a.name, b.name))) {
    zip.addReadStreamLazy(`photos/${name}`, { ...fixed, compress: false }, (give) => {
      reading = Readable.from(lazily(chunks), { objectMode: false }).on("error", fail);
      give(null, reading);
    });
  }
  zip.end({ comment: markOf(by), forceZip64Format: false });
  try {
    yield* output;
  } finally {
    reading?.destroy();
  }
}

/** So that a failure to open a photo is a failure of its stream. */
async function* lazily(chunks: NewPhoto["chunks"]) {
  yield* chunks();
}
