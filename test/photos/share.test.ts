import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { BadPhoto } from "../../src/photos/format.js";
import { letter } from "../../src/photos/lettering.js";
import { collage, MAX_SHARE_COVERS, shareImage } from "../../src/photos/share.js";
import { animation, expectColour, located, SECRET } from "../support/images.js";
import { md5 } from "../support/site.js";

const CANVAS = { width: 1200, height: 630 };
const plain = ([r, g, b, alpha = 1], width = 60, height = 90) =>
  sharp({ create: { width, height, channels: 4, background: { r, g, b, alpha } } });

test("covers lie whole on the canvas, apart, and in reading order", () => {
  const shape = fc.double({ min: 0.4, max: 3.2, noNaN: true });
  const holds = (shapes) => {
    const boxes = collage(shapes, CANVAS);
    expect(boxes).toHaveLength(shapes.length);
    for (const [at, { left, top, width, height }] of boxes.entries()) {
      expect(Math.abs(width - shapes[at] * height)).toBeLessThanOrEqual(0.5);
      expect(Math.min(left, top, 1200 - left - width, 630 - top - height, width)).toBeGreaterThan(30);
      const last = boxes[at - 1];
      if (last)
        expect(top === last.top ? left - last.left - last.width : top - last.top - last.height).toBe(16);
    }
  };
  fc.assert(fc.property(fc.array(shape, { minLength: 1, maxLength: 12 }), holds), { seed: 1 });
});

test.each([
  [3, [3]],
  [7, [3, 4]],
  [12, [6, 6]],
])("%i posters stand in even rows", (count, rows) => {
  const tops = collage(Array(count).fill(2 / 3), CANVAS).map(({ top }) => top);
  expect([...new Set(tops)].map((row) => tops.filter((top) => top === row).length)).toEqual(rows);
});

test("the first covers are drawn in order, and no more", async () => {
  const colours = Array.from({ length: MAX_SHARE_COVERS + 1 }, (_, at) => [at * 19, 200 - at * 15, 90]);
  const covers = await Promise.all(colours.map((colour) => plain(colour).png().toBuffer()));
  const image = await shareImage(covers);
  for (const [at, box] of collage(Array(MAX_SHARE_COVERS).fill(2 / 3), CANVAS).entries()) {
    await expectColour(image, colours[at], box.left + 20, box.top + 20);
  }
  expect((await shareImage(covers.slice(0, -1))).equals(image)).toBe(true);
});

test("a share image is a JPEG of 1200 by 630 without metadata, from photos of any kind", async () => {
  const sliver = await plain([9, 9, 9], 900, 1).toColourspace("b-w").jpeg().toBuffer();
  const image = await shareImage([sliver, await located(1), await animation("gif")]);
  const { exif, icc, xmp, ...rest } = await sharp(image).metadata();
  expect(rest).toMatchObject({ format: "jpeg", ...CANVAS });
  expect([exif, icc, xmp, image.includes(SECRET)].filter(Boolean)).toEqual([]);
});

test.each([
  ["dark", [0, 0, 0, 0.2], [197, 195, 191]],
  ["pale", [255, 255, 255, 0.2], [80, 81, 85]],
])("a %s transparent cover gets a ground that shows it", async (_, colour, shown) => {
  await expectColour(await shareImage([await plain(colour).png().toBuffer()]), shown, 600, 315);
});

test("a cover that can't be decoded is a bad photo", async () => {
  await expect(shareImage([Buffer.from("no image")])).rejects.toThrow(BadPhoto);
});

describe("the lettering", () => {
  const BOX = { left: 56, top: 0, width: 364, height: 630 };
  const text = (...labels) => ({
    title: "Year in Review",
    year: 2022,
    total: "9 entries",
    counts: labels.map((label) => ({ label, count: 3 })),
  });

  test("is drawn in white beside the covers", async () => {
    const cover = await plain([40, 40, 90]).png().toBuffer();
    const whitePixels = async (image) => {
      const pixels = await sharp(image).extract(BOX).greyscale().raw().toBuffer();
      return pixels.filter((value) => value > 240).length;
    };
    expect(await whitePixels(await shareImage([cover]))).toBe(0);
    expect(await whitePixels(await shareImage([cover], text("Books", "Films")))).toBeGreaterThan(10_000);
  });

  test("is the same outlines on every machine", async () => {
    const paths = await letter(text("Bücher", "Фильмы", "Ταινίες"), BOX);
    expect(paths).toMatch(/^(<path [^<>]+\/>){6}$/);
    expect(md5(paths)).toBe("19fc3be7e59497716f3310f26be439f2");
  });

  test("leaves out the words that the font lacks", async () => {
    expect(await letter(text("Books 本", "Films 🎬", "映画"), BOX)).toBe(
      await letter(text("Books", "Films"), BOX),
    );
  });

  test("keeps a long name within its column", async () => {
    const paths = await letter(text("Books", "Very ".repeat(60), "W".repeat(150)), BOX);
    const lefts = [...paths.matchAll(/[ML]([\d.]+) /g)].map(([, left]) => Number(left));
    expect(Math.max(...lefts)).toBeLessThanOrEqual(BOX.left + BOX.width + 6);
  });
});
