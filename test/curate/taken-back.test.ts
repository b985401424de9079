// A modifier is public. Text that the author cuts, or typed for an entry that has left, must leave it too.
import fc from "fast-check";
import { expect, test } from "vitest";
import { dune, edited, emma, hide, madePrivate, ubik } from "../support/author.js";
import { jpeg } from "../support/images.js";
import { BOOKS, books, exportOf, MODIFIER, rules } from "../support/site.js";
import { curate } from "./client.js";

const ADDED = { title: "Kim", description: "Typed", creationDate: "2022-06-01" };

test("deleting an edit twice leaves the next rule alone", async () => {
  const typed = { match: { uuid: dune.uuid }, set: { description: "Mine" } };
  const site = books([dune, emma, ubik], [], { [MODIFIER]: rules(typed, hide(emma)) });
  await site.publish();
  const page = await curate(site.write({ [BOOKS]: exportOf([emma, ubik]) }));
  const action = page.named({ type: "dropRule", rule: 1 });
  for (const _ of [1, 2]) await page.post("act", JSON.stringify(action));
  expect(site.json(MODIFIER).rules).toEqual([hide(emma)]);
});

test("a sentence that is cut from a merged entry leaves the earlier edit too", async () => {
  const site = books([dune, emma]);
  const page = await curate(site);
  await page.set("Emma", { description: "Fine. A slip." });
  await page.on("merge", ["Dune", "Emma"]);
  await page.set("Dune", { description: "Sand.\n\nFine." });
  expect([site.text(MODIFIER).includes("slip"), page.category.problems]).toEqual([false, []]);
  expect(page.entry("Dune").splitLosesEdits).toBe(true);
});

test("a merged entry's text can't be kept once a part has gone private", async () => {
  const site = books([dune, emma]);
  const page = await curate(site);
  await page.on("merge", ["Dune", "Emma"]);
  await page.set("Dune", { description: "Sand. My sister is like her." });
  await site.publish();
  site.write({ [BOOKS]: exportOf([dune, madePrivate(emma)]) });
  await page.look();
  expect(page.category.problems[0].versions).toEqual({
    theirs: expect.objectContaining({ description: "Sand." }),
  });
  expect(JSON.stringify(page.category.problems)).not.toContain("sister");
  expect((await page.attempt({ type: "keepText", rule: 1 })).refused).toBeDefined();
});

test("both sides of a conflict have their rating", async () => {
  const site = books([{ ...dune, text: "# Dune\n\nSand.\n\nRating: 3/5" }], [], {
    "_config.yml": "dayone: { ratings: true }",
  });
  const page = await curate(site);
  await page.set("Dune", { description: "Mine.", rating: 2 });
  site.write({ [BOOKS]: exportOf([edited(dune, { text: "# Dune\n\nWorms.\n\nRating: 5/5" })]) });
  await page.look();
  expect(page.category.problems[0].versions).toMatchObject({ mine: { rating: 2 }, theirs: { rating: 5 } });
  await page.act({ type: "dropText", rule: 1 });
  expect(page.entry("Dune")).toMatchObject({ description: "Worms.", rating: 5 });
});

test("without the export, an added entry is deleted with its image", async () => {
  const site = books([dune, emma]);
  const page = await curate(site);
  for (const title of ["Kim", "Ran"]) await page.act({ type: "add", fields: { ...ADDED, title } });
  await page.drop("Kim", await jpeg(1));
  await page.process();
  const clone = await curate(site.write({ [BOOKS]: null }));
  await clone.on("hide", "Kim");
  await clone.process();
  expect([site.titles(), site.photos()]).toEqual([["Dune", "Emma", "Ran"], []]);
  expect([site.text(MODIFIER).includes("Kim"), site.files().filter((file) => /covers/.test(file))]).toEqual([
    false,
    [],
  ]);
});

test("a rule that holds text is never told to become optional", async () => {
  const site = books([dune], [], {
    [MODIFIER]: rules({ match: { uuid: emma.uuid }, set: { title: "Mine" } }),
  });
  expect(await site.refusal()).not.toContain("optional");
});

const TYPES =
  "type type type cut cut cut hide merge merge add split revert bringBack process loseExport".split(" ");
const steps = fc.array(fc.record({ type: fc.constantFrom(...TYPES), a: fc.nat(), b: fc.nat() }), {
  minLength: 8,
  maxLength: 14,
});

test("after any series of actions, each typed word is either shown or in no file, and repeating an action does nothing", async () => {
  const seen = { gone: 0, needsExport: 0 };
  const property = fc.asyncProperty(fc.noBias(steps), async (series) => {
    const site = books([dune, emma, ubik]);
    const page = await curate(site);
    const words = [];
    const newWord = () => words[words.push(`word${words.length}x`) - 1];
    const actionFor = ({ type, a, b }) => {
      const { entries, hidden } = page.category;
      const [first, second] = [a, b].map((at) => entries[at % entries.length] ?? { id: "", description: "" });
      const set = (description) => ({ type: "set", ids: [first.id], fields: { description } });
      if (type === "type") return set(`${first.description} ${newWord()}`.trim());
      if (type === "cut") return set(first.description.replace(/ ?word\d+x/, ""));
      if (type === "add") return { type, fields: { ...ADDED, title: newWord(), description: newWord() } };
      if (type === "bringBack") return { type, id: hidden[a % hidden.length]?.id ?? "" };
      return { type, id: first.id, ids: type === "merge" ? [first.id, second.id] : [first.id] };
    };
    for (const step of series) {
      if (step.type === "process" || step.type === "loseExport") {
        await page.process();
        if (step.type === "loseExport") site.write({ [BOOKS]: null });
        await page.look();
        continue;
      }
      const action = JSON.stringify(page.named(actionFor(step)));
      await page.post("act", action);
      const once = site.tree();
      await page.post("act", action);
      expect(site.tree(), action).toEqual(once);
    }
    await page.process();

    const files = site.files().filter((file) => !/^\.dayone|\.zip$/.test(file));
    const committed = files.map((file) => site.text(file)).join();
    // A merged card shows only its first part's title, and a split brings the others back.
    const shown =
      JSON.stringify(site.entries()) + (site.has(MODIFIER) ? mergedTitles(site.json(MODIFIER).rules) : "");
    const isSaid = page.category.problems.some(({ about }) => about?.kind === "needsExport");
    const gone = words.filter((word) => !shown.includes(word));
    if (!isSaid) expect(gone.filter((word) => committed.includes(word))).toEqual([]);
    expect(isSaid && site.has(BOOKS)).toBe(false);
    seen.gone += gone.length;
    seen.needsExport += Number(isSaid);
    page.close();
  });
  await fc.assert(property, { numRuns: Number(process.env.MODEL_HISTORIES ?? 30) });
  expect(Math.min(seen.gone, seen.needsExport)).toBeGreaterThan(0);
});

const mergedTitles = (list) => JSON.stringify(list.flatMap(({ merge, match }) => (merge ? match : [])));
