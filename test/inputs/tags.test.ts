import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  EXPORTS,
  entry,
  exportOf,
  MANIFEST,
  photo,
  pictured,
  rules,
  said,
  site,
} from "../support/site.js";

const DIARY = `${EXPORTS}/Journal.zip`;
const categories = (...lines) => `dayone:\n  categories:\n${lines.map((line) => `    ${line}\n`).join("")}`;
const TAGS = categories("Journal:", "  film: Films", "  tv: TV shows", "  play: Plays");

const [poster, couch] = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
const ENTRIES = [
  pictured("Dune", poster, { tags: ["#Film"] }),
  entry("# Andor", { tags: ["TV"] }),
  entry("# Both", { tags: ["tv", "film"], day: "04-04" }),
  entry("# Hidden", { tags: ["film", "private"] }),
  entry("# Hidden play", { tags: ["play", "private"] }),
  pictured("Therapy on Tuesday", couch, { tags: ["health"] }),
  entry("# No tags at all"),
  entry("# Hamlet", { tags: ["play"], creationDate: "2021-05-05T12:00:00Z" }),
];
const diary = (config = TAGS, entries = ENTRIES, more = {}) =>
  site({ "_config.yml": config, [DIARY]: exportOf(entries, [poster, couch]), ...more });
const names = (made) => made.json(MANIFEST).categories.map(({ name }) => name);

test("an entry goes to its first listed tag, and every other entry is counted once", async () => {
  const made = diary();
  const { years, warnings } = await made.publish();
  expect([names(made), made.titles("Films"), made.titles("TV-shows")]).toEqual([
    ["Films", "TV-shows"],
    ["Dune", "Both"],
    ["Andor"],
  ]);
  expect([made.photos(), warnings]).toEqual([[poster.name], []]);
  expect(years[0].categories.map(({ leftOut }) => leftOut)).toMatchObject([
    { untagged: 2, private: 2, otherYears: 1 },
    { private: 0, otherYears: 0 },
  ]);
  expect((await made.cli("process")).stdout).toContain("2 without a listed tag");
  const listed = (await made.cli("list")).stdout;
  expect([listed.includes("no listed tag"), listed.includes("Therapy")]).toEqual([true, false]);
  expect((await check({ site: made.write({ [DIARY]: null }).dir })).errors).toEqual([]);
});

test("tags stay as typed and in their order, whatever YAML makes of them", async () => {
  const entries = [entry("# A", { tags: ["2022", "no"] }), entry("# B", { tags: ["007"] })];
  const made = diary(categories("Journal:", "  no: Norway", "  2022: Year", "  007: Bond"), entries);
  await made.publish();
  expect(names(made)).toEqual(["Bond", "Norway"]);
});

test("each category has its modifier, which reaches neither the others nor an untagged entry's photo", async () => {
  const modifier = "_data/2022/Films-modifier.json";
  const made = diary(TAGS, ENTRIES, { [modifier]: JSON.stringify({ allDates: true }) });
  await made.publish();
  expect(made.titles("Films")).toEqual(["Dune", "Both"]);
  made.write({ [modifier]: rules({ match: { title: "Dune" }, set: { photo: couch.name } }) });
  expect(await made.refusal()).toContain("is private");
});

describe("no slip publishes the diary", () => {
  test.each([
    ["an empty list", categories("Journal: {}"), "has no category and no tags"],
    ["an empty sequence", categories("Journal: []"), "has no category and no tags"],
    ["a tag that is a comment", categories("Journal:", "  #film: Films"), "for a comment"],
    ["a tag without a category", categories("Journal:", "  film:"), "a category for each tag"],
    ["a sequence of tags", categories("Journal: [film]"), "a category for each tag"],
    ["tags that are not indented", categories("Journal:", "film: Films"), "has no category and no tags"],
    ["no space after the colon", categories("Journal:", "  film:Films", "  tv:TV"), "seems to list tags"],
    ["a tag alone", categories("Journal:", "  film"), "seems to list tags"],
    ["a misspelt journal", categories("Jornal:", "  film: Films"), '"Journal": "Journal"'],
    ["no journal", categories("film: Films"), "where a journal's name belongs"],
    ["a second block", `${TAGS}dayone:\n  thumbnails: true\n`, "seems to list tags"],
    ["a second line", `${TAGS}    Journal: Diary\n`, "seems to list tags"],
    ["a misspelt block", TAGS.replace("dayone", "day_one"), "seems to list tags"],
    ["diaries in a misspelt block", "day_one:\n  diaries: [Journal]\n", "to call it a diary"],
    ["diaries above the block", "diaries: Journal\ndayone:\n  pages: true\n", "to call it a diary"],
    ["a block at the top", "categories:\n  Journal:\n    film: Films\n", "seems to list tags"],
  ])("%s", async (_, config, why) => {
    expect(await diary(config).refusal()).toContain(why);
  });

  test("two spellings of the journal", async () => {
    const made = diary(categories("journal: Diary", "Journal:", "  film: Films"));
    await made.publish();
    expect(names(made)).toEqual(["Films"]);
  });
});

test("beside a tag list, a whole journal is named or was published before", async () => {
  const books = (year) => exportOf([entry("# Emma", { creationDate: `${year}-05-05` })], [], "Books");
  const made = diary(TAGS, ENTRIES, { [BOOKS]: books(2022) });
  const line = /^ {2}("Books".*)/m.exec(await made.refusal())[1];
  await made.write({ "_config.yml": `${TAGS}    ${line}\n` }).publish();

  await made.write({ "_config.yml": TAGS, "_data/2023/Books.zip": books(2023) }).publish({}, 2023);
  expect(made.entries("Books", 2023)).toHaveLength(1);
});

test("a new category called Journal gets a warning, and a tag list then takes it back", async () => {
  const made = diary("");
  expect(said((await made.publish({ strict: true })).warnings)).toMatch(/is published whole.*film: Films/s);
  expect(said((await made.publish()).warnings)).toContain("looks like a diary");

  const away = site({ "_config.yml": TAGS });
  for (const file of Object.keys(made.outputs())) away.write({ [file]: made.bytes(file) });
  expect(await away.refusal()).toContain("has settings for entries that changed");

  const { warnings } = await made.write({ "_config.yml": TAGS }).publish();
  expect(said(warnings)).toContain("Journal-processed.json is no longer published");
  const direct = diary();
  await direct.publish();
  expect(made.withoutHistory()).toEqual(direct.withoutHistory());
});

test("a category goes with its last tagged entry, and one from another export stays", async () => {
  const plays = `${EXPORTS}/Plays.zip`;
  const made = site({ [plays]: exportOf([entry("# Lear")], [], "Plays") });
  await made.publish();
  await made.write({ "_config.yml": TAGS, [plays]: null, [DIARY]: exportOf(ENTRIES, [poster]) }).publish();
  expect(names(made)).toEqual(["Films", "Plays", "TV-shows"]);

  const { warnings } = await made.write({ [DIARY]: exportOf([entry("# Nothing")]) }).publish();
  expect([names(made), made.photos()]).toEqual([["Plays"], []]);
  expect(said(warnings)).toContain('has no chosen entry of 2022 in "Journal" (1 without a listed tag');
});

describe("a private tag that is typed as a hashtag", () => {
  test.each([
    "#private",
    "\\#film \\#Private",
    "**#private**",
    "==#private==",
    "_#private_",
    "# #private",
    "Saving #private Ryan",
    "- [#private]",
    "#pri\u200dvate",
    "＃private。",
    "\\`#private\\`",
    "https://example.com/ #private",
    "```\nunclosed #private",
    "Good\n\n---\n#private.",
  ])("%j hides the entry", async (line) => {
    const made = diary(TAGS, [entry(`# A\n${line}`, { tags: ["film"] }), entry("# B", { tags: ["film"] })]);
    await made.publish();
    expect(made.titles("Films")).toEqual(["B"]);
  });

  test("but not in code, an address or a sentence of a note, and a typed tag chooses nothing", async () => {
    const text =
      "# A\n```\n#private\n```\n[See](https://example.com/#private) example\\.com/a\\#private\n---\nNot #private";
    const made = diary(TAGS, [entry(text, { tags: ["film"] }), entry("# B\n#film")]);
    await made.publish();
    expect(made.titles("Films")).toEqual(["A"]);
  });
});
