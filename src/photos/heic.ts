import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { BadPhoto } from "./format.js";

export interface Pixels {
  data: Uint8ClampedArray;
  width: number;
  height: number;
}

const DECODE = `
  const { parentPort, workerData } = require("node:worker_threads");
  require(workerData.decoder)({ buffer: workerData.bytes }).then((image) =>
    parentPort.postMessage(image, [image.data.buffer]));`;

const GIVE_UP_AFTER = 120_000;

/**
 * Upright RGBA pixels. Prebuilt sharp has no HEVC decoder, so this is libheif in WebAssembly, in a
 * worker: it blocks its thread, prints its errors, and never gives its memory back.
 */
export async function decodeHeic(bytes: Buffer): Promise<Pixels> {
  const decoder = createRequire(import.meta.url).resolve("heic-decode");
  const worker = new Worker(DECODE, {
    eval: true,
    execArgv: [],
    workerData: { decoder, bytes },
    stdout: true,
    stderr: true,
  });
  const timer = setTimeout(() => worker.terminate(), GIVE_UP_AFTER);
  try {
    return await new Promise((resolve, reject) => {
      const fail = () => reject(new BadPhoto("is a HEIC file that can't be decoded"));
      worker.once("message", resolve).once("error", fail).once("exit", fail);
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}

/** The contents of every box of a kind, found by name in the file's `meta` box. */
function boxes(bytes: Buffer, name: string): Buffer[] {
  const start = bytes.indexOf("meta");
  const meta = start < 4 ? Buffer.alloc(0) : bytes.subarray(start, start - 4 + bytes.readUInt32BE(start - 4));
  const found: Buffer[] = [];
  for (let at = meta.indexOf(name, 4); at >= 0; at = meta.indexOf(name, at + 4)) {
    found.push(meta.subarray(at + name.length, at - 4 + meta.readUInt32BE(at - 4)));
  }
  return found;
}

/** The pixels of the largest image that the file declares. */
export const heicPixelCount = (bytes: Buffer) =>
  boxes(bytes, "ispe")
    .filter((box) => box.length === 12)
    .reduce((most, box) => Math.max(most, box.readUInt32BE(4) * box.readUInt32BE(8)), 0);

/** The colour profile: Display P3, from an iPhone. A depth map may have a grey one beside it. */
export const heicProfile = (bytes: Buffer) =>
  [...boxes(bytes, "colrprof"), ...boxes(bytes, "colrrICC")].find(
    (box) => box.toString("latin1", 16, 19) === "RGB",
  );
