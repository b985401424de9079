import { deepStrictEqual } from "node:assert";
import { createCipheriv } from "node:crypto";
import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import sharp from "sharp";

export const SECRET = "SECRETMARK";

/** Seeded noise, so that each seed is another picture. */
export function noise(seed, width = 48, height = 32, channels = 3) {
  const cipher = createCipheriv("aes-128-ctr", Buffer.alloc(16, seed), Buffer.alloc(16));
  return sharp(cipher.update(Buffer.alloc(width * height * channels)), { raw: { width, height, channels } });
}

export const jpeg = (...args) =>
  noise(...args)
    .jpeg()
    .toBuffer();

export const pixelsOf = (bytes) => sharp(bytes, { animated: true }).raw().toBuffer();

/** With a camera, a location and XMP, all marked. */
export const tagged = (image) =>
  image
    .withExif({
      IFD0: { Make: SECRET, Model: SECRET, ImageDescription: SECRET },
      IFD3: {
        GPSLatitudeRef: "N",
        GPSLatitude: "51/1 28/1 40/1",
        GPSLongitudeRef: "W",
        GPSLongitude: "0/1 0/1 5/1",
      },
    })
    .withXmp(`<x:xmpmeta xmlns:x="adobe:ns:meta/">${SECRET}</x:xmpmeta>`);

export const located = (seed) => tagged(noise(seed)).jpeg().toBuffer();

export const spliced = (bytes, at, ...parts) =>
  Buffer.concat([bytes.subarray(0, at), ...parts, bytes.subarray(at)]);
export const latin1 = (text) => Buffer.from(text, "latin1");

export const segment = (marker, text) =>
  latin1(`\xff${String.fromCharCode(marker, (text.length + 2) >> 8, (text.length + 2) & 255)}${text}`);

export function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), latin1(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export function animation(format, width = 48, height = 32) {
  const frames = Buffer.concat([40, 140, 240].map((grey) => Buffer.alloc(width * height * 3, grey)));
  const raw = { width, height: height * 3, channels: 3, pageHeight: height };
  return sharp(frames, { raw })
    .toFormat(format, { delay: [100, 200, 300], loop: 0 })
    .toBuffer();
}

/** One image of each format, with the marker in every place where that format can hide data. */
export async function markedImages() {
  const progressive = await tagged(noise(1)).jpeg({ progressive: true }).toBuffer();
  const betweenScans = spliced(
    progressive,
    progressive.lastIndexOf(latin1("\xff\xda")),
    segment(0xfe, SECRET),
  );
  const marked = spliced(
    betweenScans,
    2,
    segment(0xe0, `JFIF\0\x01\x01\0\0\x01\0\x01\x02\x02${SECRET}..`),
    segment(0xe0, `JFXX\0${SECRET}`),
    segment(0xe2, `MPF\0${SECRET}`),
    segment(0xed, `Photoshop 3.0\x008BIM${SECRET}`),
    segment(0xeb, SECRET),
    segment(0xfe, SECRET),
  );

  const png = await tagged(noise(2, 48, 32, 4))
    .png()
    .toBuffer();
  const texts = [
    pngChunk("tEXt", latin1(`Comment\0${SECRET}`)),
    pngChunk("zTXt", Buffer.concat([latin1(`${SECRET}\0\0`), deflateSync(SECRET)])),
    pngChunk("prVt", latin1(SECRET)),
  ];

  const webp = Buffer.concat([await tagged(noise(3)).webp().toBuffer(), latin1(`PRIV\x0a\0\0\0${SECRET}`)]);
  webp.writeUInt32LE(webp.length - 8, 4);

  const gif = spliced(
    await animation("gif"),
    -1,
    latin1(`!\xfe\x0a${SECRET}\0!\xff\x0bXMP DataXMP\x0a${SECRET}\0`),
  );
  const images = {
    jpeg: marked,
    png: spliced(png, -12, ...texts),
    webp,
    gif,
    heic: heic(),
    tiff: await tagged(noise(4)).tiff().toBuffer(),
    avif: await tagged(noise(5)).avif({ effort: 0 }).toBuffer(),
  };
  const trailer = latin1(`\0\0\0\x18ftypmp42${SECRET}`);
  return Object.entries(images).map(([format, bytes]) => [format, Buffer.concat([bytes, trailer])]);
}

export const fixture = (name) => readFileSync(new URL(`../../fixtures/photos/${name}`, import.meta.url));

export const heic = () => fixture("turned-p3.heic");

/** A pixel as stored, in sRGB, give or take what compression changes. */
export async function expectColour(bytes, colour, left = 4, top = 4) {
  const pixel = await sharp(bytes).extract({ left, top, width: 1, height: 1 }).raw().toBuffer();
  const near = colour.map((value, at) => (Math.abs(pixel[at] - value) < 8 ? value : pixel[at]));
  deepStrictEqual(near, colour);
}

const luminance = (colour) =>
  [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => sum + weight * (colour[at] / 255) ** 2.2, 0);

/** The contrast ratio of two colours, each given as red, green and blue. */
export function contrast(...colours) {
  const pair = colours.map((colour) => luminance(colour) + 0.05);
  return Math.max(...pair) / Math.min(...pair);
}
