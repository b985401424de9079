import { assertIntact, type Cleaned, joinParts } from "./format.js";
import { cleanProfile } from "./profiles.js";

const PIXELS = ["VP8 ", "VP8L", "ALPH"];
const [HAS_PROFILE, HAS_EXIF, HAS_XMP, IS_ANIMATED] = [0x20, 0x08, 0x04, 0x02];

/** Returns the chunk in parts, so that nested chunks don't copy the pixels again and again. */
function chunk(type: string, parts: Buffer[]): Buffer[] {
  const length = parts.reduce((total, part) => total + part.length, 0);
  const header = Buffer.from(`${type}....`);
  header.writeUInt32LE(length, 4);
  return [header, ...parts, Buffer.alloc(length % 2)];
}

const riff = (parts: Buffer[]) => chunk("RIFF", [Buffer.from("WEBP"), ...parts]);

function* chunksIn(bytes: Buffer): Generator<[string, Buffer]> {
  for (let at = 0; at + 8 <= bytes.length; ) {
    const size = bytes.readUInt32LE(at + 4);
    assertIntact(at + 8 + size <= bytes.length);
    yield [bytes.toString("latin1", at, at + 4), bytes.subarray(at + 8, at + 8 + size)];
    at += 8 + size + (size % 2);
  }
}

function sizeIn(type: string, data: Buffer): [number, number] {
  assertIntact(data.length >= (type === "VP8L" ? 5 : 10));
  if (type === "VP8X") return [data.readUIntLE(4, 3) + 1, data.readUIntLE(7, 3) + 1];
  if (type === "VP8 ") return [data.readUInt16LE(6) & 0x3fff, data.readUInt16LE(8) & 0x3fff];
  assertIntact(type === "VP8L");
  const bits = data.readUInt32LE(1);
  return [(bits & 0x3fff) + 1, ((bits >>> 14) & 0x3fff) + 1];
}

/** The orientation goes too: Chromium ignores it in a WebP, and without it all browsers agree. */
export function cleanWebp(bytes: Buffer): Cleaned {
  const end = 8 + bytes.readUInt32LE(4);
  const chunks = [...chunksIn(bytes.subarray(12, end))];
  const [first] = chunks;
  assertIntact(end <= bytes.length && first && chunks.some(([type]) => /VP8[ L]|ANMF/.test(type)));
  const [width, height] = sizeIn(...first);
  assertIntact(width && height);
  const given = chunks.find(([type]) => type === "ICCP")?.[1];
  const profile = given && cleanProfile(given);
  const dropped = [bytes.subarray(end)];

  const keep = ([type, data]: [string, Buffer], known: string[]): Buffer[] => {
    if (data === given && profile) return chunk(type, [profile]);
    if (!known.includes(type)) {
      dropped.push(data);
      return [];
    }
    if (type === "VP8X") {
      const flags = (data[0] ?? 0) & ~(HAS_EXIF | HAS_XMP | (profile ? 0 : HAS_PROFILE));
      return chunk(type, [Buffer.from([flags]), data.subarray(1, 10)]);
    }
    if (type !== "ANMF") return chunk(type, [data]);
    // A frame of an animation has chunks of its own.
    const inner = [...chunksIn(data.subarray(16))].flatMap((part) => keep(part, PIXELS));
    return chunk(type, [data.subarray(0, 16), ...inner]);
  };
  const kept = chunks.flatMap((part) => keep(part, ["VP8X", "ANIM", "ANMF", ...PIXELS]));
  return { join: () => joinParts(riff(kept), bytes), width, height, orientation: 1, dropped };
}

export function isAnimatedWithProfile(webp: Buffer): boolean {
  const flags = webp.toString("latin1", 12, 16) === "VP8X" ? (webp[20] ?? 0) : 0;
  return Boolean(flags & IS_ANIMATED && flags & HAS_PROFILE);
}

/**
 * Adds a profile to a WebP that sharp wrote. Only the extended format, which starts with `VP8X`, can hold
 * one.
 */
export function webpWithProfile(webp: Buffer, profile: Buffer): Buffer {
  const chunks = [...chunksIn(webp.subarray(12))];
  const [type, data] = chunks[0] as [string, Buffer];
  const [width, height] = sizeIn(type, data);
  const header = Buffer.alloc(10);
  header[0] = HAS_PROFILE | (type === "VP8X" ? data.readUInt8(0) : 0);
  header.writeUIntLE(width - 1, 4, 3);
  header.writeUIntLE(height - 1, 7, 3);
  const rest = chunks.filter(([name]) => name !== "VP8X").flatMap(([name, part]) => chunk(name, [part]));
  return Buffer.concat(riff([...chunk("VP8X", [header]), ...chunk("ICCP", [profile]), ...rest]));
}
