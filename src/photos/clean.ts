import { hasCoordinates } from "./exif.js";
import { BadPhoto, type Cleaned, detectFormat, type Format, type WebFormat } from "./format.js";
import { cleanGif } from "./gif.js";
import { cleanJpeg } from "./jpeg.js";
import { cleanPng } from "./png.js";
import { cleanWebp } from "./webp.js";

/**
 * Raise this when cleaning removes more metadata or gives better pictures. upgrade.ts says which published
 * photos must then be encoded again.
 */
export const CLEANER_VERSION = 2;

const CLEANERS = { jpeg: cleanJpeg, png: cleanPng, gif: cleanGif, webp: cleanWebp };

export const isWebFormat = (format: Format | undefined): format is WebFormat => (format ?? "") in CLEANERS;

/** Copies the picture without re-encoding it, and without its metadata. */
export const clean = (bytes: Buffer, format: WebFormat): Cleaned => CLEANERS[format](bytes);

// XMP's coordinates and place names, and those of a video that trails a motion photo.
const LOCATION_WORDS = ["GPSLatitude", "GPSLongitude", "photoshop:City", "Iptc4xmpCore:Location", "ISO6709"];
const QUICKTIME_PLACE = Buffer.from("\xa9xyz\0", "latin1");
const IPTC_PLACES = ["\x1c\x02\x5a", "\x1c\x02\x5c"];

/** Whether a block of metadata says where a photo was taken. */
export function namesLocation(block: Buffer): boolean {
  for (const mark of ["II*\0", "MM\0*"]) {
    for (let at = block.indexOf(mark); at >= 0; at = block.indexOf(mark, at + 4)) {
      if (hasCoordinates(block.subarray(at))) return true;
    }
  }
  const isIptc = block.toString("latin1", 0, 9) === "Photoshop";
  return [...LOCATION_WORDS, QUICKTIME_PLACE, ...(isIptc ? IPTC_PLACES : [])].some((mark) =>
    block.includes(mark),
  );
}

export function carriesLocation(bytes: Buffer): boolean {
  const format = detectFormat(bytes);
  if (!format) return false;
  try {
    return (isWebFormat(format) ? clean(bytes, format).dropped : [bytes]).some(namesLocation);
  } catch (error) {
    if (error instanceof BadPhoto) return namesLocation(bytes);
    throw error;
  }
}
