import { crc32, deflateSync, inflateSync } from "node:zlib";
import { orientationOf, orientationOnly } from "./exif.js";
import { assertSound, type Cleaned } from "./format.js";

// Pixels, transparency, colour and animation.
const KEPT = "IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB sBIT cICP mDCV cLLI pHYs acTL fcTL fdAT".split(" ");
const HEADER_END = 33;

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), ...parts, Buffer.alloc(4)]);
  whole.writeUInt32BE(whole.length - 12);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** A profile's name is free text, so it gets ours. */
const profileChunk = (deflated: Buffer) => chunk("iCCP", Buffer.from("icc\0\0"), deflated);

export function withProfile(png: Buffer, profile: Buffer): Buffer {
  return Buffer.concat([
    png.subarray(0, HEADER_END),
    profileChunk(deflateSync(profile)),
    png.subarray(HEADER_END),
  ]);
}

export function cleanPng(bytes: Buffer): Cleaned {
  assertSound(bytes.length > HEADER_END && bytes.toString("latin1", 8, 16) === "\0\0\0\rIHDR");
  const kept = [bytes.subarray(0, 8)];
  const dropped: Buffer[] = [];
  let [at, type, orientation, hasPixels] = [8, "", 0, false];

  while (type !== "IEND") {
    assertSound(at + 12 <= bytes.length);
    const end = at + 12 + bytes.readUInt32BE(at);
    assertSound(end <= bytes.length);
    type = bytes.toString("latin1", at + 4, at + 8);
    const data = bytes.subarray(at + 8, end - 4);
    hasPixels ||= type === "IDAT";
    if (KEPT.includes(type)) {
      assertSound(crc32(bytes.subarray(at + 4, end - 4)) === bytes.readUInt32BE(end - 4));
      kept.push(type === "IEND" ? chunk(type) : bytes.subarray(at, end));
    } else if (type === "iCCP") {
      kept.push(profileChunk(data.subarray(data.indexOf(0) + 2)));
    } else {
      // A capital first letter marks a chunk that the picture can't do without.
      assertSound(/^[a-z]/.test(type));
      if (type === "eXIf") orientation ||= orientationOf(data);
      dropped.push(/^[tzi].Xt$/.test(type) ? readable(type, data) : data);
    }
    at = end;
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  assertSound(width && height && hasPixels);

  if (orientation > 1) kept.splice(2, 0, chunk("eXIf", orientationOnly(orientation)));
  dropped.push(bytes.subarray(at));
  return { bytes: Buffer.concat(kept), width, height, orientation, dropped };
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
