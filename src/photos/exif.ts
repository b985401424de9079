const ORIENTATION = 0x0112;
const GPS_DIRECTORY = 0x8825;
const COORDINATES = [2, 4, 20, 22];

/** The tags of one directory of a TIFF structure, with their values where those fit in the entry. */
function directory(tiff: Buffer, offset?: number): Map<number, number> {
  const tags = new Map<number, number>();
  if (tiff.length < 8) return tags;
  const read = (at: number, size: number) =>
    tiff[0] === 0x49 ? tiff.readUIntLE(at, size) : tiff.readUIntBE(at, size);
  const start = offset ?? read(4, 4);
  if (start + 2 > tiff.length) return tags;
  const end = Math.min(start + 2 + 12 * Math.min(read(start, 2), 512), tiff.length);
  for (let at = start + 2; at + 12 <= end; at += 12) {
    tags.set(read(at, 2), read(at + 8, read(at + 2, 2) === 3 ? 2 : 4));
  }
  return tags;
}

export function readOrientation(exif: Buffer): number {
  const tiff = exif.toString("latin1", 0, 4) === "Exif" ? exif.subarray(6) : exif;
  const value = directory(tiff).get(ORIENTATION) ?? 1;
  return value >= 1 && value <= 8 ? value : 1;
}

export function hasCoordinates(tiff: Buffer): boolean {
  const offset = directory(tiff).get(GPS_DIRECTORY);
  const gps = offset ? directory(tiff, offset) : undefined;
  return COORDINATES.some((tag) => gps?.has(tag));
}

/** EXIF data that holds the orientation and nothing else. */
export function orientationOnly(orientation: number): Buffer {
  return Buffer.from(`4d4d002a000000080001011200030000000100${`0${orientation}`}000000000000`, "hex");
}
