import { crc32, inflateSync } from "node:zlib";
import { orientationOf, orientationOnly } from "./exif.js";
import { assertSound, type Cleaned, joined } from "./format.js";
import { beforePixels, chunk, chunksOf, SIGNATURE } from "./png-chunks.js";
import { cleanProfileChunk } from "./png-colour.js";

// Pixels, transparency, colour and animation.
const KEPT = "IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB sBIT cICP mDCV cLLI pHYs acTL fcTL fdAT".split(" ");

export function cleanPng(bytes: Buffer): Cleaned {
  const chunks = chunksOf(bytes);
  const kept: Buffer[] = [SIGNATURE];
  const dropped: Buffer[] = [];
  let end = SIGNATURE.length;

  for (const { type, data, whole } of chunks) {
    if (KEPT.includes(type)) {
      assertSound(crc32(whole.subarray(4, -4)) === whole.readUInt32BE(whole.length - 4));
      kept.push(type === "IEND" ? chunk(type) : whole);
    } else if (type === "iCCP") {
      const profile = cleanProfileChunk(data);
      if (profile) kept.push(profile);
    } else {
      // A capital first letter marks a chunk that the picture can't do without.
      assertSound(/^[a-z]/.test(type));
      dropped.push(/^[tzi].Xt$/.test(type) ? readable(type, data) : data);
    }
    end += whole.length;
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  assertSound(width && height && chunks.some(({ type }) => type === "IDAT"));

  const exif = beforePixels(chunks, "eXIf");
  const orientation = exif ? orientationOf(exif) : 1;
  if (orientation > 1) kept.splice(2, 0, chunk("eXIf", orientationOnly(orientation)));
  dropped.push(bytes.subarray(end));
  return { join: () => joined(kept, bytes), width, height, orientation, dropped };
}

/** A text chunk may be compressed, and may hold EXIF data as hexadecimal digits. */
function readable(type: string, data: Buffer): Buffer {
  const nameEnd = data.indexOf(0);
  let text = data.subarray(nameEnd + 1);
  try {
    const options = { maxOutputLength: 1024 * 1024 };
    if (type === "zTXt") text = inflateSync(text.subarray(1), options);
    else if (type === "iTXt" && text[0]) {
      text = inflateSync(text.subarray(text.indexOf(0, text.indexOf(0, 2) + 1) + 1), options);
    }
  } catch {
    return data;
  }
  if (!data.toString("latin1", 0, nameEnd).startsWith("Raw profile")) return text;
  return Buffer.from(text.toString("latin1").trim().split(/\s+/).slice(2).join(""), "hex");
}
