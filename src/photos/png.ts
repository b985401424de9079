import { crc32, deflateSync, inflateSync } from "node:zlib";
import { orientationOnly, readOrientation } from "./exif.js";
import { assertIntact, type Cleaned, joinParts } from "./format.js";
import { cleanProfile } from "./profiles.js";
import { codedProfile, gammaProfile, isKnownSpace } from "./spaces.js";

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
export function readChunks(png: Buffer): Chunk[] {
  assertIntact(png.length > HEADER_END && png.toString("latin1", 8, 16) === "\0\0\0\rIHDR");
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== "IEND"; ) {
    assertIntact(at + 12 <= png.length);
    const end = at + 12 + png.readUInt32BE(at);
    assertIntact(end <= png.length);
    const whole = png.subarray(at, end);
    chunks.push({ type: whole.toString("latin1", 4, 8), data: whole.subarray(8, -4), whole });
    at = end;
  }
  return chunks;
}

/** Finds a chunk that comes before the pixels. A browser ignores such chunks after them. */
export function beforePixels(chunks: Chunk[], type: string): Buffer | undefined {
  const first = chunks.find((each) => each.type === type || each.type === "IDAT");
  return first?.type === type ? first.data : undefined;
}

// Pixels, transparency, colour and animation.
const KEPT = "IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB sBIT cICP mDCV cLLI pHYs acTL fcTL fdAT".split(" ");

export function cleanPng(bytes: Buffer): Cleaned {
  const chunks = readChunks(bytes);
  const kept: Buffer[] = [SIGNATURE];
  const dropped: Buffer[] = [];
  let end = SIGNATURE.length;

  for (const { type, data, whole } of chunks) {
    if (KEPT.includes(type)) {
      assertIntact(crc32(whole.subarray(4, -4)) === whole.readUInt32BE(whole.length - 4));
      kept.push(type === "IEND" ? chunk(type) : whole);
    } else if (type === "iCCP") {
      const profile = cleanProfileChunk(data);
      if (profile) kept.push(profile);
    } else {
      // A capital first letter marks a chunk that the picture can't do without.
      assertIntact(/^[a-z]/.test(type));
      dropped.push(/^[tzi].Xt$/.test(type) ? readable(type, data) : data);
    }
    end += whole.length;
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  assertIntact(width && height && chunks.some(({ type }) => type === "IDAT"));

  const exif = beforePixels(chunks, "eXIf");
  const orientation = exif ? readOrientation(exif) : 1;
  if (orientation > 1) kept.splice(2, 0, chunk("eXIf", orientationOnly(orientation)));
  dropped.push(bytes.subarray(end));
  return { join: () => joinParts(kept, bytes), width, height, orientation, dropped };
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

const MAX_PROFILE = 16 * 1024 * 1024;

/** A profile's name is free text that could be private, so we replace it. */
const profileChunk = (deflated: Buffer) => chunk("iCCP", Buffer.from("icc\0\0"), deflated);

// Wraps bytes in zlib's format without compressing them, because compressed bytes depend on zlib's version.
const stored = (profile: Buffer) => deflateSync(profile, { level: 0 });

const deflatedIn = (iccp: Buffer) => iccp.subarray(iccp.indexOf(0) + 2);

function profileIn(iccp: Buffer): Buffer | undefined {
  try {
    return inflateSync(deflatedIn(iccp), { maxOutputLength: MAX_PROFILE });
  } catch {
    return undefined;
  }
}

function cleanProfileChunk(iccp: Buffer): Buffer | undefined {
  const given = profileIn(iccp);
  const profile = given && cleanProfile(given);
  return profile && profileChunk(profile.equals(given) ? deflatedIn(iccp) : stored(profile));
}

export const pngWithProfile = (png: Buffer, profile: Buffer) =>
  Buffer.concat([png.subarray(0, HEADER_END), profileChunk(stored(profile)), png.subarray(HEADER_END)]);

/** A PNG has four ways to tell its colours. The first that a browser can use wins. */
export function pngProfile(chunks: Chunk[]): Buffer | undefined {
  const [primaries = 0, transfer = 0, matrix, isFullRange] = beforePixels(chunks, "cICP") ?? [];
  if (matrix === 0 && isFullRange === 1 && isKnownSpace(primaries, transfer)) {
    return codedProfile(primaries, transfer);
  }
  const iccp = beforePixels(chunks, "iCCP");
  if (iccp) return profileIn(iccp);
  if (beforePixels(chunks, "sRGB")) return undefined;

  const [gamma] = fractions(beforePixels(chunks, "gAMA"), 1) ?? [];
  const chromaticities = fractions(beforePixels(chunks, "cHRM"), 8);
  if (!gamma) return undefined;
  const isAboutSrgb = !chromaticities && Math.abs(gamma * 2.2 - 1) < 0.05;
  return isAboutSrgb ? undefined : gammaProfile(1 / gamma, chromaticities);
}

const fractions = (data: Buffer | undefined, count: number) =>
  data?.length === 4 * count
    ? Array.from({ length: count }, (_, at) => data.readUInt32BE(4 * at) / 100_000)
    : undefined;
