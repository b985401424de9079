import type { Metadata } from "sharp";
import { type Apng, play } from "./apng-read.js";
import { type Picture, resize } from "./picture.js";
import { loadSharp } from "./sharp.js";
import type { Size } from "./sizes.js";

// For EXIF's orientations, which sharp can't read from a frame's bare pixels.
const ANGLES = [0, 0, 180, 180, 270, 90, 90, 270];
const MIRRORED = [2, 4, 5, 7];

export function openApng(apng: Apng, { width, height, orientation = 1, autoOrient }: Metadata): Picture {
  const { frames, loop } = apng;
  const angle = ANGLES[orientation - 1];
  const isMirrored = MIRRORED.includes(orientation);
  const at = async (size: Size) => {
    const sharp = await loadSharp();
    const scaled: Buffer[] = [];
    for await (const canvas of play(apng)) {
      const frame = sharp(canvas, { raw: { width, height, channels: 4 } });
      scaled.push(await resize(frame.flop(isMirrored).rotate(angle), size).raw().toBuffer());
    }
    const raw = {
      ...size,
      height: size.height * frames.length,
      pageHeight: size.height,
      channels: 4,
    } as const;
    return sharp(Buffer.concat(scaled), { raw, limitInputPixels: false });
  };
  return { ...autoOrient, timing: { delay: frames.map(({ delay }) => delay), loop }, at };
}
