import { expect, test } from "vitest";
import { coverRows } from "../../src/pipeline/review/covers.js";

const covers = (count, width, height) =>
  Array.from({ length: count }, (_, at) => ({ place: [0, at], cover: { width, height } }));

test.each([
  [0, 2, 3, []],
  [1, 2, 3, [1]],
  [6, 2, 3, [6]],
  [9, 2, 3, [4, 5]],
  [40, 2, 3, [5, 9]],
  [3, 4, 3, [3]],
  [5, 4, 3, [2, 3]],
  [40, 4, 3, [3, 5]],
])("%i covers of %i by %i open a review in rows of %j", (count, width, height, lengths) => {
  expect(coverRows(covers(count, width, height)).map((row) => row.covers.length)).toEqual(lengths);
});
