import { expect, test } from "vitest";
import { drawnCover, PALETTES } from "../../src/pipeline/review/drawn.js";
import { bestOfYear, stacks } from "../../src/pipeline/review/highlights.js";
import { chooseShape, countInFull, hasCaptions } from "../../src/pipeline/review/shapes.js";
import { contrast } from "../support/images.js";

const items = (count, own = () => ({})) =>
  Array.from({ length: count }, (_, at) => ({
    id: `${at}`,
    place: [0, at],
    day: "2022-01-01",
    creationDate: `${at}`.padStart(3, "0"),
    title: `Title ${String.fromCharCode(0x4e00 + at)}`,
    subtitle: "",
    description: "",
    ...own(at),
  }));

const [POSTER, PHOTO] = [
  { width: 2, height: 3 },
  { width: 4, height: 3 },
];
const LONG = "Words. ".repeat(50);

test.each([
  ["posters", "grid", { cover: POSTER }],
  ["entries without photos", "grid", {}],
  ["rated stills", "grid", { cover: PHOTO, rating: 4 }],
  ["posters with reviews", "list", { cover: POSTER, description: LONG }],
  ["wide covers of games", "grid", { cover: { width: 460, height: 215 } }],
  ["holiday photos", "diary", { cover: PHOTO }],
  ["long texts", "diary", { description: LONG }],
  ["entries with several photos", "diary", { cover: POSTER, body: [{ photo: "a" }, { photo: "b" }] }],
])("twenty %s make a %s", (_, shape, own) => {
  expect(chooseShape(items(20, () => own))).toBe(shape);
});

test("a section is in full up to 40 entries, or 12 in a large year, and then gives way to a wall", () => {
  const inFull = (count, year) => countInFull(items(count), year);
  expect([inFull(40, 96), inFull(41, 41), inFull(50, 50), inFull(70, 70)]).toEqual([undefined, 36, 12, 0]);
  expect([inFull(12, 300), inFull(30, 300)]).toEqual([undefined, 0]);
});

test("one more entry, in a section or in its year, moves at most eight entries to the wall", () => {
  const inFull = (count, year) =>
    countInFull(
      items(count, () => ({ description: "A note" })),
      year,
    ) ?? count;
  for (let year = 90; year <= 160; year++) {
    for (let count = 1; count <= 80; count++) {
      const next = Math.min(inFull(count, year + 1), inFull(count + 1, year + 1));
      expect(inFull(count, year) - next).toBeLessThanOrEqual(8);
    }
  }
});

test.each([
  [true, ["a", "<p>The pass</p>", "b", "<p>The hut</p>"]],
  [true, [`<p>${LONG}</p>`, "a", `<p>The pass</p><p>${LONG}</p>`]],
  [false, ["a", "<p>The pass</p>"]],
  [false, ["a", `<p>${LONG}</p>`, "b"]],
])("photos stay in their places: %s, for %j", (expected, parts) => {
  const body = parts.map((part) => (part.length === 1 ? { photo: part } : { html: part }));
  expect(hasCaptions({ body })).toBe(expected);
});

test.each([
  ["no marks", 20, () => ({}), []],
  ["only favourites", 20, () => ({ favourite: true }), []],
  ["one rating throughout", 20, () => ({ rating: 5 }), []],
  ["nothing good", 20, (at) => ({ rating: 2 + (at % 2) }), []],
  ["a favourite and a top rating", 9, (at) => ({ rating: at === 1 ? 5 : 3, favourite: at === 4 }), [4, 1]],
  ["five entries", 5, (at) => ({ favourite: at > 2 }), [3]],
  [
    "a tie, of which one has words",
    9,
    (at) => ({ favourite: at < 2, description: at === 1 ? "Yes" : "" }),
    [1, 0],
  ],
  ["many top ratings", 90, (at) => ({ rating: at < 20 ? 5 : 3 }), [0, 1, 2, 3, 4]],
])("the best of a year with %s", (_, count, own, best) => {
  expect(bestOfYear(items(count, own)).map(({ id }) => Number(id))).toEqual(best);
});

test("the chart has every cover of a quiet year, and a share of a busy one", () => {
  const heights = (...counts) => stacks(counts.map((count) => items(count))).map(({ length }) => length);
  expect(heights(10, 0, 3)).toEqual([10, 0, 3]);
  expect(heights(70, 0, 1, 40)).toEqual([7, 0, 1, 4]);
});

test("a drawn cover's colours come from its title alone, and its letters are legible", () => {
  const covers = items(200).map(drawnCover);
  expect(items(200, () => ({ day: "2021-05-05", subtitle: "" })).map(drawnCover)).toEqual(covers);
  expect(new Set(covers.map(({ ground }) => ground)).size).toBe(PALETTES.length);
  const bytes = (colour) => Buffer.from(colour.slice(1), "hex");
  for (const [ground, , ink] of PALETTES) expect(contrast(bytes(ground), bytes(ink))).toBeGreaterThan(7);
});
