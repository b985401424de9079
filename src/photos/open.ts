import type { Metadata } from "sharp";
import { LIMITS, OverLimit } from "../base/limits.js";
import { Queue } from "../base/queue.js";
import { openApng, readApng } from "./apng-read.js";
import type { Format } from "./format.js";
import { decodeHeic, release } from "./heic.js";
import { heifPixelCount, heifProfile } from "./heif.js";
import { inSrgb, loadSharp, type Picture, resize, undecodable } from "./picture.js";
import { pngProfile, readChunks } from "./png.js";
import { cleanProfile, colourSpace, isLinear } from "./profiles.js";
import type { Size } from "./sizes.js";
import { greyAsRgb, isPq } from "./spaces.js";

/** HEIC and AVIF are decoded whole, at about 10 bytes a pixel. This is four photos of 12 megapixels, or one of 48. */
const wholePixels = new Queue(50_000_000);

export function assertWithinLimit(pixels: number): void {
  if (pixels > LIMITS.pixels.max) throw new OverLimit(LIMITS.pixels);
}

/** Opens a picture as a browser shows it, for the time that `use` takes. */
export async function withPicture<T>(
  bytes: Buffer,
  format: Format,
  use: (picture: Picture) => Promise<T>,
): Promise<T> {
  const sharp = await loadSharp();
  const run = (picture: Picture) => use(fitForEightBits(picture));
  if (format !== "heic" && format !== "avif") return openPicture(bytes, format).then(run).catch(undecodable);

  const count = heifPixelCount(bytes);
  assertWithinLimit(count);
  return wholePixels.run(count, async () => {
    if (format === "avif") return openPicture(bytes, format).then(run).catch(undecodable);
    const pixels = await decodeHeic(bytes);
    const { data, raw } = pixels;
    const at = async (size: Size) => resize(sharp(data, { raw, limitInputPixels: false }), size);
    return run({ width: raw.width, height: raw.height, profile: heifProfile(bytes), at })
      .catch(undecodable)
      .finally(() => release(pixels));
  });
}

function fitForEightBits(picture: Picture): Picture {
  const { profile } = picture;
  return profile && (isLinear(profile) || isPq(profile)) ? inSrgb(picture) : picture;
}

/** For every format but HEIC. */
export async function openPicture(bytes: Buffer, format: Format): Promise<Picture> {
  const sharp = await loadSharp();
  const options = {
    animated: format === "gif" || format === "webp",
    limitInputPixels: false,
    failOn: "error",
  } as const;
  const metadata = await sharp(bytes, options).metadata();
  const chunks = format === "png" ? readChunks(bytes) : undefined;
  const embedded = format === "avif" ? heifProfile(bytes) : metadata.icc;
  const profile = rgbProfile(chunks ? pngProfile(chunks) : embedded, metadata);
  const apng = chunks && readApng(chunks);
  assertWithinLimit(metadata.width * metadata.height * (apng?.frames.length ?? 1));
  if (apng) return { ...openApng(apng, metadata), profile };

  const { width, pageHeight = metadata.height, pages = 1, delay = [], loop = 0 } = metadata;
  const timing = options.animated && pages > 1 ? { delay, loop } : undefined;
  // CMYK and Lab must be converted, so sharp applies their profiles.
  const ignoreIcc = /rgb|b-w|grey/.test(metadata.space);
  return {
    ...(timing ? { width, height: pageHeight } : metadata.autoOrient),
    profile: ignoreIcc ? profile : undefined,
    timing,
    isDeep: metadata.depth === "ushort",
    at: async (size) => resize(sharp(bytes, { ...options, ignoreIcc, autoOrient: !timing }), size),
  };
}

function rgbProfile(given: Buffer | undefined, { channels }: Metadata): Buffer | undefined {
  if (given && colourSpace(given) === "GRAY" && channels < 3) return greyAsRgb(given);
  return given && colourSpace(given) === "RGB " ? cleanProfile(given) : undefined;
}
