import { expect, test } from "vitest";
import { bestCovers, coverRows } from "../../src/pipeline/review/covers.js";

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

/** Each argument is a section: a list of titles, or of items with a title. */
function best(...lists) {
  const sections = lists.map((list, section) => ({
    items: list.map((item, at) => ({
      id: `${section}-${at}`,
      place: [section, at],
      day: "2022-01-01",
      cover: { file: `${section}-${at}.jpeg`, width: 2, height: 3 },
      ...(typeof item === "string" ? { title: item } : item),
    })),
  }));
  return bestCovers(sections.flatMap(({ items }) => items)).map(({ title }) => title);
}

test("favourites come first, then high ratings, and an unrated entry before a bad one", () => {
  const items = [
    { title: "Bad", rating: 1 },
    "Unrated",
    { title: "Good", rating: 5 },
    { title: "Loved", favourite: true },
  ];
  expect(best(items)).toEqual(["Loved", "Good", "Unrated", "Bad"]);
});

test("equal covers are spread over the sections and the months", () => {
  expect(best(["Alien", "Brazil", "Casino"], ["Dune", "Emma"])).toEqual([
    "Alien",
    "Dune",
    "Brazil",
    "Emma",
    "Casino",
  ]);
  expect(best(["Alien", "Brazil", { title: "Casino", day: "2022-09-01" }])).toEqual([
    "Alien",
    "Casino",
    "Brazil",
  ]);
});

test.each([
  ["Severance", "Severance: Season 2", "Severance (season three)", "Severance S02", "SEVERANCE, 2nd season"],
  ["Dark Staffel 1", "Dark – Staffel 2"],
  ["Saga Vol. 1", "Saga, volume II", "Saga #3"],
  ["Rocky", "Rocky II", "Rocky 3"],
  ["進撃の巨人 第1期", "進撃の巨人 シーズン2"],
])("a series is shown once: %s", (...titles) => {
  expect(best([...titles, "Emma"])).toEqual([titles[0], "Emma"]);
});

test.each([
  ["The Kid", "The General", "1917", "1984"],
  ["Day 1", "Day 2", "Day 3", "Day 4", "Day 5", "Day 6"],
  ["", "", ""],
])("these are no series: %s, %s", (...titles) => {
  expect(best(titles)).toEqual(titles);
});

test("drawn covers follow the photos, unless those fill a row", () => {
  const drawn = { title: "Drawn", cover: undefined, favourite: true };
  expect(best([drawn, "A"])).toEqual(["A", "Drawn"]);
  expect(best([drawn, "A", "A"])).toEqual(["A", "A", "Drawn"]);
  expect(best([drawn, ..."ABCDEFG"])).toEqual([..."ABCDEFG"]);
});
