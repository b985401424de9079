import type { Sharp } from "sharp";
import { pngWithProfile } from "./png-colour.js";
import { loadSharp } from "./sharp.js";
import type { Size } from "./sizes.js";

export interface Timing {
  /** For each frame, in milliseconds. */
  delay: number[];
  loop: number;
}

/** An opened picture, upright. Its pixels stay in their own colours, which is quick and clips no wide gamut. */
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

/** Runs the work so far, and gives a way to start anew from its pixels. */
async function settled(image: Sharp, pageHeight?: number): Promise<() => Sharp> {
  const sharp = await loadSharp();
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  const raw = { width: info.width, height: info.height, channels: info.channels, pageHeight };
  return () => sharp(data, { raw, limitInputPixels: false });
}

/** Above this, holding the pixels would cost more than decoding them again. */
const MAX_HELD_PIXELS = 10_000_000;

/** The picture decoded once, for all copies up to a size. */
export async function held(picture: Picture, size: Size): Promise<Picture> {
  if (picture.timing || size.width * size.height > MAX_HELD_PIXELS) return picture;
  const open = await settled(await picture.at(size));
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
    return (await settled(converted, timing && size.height))();
  };
  return { width: picture.width, height: picture.height, timing, at };
}
