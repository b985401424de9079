import { orientationOnly, readOrientation } from "./exif.js";
import { assertIntact, type Cleaned, joinParts } from "./format.js";
import { cleanProfile } from "./profiles.js";

const [SOS, EOI, APP0, APP1, APP2, APP14] = [0xda, 0xd9, 0xe0, 0xe1, 0xe2, 0xee];
const TABLES = [0xc4, 0xcc, 0xdb, 0xdc, 0xdd];

const isFrame = (marker: number) => marker >= 0xc0 && marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker);

function segment(marker: number, ...parts: Buffer[]): Buffer {
  const whole = Buffer.concat([Buffer.from([0xff, marker, 0, 0]), ...parts]);
  whole.writeUInt16BE(whole.length - 2, 2);
  return whole;
}

const ICC = "ICC_PROFILE\0";
const ICC_PIECE = 65_519;

/** A long profile is spread over segments, each with its number and their count. */
function profileSegments(profile: Buffer): Buffer[] {
  const count = Math.ceil(profile.length / ICC_PIECE);
  return Array.from({ length: count }, (_, at) =>
    segment(
      APP2,
      Buffer.from(ICC),
      Buffer.from([at + 1, count]),
      profile.subarray(at * ICC_PIECE, (at + 1) * ICC_PIECE),
    ),
  );
}

function cleanProfileSegments(pieces: Buffer[]): Buffer[] {
  const inOrder = pieces.toSorted((a, b) => (a[0] ?? 0) - (b[0] ?? 0));
  const isWhole = inOrder.every((piece, at) => piece[0] === at + 1 && piece[1] === pieces.length);
  const profile = isWhole && cleanProfile(Buffer.concat(inOrder.map((piece) => piece.subarray(2))));
  return profile ? profileSegments(profile) : [];
}

/** Adds a profile to a JPEG that sharp wrote, which has no segment that must come first. */
export const jpegWithProfile = (jpeg: Buffer, profile: Buffer) =>
  Buffer.concat([jpeg.subarray(0, 2), ...profileSegments(profile), jpeg.subarray(2)]);

/** The offset of the next marker. In picture data, FF 00, FF FF and the restart markers don't count. */
function nextMarker(bytes: Buffer, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const next = bytes[at + 1] ?? 0;
    if (next > 1 && next !== 0xff && (next < 0xd0 || next > 0xd7)) return at;
  }
  return -1;
}

/** Keeps only the segments that are known to make the picture, and nothing after its end. */
export function cleanJpeg(bytes: Buffer): Cleaned {
  const head = [bytes.subarray(0, 2)];
  const kept: Buffer[] = [];
  const dropped: Buffer[] = [];
  const profile: Buffer[] = [];
  let [width, height, orientation, scans, profileAt] = [0, 0, 0, 0, 0];

  let at = nextMarker(bytes, 2);
  while (bytes[at + 1] !== EOI) {
    assertIntact(at >= 0 && at + 4 <= bytes.length);
    const marker = bytes[at + 1] as number;
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    const next = nextMarker(bytes, end);
    assertIntact(end >= at + 4 && next >= 0);
    const data = bytes.subarray(at + 4, end);
    const is = (kind: number, name: string) =>
      marker === kind && data.toString("latin1", 0, name.length) === name;

    if (marker === SOS) {
      scans++;
      kept.push(bytes.subarray(at, next));
    } else if (isFrame(marker)) {
      assertIntact(data.length >= 6 && !width);
      [height, width] = [data.readUInt16BE(1), data.readUInt16BE(3)];
      kept.push(bytes.subarray(at, end));
    } else if (TABLES.includes(marker)) {
      kept.push(bytes.subarray(at, end));
    } else if (is(APP2, ICC) && scans === 0) {
      if (profile.length === 0) profileAt = kept.length;
      profile.push(data.subarray(ICC.length));
    } else if (is(APP0, "JFIF\0") && data.length >= 12 && head.length === 1) {
      // This segment and Adobe's give the colour space. JFIF's thumbnail is dropped.
      head.push(segment(APP0, data.subarray(0, 12), Buffer.alloc(2)));
    } else if (is(APP14, "Adobe")) {
      kept.push(segment(APP14, data.subarray(0, 12)));
    } else {
      if (is(APP1, "Exif\0")) orientation ||= readOrientation(data);
      dropped.push(data);
    }
    at = next;
  }
  assertIntact(width && height && scans);

  if (orientation > 1) head.push(segment(APP1, Buffer.from("Exif\0\0"), orientationOnly(orientation)));
  if (profile.length > 0) kept.splice(profileAt, 0, ...cleanProfileSegments(profile));
  dropped.push(bytes.subarray(at + 2));
  return {
    join: () => joinParts([...head, ...kept, bytes.subarray(at, at + 2)], bytes),
    width,
    height,
    orientation,
    dropped,
  };
}
