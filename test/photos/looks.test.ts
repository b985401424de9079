// test/jekyll/photos.test.ts has Chromium judge the same photos.
import sharp from "sharp";
import { expect, test } from "vitest";
import { heicGrid } from "../../fixtures/make/heic-grid.js";
import { Queue } from "../../src/base/queue.js";
import { decodeHeic, release } from "../../src/photos/heic.js";
import { render } from "../../src/photos/render.js";
import { shareImage } from "../../src/photos/share.js";
import { expectColour, fixture } from "../support/images.js";
import { apng, stills } from "../support/odd-photos.js";

const SMALL = { maxEdge: 100, thumbnails: true };

// sharp, the judge here, knows no HDR.
const photos = (await stills()).filter(([name]) => !name.includes("HLG"));

test.each(photos)("%s keeps its colour and shape when scaled", async (_, bytes, colour) => {
  const made = await render(bytes, SMALL);
  for (const image of [made, ...made.thumbnails]) {
    expect(await sharp(image.bytes).metadata()).toMatchObject({ width: 100, height: image.height });
    await expectColour(image.bytes, colour, 1, 1);
  }
});

test("a share image has the colours that a browser shows", async () => {
  await expectColour(await shareImage([fixture("gama1.png")]), [137, 137, 137], 600, 315);
  await expectColour(await shareImage([fixture("apng.png")]), [200, 0, 0], 600, 315);
});

test("an animated PNG is scaled frame by frame, and each holds only what changes", async () => {
  const bytes = await apng([["#b46e46"], ["#2828dc", [16, 16, 0, 0]], ["#2828dc", [16, 16, 0, 0]]]);
  const made = await render(bytes, { maxEdge: 64, thumbnails: true });
  const controls = [...made.bytes.toString("latin1").matchAll(/fcTL/g)].map(({ index }) => index + 8);
  const [first, second, third] = controls.map((at) => made.bytes.readUInt32BE(at));
  expect([first, second < 16, third]).toEqual([64, true, 1]);
  const again = await render(made.bytes, { maxEdge: 64, thumbnails: true });
  expect(again.bytes).toEqual(made.bytes);
  for (const [thumbnail] of [made.thumbnails, again.thumbnails]) {
    // WebP joins frames that are the same.
    expect(await sharp(thumbnail.bytes).metadata()).toMatchObject({ width: 64, delay: [100, 500], loop: 3 });
  }
});

test("an animation with a frame outside its canvas is scaled as its still", async () => {
  const made = await render(await apng([["#b46e46"], ["#2828dc", [64, 64, 100, 0]]]), SMALL);
  expect(made.bytes.includes("acTL")).toBe(false);
  await expectColour(made.bytes, [180, 110, 70]);
});

test("a HEIC in tiles has its whole size, and its tiles' colours", async () => {
  const made = await render(heicGrid(900, 600), { maxEdge: null, thumbnails: false });
  const { icc } = await sharp((await render(fixture("nclx-p3.heic"), SMALL)).bytes).metadata();
  expect(icc).toBeDefined();
  expect(await sharp(made.bytes).metadata()).toMatchObject({ width: 900, height: 600, icc });
});

test("a transparent HEIC is put on white", async () => {
  await expectColour((await render(fixture("transparent.heic"), SMALL)).bytes, [218, 183, 163]);
});

test("a HEIC's pixels are given back at once", async () => {
  const pixels = await decodeHeic(fixture("nclx-p3.heic"));
  expect(pixels.data).toHaveLength(128 * 64 * 3);
  release(pixels);
  expect(pixels.data).toHaveLength(0);
});

test("a HEIC of too many pixels is refused before it is decoded", async () => {
  await expect(render(heicGrid(16_000, 16_000), SMALL)).rejects.toThrow("250 megapixels");
});

test("small jobs share a queue, and a large or failing one has its turn", async () => {
  const queue = new Queue(50);
  const [running, seen] = [new Set(), []];
  const job = (cost) =>
    queue.run(cost, async () => {
      seen.push([...running.add(cost)]);
      await new Promise(setImmediate);
      running.delete(cost);
      if (cost === 48) throw new Error("failed");
    });
  await Promise.allSettled([12, 13, 48, 200, 14].map(job));
  expect(seen).toEqual([[12], [12, 13], [48], [200], [14]]);
});
