import type { Sharp } from "sharp";
import { OverLimit } from "../base/limits.js";
import { refuse } from "../base/problems.js";
import { BadPhoto } from "./format.js";
import { pngWithProfile } from "./png.js";
import type { Size } from "./sizes.js";

/** sharp takes longer to load than Node takes to start, so it is loaded only when pixels must change. */
export async function loadSharp() {
  const { default: sharp } = await import("sharp").catch(() =>
    refuse({
      message: "sharp, which scales and converts photos, does not load on this machine.",
      hint: "Install it again with: npm install --include=optional",
    }),
  );
  // No operation is done twice, so a cache would only hold memory.
  sharp.cache(false);
  return sharp;
}

/** sharp's own messages may quote the metadata. */
export function undecodable(error: unknown): never {
  throw error instanceof OverLimit ? error : new BadPhoto("can't be decoded");
}

export interface Timing {
  /** For each frame, in milliseconds. */
  delay: number[];
  loop: number;
}

/** An opened picture, upright. Its pixels stay in their own colour space, to keep a wide gamut. */
export interface Picture extends Size {
  /** A clean RGB profile, or none for sRGB. */
  profile?: Buffer;
  /** Only an animation has it. */
  timing?: Timing;
  /** Whether it has more than 8 bits for a colour. */
  isDeep?: boolean;
  /** The pixels at a size, with an animation's frames one below the other. */
  at(size: Size): Promise<Sharp>;
}

export const resize = (image: Sharp, { width, height }: Size) => image.resize(width, height, { fit: "fill" });

/** Runs the pending operations, and returns a function that starts a new pipeline from the result. */
async function toRawPixels(image: Sharp, pageHeight?: number): Promise<() => Sharp> {
  const sharp = await loadSharp();
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  const raw = { width: info.width, height: info.height, channels: info.channels, pageHeight };
  return () => sharp(data, { raw, limitInputPixels: false });
}

/** Above this, holding the pixels would cost more than decoding them again. */
const MAX_HELD_PIXELS = 10_000_000;

/** The picture decoded once, for all copies up to a size. */
export async function decodeOnce(picture: Picture, size: Size): Promise<Picture> {
  if (picture.timing || size.width * size.height > MAX_HELD_PIXELS) return picture;
  const open = await toRawPixels(await picture.at(size));
  return { ...size, profile: picture.profile, at: async (smaller) => resize(open(), smaller) };
}

export function inSrgb(picture: Picture): Picture {
  const { profile, isDeep, timing } = picture;
  if (!profile) return picture;
  const at = async (size: Size) => {
    const sharp = await loadSharp();
    // sharp converts only from a profile that it finds in a file.
    const png = await (await picture.at(size))
      .toColourspace(isDeep ? "rgb16" : "srgb")
      .png({ compressionLevel: 0 })
      .toBuffer();
    const converted = sharp(pngWithProfile(png, profile), { limitInputPixels: false }).withIccProfile(
      "srgb",
      { attach: false },
    );
    return (await toRawPixels(converted, timing && size.height))();
  };
  return { width: picture.width, height: picture.height, timing, at };
}
