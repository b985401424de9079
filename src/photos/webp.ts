import { orientationOf, orientationOnly } from "./exif.js";
import { assertSound, type Cleaned } from "./format.js";

const PIXELS = ["VP8 ", "VP8L", "ALPH"];
const [HAS_EXIF, HAS_XMP] = [0x08, 0x04];

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const data = Buffer.concat(parts);
  const header = Buffer.from(`${type}....`);
  header.writeUInt32LE(data.length, 4);
  return Buffer.concat([header, data, Buffer.alloc(data.length % 2)]);
}

function* chunksIn(bytes: Buffer): Generator<[string, Buffer]> {
  for (let at = 0; at + 8 <= bytes.length; ) {
    const size = bytes.readUInt32LE(at + 4);
    assertSound(at + 8 + size <= bytes.length);
    yield [bytes.toString("latin1", at, at + 4), bytes.subarray(at + 8, at + 8 + size)];
    at += 8 + size + (size % 2);
  }
}

function sizeIn(type: string, data: Buffer): [number, number] {
  assertSound(data.length >= (type === "VP8L" ? 5 : 10));
  if (type === "VP8X") return [data.readUIntLE(4, 3) + 1, data.readUIntLE(7, 3) + 1];
  if (type === "VP8 ") return [data.readUInt16LE(6) & 0x3fff, data.readUInt16LE(8) & 0x3fff];
  assertSound(type === "VP8L");
  const bits = data.readUInt32LE(1);
  return [(bits & 0x3fff) + 1, ((bits >>> 14) & 0x3fff) + 1];
}

export function cleanWebp(bytes: Buffer): Cleaned {
  const end = 8 + bytes.readUInt32LE(4);
  const chunks = [...chunksIn(bytes.subarray(12, end))];
  const [first] = chunks;
  assertSound(end <= bytes.length && first && chunks.some(([type]) => /VP8[ L]|ANMF/.test(type)));
  const [width, height] = sizeIn(...first);
  assertSound(width && height);
  const exif = first[0] === "VP8X" && chunks.find(([type]) => type === "EXIF");
  const orientation = exif ? orientationOf(exif[1]) : 1;
  const dropped = [bytes.subarray(end)];

  const keep = ([type, data]: [string, Buffer], known: string[]): Buffer[] => {
    if (!known.includes(type)) {
      dropped.push(data);
      return [];
    }
    if (type === "VP8X") {
      const flags = ((data[0] ?? 0) & ~(HAS_EXIF | HAS_XMP)) | (orientation > 1 ? HAS_EXIF : 0);
      return [chunk(type, Buffer.from([flags]), data.subarray(1, 10))];
    }
    if (type !== "ANMF") return [chunk(type, data)];
    // A frame of an animation has chunks of its own.
    const inner = [...chunksIn(data.subarray(16))].flatMap((part) => keep(part, PIXELS));
    return [chunk(type, data.subarray(0, 16), Buffer.concat(inner))];
  };
  const kept = chunks.flatMap((part) => keep(part, ["VP8X", "ICCP", "ANIM", "ANMF", ...PIXELS]));
  if (orientation > 1) kept.push(chunk("EXIF", orientationOnly(orientation)));
  return {
    bytes: chunk("RIFF", Buffer.from("WEBP"), Buffer.concat(kept)),
    width,
    height,
    orientation,
    dropped,
  };
}
