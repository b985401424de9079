import { expect, test } from "vitest";
import { suggestionsFor } from "../../src/commands/curate/suggestions.js";
import { BOOKS, books, entry, exportOf, MODIFIER } from "../support/site.js";
import { curate } from "./client.js";

const offered = (title, description = "", more = {}) =>
  suggestionsFor({ title, subtitle: "", description, rating: null, ...more }).map(({ fields }) => fields);

test.each([
  ["Emma", "A beach read. 3/5", { rating: 3, description: "A beach read." }],
  ["Sapiens (4/5)", "", { rating: 4, title: "Sapiens" }],
  ["Emma", "Good.\n\n8.5/10", { rating: 4.5, description: "Good." }],
  ["Emma", "★★☆", { rating: 3.5, description: "" }],
  ["Emma", "Rating: 4\nGood.", { rating: 4, description: "Good." }],
  ["Emma", "Rating: 7", { rating: 3.5, description: "" }],
  ["Emma", "Loved it. My rating: 85/100", { rating: 4.5, description: "Loved it." }],
  ["Emma", "A solid 4 stars from me.", { rating: 4 }],
  ["Emma", "I would give it 3 out of 5.", { rating: 3 }],
  ["Dune by Frank Herbert", "", { title: "Dune", subtitle: "Frank Herbert" }],
  ["Dune — Frank Herbert", "", { title: "Dune", subtitle: "Frank Herbert" }],
  [
    "The Dispossessed, by Ursula K. Le Guin",
    "",
    { title: "The Dispossessed", subtitle: "Ursula K. Le Guin" },
  ],
  ["Dune", "by Frank Herbert\n\nSand.", { subtitle: "Frank Herbert", description: "Sand." }],
  ["Dune", "Sand.\nAuthor: Frank Herbert", { subtitle: "Frank Herbert", description: "Sand." }],
  ["Heat", "dir. Michael Mann", { subtitle: "Michael Mann", description: "" }],
  ["", "We left at dawn. It rained.", { title: "We left at dawn" }],
  ["", `Mr. Smith ${"and friends ".repeat(9)}`, { title: "Mr. Smith and friends and friends and friends…" }],
])("%j with the text %j is offered %j", (title, description, fields) => {
  expect(offered(title, description)).toEqual([fields]);
});

test.each([
  ["Stand by Me", ""],
  ["North by Northwest", ""],
  ["A week by the sea", "By four it was dark."],
  ["Spider-Man", "Finished on 3/5/2022, episode 3/10, at 1/2 price. 7/5!"],
  ["24/7", "https://example.com/4/5"],
  ["Emma", "Pages: 4"],
  ["", "https://example.com"],
])("%j with the text %j is offered nothing", (title, description) => {
  expect(offered(title, description)).toEqual([]);
});

test("nothing is offered in place of what an entry has, and formatted text stays", () => {
  expect(offered("Dune by Frank Herbert (4/5)", "", { rating: 3, subtitle: "Mine" })).toEqual([]);
  expect(offered("Emma", "Good. 3/5", { body: [{ html: "<p><em>Good.</em> 3/5</p>" }] })).toEqual([
    { rating: 3 },
  ]);
});

test("all are accepted at once, and undone at once", async () => {
  const site = books([
    entry("# Dune by Frank Herbert (4/5)", { day: "01-01" }),
    entry("# Emma\nby Jane Austen\nFine. 3/5"),
  ]);
  const page = await curate(site);
  const suggestions = page.category.entries.flatMap(({ id, suggestions }) =>
    suggestions.map(({ kind }) => ({ id, kind })),
  );
  expect((await page.act({ type: "accept", suggestions })).said).toBe("Accepted 4 suggestions");
  expect(page.category.entries).toMatchObject([
    { title: "Dune", subtitle: "Frank Herbert", rating: 4, suggestions: [] },
    { title: "Emma", subtitle: "Jane Austen", rating: 3, description: "Fine.", suggestions: [] },
  ]);
  await page.act({ type: "undo" });
  expect(site.has(MODIFIER)).toBe(false);
});

test("an offer that was turned down stays so in the next run", async () => {
  const made = books([entry("# Dune (4/5)")]);
  await (await curate(made)).post("decline", "", { id: "abc rating" });
  expect((await curate(made)).view.declined).toEqual(["abc rating"]);
});

test("an introduction is written, changed and deleted, without the export", async () => {
  const site = books([entry("# Dune")]);
  await site.publish();
  const page = await curate(site.write({ [BOOKS]: null }));
  for (const text of ['A "good"\nyear', "Better"]) {
    await page.act({ type: "intro", text });
    expect([page.category.intro, site.json(MODIFIER).intro]).toEqual([text, text]);
  }
  await page.act({ type: "intro", text: " " });
  expect(site.has(MODIFIER)).toBe(false);
});

test("an edit of an entry that has gone is named by its entry, and the terminal points to curate", async () => {
  const [dune, emma] = [entry("# Dune", { day: "06-03" }), entry("# Emma")];
  const site = books([dune, emma]);
  const page = await curate(site);
  await page.set("Dune", { description: "Mine" });
  await page.process();
  site.write({ [BOOKS]: exportOf([emma]) });
  expect(await site.refusal()).toContain("The curate command shows which entry it is");
  await page.look();
  expect(page.category.problems).toMatchObject([
    { rule: { number: 1 }, about: { kind: "gone", day: "2022-06-03", title: "Dune" } },
  ]);
});

test("text that a later edit has replaced can be deleted, and the rest of its rule stays", async () => {
  const dune = entry("# Dune");
  const match = { uuid: dune.uuid };
  const typed = [
    { match, set: { title: "Mine", description: "Old" } },
    { match, set: { description: "New" } },
  ];
  const site = books([dune], [], { [MODIFIER]: JSON.stringify({ rules: typed }) });
  const page = await curate(site);
  expect(page.category.problems).toMatchObject([
    { rule: { number: 1 }, about: { kind: "unused", title: "Mine" } },
  ]);
  await page.act({ type: "dropUnused", rule: 1 });
  expect([
    page.category.problems,
    page.entry("Mine").description,
    site.text(MODIFIER).includes("Old"),
  ]).toEqual([[], "New", false]);
});

test("the terminal names an entry without a title only when it is new or changed, but --strict fails on any", async () => {
  const untitled = (day, word = "Long") =>
    entry(`${word} text. `.repeat(20), { day, uuid: day.replace("-", "") });
  const site = books([untitled("01-01")]);
  const warned = async () => (await site.cli("process")).stderr.match(/2022-\d\d-\d\d/g);
  expect([await warned(), await warned()]).toEqual([["2022-01-01"], null]);
  expect(await site.cli("process --strict")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no title"),
  });
  site.write({ [BOOKS]: exportOf([untitled("01-01"), untitled("02-02")]) });
  expect(await warned()).toEqual(["2022-02-02"]);
  site.write({ [BOOKS]: exportOf([untitled("01-01", "Other"), untitled("02-02")]) });
  expect(await warned()).toEqual(["2022-01-01"]);
});
