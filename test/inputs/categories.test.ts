import { describe, expect, test } from "vitest";
import {
  BOOKS,
  books,
  EXPORTS,
  entry,
  exportOf,
  journalJson,
  MANIFEST,
  MODIFIER,
  rules,
  said,
  site,
  zip,
} from "../support/site.js";

const one = (title = "A", journal = "Reading") => exportOf([entry(`# ${title}`)], [], journal);
const names = async (made) => (await made.publish()).years[0].categories.map(({ name }) => name);

test.each([
  ["TV shows", "TV-shows"],
  ["Books 2022", "Books-2022"],
  ["Export laws", "Export-laws"],
  ["Export-Reading", "Reading"],
  ["Export - Reading (1)", "Reading"],
  ["12-31-2022_9-41-PM", "Reading"],
  ["2022-12-31 21.41.07", "Reading"],
  ["2022-12-31T214107Z", "Reading"],
])("%s.zip is the category %s", async (file, category) => {
  expect(await names(site({ [`${EXPORTS}/${file}.zip`]: one() }))).toEqual([category]);
});

test("the setting renames by export or by journal, and the label stays as typed", async () => {
  const made = site({
    "_config.yml": 'dayone:\n  categories:\n    "books read": Books\n    Cinema: "Film / TV"',
    [`${EXPORTS}/Books Read.zip`]: one("A"),
    [`${EXPORTS}/x.zip`]: one("B", "Cinema"),
  });
  expect(await names(made)).toEqual(["Books", "Film---TV"]);
  expect(made.json(MANIFEST).categories[1]).toMatchObject({ label: "Film / TV", key: "Film---TV-processed" });
});

describe("a zip with several journals", () => {
  const diary = zip({
    "Diary.json": journalJson([entry("# Dear diary")]),
    "Reading.json": journalJson([entry("# Emma")]),
  });

  test("is refused until one is named", async () => {
    expect(await site({ [BOOKS]: diary }).refusal()).toMatch(/"Diary", "Reading".*categories:/s);
  });

  test("is not opened by naming the zip", async () => {
    const made = site({ [BOOKS]: diary, "_config.yml": "dayone: { categories: { Books: Novels } }" });
    expect(await made.refusal()).toContain("several journals");
  });

  test("gives only the named ones", async () => {
    const made = site({ [BOOKS]: diary, "_config.yml": "dayone: { categories: { Reading: Books } }" });
    expect(await names(made)).toEqual(["Books"]);
    expect(made.titles()).toEqual(["Emma"]);
  });
});

test.each([
  ["Books (1).zip", "Books.zip", "copy of"],
  ["Books 2.zip", "Books.zip", "copy of"],
  ["TV shows.zip", "tv-shows.zip", "second export"],
])("%s beside %s is an error that names both", async (a, b, why) => {
  const message = await site({ [`${EXPORTS}/${a}`]: one("A"), [`${EXPORTS}/${b}`]: one("B") }).refusal();
  for (const part of [a, b, why]) expect(message).toContain(part);
});

test.each([
  ["without the views", { "_config.yml": "dayone: { views: false }" }],
  ["with the views of 0.2.0", { "_includes/dayone/lookup.html": "" }],
])("two categories with one key in site.data are an error %s", async (_, files) => {
  const made = site({ [`${EXPORTS}/本.zip`]: one("A"), [`${EXPORTS}/映画.zip`]: one("B"), ...files });
  expect(await made.refusal()).toMatch(/"映画" and "本" would both be "-processed".*Add a Latin letter/);
});

test("a renamed export is refused, until the old category is removed", async () => {
  const entries = [entry("# Public"), entry("# Hidden")];
  const modifier = rules({ match: { title: "Hidden" }, remove: true });
  const made = books(entries, [], { [MODIFIER]: modifier });
  await made.publish();
  made.write({ [BOOKS]: null, [`${EXPORTS}/Novels.zip`]: exportOf(entries) });
  expect(await made.refusal()).toMatch(/Novels\.zip.*Books-processed\.json.*remove 2022 Books/);

  expect((await made.cli("remove 2022 Books")).stderr).toContain(
    "Books-modifier.json  now belongs to no category",
  );
  expect(await made.refusal()).toContain("Did you mean Novels-modifier.json?");
  made.write({ [MODIFIER]: null, "_data/2022/novels-modifier.json": modifier });
  await made.publish();
  expect(made.titles("Novels")).toEqual(["Public"]);
});

describe("an export without entries of its year", () => {
  const old = ["2019", "2020"].map((year) => entry(`# ${year}`, { creationDate: `${year}-06-01T00:00:00Z` }));

  test("is an error that names the years and the way to keep them", async () => {
    expect(await books(old).refusal()).toMatch(/only from 2019, 2020.*"allDates": true.*all_dates/);
  });

  test.each([{ [MODIFIER]: '{"allDates": true}' }, { "_config.yml": "dayone: { all_dates: true }" }])(
    "is published with %o",
    async (files) => {
      const made = books(old, [], files);
      await made.publish();
      expect(made.titles()).toEqual(["2019", "2020"]);
    },
  );
});

test("an export whose entries all became private is published empty", async () => {
  const made = books([entry("# A")]);
  await made.publish();
  await made.write({ [BOOKS]: exportOf([entry("# A", { tags: ["private"] })]) }).publish();
  expect(made.entries()).toEqual([]);
});

test("a journal that was unpacked beside the exports gets a warning", async () => {
  const made = books([entry("# A")], [], {
    "_data/2022/Old/Journal.json": journalJson([entry("# B")]),
    "_data/2022/mine.json": "{}",
  });
  expect(said((await made.publish()).warnings)).toMatch(
    /^_data\/2022\/Old\/Journal\.json is a raw journal[^\n]*$/,
  );
});
