// The boxes of a HEIC or AVIF file that say what its images are.
import { cleanProfile, colourSpace } from "./profiles.js";
import { codedProfile } from "./spaces.js";

interface Box {
  type: string;
  data: Buffer;
}

function boxesIn(bytes: Buffer = Buffer.alloc(0)): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length; ) {
    const short = bytes.readUInt32BE(at);
    // A size of 1 is followed by a longer one, and 0 means all the rest.
    const header = short === 1 ? 16 : 8;
    if (at + header > bytes.length) break;
    const size = short === 1 ? Number(bytes.readBigUInt64BE(at + 8)) : short || bytes.length - at;
    if (size < header) break;
    boxes.push({
      type: bytes.toString("latin1", at + 4, at + 8),
      data: bytes.subarray(at + header, at + size),
    });
    at += size;
  }
  return boxes;
}

const find = (boxes: Box[], type: string) => boxes.find((box) => box.type === type)?.data;

/** Reads one number after another, and zeros past the end. */
function reader(data: Buffer = Buffer.alloc(0)) {
  let at = 0;
  return (size: number) => {
    at += size;
    return at <= data.length ? data.readUIntBE(at - size, size) : 0;
  };
}

function readStructure(bytes: Buffer) {
  const meta = boxesIn(find(boxesIn(bytes), "meta")?.subarray(4));
  const iprp = boxesIn(find(meta, "iprp"));
  return { meta, associations: find(iprp, "ipma"), properties: boxesIn(find(iprp, "ipco")) };
}

/** The pixels of the largest image that the file declares. */
export const heifPixelCount = (bytes: Buffer) =>
  readStructure(bytes)
    .properties.filter(({ type, data }) => type === "ispe" && data.length >= 12)
    .reduce((most, { data }) => Math.max(most, data.readUInt32BE(4) * data.readUInt32BE(8)), 0);

/** The primary image and, if that is a grid, its first tile, which may hold the colour information. */
function primaryItems(meta: Box[]): number[] {
  const pitm = reader(find(meta, "pitm"));
  const primary = pitm(pitm(4) >>> 24 ? 4 : 2);
  const iref = find(meta, "iref");
  const idSize = iref?.[0] ? 4 : 2;
  for (const { type, data } of boxesIn(iref?.subarray(4))) {
    const next = reader(data);
    if (type === "dimg" && next(idSize) === primary && next(2) > 0) return [primary, next(idSize)];
  }
  return [primary];
}

/** For each image, the places of its properties, from 0. */
function propertyPlaces(associations: Buffer | undefined): Map<number, number[]> {
  const next = reader(associations);
  const [idSize, placeSize] = [next(1) ? 4 : 2, next(3) & 1 ? 2 : 1];
  const withoutFlag = placeSize === 2 ? 0x7fff : 0x7f;
  const places = new Map<number, number[]>();
  for (let left = Math.min(next(4), associations?.length ?? 0); left > 0; left--) {
    places.set(
      next(idSize),
      Array.from({ length: next(1) }, () => (next(placeSize) & withoutFlag) - 1),
    );
  }
  return places;
}

/** The primary image's colours, given by a profile or else by codes. A depth map or a preview has others. */
export function heifProfile(bytes: Buffer): Buffer | undefined {
  const { meta, associations, properties } = readStructure(bytes);
  const places = propertyPlaces(associations);
  const colours = primaryItems(meta)
    .flatMap((item) => places.get(item) ?? [])
    .flatMap((place) => (properties[place]?.type === "colr" ? [properties[place].data] : []));
  const given = (...kinds: string[]) =>
    colours.find((data) => kinds.includes(data.toString("latin1", 0, 4)))?.subarray(4);

  const profile = given("prof", "rICC");
  if (profile && colourSpace(profile) === "RGB ") return cleanProfile(profile);
  const codes = reader(given("nclx"));
  return codedProfile(codes(2), codes(2));
}
