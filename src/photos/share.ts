import type { OverlayOptions } from "sharp";
import { isWebFormat } from "./clean.js";
import { type DrawnCover, drawCover } from "./drawn-cover.js";
import { BadPhoto, detectFormat } from "./format.js";
import { letter, type ShareText } from "./lettering.js";
import { openPicture } from "./open.js";
import { inSrgb, loadSharp, type Picture, undecodable } from "./picture.js";
import { type Box, type Size, scaled } from "./sizes.js";

/** More would be too small to make out in a link preview. */
export const MAX_SHARE_COVERS = 12;

const CANVAS = { width: 1200, height: 630 };
const TEXT = { left: 56, top: 0, width: 364, height: CANVAS.height };
const CORNER = 8;
const [LIGHT, DARK] = ["#f6f4ef", "#24262b"];

/** Only a panorama or a long screenshot is cropped, because uncropped it would be a thin strip. */
const coverRatio = ({ width, height }: Size) => Math.min(3.2, Math.max(0.4, width / height));

/**
 * A JPEG for link previews, with the text on the left and the covers on the right. The covers are clean
 * photos or drawn ones, best first. Throws BadPhoto for one that can't be decoded.
 */
export async function shareImage(covers: (Buffer | DrawnCover)[], text?: ShareText): Promise<Buffer> {
  if (covers.length === 0) throw new RangeError("A share image needs at least one cover.");
  const pictures: Picture[] = [];
  for (const cover of covers.slice(0, MAX_SHARE_COVERS))
    pictures.push(await opened(Buffer.isBuffer(cover) ? cover : await drawCover(cover)));
  const indent = text ? TEXT.left + TEXT.width : 0;
  const boxes = collage(pictures.map(coverRatio), { ...CANVAS, width: CANVAS.width - indent }).map((box) => ({
    ...box,
    left: box.left + indent,
  }));
  // sharp scales the covers on other threads, while this one loads the font.
  const [tiles, lettering] = await Promise.all([
    Promise.all(boxes.map((box, at) => tile(pictures[at] as Picture, box).catch(undecodable))),
    text && letter(text, TEXT),
  ]);
  return (await backdrop(tiles[0] as Tile, boxes))
    .composite([...tiles, ...(lettering ? [{ input: svg(CANVAS, lettering) }] : [])])
    .jpeg({ quality: 85, chromaSubsampling: "4:4:4" })
    .toBuffer();
}

async function opened(cover: Buffer): Promise<Picture> {
  // Load sharp first, so that a failure to load it is not reported as a bad photo.
  await loadSharp();
  const format = detectFormat(cover);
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

/** A cover with round corners. Transparent parts get a background that contrasts with the rest. */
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
  const tiny = { width: CANVAS.width / 15, height: CANVAS.height / 15, channels: 3 } as const;
  const colours = await sharp(input, { raw })
    .flatten()
    .resize(tiny.width, tiny.height, { fit: "fill" })
    .blur({ sigma: 8, precision: "float", minAmplitude: 0.01 })
    .modulate({ brightness: 0.4, saturation: 0.6 })
    .raw()
    .toBuffer();
  const pixels = await sharp(colours, { raw: tiny })
    .resize(small.width, small.height)
    .composite([{ input: svg(small, shade) }])
    .raw()
    .toBuffer();
  return sharp(pixels, { raw: small }).resize(CANVAS.width, CANVAS.height);
}

const svg = ({ width, height }: Size, content: string) =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${content}</svg>`);

const MARGIN = 40;
const GAP = 16;
const MAX_ROWS = 3;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Every way to break a list into at most `rows` rows, in its order. */
function* breaks<T>(items: T[], rows: number): Generator<T[][]> {
  yield [items];
  for (let length = 1; rows > 1 && length < items.length; length++) {
    for (const rest of breaks(items.slice(length), rows - 1)) yield [items.slice(0, length), ...rest];
  }
}

/** Each row fills the width if it can. Where that is too tall, the tallest rows give way first. */
function rowHeights(rows: number[][], canvas: Size): number[] {
  const full = rows.map((row) => (canvas.width - 2 * MARGIN - GAP * (row.length - 1)) / sum(row));
  let room = canvas.height - 2 * MARGIN - GAP * (rows.length - 1);
  let cap = 0;
  for (const [at, height] of full.toSorted((a, b) => a - b).entries()) {
    cap = Math.min(height, room / (rows.length - at));
    room -= cap;
  }
  return full.map((height) => Math.floor(Math.min(height, cap)));
}

function centred(rows: number[][], canvas: Size): Box[] {
  const heights = rowHeights(rows, canvas);
  const start = (room: number, lengths: number[]) =>
    Math.round((room - sum(lengths) - GAP * (lengths.length - 1)) / 2);
  const boxes: Box[] = [];
  let top = start(canvas.height, heights);
  for (const [at, row] of rows.entries()) {
    const height = heights[at] as number;
    const widths = row.map((shape) => Math.round(shape * height));
    let left = start(canvas.width, widths);
    for (const width of widths) {
      boxes.push({ left, top, width, height });
      left += width + GAP;
    }
    top += height + GAP;
  }
  return boxes;
}

function merit(boxes: Box[], canvas: Size): number {
  // A geometric mean, so that no picture is shrunk for the sake of the rest.
  const area = Math.exp(sum(boxes.map(({ width, height }) => Math.log(width * height))) / boxes.length);
  const rowStarts = boxes.filter((box, at) => box.top !== boxes[at - 1]?.top);
  const rowWidths = rowStarts.map(({ left }) => canvas.width - 2 * left);
  const evenness = Math.min(...rowWidths) / Math.max(...rowWidths);
  return area * evenness ** 0.25;
}

/** Lays pictures out in rows, whole and in their order. A shape is a width divided by its height. */
export function collage(shapes: number[], canvas: Size): Box[] {
  const layouts = [...breaks(shapes, MAX_ROWS)].map((rows) => centred(rows, canvas));
  return layouts.reduce((best, layout) => (merit(layout, canvas) > merit(best, canvas) ? layout : best));
}
