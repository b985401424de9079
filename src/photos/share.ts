import type { OverlayOptions } from "sharp";
import { isWebFormat } from "./clean.js";
import { collage } from "./collage.js";
import { BadPhoto, formatOf } from "./format.js";
import { openPicture } from "./open.js";
import { inSrgb, type Picture } from "./picture.js";
import { loadSharp, undecodable } from "./sharp.js";
import { type Box, type Size, scaled } from "./sizes.js";

/** More would be too small to make out in a link preview. */
export const MAX_SHARE_COVERS = 12;

const CANVAS = { width: 1200, height: 630 };
const CORNER = 8;
const [LIGHT, DARK] = ["#f6f4ef", "#24262b"];

/** Only a panorama or a long screenshot is cropped, which whole would be a sliver. */
const shapeOf = ({ width, height }: Size) => Math.min(3.2, Math.max(0.4, width / height));

/**
 * A JPEG for link previews, of clean photos that come best first. It has no text, since the machine's
 * fonts would decide its bytes. Throws BadPhoto for a photo that can't be decoded.
 */
export async function shareImage(covers: Buffer[]): Promise<Buffer> {
  if (covers.length === 0) throw new RangeError("A share image needs at least one cover.");
  const pictures: Picture[] = [];
  for (const cover of covers.slice(0, MAX_SHARE_COVERS)) pictures.push(await opened(cover));
  const boxes = collage(pictures.map(shapeOf), CANVAS);
  const tiles = await Promise.all(
    boxes.map((box, at) => tile(pictures[at] as Picture, box).catch(undecodable)),
  );
  return (await backdrop(tiles[0] as Tile, boxes))
    .composite(tiles)
    .jpeg({ quality: 85, chromaSubsampling: "4:4:4" })
    .toBuffer();
}

async function opened(cover: Buffer): Promise<Picture> {
  // First, so that its absence is not taken for a bad photo.
  await loadSharp();
  const format = formatOf(cover);
  if (!isWebFormat(format)) throw new BadPhoto("is not a published photo");
  return openPicture(cover, format).then(inSrgb, undecodable);
}

/** The first frame in RGBA, cropped to the box from its top. */
async function pixelsFor(picture: Picture, box: Size): Promise<Buffer> {
  const sharp = await loadSharp();
  const scale = Math.max(box.width / picture.width, box.height / picture.height);
  // Only the crop may enlarge, or a thin strip would grow without bound.
  const size = scaled(picture, Math.min(1, scale));
  const { data, info } = await (await picture.at(size)).raw().toBuffer({ resolveWithObject: true });
  const raw = { ...size, channels: info.channels };
  return sharp(data, { raw })
    .resize(box.width, box.height, { position: "top" })
    .ensureAlpha()
    .raw()
    .toBuffer();
}

interface Tile extends OverlayOptions {
  input: Buffer;
  raw: Size & { channels: 4 };
}

/** A cover with round corners. What is transparent gets a ground on which the rest shows. */
async function tile(picture: Picture, { left, top, width, height }: Box): Promise<Tile> {
  const rgba = await pixelsFor(picture, { width, height });
  const sharp = await loadSharp();
  const raw = { width, height, channels: 4 } as const;
  const ground = `<rect width="100%" height="100%" rx="${CORNER}" fill="${isPale(rgba) ? DARK : LIGHT}"/>`;
  // Sets a dark cover off from the backdrop.
  const rim = `<rect width="100%" height="100%" rx="${CORNER}" fill="none" stroke="#fff3" stroke-width="3"/>`;
  const input = await sharp(svg(raw, ground))
    .composite([
      { input: rgba, raw, blend: "atop" },
      { input: svg(raw, rim), blend: "atop" },
    ])
    .raw()
    .toBuffer();
  return { input, raw, left, top };
}

function isPale(rgba: Buffer): boolean {
  let balance = 0;
  for (let at = 0; at < rgba.length; at += 4) {
    balance += ((rgba[at + 1] as number) - 190) * (rgba[at + 3] as number);
  }
  return balance > 0;
}

/** The best cover's colours, blurred and dimmed, and the shadows of all. Blurring is cheap while it is small. */
async function backdrop({ input, raw }: Tile, boxes: Box[]) {
  const sharp = await loadSharp();
  const small = { width: CANVAS.width / 5, height: CANVAS.height / 5, channels: 4 } as const;
  const shadows = boxes.map(
    ({ left, top, width, height }) =>
      `<rect x="${left}" y="${top + 6}" width="${width}" height="${height}"/>`,
  );
  const blur = '<filter id="blur"><feGaussianBlur stdDeviation="10"/></filter>';
  const shade = `${blur}<g transform="scale(.2)" filter="url(#blur)" opacity=".6">${shadows.join("")}</g>`;
  const pixels = await sharp(input, { raw })
    .flatten()
    .resize(small.width, small.height, { fit: "fill" })
    .blur({ sigma: 24, precision: "float", minAmplitude: 0.01 })
    .modulate({ brightness: 0.55, saturation: 0.6 })
    .composite([{ input: svg(small, shade) }])
    .raw()
    .toBuffer();
  return sharp(pixels, { raw: small }).resize(CANVAS.width, CANVAS.height);
}

const svg = ({ width, height }: Size, content: string) =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${content}</svg>`);
