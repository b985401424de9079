import { LIMITS, OverLimit } from "../limits.js";
import { clean, isWebFormat, namesLocation } from "./clean.js";
import { openPicture, type Picture } from "./encode.js";
import { BadPhoto, formatOf, type WebFormat } from "./format.js";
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

/** A photo's bytes in; the clean files to publish out. sharp is loaded only if pixels must change. */
export async function render(bytes: Buffer, { maxEdge, thumbnails }: Recipe): Promise<Rendered> {
  const given = formatOf(bytes);
  if (!given) throw new BadPhoto("is not an image of a kind that we can clean");
  const format = isWebFormat(given) ? given : "jpeg";
  const cleaned = isWebFormat(given) ? clean(bytes, given) : undefined;
  if (cleaned && cleaned.width * cleaned.height > LIMITS.pixels.max) throw new OverLimit(LIMITS.pixels);

  let opened: Promise<Picture> | undefined;
  const picture = () => (opened ??= openPicture(cleaned?.bytes ?? bytes, given));
  const stored = cleaned ?? (await picture());
  const isTurned = (cleaned?.orientation ?? 1) > 4;
  const original = isTurned ? { width: stored.height, height: stored.width } : stored;
  const size = fitted(original, maxEdge);
  const scaled = longestEdge(size) < longestEdge(original);
  const small = thumbnails ? thumbnailSizes(size) : [];

  const photo = cleaned && !scaled ? cleaned.bytes : await (await picture()).photo(size, format);
  const encoded = thumbnails ? await (await picture()).thumbnails(small) : [];
  return {
    ...size,
    bytes: photo,
    format,
    scaled,
    hadLocation: (cleaned?.dropped ?? [bytes]).some(namesLocation),
    thumbnails: small.map((each, at) => ({ ...each, bytes: encoded[at] as Buffer })),
  };
}
