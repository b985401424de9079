import { inflateSync } from "node:zlib";
import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { readProfile, writeProfile } from "../../src/photos/icc.js";
import { cleanProfile, isLinear, withShortCurves } from "../../src/photos/profiles.js";
import { render } from "../../src/photos/render.js";
import { updateMetadata } from "../../src/photos/upgrade.js";
import { webpWithProfile } from "../../src/photos/webp.js";
import { expectColour, fixture, heic, latin1, segment, spliced } from "../support/images.js";
import {
  animations,
  displayProfile,
  iccp,
  plain,
  stills,
  withChunks,
  withJpegProfile,
} from "../support/odd-photos.js";

const COPY = { maxEdge: null, thumbnails: false };
const SHOWN = [204, 125, 80];
const display = displayProfile();
const jpeg = await plain().jpeg().toBuffer();
const profileOf = async (bytes) => (await sharp(bytes).metadata()).icc;
const pieces = (bytes, size) => bytes.toString("latin1").match(new RegExp(`[^]{1,${size}}`, "g"));

function expectAnonymous(profile) {
  expect(profile.toString("latin1")).not.toMatch(/MARK|mmod|dmnd|dmdd|calt/);
  const date = profile.subarray(24, 36);
  expect(date).toEqual(Buffer.alloc(12));
}

const long = pieces(displayProfile("RGB ", 32_700), 65_000);
const segments = long.map((piece, at) =>
  segment(0xe2, `ICC_PROFILE\0${String.fromCharCode(at + 1, long.length)}${piece}`),
);
const png = await withChunks(plain(), iccp(display));
const converted = (format) =>
  sharp(png)
    .keepIccProfile()
    .toFormat(format, { compression: format === "tiff" ? "none" : "av1" })
    .toBuffer();

test.each([
  ["JPEG", withJpegProfile(jpeg, display)],
  ["JPEG with a long profile, out of order", spliced(jpeg, 2, ...segments.toReversed())],
  ["PNG", png],
  ["WebP", webpWithProfile(await plain().webp().toBuffer(), display)],
  ["TIFF", await converted("tiff")],
  ["AVIF", await converted("avif")],
])("a %s keeps its display's colours, and not its make, model, serial number or date", async (_, bytes) => {
  expect((await profileOf(bytes)).includes("MARK")).toBe(true);
  for (const maxEdge of [null, 64]) {
    const made = await render(bytes, { maxEdge, thumbnails: true });
    for (const image of [made, ...made.thumbnails]) {
      expectAnonymous(await profileOf(image.bytes));
      await expectColour(image.bytes, SHOWN);
    }
    expect((await profileOf(made.thumbnails[0].bytes)).length).toBeLessThan(700);
    expect((await render(made.bytes, COPY)).bytes.equals(made.bytes)).toBe(true);
  }
});

test("so does a HEIC", async () => {
  const bytes = heic();
  bytes.write("MARKMARK", bytes.indexOf("colrprof") + 8 + 48);
  expectAnonymous(await profileOf((await render(bytes, COPY)).bytes));
});

test("and a GIF", async () => {
  const blocks = (profile) => pieces(profile, 255).map((piece) => String.fromCharCode(piece.length) + piece);
  const gif = await plain().gif().toBuffer();
  const withProfile = (profile) =>
    spliced(gif, -1, latin1(`!\xff\x0bICCRGBG1012${blocks(profile).join("")}\0`));
  expect((await render(withProfile(display), COPY)).bytes).toEqual(withProfile(cleanProfile(display)));
});

test("a profile that can't be read goes whole", async () => {
  const broken = display.subarray(0, 900);
  const webp = await render(webpWithProfile(await plain().webp().toBuffer(), broken), COPY);
  expect([webp.bytes.includes("MARK"), await profileOf(webp.bytes)]).toEqual([false, undefined]);
  expect((await render(withJpegProfile(jpeg, broken), COPY)).bytes).toEqual(jpeg);
  expect((await render(await withChunks(plain(), iccp(broken)), COPY)).bytes).toEqual(
    await withChunks(plain()),
  );
});

test("a PNG's profile is stored, so that no version of zlib decides its bytes", async () => {
  const { bytes } = await render(png, COPY);
  expect(bytes.includes(inflateSync(bytes.subarray(bytes.indexOf("iCCP") + 9)))).toBe(true);
});

test("stock sRGB stays in a photo, and is left out of its thumbnails", async () => {
  const bytes = await plain().withIccProfile("srgb").jpeg().toBuffer();
  const made = await render(bytes, { maxEdge: null, thumbnails: true });
  expect([made.bytes, await profileOf(made.thumbnails[0].bytes)]).toEqual([bytes, undefined]);
});

test("a thumbnail is put in sRGB rather than carry a profile's tables", async () => {
  const profile = readProfile(display);
  profile.tags.set("B2A2", Buffer.alloc(4000));
  const made = await render(withJpegProfile(jpeg, writeProfile(profile)), {
    maxEdge: null,
    thumbnails: true,
  });
  expect(await profileOf(made.thumbnails[0].bytes)).toBeUndefined();
  await expectColour(made.thumbnails[0].bytes, SHOWN);
});

test("no damage to a profile throws, and a clean one stays as it is", () => {
  const small = displayProfile("RGB ", 100);
  const edits = fc.array(fc.tuple(fc.nat(small.length - 1), fc.nat(255)), { maxLength: 20 });
  const holds = (changes) => {
    const bytes = Buffer.from(small);
    for (const [at, value] of changes) bytes[at] = value;
    const cleaned = cleanProfile(bytes);
    if (!cleaned) return;
    isLinear(withShortCurves(cleaned));
    expect(cleanProfile(cleaned).equals(cleaned)).toBe(true);
  };
  fc.assert(fc.property(edits, holds), { seed: 1, numRuns: 500 });
});

test("a photo that was drawn right is mended without being encoded again", async () => {
  for (const bytes of [
    jpeg,
    await withChunks(plain()),
    await plain().webp().toBuffer(),
    await plain().gif().toBuffer(),
  ]) {
    expect(updateMetadata(bytes)).toEqual(bytes);
  }
  for (const bytes of [withJpegProfile(jpeg, display), png])
    expect(updateMetadata(bytes)).toEqual((await render(bytes, COPY)).bytes);
});

test("one that was drawn wrong is not", async () => {
  const named = { ...Object.fromEntries(await stills()), ...(await animations()) };
  const wrong = [
    "a WebP with an orientation",
    "a WebP with a profile",
    "a PNG with an orientation after its pixels",
    "a PNG of 16 bits in P3",
    "apng.png",
    "gama1.png",
    "cicp-p3.png",
  ];
  expect(wrong.filter((name) => updateMetadata(named[name]))).toEqual([]);
  expect(updateMetadata(await withChunks(plain()), fixture("gama1.png"))).toBeUndefined();
  expect(updateMetadata(jpeg, heic())).toBeUndefined();
  expect(updateMetadata(jpeg.subarray(0, -9))).toBeUndefined();
});
