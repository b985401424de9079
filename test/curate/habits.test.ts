import { expect, test } from "vitest";
import { entryId } from "../../src/dayone/selection.js";
import { edited, written } from "../support/author.js";
import { BOOKS, books, EXPORTS, exportOf, MANIFEST, MODIFIER, rules } from "../support/site.js";
import { curate } from "./client.js";

const LOG = [
  "# Dune by Frank Herbert\nLong. 3/5\nPages: 412",
  "# Emma by Jane Austen\nFine. 4/5\nPages: 474",
  "# Death by Chocolate\nSweet. 2/5\nPages: 90",
  "# Kim\nI would give it 4/5, I think.",
].map((text, at) => written(text, `0${at + 1}-01`));
const [dune, emma] = LOG;
const CONFIG = "title: Mine # my site\n\ndayone:\n    # Small photos\n    max_photo_size: 800\nafter: 1\n";

async function log(files) {
  const site = books(LOG, [], { "_config.yml": CONFIG, ...files });
  return { site, page: await curate(site) };
}

const offered = ({ category }) =>
  category.entries.flatMap(({ id, suggestions }) => suggestions.map(({ kind }) => ({ id, kind })));
const acceptAll = (page) =>
  page.act({ type: "accept", suggestions: offered(page), habits: ["ratings", "subtitles"] });
const inShort = ({ category }) =>
  category.entries.map(({ title, subtitle, rating }) => [title, subtitle, rating].join("|"));

test("a suggestion shows its sentence, and a habit its count and some entries before and after", async () => {
  const { page } = await log();
  expect(page.entry("Kim").suggestions).toMatchObject([
    { kind: "ratings", sentence: "I would give it 4/5, I think.", rating: 4 },
  ]);
  expect(page.category.habitOffers.map(({ habit, count }) => `${habit} ${count}`)).toEqual([
    "ratings 3",
    "subtitles 3",
  ]);
  expect(page.category.habitOffers[1].examples[0]).toMatchObject({
    before: { title: "Dune by Frank Herbert" },
    after: { title: "Dune", subtitle: "Frank Herbert" },
  });
  expect(page.category.detailOffers).toEqual([{ label: "Pages", example: "412", count: 3 }]);
});

test.each([
  "Book club on 4/10",
  "Read it in a 5 star hotel.",
  "I gave up 3/5 of the way through.",
  "Finished: 3/5",
  "Episode 3/10, 7/5!",
])("%j is not offered as a rating", async (text) => {
  expect(offered(await curate(books([written(`# Emma\n${text}`, "01-01")])))).toEqual([]);
});

test("accepting one writes a rule without text, and declining one can be undone", async () => {
  const { site, page } = await log();
  await page.act({ type: "accept", suggestions: offered(page).slice(0, 2) });
  expect(site.json(MODIFIER).rules).toEqual([
    { match: { uuid: dune.uuid }, habits: { ratings: true, subtitles: true } },
  ]);
  const before = offered(page);
  await page.on("turnOff", "Kim", { habit: "ratings" });
  expect(offered(page)).toEqual(before.slice(0, -1));
  await page.act({ type: "undo" });
  expect(offered(page)).toEqual(before);
});

test("accepting all turns the habits on, spares what the author rated or declined, and can be undone", async () => {
  const { site, page } = await log({ ".dayone-jekyll/declined": `${entryId(emma.uuid)} rating` });
  await page.set("Dune by Frank Herbert", { rating: 1 });
  await page.on("turnOff", "Death by Chocolate", { habit: "subtitles" });
  const modifier = site.text(MODIFIER);
  await acceptAll(page);
  expect(inShort(page)).toEqual([
    "Dune|Frank Herbert|1",
    "Emma|Jane Austen|",
    "Death by Chocolate||2",
    "Kim||4",
  ]);
  await page.act({ type: "accept", suggestions: [], details: ["Pages"] });
  expect(site.text("_config.yml").replace(/ +habits:.*(?=after)/s, "")).toBe(CONFIG);
  expect([offered(page), page.category.habitOffers, page.category.detailOffers]).toEqual([[], [], []]);
  expect(site.text(MODIFIER)).not.toMatch(/"(title|subtitle|description)"/);

  for (const _ of [1, 2]) await page.act({ type: "undo" });
  expect([site.text("_config.yml"), site.text(MODIFIER)]).toEqual([CONFIG, modifier]);
});

test.each([
  "",
  "dayone: { thumbnails: true }\n",
  "dayone:\n  habits:\n",
  "dayone:\n  habits:\n    books:\n      details:\n        - Genre # mine\n",
  "dayone:\r\n  habits: { Books: { details: Genre } }\r\n",
])("a habit can be turned on in the settings %j", async (config) => {
  const { page } = await log({ "_config.yml": config });
  await page.act({ type: "accept", suggestions: [], habits: ["subtitles"], details: ["Pages"] });
  expect(page.entry("Dune").details).toEqual([{ label: "Pages", value: "412" }]);
});

test("two categories' habits are undone in turn", async () => {
  const { site, page } = await log({
    [`${EXPORTS}/Films.zip`]: exportOf([written("# Heat (4/5)", "01-01")]),
  });
  for (const category of ["Books", "Films"])
    await page.act({ type: "accept", category, suggestions: [], habits: ["ratings"] });
  while (page.view.undo) await page.act({ type: "undo" });
  expect(site.text("_config.yml")).toBe(CONFIG);
});

test("one click turns a habit off for an entry, and the text to edit is that before the habits", async () => {
  const { page } = await log();
  await acceptAll(page);
  expect(page.entry("Death")).toMatchObject({
    habits: ["ratings", "subtitles"],
    beforeHabits: { title: "Death by Chocolate" },
  });
  await page.on("turnOff", "Death", { habit: "subtitles" });
  await page.set("Emma", { rating: null });
  expect(inShort(page).slice(1, 3)).toEqual(["Emma|Jane Austen|", "Death by Chocolate||2"]);
});

test("a merged entry with an accepted suggestion keeps its parts, and its cuts, in a later export", async () => {
  const { site, page } = await log();
  await page.set("Emma by Jane Austen", { description: "4/5" });
  await page.on("merge", ["Dune by Frank Herbert", "Emma by Jane Austen"]);
  await page.act({ type: "accept", suggestions: offered(page).slice(0, 2) });
  await page.process();
  await site
    .write({ [BOOKS]: exportOf(LOG.with(0, edited(dune, { text: dune.text.replace("Long", "Vast") }))) })
    .publish();
  expect(site.entries()[0]).toMatchObject({
    subtitle: "Frank Herbert",
    description: "Vast. 3/5\nPages: 412",
  });
  expect(site.json(MANIFEST).categories[0].entries[0]).toMatchObject({ rating: 4, parts: { length: 2 } });
});

/** What version 0.4.0 wrote for the accepted suggestions of an entry. */
const accepted = ({ uuid }, title, subtitle, description, rating, more) => ({
  match: { uuid },
  set: { title, subtitle, description, rating, ...more },
});

test("turning habits on removes the rules of 0.4.0 that they make needless, and no others", async () => {
  const old = [
    accepted(dune, "Dune", "Frank Herbert", "Long.\nPages: 412", 3, { favourite: true }),
    accepted(emma, "Emma", "Jane Austen", "Mine.", 4),
  ];
  const { site, page } = await log({ [MODIFIER]: rules(...old) });
  const before = inShort(page).slice(0, 2);
  for (const habit of ["ratings", "subtitles"])
    await page.act({ type: "accept", suggestions: [], habits: [habit] });
  expect(inShort(page).slice(0, 2)).toEqual(before);
  expect(site.json(MODIFIER).rules).toEqual([
    { match: { uuid: dune.uuid }, set: { favourite: true } },
    old[1],
  ]);
});

test("when such a rule's entry changes, Day One's version has its new rating, and no text is copied", async () => {
  const { site, page } = await log({
    [MODIFIER]: rules({ ...accepted(dune, "Dune", "Frank Herbert", "Long.", 3), basedOn: "0" }),
  });
  site.write({ [BOOKS]: exportOf([edited(dune, { text: "# Dune by Frank Herbert\nLong. 5/5" })]) });
  await page.look();
  const text = { title: "Dune", subtitle: "Frank Herbert", description: "Long." };
  expect(page.category.problems[0].versions).toEqual({
    mine: { ...text, rating: 3 },
    theirs: { ...text, rating: 5 },
  });
  await page.act({ type: "dropText", rule: 1 });
  expect(inShort(page)).toEqual(["Dune|Frank Herbert|5"]);
  expect(site.json(MODIFIER).rules).toEqual([
    { match: { uuid: dune.uuid }, habits: { ratings: true, subtitles: true } },
  ]);
});
