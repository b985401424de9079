import { expect, test } from "vitest";
import { drawnCover, PALETTES } from "../../src/pipeline/review/drawn.js";
import { bestOfYear, stacks } from "../../src/pipeline/review/highlights.js";
import { chooseShape, isCompact } from "../../src/pipeline/review/shapes.js";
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
  ["holiday photos", "diary", { cover: PHOTO }],
  ["long texts", "diary", { description: LONG }],
  ["entries with several photos", "diary", { cover: POSTER, body: [{ photo: "a" }, { photo: "b" }] }],
])("twenty %s make a %s", (_, shape, own) => {
  expect(
    chooseShape(
      items(20, () => own),
      20,
    ),
  ).toBe(shape);
});

test("a section is compact above 40 entries, or above 12 in a large year", () => {
  const cases = [
    [40, 120],
    [41, 41],
    [12, 300],
    [13, 121],
  ];
  expect(cases.map(([count, year]) => isCompact(items(count), year))).toEqual([false, true, false, true]);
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
