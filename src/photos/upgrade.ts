import { clean } from "./clean.js";
import { readOrientation } from "./exif.js";
import { BadPhoto, detectFormat } from "./format.js";
import { beforePixels, pngProfile, readChunks } from "./png.js";
import { isAnimatedWithProfile } from "./webp.js";

/** The version of the cleaner whose photos this file can upgrade. */
export const UPDATABLE_CLEANER = 1;

/**
 * Cleans a photo that that version published, without encoding it again. Returns undefined if its pixels,
 * size or thumbnails may be wrong, so that it must be rendered again.
 */
export function updateMetadata(published: Buffer, original = published): Buffer | undefined {
  const format = detectFormat(original);
  if (format !== detectFormat(published)) return undefined;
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
  const isUpright = clean(webp, "webp").dropped.every((data) => readOrientation(data) === 1);
  return isUpright && !isAnimatedWithProfile(webp);
}

/** A still, with no orientation after its pixels, in sRGB or in 8 bits with a profile. */
function isPlainPng(png: Buffer): boolean {
  const chunks = readChunks(png);
  const has = (type: string) => chunks.some((chunk) => chunk.type === type);
  if (has("acTL") || has("cICP") || (has("eXIf") && !beforePixels(chunks, "eXIf"))) return false;
  const bits = beforePixels(chunks, "IHDR")?.[8];
  return has("iCCP") ? bits !== 16 : !pngProfile(chunks);
}
