// One more entry changes a section's height by at most half, or by one row of covers.
import { beforeAll, expect, test } from "vitest";
import { built, PHONE, pageOf } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { entry, exportOf, photo } from "../support/site.js";
import { siteWithViews } from "../support/views.js";

const [poster, view] = [photo(await jpeg(1, 400, 600)), photo(await jpeg(2, 800, 600))];
const book = (text) => [`# A Title\n## A Name\n${poster.ref}\n\n★★★★\n\n${text}`, poster];
const NOTE = "It took me a while to settle into it, and then I didn't want it to end.";

const KINDS = {
  covers: () => book(""),
  notes: () => book(NOTE),
  diary: () => [`# A Day\n${view.ref}\n\n${NOTE}`, view],
  // The notes are in a minority up to 20 entries, and then in a majority.
  "some notes": (at) => book(at < 10 ? "" : NOTE),
};

const RUNS = [
  ["covers", [18, 19], [39, 40, 41, 42], [61, 62, 63]],
  ["notes", [4, 5], [12, 13], [40, 41, 42], [50, 51]],
  ["diary", [40, 41, 42], [81, 82]],
  ["some notes", [19, 20, 21, 22, 23]],
].flatMap(([kind, ...runs]) => runs.map((counts) => ({ kind, counts })));
const SECTIONS = RUNS.flatMap(({ kind, counts }) => counts.map((count) => ({ kind, count })));

let site;
beforeAll(async () => {
  const files = SECTIONS.map(({ kind, count }, number) => {
    const entries = Array.from({ length: count }, (_, at) => {
      const [text, { record }] = KINDS[kind](at);
      const creationDate = new Date(Date.UTC(1950 + number, 0, 2 + 4 * at)).toISOString();
      return entry(text, { uuid: `${number}-${at}`, photos: [record], creationDate });
    });
    return [`_data/${1950 + number}/Log.zip`, exportOf(entries, [poster, view])];
  });
  const calls = SECTIONS.map((_, number) => `cards.html year=${1950 + number} category="Log"`);
  site = await built(
    siteWithViews("ratings: true", { ...Object.fromEntries(files), "all.html": pageOf(...calls) }),
  );
});

test.each([{}, PHONE])("no section's height jumps (%j)", async (options) => {
  const tab = await site.open("/all.html", options);
  const heights = await tab
    .locator(".dayone")
    .evaluateAll((all) => all.map(({ offsetHeight }) => offsetHeight));
  const steps = SECTIONS.flatMap(({ kind, count }, at) =>
    SECTIONS[at - 1]?.count === count - 1 ? { kind, count, ratio: heights[at] / heights[at - 1] } : [],
  );
  expect(steps).toHaveLength(SECTIONS.length - RUNS.length);
  expect(steps.filter(({ ratio }) => Math.abs(ratio - 1) > 0.5)).toEqual([]);
});
