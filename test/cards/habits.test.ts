import { describe, expect, test } from "vitest";
import { edited, hide, written } from "../support/author.js";
import {
  BOOKS,
  books,
  entry,
  exportOf,
  MANIFEST,
  MODIFIER,
  rules,
  said,
  YEAR_DATA,
} from "../support/site.js";

const settings = (habits, more = "") => ({
  "_config.yml": `dayone: { habits: { books: { ${habits} } }, ${more} }`,
});
const ALL = "subtitles: true, ratings: true, details: [Pages, Genre]";

/** What is published of each entry, with its details by label. */
function cardsOf(site) {
  return site.json(MANIFEST).categories[0].entries.map(({ rating = null, details = [] }, at) => {
    const { title, subtitle, description } = site.entries()[at];
    return [
      title,
      subtitle,
      description,
      rating,
      Object.fromEntries(details.map(({ label, value }) => [label, value])),
    ];
  });
}

async function read(texts, habits = ALL, files = {}, more = "") {
  const entries = [texts]
    .flat()
    .map((text, at) => entry(text, { day: `01-${String(at + 1).padStart(2, "0")}` }));
  const site = books(entries, [], { ...settings(habits, more), ...files });
  await site.publish();
  return site;
}

// Each has a name, the text, and then the title, subtitle, description, rating and details. They are model-labelled.
test.each([
  [
    "an author in the title",
    "# Dune by Frank Herbert\nLong, and worth it.",
    "Dune",
    "Frank Herbert",
    "Long, and worth it.",
    null,
    {},
  ],
  [
    "an author on a line",
    "# Foster\nby Claire Keegan\nQuiet.",
    "Foster",
    "Claire Keegan",
    "Quiet.",
    null,
    {},
  ],
  [
    "an author after a dash, and a full stop",
    "# Kindred — Octavia Butler.\nGripping.",
    "Kindred",
    "Octavia Butler",
    "Gripping.",
    null,
    {},
  ],
  ["a title that names nobody", "# Stand by Me\nGood.", "Stand by Me", "", "Good.", null, {}],
  [
    "a subtitle that the author wrote stays",
    "# Emma\n## A reread\nby Jane Austen",
    "Emma",
    "A reread",
    "by Jane Austen",
    null,
    {},
  ],
  [
    "a score that ends a line",
    "# Malibu Rising\nA beach read. 3/5",
    "Malibu Rising",
    "",
    "A beach read.",
    3,
    {},
  ],
  ["a score in the title", "# Sapiens (4/5)", "Sapiens", "", "", 4, {}],
  ["a finer scale", "# Piranesi\n8.4/10", "Piranesi", "", "", 4, {}],
  [
    "a date is no score",
    "# Klara\nStarted 3/10, finished in a week.",
    "Klara",
    "",
    "Started 3/10, finished in a week.",
    null,
    {},
  ],
  ["a date after a label is no score", "# Beloved\nFinished: 3/5", "Beloved", "", "Finished: 3/5", null, {}],
  [
    "a date beside the real score",
    "# Normal People\nA quick read. 3/5\nLent to a friend on 4/10.",
    "Normal People",
    "",
    "A quick read.\nLent to a friend on 4/10.",
    3,
    {},
  ],
  [
    "a hotel's stars are no score",
    "# Rebecca\nRead it in a 5 star hotel. 2/5",
    "Rebecca",
    "",
    "Read it in a 5 star hotel.",
    2,
    {},
  ],
  [
    "a fraction is no score",
    "# Ulysses\nI gave up 3/5 of the way through.",
    "Ulysses",
    "",
    "I gave up 3/5 of the way through.",
    null,
    {},
  ],
  [
    "two scores in a line",
    "# Atonement\nThe film was 2/5 but the book is 5/5",
    "Atonement",
    "",
    "The film was 2/5 but the book is 5/5",
    null,
    {},
  ],
  [
    "details",
    "# Stoner\nSad.\nPages: 288\nGenre: Classics, Campus",
    "Stoner",
    "",
    "Sad.",
    null,
    { Pages: "288", Genre: "Classics, Campus" },
  ],
  [
    "details in a list, in bold and in lower case",
    "# Circe\n- **pages:** 393\n- Format: Audio",
    "Circe",
    "",
    "• Format: Audio",
    null,
    { Pages: "393" },
  ],
  [
    "a label inside a sentence is no detail",
    "# Middlemarch\nSo many pages: 880 of them.",
    "Middlemarch",
    "",
    "So many pages: 880 of them.",
    null,
    {},
  ],
  [
    "a detail in a private note stays private",
    "# Orbital\nShort.\n\n---\nPages: 136",
    "Orbital",
    "",
    "Short.",
    null,
    {},
  ],
  [
    "all at once",
    "# Wolf Hall by Hilary Mantel\nDense. 4/5\nPages: 653",
    "Wolf Hall",
    "Hilary Mantel",
    "Dense.",
    4,
    { Pages: "653" },
  ],
  ["a score after a label", "# Emma\nLoved it. My rating: 85/100", "Emma", "", "Loved it.", 4.5, {}],
  ["a bare number after a label", "# Emma\nRating: 7\nGood.", "Emma", "", "Good.", 3.5, {}],
  ["three stars", "# Emma\n★★☆", "Emma", "", "", 3.5, {}],
  ["a score after a bracket", "# Dune (1965) 4/5", "Dune (1965)", "", "", 4, {}],
  ["a title that may be a date", "# 9/10", "9/10", "", "", null, {}],
  ["an initial keeps its full stop", "# Dune\ndir. Spike J.", "Dune", "Spike J.", "", null, {}],
  [
    "an author called West",
    "# Miss Lonelyhearts by Nathanael West",
    "Miss Lonelyhearts",
    "Nathanael West",
    "",
    null,
    {},
  ],
  ["a point of the compass", "# North by Northwest", "North by Northwest", "", "", null, {}],
  [
    "a table",
    "# Emma\n| Pages | 474 |\n|-|-|\n| Rating | 4/5 |\n| Shelf | Top |",
    "Emma",
    "",
    "Shelf · Top",
    4,
    { Pages: "474" },
  ],
])("%s", async (_, text, ...expected) => {
  expect(cardsOf(await read(text))).toEqual([expected]);
});

test("without habits nothing is read, and the processed file keeps its five keys with them", async () => {
  const text = "# Dune by Frank Herbert\nLong. 4/5\nPages: 412";
  expect(cardsOf(await read(text, ""))).toEqual([
    ["Dune by Frank Herbert", "", "Long. 4/5\nPages: 412", null, {}],
  ]);
  const site = await read(text);
  expect(Object.keys(site.entries()[0])).toHaveLength(5);
  expect(site.json(YEAR_DATA).sections[0].cards[0].details).toEqual([{ label: "Pages", value: "412" }]);
});

test("an untitled entry gets its first words, and no warning", async () => {
  const site = await read(`We left at dawn. ${"It rained. ".repeat(12)}`, "titles: true");
  expect([site.titles(), (await site.publish({ strict: true })).warnings]).toEqual([["We left at dawn"], []]);
});

test.each([
  ["A *fine* read. **4/5**\nPages: 3\nThe end.", "<p>A <em>fine</em> read.<br>The end.</p>"],
  [
    "by Ann Author\n\n- **Pages:** 3\n- Format: [Audio](https://example.com)",
    '<ul><li>Format: <a href="https://example.com">Audio</a></li></ul>',
  ],
  ["| Pages | 3 |\n|-|-|\n| Genre | R&B |\n\nGood.", "<p>Good.</p>"],
  ["Pages: 3\n4/5", ""],
])("what a habit reads leaves the whole entry %j too", async (text, html) => {
  const site = await read(`# Emma\n${text}`, ALL, {}, "full_entries: true");
  const [body] = site.json("_data/2022/Books-full.json").entries;
  expect(body.map((part) => part.html.replaceAll("\n", "")).join("")).toBe(html);
});

describe("with rules", () => {
  const withRules = (...list) => ({ [MODIFIER]: rules(...list) });

  test("rules match the text before the habits, which can't bring back what a rule has cut", async () => {
    const cut = { match: { title: "Dune by Frank Herbert" }, set: { description: "Long." } };
    const site = await read("# Dune by Frank Herbert\nLong. 4/5\nPages: 412", ALL, withRules(cut));
    expect(cardsOf(site)).toEqual([["Dune", "Frank Herbert", "Long.", null, {}]]);
  });

  test.each([[2], [null]])("the author's own rating of %j stays", async (rating) => {
    const site = await read(
      "# Dune\nLong. 4/5",
      ALL,
      withRules({ match: { title: "Dune" }, set: { rating } }),
    );
    expect(cardsOf(site)).toEqual([["Dune", "", "Long. 4/5", rating, {}]]);
  });

  test("in a merged card the last score counts, and every detail", async () => {
    const site = await read(
      ["# Fargo\nGood. 5/5\nPages: 1", "# Fargo\nWorse. 3/5\nPages: 2"],
      ALL,
      withRules({ group: "title" }),
    );
    expect(site.json(MANIFEST).categories[0].entries).toMatchObject([
      { rating: 3, details: [{ value: "1" }, { value: "2" }] },
    ]);
  });

  test("a rule turns a habit off, or takes an entry's only score from inside a sentence", async () => {
    const texts = [
      "# Death by Chocolate",
      "# A\nI give it 4/5, I think.",
      "# B\nThe film was 2/5 but this is 5/5",
      "# C\nBook club on 4/10",
    ];
    const site = await read(
      texts,
      ALL,
      withRules(
        { match: { title: "Death by Chocolate" }, habits: { subtitles: false } },
        { match: ["A", "B", "C"].map((title) => ({ title })), habits: { ratings: true } },
      ),
    );
    expect(cardsOf(site).map((card) => card.slice(0, 4))).toEqual([
      ["Death by Chocolate", "", "", null],
      ["A", "", "I give it 4/5, I think.", 4],
      ["B", "", "The film was 2/5 but this is 5/5", null],
      ["C", "", "Book club on 4/10", null],
    ]);
  });
});

test("a later export needs no visit to curate, and a rating follows its entry", async () => {
  const dune = written("# Dune by Frank Herbert\nLong. 3/5", "01-01");
  const site = books([dune], [], settings(ALL));
  await site.publish();
  site.write({
    [BOOKS]: exportOf([
      edited(dune, { text: dune.text.replace("3", "5") }),
      written("# Emma (2/5)", "02-02"),
    ]),
  });
  expect((await site.publish()).warnings).toEqual([]);
  expect(cardsOf(site).map((card) => card[3])).toEqual([5, 2]);
});

test("without the export the outputs stay the same, a changed habit waits, and an entry can be hidden", async () => {
  const texts = ["# Dune by Frank Herbert\nLong. 4/5\nPages: 412", "# Emma\nPages: 474"];
  const site = await read(texts);
  const outputs = site.outputs();
  await site.write({ [BOOKS]: null }).publish();
  expect(site.outputs()).toEqual(outputs);

  const off = { match: { title: "Dune by Frank Herbert" }, habits: { subtitles: false } };
  site.write({
    ...settings("subtitles: true"),
    [MODIFIER]: rules(off, hide(entry(texts[1], { day: "01-02" }))),
  });
  const { years, warnings } = await site.publish();
  expect([years[0].categories[0].waitsFor, warnings]).toEqual([["habits"], []]);
  expect(cardsOf(site)).toEqual([["Dune", "Frank Herbert", "Long.", 4, { Pages: "412" }]]);
  expect(site.text(MANIFEST) + site.text(YEAR_DATA)).not.toContain('"474"');
});

test("process says once, in one line, that many new entries have scores", async () => {
  const site = books([1, 2, 3, 4, 5].map((stars) => entry(`# Book ${stars}\nFine. ${stars}/5`)));
  const { status, stderr } = await site.cli("process --strict");
  const [, setting] = /^warning {2}5 new entries of Books have a score.*"(habits: .*)".*\n$/.exec(stderr);
  expect([status, (await site.cli("process")).stderr]).toEqual([0, ""]);
  await site.write({ "_config.yml": `dayone:\n  ${setting}` }).publish();
  expect(
    cardsOf(site)
      .map((card) => card[3])
      .sort(),
  ).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  [
    settings("details: [Pages]", "views: false"),
    /habits\.books\.details needs our templates, but dayone\.views is false/,
  ],
  [settings("rating: true"), /habits\.books has an unknown setting, "rating".*"ratings"/],
  [{ [MODIFIER]: rules({ match: { title: "Dune" }, habits: { details: true } }) }, /unknown key, "details"/],
])("a mistake is named: %j", async (files, message) => {
  expect(await books([entry("# Dune")], [], files).refusal()).toMatch(message);
});

test("habits for a category that doesn't exist get a warning", async () => {
  const site = books([entry("# Dune")], [], {
    "_config.yml": "dayone: { habits: { Book: { ratings: true } } }",
  });
  expect(said((await site.publish()).warnings)).toMatch(/habits for "Book".*It has Books/);
});
