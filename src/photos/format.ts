/** The formats that every browser shows, named as their files end. */
export type WebFormat = "jpeg" | "png" | "gif" | "webp";
export type Format = WebFormat | "heic" | "avif" | "tiff";

/** A picture without its metadata. */
export interface Cleaned {
  /** Returns the cleaned bytes. This may copy them, which a search for a location doesn't need. */
  join(): Buffer;
  /** The size as stored, before any rotation. */
  width: number;
  height: number;
  /** EXIF's, from 1 to 8. */
  orientation: number;
  /** What was taken out. */
  dropped: Buffer[];
}

/** The message completes the sentence "The photo …". */
export class BadPhoto extends Error {}

export function assertIntact(condition: unknown): asserts condition {
  if (!condition) throw new BadPhoto("is damaged");
}

/** Joins the parts. If they equal the start of `original`, this returns that without copying. */
export function joinParts(parts: Buffer[], original: Buffer): Buffer {
  let at = 0;
  for (const part of parts) {
    const isInPlace = part.buffer === original.buffer && part.byteOffset === original.byteOffset + at;
    if (!isInPlace && !part.equals(original.subarray(at, at + part.length))) return Buffer.concat(parts);
    at += part.length;
  }
  return original.subarray(0, at);
}

export function detectFormat(bytes: Buffer): Format | undefined {
  const head = bytes.toString("latin1", 0, 64);
  if (head.startsWith("\xff\xd8\xff")) return "jpeg";
  if (head.startsWith("\x89PNG\r\n\x1a\n")) return "png";
  if (/^GIF8[79]a/.test(head)) return "gif";
  if (/^RIFF.{4}WEBP/s.test(head)) return "webp";
  if (head.startsWith("II*\0") || head.startsWith("MM\0*")) return "tiff";
  if (/^.{4}ftyp(.{4})*?avi[fs]/s.test(head)) return "avif";
  if (/^.{4}ftyp(hei[cx]|hev[cx]|m[is]f1)/s.test(head)) return "heic";
  return undefined;
}
