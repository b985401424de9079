import { clean, isWebFormat, namesLocation } from "./clean.js";
import { encodePhoto, encodeThumbnails } from "./encode.js";
import { BadPhoto, detectFormat, type WebFormat } from "./format.js";
import { assertWithinLimit, withPicture } from "./open.js";
import { decodeOnce, inSrgb, type Picture } from "./picture.js";
import { fitted, longestEdge, type Size, thumbnailSizes } from "./sizes.js";

export interface Recipe {
  maxEdge: number | null;
  thumbnails: boolean;
}

export interface Rendition extends Size {
  bytes: Buffer;
}

export interface Rendered extends Rendition {
  format: WebFormat;
  scaled: boolean;
  hadLocation: boolean;
  thumbnails: Rendition[];
}

type Copies = Omit<Rendered, "hadLocation">;

/** Makes the clean files to publish from a photo's bytes. sharp is loaded only if pixels must change. */
export async function render(bytes: Buffer, recipe: Recipe): Promise<Rendered> {
  const format = detectFormat(bytes);
  if (!format) throw new BadPhoto("is not an image of a kind that we can clean");
  if (!isWebFormat(format)) {
    const converted = await withPicture(bytes, format, (picture) => copies(picture, "jpeg", recipe));
    return { ...converted, hadLocation: namesLocation(bytes) };
  }

  const { join, width, height, orientation, dropped } = clean(bytes, format);
  assertWithinLimit(width * height);
  const cleaned = join();
  const hadLocation = dropped.some(namesLocation);
  const size = orientation > 4 ? { width: height, height: width } : { width, height };
  if (!recipe.thumbnails && longestEdge(size) <= (recipe.maxEdge ?? Infinity)) {
    return { ...size, bytes: cleaned, format, scaled: false, hadLocation, thumbnails: [] };
  }
  const made = await withPicture(cleaned, format, (picture) =>
    copies({ ...picture, ...size }, format, recipe, cleaned),
  );
  return { ...made, hadLocation };
}

/** `cleaned` is the photo as it can be published unless it is too large. */
async function copies(
  picture: Picture,
  format: WebFormat,
  recipe: Recipe,
  cleaned?: Buffer,
): Promise<Copies> {
  const size = fitted(picture, recipe.maxEdge);
  const scaled = longestEdge(size) < longestEdge(picture);
  const asItIs = scaled ? undefined : cleaned;
  const sizes = recipe.thumbnails ? thumbnailSizes(size) : [];
  // This is done even without thumbnails, so that the photo's bytes don't depend on that setting.
  const source = asItIs ? picture : await decodeOnce(picture, size);
  const bytes = asItIs ?? (await encodePhoto(source, size, format));
  // Chromium heeds the profile of an animated PNG, but not that of an animated WebP.
  const encoded = await encodeThumbnails(format === "png" && source.timing ? inSrgb(source) : source, sizes);
  const thumbnails = sizes.map((each, at) => ({ ...each, bytes: encoded[at] as Buffer }));
  return { ...size, bytes, format, scaled, thumbnails };
}
