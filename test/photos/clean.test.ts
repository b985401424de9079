import { deflateSync } from "node:zlib";
import sharp from "sharp";
import { expect, test } from "vitest";
import { carriesLocation } from "../../src/photos/clean.js";
import { render } from "../../src/photos/render.js";
import {
  animation,
  heic,
  jpeg,
  located,
  markedImages,
  noise,
  pixelsOf,
  pngChunk,
  SECRET,
  segment,
  tagged,
} from "../support/images.js";
import { books, photo, pictured, said } from "../support/site.js";

const COPY = { maxEdge: null, thumbnails: false };
const marked = await markedImages();
const isWeb = ([format]) => ["jpeg", "png", "webp", "gif"].includes(format);

test.each(marked.filter(isWeb))("a %s keeps its pixels and loses all else", async (format, bytes) => {
  const made = await render(bytes, COPY);
  expect(made.format).toBe(format);
  expect(made.bytes.includes(SECRET)).toBe(false);
  // sharp reads no GIF that has bytes after its end.
  expect(await pixelsOf(made.bytes)).toEqual(
    await pixelsOf(format === "gif" ? await animation("gif") : bytes),
  );
  const { exif, xmp, iptc, comments } = await sharp(made.bytes).metadata();
  expect([exif, xmp, iptc, comments].filter(Boolean)).toEqual([]);
  expect((await render(made.bytes, COPY)).bytes).toEqual(made.bytes);
});

test.each(marked.filter((image) => !isWeb(image)))(
  "a %s becomes a JPEG without metadata",
  async (_, bytes) => {
    const made = await render(bytes, COPY);
    expect(await sharp(made.bytes).metadata()).toMatchObject({
      format: "jpeg",
      width: made.width,
      height: made.height,
    });
    expect(made.bytes.includes(SECRET)).toBe(false);
  },
);

test.each(["jpeg", "png"])("a %s keeps its orientation and colour profile", async (format) => {
  const bytes = await tagged(noise(1).withMetadata({ orientation: 6 }))
    .withIccProfile("p3")
    .toFormat(format)
    .toBuffer();
  const made = await render(bytes, COPY);
  const [before, after] = await Promise.all([bytes, made.bytes].map((image) => sharp(image).metadata()));
  expect([after.orientation, after.icc]).toEqual([6, before.icc]);
  expect([made.width, made.height]).toEqual([32, 48]);
  expect([carriesLocation(bytes), carriesLocation(made.bytes)]).toEqual([true, false]);
});

test("a WebP loses its orientation, which only some browsers heed", async () => {
  const made = await render(await noise(1).withMetadata({ orientation: 6 }).webp().toBuffer(), COPY);
  expect([made.width, made.height, (await sharp(made.bytes).metadata()).exif]).toEqual([48, 32, undefined]);
});

test.each(["jpeg", "png", "webp", "gif"])("a clean %s is not even copied", async (format) => {
  const bytes = await noise(1).toFormat(format).toBuffer();
  const made = await render(bytes, COPY);
  expect([made.bytes.buffer === bytes.buffer, made.bytes.length]).toEqual([true, bytes.length]);
});

test("an animated WebP is copied whole", async () => {
  const bytes = await animation("webp");
  expect((await render(bytes, COPY)).bytes).toEqual(bytes);
});

test("a location is found wherever a photo can have one", async () => {
  const [plain, png, gps] = [await jpeg(1), await noise(1).png().toBuffer(), await located(1)];
  const inJpeg = (part) => Buffer.concat([plain.subarray(0, 2), part, plain.subarray(2)]);
  const hex = (await sharp(gps).metadata()).exif.toString("hex");
  const profile = Buffer.concat([
    Buffer.from("Raw profile type exif\0\0"),
    deflateSync(`\nexif\n${hex.length / 2}\n${hex}\n`),
  ]);
  const images = {
    exif: gps,
    xmp: inJpeg(segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0<x exif:GPSLatitude="51,28N"/>')),
    iptc: inJpeg(segment(0xed, "Photoshop 3.0\x008BIM\x1c\x02\x5a\0\x04Bath")),
    preview: Buffer.concat([plain, gps]),
    video: Buffer.concat([plain, Buffer.from("\xa9xyz\0\x11+51.4779-000.0015/", "latin1")]),
    pngText: Buffer.concat([png.subarray(0, -12), pngChunk("zTXt", profile), png.subarray(-12)]),
    damaged: gps.subarray(0, -10),
    heic: heic(),
  };
  expect(Object.keys(images).filter((name) => !carriesLocation(images[name]))).toEqual([]);
  expect(
    carriesLocation(
      await noise(1)
        .withExif({ IFD0: { Make: "Camera" } })
        .jpeg()
        .toBuffer(),
    ),
  ).toBe(false);
});

test.each([
  ["a script", Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>'), "is not an image"],
  ["a JPEG that is cut short", (await located(1)).subarray(0, -50), "is damaged"],
  ["a broken HEIC", heic().subarray(0, 300), "can't be decoded"],
])("%s is not published, with a warning", async (_, bytes, why) => {
  const bad = photo(bytes);
  const site = books([pictured("Dune", bad)], [bad]);
  const { status, stdout } = await site.cli("process 2022 --json");
  expect(status).toBe(0);
  expect(said(JSON.parse(stdout).warnings)).toMatch(new RegExp(`"Dune".*${why}`));
  expect([site.entries()[0].photo, site.photos()]).toEqual(["", []]);
});
