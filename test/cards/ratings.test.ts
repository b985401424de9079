import { describe, expect, test } from "vitest";
import { cardOf, modified, modifierOf } from "../support/cards.js";

const rated = (text, more) => cardOf(text, { ratings: true, favourites: true }, more);

test.each([
  ["★★★★½", 4.5],
  ["★★★☆☆", 3],
  ["★ ★ ★", 3],
  ["★★★½☆", 3.5],
  ["★★★★★★★☆☆☆", 3.5],
  ["½", 0.5],
  ["⭐⭐⭐⭐", 4],
  ["⭐\ufe0f⭐\ufe0f", 2],
  ["4\\.5/5", 4.5],
  ["4,5/5", 4.5],
  ["3½ / 5", 3.5],
  ["9/10", 4.5],
  ["10/10", 5],
  ["Rating: 4/5", 4],
  ["**Note**\u00a0: ★★", 2],
  ["评分：8/10", 4],
  ["#### 1/10", 0.5],
  ["Rating 4/5", 4],
  ["My score – 7/10", 3.5],
  ["Meine Bewertung: 4 von 5 Sternen", 4],
  ["Note globale : 3,5 sur 5", 3.5],
  ["Моя оценка: 4 из 5", 4],
  ["내 별점: ★★★", 3],
  ["4 stars", 4],
  ["4/5 ⭐", 4],
  ["⭐ 4.5/5", 4.5],
  ["★★★½ 3.5", 3.5],
  ["\u200e4\u200f/5\u0000", 4],
  ["Rating:\n4/5", 4],
])("the line %s is a rating, and leaves the description", (line, rating) => {
  const card = rated(`# Dune\nSlow\n\nBut\n${line}\n\nGood`);
  expect(card).toMatchObject({ title: "Dune", rating, description: "Slow\n\nBut\n\nGood" });
});

test.each([
  "I give it 4/5",
  "4/5/2022",
  "24/7",
  "6/5",
  "0/5",
  "8.5/10",
  "★★★★★★",
  "☆☆",
  "★☆",
  "★★★★☆☆",
  "★★☆ (2/3)",
  "★★★ at best",
  "Rating:",
  "Season: 2/5",
  "Finished:\n3/5",
  "Notebook: 3/5",
  "★★ (4/5)",
  "Rating: 4",
])("%s is text", (line) =>
  expect(rated(`# Dune\n${line}`)).toMatchObject({ rating: null, description: line }),
);

test.each([
  ["# Dune ★★★★", "Dune", "", 4, ""],
  ["Dune – ⭐\ufe0f⭐\ufe0f\nGood", "Dune", "", 2, "Good"],
  ["# Dune \\(★★½\\)", "Dune", "", 2.5, ""],
  ["# Dune\n## Frank Herbert: ★★★", "Dune", "Frank Herbert", 3, ""],
  ["# Dune\n## ★★★\nGood", "Dune", "", 3, "Good"],
  ["# Dune\n4/5\n## Herbert", "Dune", "Herbert", 4, ""],
  ["★★\nDune\nGood", "Dune", "", 2, "Good"],
  ["# Dune\nOne\n3/5\nTwo\n5/5", "Dune", "", 3, "One\nTwo\n5/5"],
  ["# Dune ★\n5/5", "Dune", "", 1, "5/5"],
  ["# Dune ★\nRating: 5/5", "Dune ★", "", 5, ""],
  ["★★\nDune\n- Overall: 4/5", "Dune", "", 4, "★★"],
  ["# Verdict\n4/5", "Verdict", "", 4, ""],
  ["Title: Dune ★★★", "Dune", "", 3, ""],
  ["# 9/10\nRain", "9/10", "", null, "Rain"],
  ["# Dune\n| Year | Score |\n|-|-|\n| 1965 | 9/10 |", "Dune", "", 4.5, "Year\n1965"],
  ["# Dune\n| Rating | 4/5 |\n|-|-|", "Dune", "", 4, ""],
  ["# Dune\n- 4/5", "Dune", "", null, "• 4/5"],
  ["# 8½", "8½", "", null, ""],
  ["# ★ Dune ★", "★ Dune ★", "", null, ""],
  ["# Dune\n- Plot: 4/5\n\n```\n3/5\n```", "Dune", "", null, "• Plot: 4/5\n\n3/5"],
  ["# Dune\n---\n★★★", "Dune", "", null, ""],
])("%j", (text, title, subtitle, rating, description) => {
  expect(rated(text)).toMatchObject({ title, subtitle, rating, description });
});

test("without the options, a star and a rating publish nothing new", () => {
  const card = cardOf("# Dune ★★\n4/5", undefined, { starred: true });
  expect(card).toMatchObject({ title: "Dune ★★", description: "4/5", rating: null, favourite: false });
  expect(card.body).toBeUndefined();
});

describe("rules", () => {
  const cards = [
    rated("# Show\n2/5", { uuid: "A" }),
    rated("# Show\n4/5", { uuid: "B", starred: true }),
    rated("# Show", { uuid: "C" }),
  ];
  const match = { title: "Show" };

  test.each([
    [{ match: { uuid: "A" }, set: { subtitle: "x" } }, [false, 2], [true, 4], [false, null]],
    [
      { match: { uuid: "B" }, set: { favourite: false, rating: null } },
      [false, 2],
      [false, null],
      [false, null],
    ],
    [{ match, set: { favorite: true, rating: "4,5" } }, [true, 4.5], [true, 4.5], [true, 4.5]],
    [{ match, merge: true }, [true, 4]],
    [{ group: "title" }, [true, 4]],
    [{ match, merge: { favourite: false, rating: 0.5 } }, [false, 0.5]],
    [{ match, replace: [{ title: "X" }, { favourite: false, rating: 3 }] }, [true, null], [false, 3]],
  ])("%j", (rule, ...wanted) => {
    expect(modified(cards, rule).map(({ favourite, rating }) => [favourite, rating])).toEqual(wanted);
  });

  test("add takes both, and has neither by itself", () => {
    const creationDate = "2022-01-01";
    const add = [
      { title: "A", creationDate, favourite: true, rating: 5 },
      { title: "B", creationDate },
    ];
    expect(modified([], { add })).toMatchObject([
      { favourite: true, rating: 5 },
      { favourite: false, rating: null },
    ]);
  });

  test.each([
    ...[0, 4.2, 9, -1, "", "★★", true].map((rating) => [
      { rating },
      "must be a number from 0.5 to 5, in halves",
    ]),
    [{ favourite: "yes" }, "must be true or false"],
    [{ favourite: true, favorite: false }, "keep one"],
  ])("setting %j is refused", (set, why) => expect(() => modifierOf({ match, set })).toThrow(why));

  test("without the new fields have the digest that 0.1.0 gave them", () => {
    const { digest } = modifierOf(
      { match, set: { photo: "", title: 1917, creationDate: "2022-06-01" } },
      { match, merge: true },
      { add: { title: "A", creationDate: "1 June 2022" } },
    );
    expect(digest).toBe("6793e6c28217fff8");
  });
});
