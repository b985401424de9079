import type { Sharp } from "sharp";
import { LIMITS, OverLimit } from "../limits.js";
import type { Format, WebFormat } from "./format.js";
import { decodeHeic, heicPixelCount, heicProfile } from "./heic.js";
import { withProfile } from "./png.js";
import { loadSharp, undecodable } from "./sharp.js";
import type { Size } from "./sizes.js";

/** An opened picture, upright. */
export interface Picture extends Size {
  photo(size: Size, format: WebFormat): Promise<Buffer>;
  /** WebP in sRGB, for sizes that come smallest first. */
  thumbnails(sizes: Size[]): Promise<Buffer[]>;
}

export const QUALITY = { photo: 82, thumbnail: 72 };

export async function openPicture(bytes: Buffer, format: Format): Promise<Picture> {
  const sharp = await loadSharp();
  const input = format === "heic" ? await heicAsPng(bytes) : bytes;
  const options = {
    animated: format === "gif" || format === "webp",
    limitInputPixels: false,
    failOn: "error",
  } as const;
  const metadata = await sharp(input, options).metadata().catch(undecodable);
  if (metadata.width * metadata.height > LIMITS.pixels.max) throw new OverLimit(LIMITS.pixels);
  const isAnimated = options.animated && (metadata.pages ?? 1) > 1;
  const open = () => sharp(input, { ...options, autoOrient: !isAnimated });

  function photo(size: Size, format: WebFormat): Promise<Buffer> {
    const image = resize(open(), size);
    // Converting to sRGB is slow at this size, and would clip a wide gamut.
    if (metadata.space === "srgb" && format !== "gif") image.keepIccProfile();
    if (format === "jpeg") image.flatten({ background: "white" });
    // A quality would make PNG a 256-colour picture.
    return image.toFormat(format, format === "png" ? {} : { quality: QUALITY.photo }).toBuffer();
  }

  /** One decoding for all. It is cheap at that size, where holding the photo's own pixels is not. */
  async function sourceFor(largest: Size | undefined): Promise<() => Sharp> {
    // Raw pixels would lose an animation's timing, so its frames are decoded for each size.
    if (isAnimated || !largest) return open;
    const { data, info } = await resize(open(), largest)
      .raw({ depth: "uchar" })
      .toBuffer({ resolveWithObject: true });
    return () => sharp(data, { raw: { width: info.width, height: info.height, channels: info.channels } });
  }

  async function thumbnails(sizes: Size[]): Promise<Buffer[]> {
    const source = await sourceFor(sizes.at(-1));
    return Promise.all(
      sizes.map((size) => resize(source(), size).webp({ quality: QUALITY.thumbnail }).toBuffer()),
    );
  }

  return {
    ...(isAnimated
      ? { width: metadata.width, height: metadata.pageHeight ?? metadata.height }
      : metadata.autoOrient),
    photo: (size, format) => photo(size, format).catch(undecodable),
    thumbnails: (sizes) => thumbnails(sizes).catch(undecodable),
  };
}

const resize = (image: Sharp, { width, height }: Size) => image.resize(width, height, { fit: "fill" });

/** Uncompressed, just to hand sharp the pixels together with their colour profile. */
async function heicAsPng(bytes: Buffer): Promise<Buffer> {
  if (heicPixelCount(bytes) > LIMITS.pixels.max) throw new OverLimit(LIMITS.pixels);
  const sharp = await loadSharp();
  const { data, width, height } = await decodeHeic(bytes);
  const png = await sharp(data, { raw: { width, height, channels: 4 }, limitInputPixels: false })
    .png({ compressionLevel: 0 })
    .toBuffer();
  const profile = heicProfile(bytes);
  return profile ? withProfile(png, profile) : png;
}
