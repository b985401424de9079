import type { Sharp } from "sharp";
import { LIMITS, OverLimit } from "../limits.js";
import { refuse } from "../problems.js";
import { BadPhoto, type Format, type WebFormat } from "./format.js";
import { decodeHeic, heicPixelCount, heicProfile } from "./heic.js";
import { withProfile } from "./png.js";
import type { Size } from "./sizes.js";

/** An opened picture, upright and in sRGB. */
export interface Picture extends Size {
  /** Takes outputs smallest first. Decodes once, and scales each from the pixels of the next larger. */
  encode(outputs: Output[]): Promise<Buffer[]>;
}

interface Output extends Size {
  format: WebFormat;
  isThumbnail: boolean;
}

export const QUALITY = { photo: 82, thumbnail: 72 };

async function loadSharp() {
  const { default: sharp } = await import("sharp").catch(() =>
    refuse({
      message: "sharp, which scales and converts photos, does not load on this machine.",
      hint: "Install it again with: npm install --include=optional",
    }),
  );
  // No photo is opened twice.
  sharp.cache(false);
  return sharp;
}

// sharp's own messages may quote the metadata.
const undecodable = (): never => {
  throw new BadPhoto("can't be decoded");
};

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

  async function encode(outputs: Output[]): Promise<Buffer[]> {
    const encoded: Buffer[] = [];
    let source = () => sharp(input, { ...options, autoOrient: !isAnimated });
    for (const output of outputs.toReversed()) {
      const resized = () => source().resize(output.width, output.height, { fit: "fill" });
      // Raw pixels would lose an animation's timing, so its frames are decoded for each output.
      if (!isAnimated) {
        const { data, info } = await resized().raw({ depth: "uchar" }).toBuffer({ resolveWithObject: true });
        const raw = { width: info.width, height: info.height, channels: info.channels };
        source = () => sharp(data, { raw, limitInputPixels: false });
      }
      encoded.unshift(await compress(resized(), output));
    }
    return encoded;
  }

  return {
    ...(isAnimated
      ? { width: metadata.width, height: metadata.pageHeight ?? metadata.height }
      : metadata.autoOrient),
    encode: (outputs) => encode(outputs).catch(undecodable),
  };
}

function compress(image: Sharp, { format, isThumbnail }: Output): Promise<Buffer> {
  const quality = isThumbnail ? QUALITY.thumbnail : QUALITY.photo;
  if (format === "jpeg") image.flatten({ background: "white" });
  // A quality would make PNG a 256-colour picture.
  return image.toFormat(format, format === "png" ? {} : { quality }).toBuffer();
}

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
