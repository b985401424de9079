import { createRequire } from "node:module";
import { MessageChannel, Worker } from "node:worker_threads";
import { BadPhoto } from "./format.js";
import type { Size } from "./sizes.js";

export interface Pixels {
  data: Uint8Array<ArrayBuffer>;
  raw: Size & { channels: 3 | 4; premultiplied: boolean };
}

// On a failure libheif returns an incomplete object, so the next line throws and ends the worker.
const DECODE = `
  const { parentPort, workerData } = require("node:worker_threads");
  const heif = require(workerData.decoder);
  const context = heif.heif_context_alloc();
  heif.heif_context_read_from_memory(context, workerData.bytes);
  const image = new heif.HeifImage(heif.heif_js_context_get_primary_image_handle(context));
  const channels = image.has_alpha_channel() ? 4 : 3;
  const layout = channels === 4 ? heif.heif_chroma_interleaved_RGBA : heif.heif_chroma_interleaved_RGB;
  Promise.resolve(heif.heif_js_decode_image2(image.handle, heif.heif_colorspace_RGB, layout)).then((decoded) => {
    const [{ data: rows, width, height, stride }] = decoded.channels;
    const length = width * channels;
    const data = new Uint8Array(length * height);
    for (let row = 0; row < height; row++) data.set(rows.subarray(row * stride, row * stride + length), row * length);
    const raw = { width, height, channels, premultiplied: image.is_premultiplied_alpha() };
    parentPort.postMessage({ data, raw }, [data.buffer]);
  });`;

const GIVE_UP_AFTER = 120_000;

/**
 * The primary image, upright. Prebuilt sharp has no HEVC decoder, so this is libheif in WebAssembly, in
 * a worker: it blocks its thread, prints its errors, and never gives its memory back.
 */
export async function decodeHeic(bytes: Buffer): Promise<Pixels> {
  const decoder = createRequire(import.meta.url).resolve("libheif-js/wasm-bundle.js");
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

/** Frees the pixels at once, by transferring them to a closed port. Garbage collection might come too late. */
export function release({ data }: Pixels): void {
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(undefined, [data.buffer]);
}
