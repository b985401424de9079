import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { render } from "../../src/photos/render.js";
import { animation, expectColour, heic, jpeg, noise } from "../support/images.js";
import { BOOKS, books, MANIFEST, PHOTOS, photo, pictured, said, YEAR_DATA } from "../support/site.js";

const [RED, BLUE] = [
  [220, 40, 40],
  [40, 40, 220],
];

/** Red on the left, blue on the right. */
function halves(width = 800, height = 400) {
  const raw = Buffer.alloc(width * height * 3);
  for (let at = 0; at < width * height; at++) raw.set(at % width < width / 2 ? RED : BLUE, at * 3);
  return sharp(raw, { raw: { width, height, channels: 3 } });
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "orientation %i is scaled upright, with the right colours",
  async (orientation) => {
    const bytes = await halves()
      .withMetadata({ orientation })
      .withIccProfile("p3")
      .jpeg({ quality: 95 })
      .toBuffer();
    const made = await render(bytes, { maxEdge: 400, thumbnails: true });
    expect([made.width, made.height]).toEqual(orientation > 4 ? [200, 400] : [400, 200]);
    for (const image of [made, ...made.thumbnails]) {
      expect(await sharp(image.bytes).metadata()).toMatchObject({ width: image.width, height: image.height });
      await expectColour(image.bytes, [2, 3, 7, 8].includes(orientation) ? BLUE : RED);
    }
  },
);

test.each([
  [1000, 1500, [240, 480]],
  [300, 450, [240, 300]],
  [200, 300, [200]],
  [900, 1200, [320, 640]],
  [900, 1600, [320, 640]],
  [1000, 1000, [320, 640]],
])("a photo of %i by %i gets thumbnails that are %j wide", async (width, height, widths) => {
  const { thumbnails } = await render(await jpeg(1, width, height), { maxEdge: null, thumbnails: true });
  expect(thumbnails.map((one) => one.width)).toEqual(widths);
});

test("a scaled photo and its thumbnails keep a wide gamut", async () => {
  const bytes = await halves().withIccProfile("p3").jpeg().toBuffer();
  const made = await render(bytes, { maxEdge: 400, thumbnails: true });
  const profile = async (image) => (await sharp(image).metadata()).icc;
  expect(await profile(made.bytes)).toEqual(await profile(bytes));
  expect(await profile(made.thumbnails[0].bytes)).toEqual(await profile(bytes));
});

test.each([
  ["P3 PNG", (image) => image.withIccProfile("p3").png()],
  ["P3 WebP", (image) => image.withIccProfile("p3").webp({ lossless: true })],
  ["P3 TIFF", (image) => image.withIccProfile("p3").tiff({ compression: "none" })],
  ["profiled CMYK", (image) => image.toColourspace("cmyk").withIccProfile("cmyk").jpeg()],
  ["CMYK", (image) => image.toColourspace("cmyk").jpeg()],
  ["grey", (image) => image.toColourspace("b-w").jpeg()],
  ["16-bit", (image) => image.toColourspace("rgb16").png()],
])("a %s picture is scaled as it looks", async (_, save) => {
  const bytes = await save(halves()).toBuffer();
  const expected = [...(await sharp(bytes).toColourspace("srgb").raw().toBuffer()).subarray(0, 3)];
  await expectColour((await render(bytes, { maxEdge: 100, thumbnails: false })).bytes, expected);
});

test("HEIC becomes an upright JPEG with the right colours", async () => {
  const made = await render(heic(), { maxEdge: 1600, thumbnails: true });
  expect(made).toMatchObject({ format: "jpeg", width: 64, height: 128, hadLocation: true });
  await expectColour(made.bytes, RED);
});

test("a small photo is neither scaled up nor encoded again", async () => {
  const bytes = await jpeg(1);
  expect(await render(bytes, { maxEdge: 1600, thumbnails: true })).toMatchObject({
    bytes,
    thumbnails: [{ width: 48, height: 32 }],
  });
});

test.each(["png", "webp"])("transparency survives in %s", async (format) => {
  const made = await render(await halves().ensureAlpha(0.5).toFormat(format).toBuffer(), {
    maxEdge: 400,
    thumbnails: true,
  });
  for (const { bytes } of [made, ...made.thumbnails]) {
    expect((await sharp(bytes).stats()).channels[3].mean).toBeCloseTo(127.5, -0.5);
  }
});

test.each(["gif", "webp"])("animation survives in %s", async (format) => {
  const made = await render(await animation(format, 800, 400), { maxEdge: 400, thumbnails: true });
  expect(made).toMatchObject({ format, width: 400, height: 200 });
  for (const { bytes, width, height } of [made, ...made.thumbnails]) {
    expect(await sharp(bytes, { animated: true }).metadata()).toMatchObject({
      width,
      pageHeight: height,
      delay: [100, 200, 300],
    });
  }
});

describe("a change of settings", async () => {
  const [large, small] = [photo(await noise(1, 900, 600).jpeg().toBuffer()), photo(await jpeg(2))];
  const thumbnail = ({ name }, width) => name.replace(".jpeg", `-${width}.webp`);

  async function published(settings) {
    const site = books([pictured("Large", large), pictured("Small", small)], [large, small]);
    const change = async (next) => {
      const { years, warnings } = await site.write({ "_config.yml": `dayone: { ${next} }` }).publish();
      const names = (paths) =>
        paths.filter((path) => path !== MANIFEST).map((path) => path.replace(`${PHOTOS}/`, ""));
      const lists = Object.entries(years[0].changes).map(([kind, paths]) => [kind, names(paths)]);
      return {
        ...Object.fromEntries(lists.filter(([, paths]) => paths.length > 0)),
        ...(warnings[0] && { warning: said(warnings) }),
      };
    };
    await change(settings);
    return { site, change };
  }

  test("redoes and prunes just what it affects", async () => {
    const { site, change } = await published("");
    const original = site.outputs();
    const thumbnails = [thumbnail(large, 320), thumbnail(large, 640), thumbnail(small, 48)].sort();
    expect(await change("max_photo_size: 1000")).toEqual({});
    // The year's data has each cover's size and thumbnails.
    expect(await change("max_photo_size: 800")).toEqual({ changed: [YEAR_DATA, large.name] });
    expect(await change("max_photo_size: 800, thumbnails: true")).toEqual({
      added: thumbnails,
      changed: [YEAR_DATA],
    });
    expect(await change("max_photo_size: 800")).toEqual({ removed: thumbnails, changed: [YEAR_DATA] });
    expect(await change("")).toEqual({ changed: [YEAR_DATA, large.name] });
    expect(site.outputs()).toEqual(original);
  });

  test("needs no export to make smaller photos, and says that it can't make larger ones", async () => {
    const { site, change } = await published("");
    site.write({ [BOOKS]: null });
    expect(await change("max_photo_size: 300, thumbnails: true")).toMatchObject({
      changed: [YEAR_DATA, large.name],
    });
    expect(await sharp(site.bytes(`${PHOTOS}/${thumbnail(large, 300)}`)).metadata()).toMatchObject({
      width: 300,
      height: 200,
    });
    expect(await change("max_photo_size: 600, thumbnails: true")).toEqual({
      warning: expect.stringContaining("only the export can enlarge"),
    });
  });

  test("moves the photos to a new folder, with or without the export", async () => {
    const { site, change } = await published("");
    await change('photos_dir: "img/:year"');
    site.write({ [BOOKS]: null });
    await change("photos_dir: covers");
    expect(site.files().filter((file) => file.endsWith(".jpeg"))).toEqual(
      [large.name, small.name].sort().map((name) => `covers/${name}`),
    );
  });

  test("is the only reason to encode again, but for a release that cleans more", async () => {
    const { site, change } = await published("max_photo_size: 800");
    // As if another machine's encoder had made the photo: the export's bytes would give a different one.
    const other = { ...large, member: { [`photos/${large.name}`]: await jpeg(3, 900, 600) } };
    site.write({
      [BOOKS]: books([pictured("Large", large), pictured("Small", small)], [other, small]).bytes(BOOKS),
      ".dayone-jekyll": null,
    });
    expect(await change("max_photo_size: 800")).toEqual({});
    site.write({ [MANIFEST]: site.text(MANIFEST).replaceAll(/"cleaner": \d+/g, '"cleaner": 0') });
    expect(await change("max_photo_size: 800")).toEqual({ changed: [large.name] });
  });
});
