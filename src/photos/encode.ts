import { writeApng } from "./apng-write.js";
import type { WebFormat } from "./format.js";
import { jpegWithProfile } from "./jpeg.js";
import { decodeOnce, inSrgb, type Picture } from "./picture.js";
import { pngWithProfile } from "./png.js";
import { isStockSrgb, withShortCurves } from "./profiles.js";
import { isPoster, type Size } from "./sizes.js";
import { webpWithProfile } from "./webp.js";

export const QUALITY = { photo: 82, thumbnail: 70 };

/** Half the time of WebP's default of 4, for 3% more bytes. Below it, bytes grow faster than time falls. */
const THUMBNAIL_EFFORT = 2;

/** A poster's small thumbnail is mostly shown at half its size, which hides a lower quality. It is quick to encode well. */
const SMALL_POSTER = { quality: 55, effort: 4 };

/** A larger profile contains lookup tables, and would be bigger than the thumbnail itself. */
const MAX_THUMBNAIL_PROFILE = 1500;

const WITH_PROFILE = { jpeg: jpegWithProfile, png: pngWithProfile, webp: webpWithProfile };

export async function encodePhoto(picture: Picture, size: Size, format: WebFormat): Promise<Buffer> {
  const bytes = await encodePixels(picture, size, format);
  return picture.profile && format !== "gif" ? WITH_PROFILE[format](bytes, picture.profile) : bytes;
}

async function encodePixels({ at, timing }: Picture, size: Size, format: WebFormat): Promise<Buffer> {
  const image = await at(size);
  if (format === "png" && timing) return writeApng(await image.raw().toBuffer(), size, timing);
  // Passing a quality would reduce a PNG to 256 colours.
  if (format === "png") return image.png().toBuffer();
  if (format === "jpeg") image.flatten({ background: "white" });
  return image.toFormat(format, { quality: QUALITY.photo, ...timing }).toBuffer();
}

/** WebP, for sizes that come smallest first. */
export async function encodeThumbnails(picture: Picture, sizes: Size[]): Promise<Buffer[]> {
  const largest = sizes.at(-1);
  if (!largest) return [];
  const { at, timing, profile } = await decodeOnce(withSmallProfile(picture), largest);
  const encoded: Buffer[] = [];
  for (const size of sizes) {
    const isSmallPoster = isPoster(largest) && size !== largest;
    const options = isSmallPoster ? SMALL_POSTER : { quality: QUALITY.thumbnail, effort: THUMBNAIL_EFFORT };
    const webp = await (await at(size)).webp({ ...options, ...timing }).toBuffer();
    encoded.push(profile ? webpWithProfile(webp, profile) : webp);
  }
  return encoded;
}

function withSmallProfile(picture: Picture): Picture {
  if (!picture.profile || isStockSrgb(picture.profile)) return { ...picture, profile: undefined };
  const profile = withShortCurves(picture.profile);
  return profile.length > MAX_THUMBNAIL_PROFILE ? inSrgb(picture) : { ...picture, profile };
}
