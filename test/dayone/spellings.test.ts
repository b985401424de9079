import { beforeAll, describe, expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  EXPORTS,
  entry,
  journalJson,
  photo,
  pictured,
  said,
  site,
  zip,
} from "../support/site.js";

let cover;
let apple;
let clean;

beforeAll(async () => {
  cover = photo(await jpeg(1));
  apple = [
    entry(`# Café \\(1\\)\n### Sub\n\n${cover.ref}\n\nGood\\!\n\n- One\n- Two\n\n---\n\nPrivate`, {
      uuid: "AA",
      photos: [cover.record],
    }),
    entry("# Emma", { uuid: "BB", day: "04-01" }),
  ];
  const reference = books(apple, [cover]);
  await reference.publish();
  clean = reference.withoutDates();
});

async function expectClean(files) {
  const variant = site(files);
  const report = await variant.publish();
  expect(variant.withoutDates()).toEqual(clean);
  return report;
}

const changed = (change) => [{ ...apple[0], ...change }, apple[1]];
const members = (entries = apple, photos = cover.member) => ({
  "Journal.json": journalJson(entries),
  ...photos,
});
const renamed = (rename) => Object.entries(members()).map(([name, content]) => [rename(name), content]);

describe("gives the same bytes as a clean export", () => {
  const rich = (rule) =>
    JSON.stringify({
      contents: [
        { text: "Café (1)\n", attributes: { line: { header: 1 } } },
        { text: "Su", attributes: { bold: true } },
        { text: "b\n", attributes: { line: { header: 3 } } },
        {
          embeddedObjects: [
            { type: "video", identifier: "V" },
            { type: "photo", identifier: cover.record.identifier },
          ],
        },
        { text: "Good!\n", attributes: { line: { header: 0 } } },
        { text: "One\nTwo\n", attributes: { line: { listStyle: "bulleted", indentLevel: 1 } } },
        rule,
        { text: "Private" },
      ],
    });
  const withRecord = (change) => members(changed({ photos: [{ ...cover.record, ...change }] }));

  test.each(
    Object.entries({
      "Android's spelling": () =>
        members(
          changed({
            text: `# Café (1)\n### Sub\n${cover.ref}\nGood!\n- One\n- Two\n***\nPrivate`,
            photos: [{ ...cover.record, type: "jpg" }],
          }).reverse(),
          { [`photos/${cover.record.md5}.jpg`]: cover.bytes },
        ),
      "Windows' line ends": () => members(changed({ text: apple[0].text.replaceAll("\n", "\r\n") })),
      "a short reference": () => members(changed({ text: apple[0].text.replace("://", ":") })),
      "richText alone": () =>
        members(
          changed({ text: undefined, richText: rich({ embeddedObjects: [{ type: "horizontalRuleLine" }] }) }),
        ),
      "richText beside an empty text": () =>
        members(changed({ text: "", richText: rich({ embeddedObjects: [{ type: "horizontalLineRule" }] }) })),
      "richText with a typed rule": () => members(changed({ text: null, richText: rich({ text: "---\n" }) })),
      "richText with a rule in Markdown": () =>
        members(
          changed({ text: "", richText: rich({ embeddedObjects: [{ type: "markdown", contents: "***" }] }) }),
        ),
      "odd fields that we don't read": () =>
        members(
          changed({
            userActivity: {},
            location: 5,
            videos: [{}],
            richText: "{",
            starred: null,
            tags: null,
            novel: [[]],
          }),
        ),
      "a date with a fraction": () => members(changed({ creationDate: "2022-03-07T12:00:00.999Z" })),
      "a date with an offset": () => members(changed({ creationDate: "2022-03-07T13:30:00+01:30" })),
      "an old name for a time zone": () => members(changed({ timeZone: "US/Pacific" })),
      "no time zone": () => members(changed({ timeZone: undefined })),
      "a photo without a type": () => withRecord({ type: undefined }),
      "a photo of the wrong type": () => withRecord({ type: "heic" }),
      "an md5 in capitals": () => withRecord({ md5: cover.record.md5.toUpperCase() }),
      "a photo with the wrong extension": () =>
        members(apple, { [`photos/${cover.record.md5}.png`]: cover.bytes }),
      "a photo named by its identifier": () =>
        members(apple, { [`photos/${cover.record.identifier}.jpeg`]: cover.bytes }),
      "a photo without an md5": () =>
        members(changed({ photos: [{ identifier: cover.record.identifier }] }), {
          [`photos/${cover.record.identifier}`]: cover.bytes,
        }),
      "a record in another entry": () =>
        members([
          { ...apple[0], photos: undefined },
          apple[1],
          entry("x", { creationDate: "2019-05-05T00:00:00Z", photos: [cover.record] }),
        ]),
      "a wrapper folder": () => renamed((name) => `Export/${name}`),
      backslashes: () => renamed((name) => `Export/${name}`.replaceAll("/", "\\")),
      "Photos/": () => renamed((name) => name.replace("photos", "Photos")),
      "macOS's clutter": () => ({
        "__MACOSX/._Journal.json": "x",
        "._Journal.json": "x",
        "photos/": "",
        [`photos/._${cover.name}`]: "x",
        ...members(),
      }),
      "a stray JSON file": () => ({ "notes.json": "{}", ...members() }),
      "a byte-order mark": () => ({ ...members(), "Journal.json": `\ufeff${journalJson(apple)}` }),
      "UTF-16": () => ({
        ...members(),
        "Journal.json": Buffer.from(`\ufeff${journalJson(apple)}`, "utf16le"),
      }),
      "Windows-1252": () => ({ ...members(), "Journal.json": Buffer.from(journalJson(apple), "latin1") }),
    }),
  )("with %s", (_, make) => expectClean({ [BOOKS]: zip(make()) }));

  test.each([
    { store: true },
    { descriptors: true },
    { zip64: true },
    { comment: "x".repeat(60_000) },
    { comment: `PK\x05\x06${"\0".repeat(30)}` },
    { zip64: true, descriptors: true, store: true, comment: "note" },
  ])("from a zip written in way %#", (options) =>
    expectClean({ [BOOKS]: zip({ ...members(), "inner.zip": zip({ a: "b" }) }, options) }),
  );

  test.each([
    "_data/2022/Books.zip",
    "_data/2022/Day One Exports/Books.ZIP",
    "_data/2022/dayoneexports/Books.zip",
  ])("from %s", (path) => expectClean({ [path]: zip(members()) }));

  test("from an unpacked folder, with a warning", async () => {
    const { warnings } = await expectClean(Object.fromEntries(renamed((name) => `${EXPORTS}/Books/${name}`)));
    expect(said(warnings)).toMatch(/Books is an unpacked export.*site\.data/);
  });

  test("from the zip, where a folder has its name", () =>
    expectClean({
      [BOOKS]: zip(members()),
      [`${EXPORTS}/Books/Journal.json`]: journalJson([entry("# Old")]),
    }));
});

test("names in decomposed Unicode are one category with their modifier", async () => {
  const decomposed = "Bücher".normalize("NFD");
  const made = site({
    [`${EXPORTS}/Export-Bücher.zip`]: zip({ [`${decomposed}.json`]: journalJson([entry("# A")]) }),
    [`_data/2022/${decomposed.toLowerCase()}-modifier.json`]:
      '{"rules":[{"match":{"title":"A"},"set":{"title":"B"}}]}',
  });
  await made.publish();
  expect(made.titles("Bücher")).toEqual(["B"]);
});

test("richText keeps typed punctuation, numbers its lists, and keeps code", async () => {
  const contents = [
    { text: "2 * 3 * 4 [a](b)\n" },
    { text: "A\nB\n", attributes: { line: { listStyle: "numbered" } } },
    { text: "x\\.y *z*\n```\n", attributes: { line: { codeBlock: true } } },
    { text: "# not a heading" },
  ];
  const made = books([entry("", { richText: JSON.stringify({ contents }) })]);
  await made.publish();
  expect(made.entries()[0]).toMatchObject({
    title: "2 * 3 * 4 [a](b)",
    description: "1. A\n2. B\n\nx\\.y *z*\n```\n\n# not a heading",
  });
});

describe("entries", () => {
  test("belong to the year of their own time zone", async () => {
    const made = books([
      entry("# Auckland, in", { creationDate: "2021-12-31T12:00:00Z", timeZone: "Pacific/Auckland" }),
      entry("# Auckland, out", { creationDate: "2022-12-31T12:00:00Z", timeZone: "Pacific/Auckland" }),
      entry("# Dublin", { creationDate: "2022-04-16T23:00:00Z", timeZone: "Europe/Dublin" }),
      entry("# Seattle, in", { creationDate: "2023-01-01T07:00:00Z", timeZone: "US/Pacific" }),
    ]);
    const { years } = await made.publish();
    expect(years[0].categories[0].came).toEqual([
      { title: "Auckland, in", day: "2022-01-01" },
      { title: "Dublin", day: "2022-04-17" },
      { title: "Seattle, in", day: "2022-12-31" },
    ]);
  });

  test("in an unknown time zone are taken as UTC, with a warning", async () => {
    const { warnings } = await books([
      entry("# A", { timeZone: "Mars/Olympus", creationDate: "2022-03-07T23:59:00Z" }),
    ]).publish();
    expect(said(warnings)).toMatch(/unknown time zone.*"A" \(2022-03-07\)/);
  });

  test("that can't be read are named, and the others published", async () => {
    const made = books([
      entry("# Good"),
      entry("# A", { uuid: "A1", creationDate: "2022-02-30T00:00:00Z" }),
      entry("# B", { uuid: "B2", tags: [{ name: "private" }] }),
      entry("", { uuid: "C3", richText: "{broken" }),
      null,
    ]);
    const { warnings, years } = await made.publish();
    expect(made.titles()).toEqual(["Good"]);
    expect(years[0].categories[0].leftOut.unreadable).toBe(4);
    expect(said(warnings)).toMatch(
      /A1 \(its "creationDate"\).*B2 \(its "tags"\).*C3 \(its "richText"\).*entry 5/,
    );
  });

  test("are each published or counted", async () => {
    const made = books([
      entry("# Newer", { uuid: "AA", modifiedDate: "2022-06-01T00:00:00Z" }),
      entry("# Older", { uuid: "AA", modifiedDate: "2022-05-01T00:00:00Z" }),
      entry("# Once public", { uuid: "BB", modifiedDate: "2022-05-01T00:00:00Z" }),
      entry("# Now private", { uuid: "BB", modifiedDate: "2022-06-01T00:00:00Z", tags: [" Private"] }),
      entry("---\nOnly a note"),
      entry(undefined),
      entry("# Earlier", { creationDate: "2021-06-01T00:00:00Z" }),
    ]);
    const { years } = await made.publish();
    expect(made.titles()).toEqual(["Newer"]);
    expect(years[0].categories[0].leftOut).toEqual({
      otherYears: 1,
      private: 1,
      empty: 2,
      olderCopies: 2,
      unreadable: 0,
      removed: 0,
    });
  });

  test("of one date come in order of uuid", async () => {
    const made = books([entry("# Second", { uuid: "B" }), entry("# First", { uuid: "A" })]);
    await made.publish();
    expect(made.titles()).toEqual(["First", "Second"]);
  });
});

describe("a photo that the export lacks", () => {
  test("gets a warning that says how to get it", async () => {
    const made = books([pictured("Dune", cover)]);
    expect(said((await made.publish()).warnings)).toMatch(
      /missing from the export.*"Dune".*with media included/,
    );
    expect(made.entries()[0].photo).toBe("");
  });

  test.each([
    ["its record", true],
    ["only its reference", false],
  ])("stays published, where the new export has %s", async (_, recorded) => {
    const made = books([pictured("Dune", cover)], [cover]);
    await made.publish();
    const before = made.outputs();
    made.write({ [BOOKS]: zip(members([pictured("Dune", cover, recorded ? {} : { photos: [] })], {})) });
    expect(said((await made.publish()).warnings)).toContain("missing from the export");
    expect(made.outputs()).toEqual(before);
  });
});
