import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deflated } from "../../fixtures/make/zip.js";
import { jpeg, noise, pngChunk } from "../support/images.js";
import {
  BOOKS,
  books,
  entry,
  exportOf,
  journalJson,
  MODIFIER,
  photo,
  pictured,
  rules,
  said,
  site,
  zip,
} from "../support/site.js";

const cover = photo(await jpeg(1));
const json = journalJson([pictured("Dune", cover)]);
const good = zip({ "Journal.json": json, ...cover.member });
const withJson = (change) => zip({ "Journal.json": { ...deflated(json), ...change } });
const withPhoto = (change) =>
  zip({ "Journal.json": json, [`photos/${cover.name}`]: { ...deflated(cover.bytes), ...change } });
const MB = 1024 * 1024;

test.each([
  ["a file that is no zip", Buffer.from("hello, this is text"), "is not a zip file"],
  ["an empty file", Buffer.alloc(0), "is empty"],
  ["an empty zip", zip({}), "is an empty zip"],
  ["a truncated zip", good.subarray(0, -40), "cut short"],
  ["an encrypted zip", withJson({ flags: 1 }), "encrypted"],
  ["an unsupported method", withJson({ method: 12 }), "method 12"],
  ["a wrong CRC in the journal", withJson({ crc: 1 }), "CRC"],
  ["a wrong CRC in a photo", withPhoto({ crc: 1 }), "CRC"],
  ["a zip without a journal", zip({ "a.txt": "a" }), "not a Day One export"],
  ["JSON of another kind", zip({ "a.json": '{"name":"x"}' }), "not a Day One export"],
  ["entries of another kind", zip({ "a.json": '{"entries":[{"title":"x"}]}' }), "not a Day One export"],
  ["broken JSON", zip({ "a.json": '{\n"entries": [oops]}' }), "not valid JSON, at line 2"],
  ["a journal without entries", exportOf([]), "holds no entries"],
])("%s is one clear error, and no year of the run changes", async (_, bytes, why) => {
  const made = site({
    "_data/2021/Films.zip": exportOf(
      [pictured("Old", cover, { creationDate: "2021-05-05T00:00:00Z" })],
      [cover],
    ),
    "_data/2022/Albums.zip": exportOf([entry("# Fine")]),
    [BOOKS]: bytes,
  });
  const before = made.tree();
  const { status, stdout, stderr } = await made.cli("process");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^error {2}_data\/2022\/DayOne exports\/Books\.zip .*\n {7}\S.*\n$/);
  expect(stderr).toContain(why);
  expect(made.tree()).toEqual(before);
  expect(made.has(".dayone-jekyll") || made.has("assets")).toBe(false);
});

test("damage in a member that we don't read is no obstacle", async () => {
  const made = site({
    [BOOKS]: zip({
      "Journal.json": json,
      ...cover.member,
      "videos/a.mov": { ...deflated("x"), crc: 1, method: 99 },
    }),
  });
  await made.publish();
  expect(made.photos()).toEqual([cover.name]);
});

describe("under a 512 MB heap, a run is refused for", async () => {
  const huge = deflated(Buffer.alloc(257 * MB, " "), { level: 1 });
  const png = await noise(1).png().toBuffer();
  const header = Buffer.from(png.subarray(16, 29));
  header.writeUInt32BE(16_000, 0);
  header.writeUInt32BE(16_000, 4);
  const vast = photo(Buffer.concat([png.subarray(0, 8), pngChunk("IHDR", header), png.subarray(33)]), "png");
  const text = (content) => ({ [BOOKS]: exportOf([entry(content)]) });
  const nested = Array.from({ length: 60 }, (_, depth) => `${"\t".repeat(depth)}- a`).join("\n");

  test.each([
    ["a journal of 257 MB", { [BOOKS]: zip({ "Journal.json": huge }) }, "256 MB"],
    ["one that claims to be small", { [BOOKS]: zip({ "Journal.json": { ...huge, size: 1000 } }) }, "256 MB"],
    ["a photo of 257 MB", { [BOOKS]: withPhoto(huge) }, "200 MB"],
    ["one that claims to be small", { [BOOKS]: withPhoto({ ...huge, size: 1000 }) }, "200 MB"],
    ["a photo of 256 megapixels", { [BOOKS]: exportOf([pictured("A", vast)], [vast]) }, "250 megapixels"],
    ["a long entry", text("a".repeat(250_001)), "250,000 characters"],
    ["a very long entry", text("a -\n".repeat(5_000_000)), "250,000 characters"],
    ["deep quotes", text(`${">".repeat(100_000)} a`), "50 levels"],
    ["deep lists on one line", text(`${"- + ".repeat(30)}a`), "50 levels"],
    ["deep lists", text(nested), "50 levels"],
    ["deep emphasis", text(`${"*a _b ".repeat(30)}c${" b_ a*".repeat(30)}`), "50 levels"],
    ["a large modifier", { [BOOKS]: good, [MODIFIER]: `{}${" ".repeat(5 * MB)}` }, "5 MB"],
    ["a deep modifier", { [BOOKS]: good, [MODIFIER]: "[".repeat(1_000_000) }, "50 levels"],
  ])("%s", (_, files, limit) => {
    const { status, stderr } = site(files).binary("process 2022", {
      NODE_OPTIONS: "--max-old-space-size=512",
    });
    expect(status).toBe(1);
    expect(stderr).toMatch(new RegExp(`^error  _data/2022/.*Books.* the limit of ${limit}`));
  });
});

test("what is just within the limits is published, and a private note has none", async () => {
  const made = books([
    entry(`${"a".repeat(250_000)}\n---\n${">".repeat(900_000)}`),
    entry(`# B\n${">".repeat(50)} deep`, { day: "05-05" }),
  ]);
  await made.publish();
  expect(made.entries().map(({ description }) => description.length)).toEqual([250_000, 4]);
});

describe("damage gives a result or a clear error", () => {
  const damaged = (bytes) =>
    fc
      .tuple(
        fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.constantFrom(0, 1, 34, 91, 123, 128, 255)), {
          minLength: 1,
          maxLength: 4,
        }),
        fc.nat(bytes.length * 4),
      )
      .map(([changes, length]) => {
        const copy = Buffer.from(bytes);
        for (const [at, value] of changes) copy[at] = value;
        return copy.subarray(0, length);
      });
  const holds = (variants, toFiles, numRuns) =>
    fc.assert(
      fc.asyncProperty(variants, async (bytes) => {
        const made = site(toFiles(bytes));
        const { ok, errors } = await made.process();
        expect(said(errors)).not.toContain("unexpected");
        expect(errors.every(({ file, hint }) => file && hint)).toBe(true);
        expect(made.has("_data/2022/Books-processed.json")).toBe(ok);
      }),
      { numRuns },
    );

  test.each([{}, { zip64: true }])("in a zip written with %o", (options) =>
    holds(
      damaged(zip({ "J.json": journalJson([entry("# A")]), b: "" }, options)),
      (bytes) => ({ [BOOKS]: bytes }),
      400,
    ),
  );

  test("in a journal", () =>
    holds(
      damaged(Buffer.from(json)),
      (bytes) => ({ [BOOKS]: zip({ "J.json": bytes, ...cover.member }) }),
      150,
    ));

  test("in a modifier", () => {
    const modifier = rules(
      { match: [{ title: "Dune" }], set: { photo: cover.name } },
      { add: { title: "B", creationDate: "2022-01-01" } },
    );
    return holds(damaged(Buffer.from(modifier)), (bytes) => ({ [BOOKS]: good, [MODIFIER]: bytes }), 200);
  });

  test.each(["jpeg", "png", "gif", "webp", "tiff"])("in a %s image", async (format) => {
    const toFiles = (bytes) => ({
      "_config.yml": "dayone: { thumbnails: true }",
      [BOOKS]: zip({ "J.json": json, [`photos/${cover.name}`]: bytes }),
    });
    return holds(damaged(await noise(1, 4, 4).toFormat(format).toBuffer()), toFiles, 60);
  });
});
