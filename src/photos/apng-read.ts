import type { Metadata } from "sharp";
import { loadSharp, type Picture, resize } from "./picture.js";
import { beforePixels, type Chunk, chunk, SIGNATURE } from "./png.js";
import type { Box, Size } from "./sizes.js";

// Reads animated PNGs. sharp reads only their still image.

const [CLEAR, RESTORE] = [1, 2];

interface Frame extends Box {
  /** In milliseconds. */
  delay: number;
  /** What becomes of its box before the next frame. */
  disposal: number;
  blends: boolean;
  pixels: Buffer[];
}

export interface Apng {
  header: Buffer;
  palette: Buffer[];
  frames: Frame[];
  /** 0 is for ever. */
  loop: number;
}

function readFrame(control: Buffer): Frame {
  const at = (offset: number) => control.readUInt32BE(offset);
  return {
    width: at(4),
    height: at(8),
    left: at(12),
    top: at(16),
    delay: Math.min(
      0xffff,
      Math.round((1000 * control.readUInt16BE(20)) / (control.readUInt16BE(22) || 100)),
    ),
    disposal: control.readUInt8(24),
    blends: control[25] === 1,
    pixels: [],
  };
}

/** Undefined for a still image or a broken animation. A browser shows the still image for both. */
export function readApng(chunks: Chunk[]): Apng | undefined {
  const [header, control] = [beforePixels(chunks, "IHDR"), beforePixels(chunks, "acTL")];
  if (!header || control?.length !== 8) return undefined;
  const frames: Frame[] = [];
  for (const { type, data } of chunks) {
    if (type === "fcTL" && data.length !== 26) return undefined;
    if (type === "fcTL") frames.push(readFrame(data));
    // Pixels before the first frame are only for viewers that know no animation.
    if (type === "IDAT" || type === "fdAT")
      frames.at(-1)?.pixels.push(data.subarray(type === "fdAT" ? 4 : 0));
  }
  const isSound = ({ left, top, width, height, pixels }: Frame) =>
    width * height * pixels.length > 0 &&
    left + width <= header.readUInt32BE(0) &&
    top + height <= header.readUInt32BE(4);
  if (frames.length === 0 || !frames.every(isSound)) return undefined;
  const palette = chunks.filter(({ type }) => type === "PLTE" || type === "tRNS").map(({ whole }) => whole);
  return { header, palette, frames, loop: Math.min(0xffff, control.readUInt32BE(4)) };
}

async function decodeFrame({ header, palette }: Apng, frame: Frame): Promise<Buffer> {
  const sharp = await loadSharp();
  const own = Buffer.from(header);
  own.writeUInt32BE(frame.width, 0);
  own.writeUInt32BE(frame.height, 4);
  const still = Buffer.concat([
    SIGNATURE,
    chunk("IHDR", own),
    ...palette,
    chunk("IDAT", Buffer.concat(frame.pixels)),
    chunk("IEND"),
  ]);
  return sharp(still).toColourspace("srgb").ensureAlpha().raw().toBuffer();
}

function blend(row: Buffer, onto: Buffer): void {
  for (let at = 0; at < row.length; at += 4) {
    const above = row[at + 3] as number;
    if (above === 0) continue;
    const below = ((onto[at + 3] as number) * (255 - above)) / 255;
    for (let channel = at; channel < at + 3; channel++) {
      onto[channel] = Math.round(
        ((row[channel] as number) * above + (onto[channel] as number) * below) / (above + below),
      );
    }
    onto[at + 3] = Math.round(above + below);
  }
}

/** Yields the canvas in RGBA after each frame. Each buffer is valid only until the next one. */
async function* play(apng: Apng): AsyncGenerator<Buffer> {
  const stride = 4 * apng.header.readUInt32BE(0);
  const canvas = Buffer.alloc(stride * apng.header.readUInt32BE(4));
  for (const frame of apng.frames) {
    const pixels = await decodeFrame(apng, frame);
    const before = frame.disposal === RESTORE ? Buffer.from(canvas) : undefined;
    const length = 4 * frame.width;
    const rows = Array.from({ length: frame.height }, (_, y) => {
      const start = (frame.top + y) * stride + 4 * frame.left;
      return canvas.subarray(start, start + length);
    });
    for (const [y, onto] of rows.entries()) {
      const row = pixels.subarray(y * length, (y + 1) * length);
      if (frame.blends) blend(row, onto);
      else row.copy(onto);
    }
    yield canvas;
    before?.copy(canvas);
    if (frame.disposal === CLEAR) for (const row of rows) row.fill(0);
  }
}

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
