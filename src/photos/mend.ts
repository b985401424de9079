import { clean } from "./clean.js";
import { orientationOf } from "./exif.js";
import { BadPhoto, formatOf } from "./format.js";
import { beforePixels, chunksOf } from "./png-chunks.js";
import { pngProfile } from "./png-colour.js";
import { isAnimatedWithProfile } from "./webp.js";

/** The cleaner whose faults this file knows. */
export const MENDED_CLEANER = 1;

/**
 * A photo that it published, with only its metadata brought up to date: its pixels, size
 * and thumbnails are right as they are. Undefined if they may not be, and it must be rendered again.
 */
export function mend(published: Buffer, original = published): Buffer | undefined {
  const format = formatOf(original);
  if (format !== formatOf(published)) return undefined;
  try {
    const wasRight =
      format === "jpeg" ||
      format === "gif" ||
      (format === "png" && isPlainPng(original)) ||
      (format === "webp" && isPlainWebp(original));
    return wasRight ? clean(published, format).join() : undefined;
  } catch (error) {
    if (error instanceof BadPhoto) return undefined;
    throw error;
  }
}

/** With no orientation, and not both animated and with a profile: Chromium ignores either. */
function isPlainWebp(webp: Buffer): boolean {
  const isUpright = clean(webp, "webp").dropped.every((data) => orientationOf(data) === 1);
  return isUpright && !isAnimatedWithProfile(webp);
}

/** A still, with no orientation after its pixels, in sRGB or in 8 bits with a profile. */
function isPlainPng(png: Buffer): boolean {
  const chunks = chunksOf(png);
  const has = (type: string) => chunks.some((chunk) => chunk.type === type);
  if (has("acTL") || has("cICP") || (has("eXIf") && !beforePixels(chunks, "eXIf"))) return false;
  const bits = beforePixels(chunks, "IHDR")?.[8];
  return has("iCCP") ? bits !== 16 : !pngProfile(chunks);
}
