import { crc32 } from "node:zlib";
import { assertSound } from "./format.js";

export interface Chunk {
  type: string;
  data: Buffer;
  /** With its length, type and checksum. */
  whole: Buffer;
}

export const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
export const HEADER_END = 33;

export function chunk(type: string, ...parts: Buffer[]): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), ...parts, Buffer.alloc(4)]);
  whole.writeUInt32BE(whole.length - 12);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** From `IHDR` to `IEND`. */
export function chunksOf(png: Buffer): Chunk[] {
  assertSound(png.length > HEADER_END && png.toString("latin1", 8, 16) === "\0\0\0\rIHDR");
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== "IEND"; ) {
    assertSound(at + 12 <= png.length);
    const end = at + 12 + png.readUInt32BE(at);
    assertSound(end <= png.length);
    const whole = png.subarray(at, end);
    chunks.push({ type: whole.toString("latin1", 4, 8), data: whole.subarray(8, -4), whole });
    at = end;
  }
  return chunks;
}

/** A browser heeds what is said about the picture only if that comes before its pixels. */
export function beforePixels(chunks: Chunk[], type: string): Buffer | undefined {
  const first = chunks.find((each) => each.type === type || each.type === "IDAT");
  return first?.type === type ? first.data : undefined;
}
