import sharp from "sharp";
import { expect, test } from "vitest";
import { checksum } from "../../src/base/digest.js";
import { expectColour, fixture } from "../support/images.js";
import { displayProfile, plain, withJpegProfile } from "../support/odd-photos.js";
import { BOOKS, books, MANIFEST, PHOTOS, photo, pictured } from "../support/site.js";

/** A site whose one photo and thumbnail are these files, from the first cleaner. */
async function publishedAs(original, settings, main, thumbnail) {
  const shown = photo(original);
  const site = books([pictured("Dune", shown)], [shown]);
  await site.write({ "_config.yml": `dayone: { thumbnails: true, ${settings} }` }).publish();
  const paths = [/\.(jpeg|png)$/, /\.webp$/].map(
    (type) => `${PHOTOS}/${site.photos().find((name) => type.test(name))}`,
  );
  let manifest = site.text(MANIFEST).replace(/"cleaner": \d+/, '"cleaner": 1');
  for (const [at, bytes] of [main, thumbnail].entries()) {
    manifest = manifest.replace(checksum(site.bytes(paths[at])), checksum(bytes));
    site.write({ [paths[at]]: bytes });
  }
  site.write({ [MANIFEST]: manifest });
  return { site, files: () => paths.map((path) => site.bytes(path)) };
}

// Unlike what any encoder would make of the originals.
const other = (format) => plain("#646464").resize(100).toFormat(format).toBuffer();
const [jpeg, png, webp] = await Promise.all(["jpeg", "png", "webp"].map(other));

test.each([
  ["with", {}],
  ["without", { [BOOKS]: null }],
])("%s its export, a photo loses its display's name, and nothing is encoded again", async (_, change) => {
  const marked = (bytes) => withJpegProfile(bytes, displayProfile());
  const original = marked(await plain().jpeg().toBuffer());
  const { site, files } = await publishedAs(original, "max_photo_size: 100", marked(jpeg), webp);
  expect((await site.write(change).publish()).warnings).toEqual([]);
  const [main, thumbnail] = files();
  expect([main.includes("MARK"), main.includes(jpeg.subarray(2)), thumbnail]).toEqual([false, true, webp]);
});

test("a scaled copy in the wrong colours waits unchanged for its export, which mends it", async () => {
  const original = fixture("gama1.png");
  const { site, files } = await publishedAs(original, "max_photo_size: 100", png, webp);
  const zip = site.bytes(BOOKS);
  const before = site.outputs();
  await site.write({ [BOOKS]: null }).publish();
  expect(site.outputs()).toEqual(before);
  await site.write({ [BOOKS]: zip }).publish();
  for (const bytes of files()) await expectColour(bytes, [137, 137, 137]);
});

test("an animation's still thumbnail is mended from the published photo alone", async () => {
  const { site, files } = await publishedAs(fixture("apng.png"), "", fixture("apng.png"), webp);
  await site.write({ [BOOKS]: null }).publish();
  const [main, thumbnail] = files();
  expect([main, (await sharp(thumbnail).metadata()).pages]).toEqual([fixture("apng.png"), 2]);
});
