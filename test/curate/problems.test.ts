import { expect, test } from "vitest";
import { BOOKS, books, entry, exportOf, MODIFIER } from "../support/site.js";
import { curate } from "./client.js";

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
