// On real zips and files: the changes that a run names are the difference that it makes, and `list` agrees.
import fc from "fast-check";
import { expect, test } from "vitest";
import { entryId } from "../../src/dayone/selection.js";
import { processYears } from "../../src/pipeline/process.js";
import { jpeg } from "../support/images.js";
import { BOOKS, entry, exportOf, photo, rules, site } from "../support/site.js";
import { CATEGORIES, hidingRules, histories, SETTINGS, timeOf, toEntry, YEARS } from "./history.js";

const PHOTOS = [photo(await jpeg(1)), photo(await jpeg(2)), photo(Buffer.from("This is no picture."))];

/** Each edit also changes an entry's photo. Some entries have no text, and one photo can't be cleaned. */
function withPhoto(one) {
  const shown = PHOTOS[one.text % 4];
  const plain = toEntry(one);
  if (!shown) return plain;
  return {
    ...plain,
    text: one.id.endsWith("1") ? shown.ref : `${plain.text}\n\n${shown.ref}`,
    photos: [shown.record],
  };
}

/** By year, category and id: what the files publish of each card. This uses nothing of the product. */
function publishedIn(made) {
  const cards = YEARS.flatMap((year) => {
    const file = `_data/${year}/dayone-manifest.json`;
    return (made.has(file) ? made.json(file).categories : []).flatMap(({ name, entries }) =>
      entries.map((record, at) => [
        `${year} ${name} ${record.id}`,
        { ...made.entries(name, year)[at], ...record },
      ]),
    );
  });
  return new Map(cards);
}

function difference(before, after) {
  const shown = (card) => JSON.stringify({ ...card, parts: undefined });
  const isUpdated = (key) => before.has(key) && shown(before.get(key)) !== shown(after.get(key));
  return {
    came: [...after.keys()].filter((key) => !before.has(key)).sort(),
    went: [...before.keys()].filter((key) => !after.has(key)).sort(),
    updated: [...after.keys()].filter(isUpdated).sort(),
  };
}

function asDifference(changes) {
  const keyOf = ({ year, category, id }) => `${year} ${category} ${id}`;
  const keys = (pick) =>
    changes
      .flatMap((change) => pick(change) || [])
      .map(keyOf)
      .sort();
  return {
    came: keys((one) => (one.kind === "goesPublic" || (one.kind === "moves" && one.how !== "merged")) && one),
    went: keys((one) =>
      one.kind === "moves" ? one.how !== "split" && one.from : one.kind === "takenDown" && !one.isPart && one,
    ),
    updated: keys((one) => one.kind === "updated" && one),
  };
}

test("the changes are the difference between the published files, in every year, and list agrees", async () => {
  const kinds = new Set();
  const property = fc.asyncProperty(histories(6), fc.boolean(), async (history, merges) => {
    const made = site({ "_config.yml": SETTINGS });
    for (const [at, { year, folders, hidden }] of history.entries()) {
      for (const [folder, { date, entries }] of Object.entries(folders))
        made.write({
          [`_data/${folder}/Journal.zip`]: exportOf(entries.map(withPhoto), PHOTOS, "Journal", timeOf(date)),
        });
      made.write(hidingRules(year, hidden));
      // Every other run of a year merges all its entries.
      if (merges && history.slice(0, at).filter((step) => step.year === year).length % 2 === 1) {
        const merge = { match: { starred: false }, merge: true, optional: true };
        for (const name of Object.values(CATEGORIES)) {
          const file = `_data/${year}/${name}-modifier.json`;
          made.write({ [file]: rules(merge, ...made.json(file).rules) });
        }
      }
      const before = publishedIn(made);
      const listed = JSON.parse((await made.cli(`list ${year} --json`)).stdout);
      const { ok, siteChanges = [] } = await processYears([year], { site: made.dir });
      const after = publishedIn(made);
      expect(asDifference(siteChanges)).toEqual(difference(before, after));
      expect(listed.ok).toBe(ok);
      for (const change of siteChanges) kinds.add(change.how ?? change.kind);
      if (!ok) continue;
      const inFiles = [...after].flatMap(([key, { parts, id }]) =>
        key.startsWith(year) ? [parts ?? [id]] : [],
      );
      const rows = listed.entries.filter(({ outcome }) => outcome.startsWith("published"));
      // A committed card has one row, however many parts it has.
      const partsOf = ({ id, uuid }) => (id ? inFiles.find((parts) => parts.includes(id)) : entryId(uuid));
      expect(rows.flatMap(partsOf).sort()).toEqual(inFiles.flat().sort());
    }
  });
  await fc.assert(property, { numRuns: 14 });
  expect([...kinds].sort()).toEqual([
    "goesPublic",
    "heldBack",
    "merged",
    "split",
    "takenDown",
    "updated",
    "whole",
  ]);
});

test("list and process agree about an entry whose only photo can't be cleaned", async () => {
  const bad = PHOTOS[2];
  const entries = [
    entry(bad.ref, { photos: [bad.record] }),
    entry(`# Dune\n\n${bad.ref}`, { photos: [bad.record], day: "04-04" }),
  ];
  const made = site({ [BOOKS]: exportOf(entries, [bad]) });
  const outcomes = JSON.parse((await made.cli("list --json")).stdout).entries.map(({ outcome }) => outcome);
  expect(outcomes).toEqual(["left out: nothing public", "published"]);
  expect((await made.publish()).years[0].categories[0]).toMatchObject({
    published: 1,
    leftOut: { empty: 1 },
  });
});

test("the summary names a move as one, and the report keeps it in both categories' lists", async () => {
  const [dune, emma] = ["Dune", "Emma"].map((id) => ({ id, year: 2022, tag: "book", text: 1, edited: 1 }));
  const zip = (entries, date) => ({
    "_data/2022/Journal.zip": exportOf(entries.map(toEntry), [], "Journal", timeOf(date)),
  });
  const made = site({ "_config.yml": SETTINGS, ...zip([dune, emma], 2) });
  await made.publish();
  made.write(zip([{ ...dune, tag: "film", edited: 3 }, emma], 4));
  const report = await made.publish({ dryRun: true });
  const named = [{ title: "Dune", day: "2022-06-01" }];
  expect(report.years[0].categories).toMatchObject([
    { came: [], went: named },
    { came: named, went: [] },
  ]);
  expect(Object.keys(report)).toEqual(["ok", "dryRun", "years", "warnings", "errors"]);
  expect((await made.cli("process")).stdout).toMatch(
    /Films {2}1 published.*\n +> 2022-06-01 {2}Dune {2}\(from Books\)\n/,
  );
});
