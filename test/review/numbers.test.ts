// Each figure here is worked out by hand.
import { expect, test } from "vitest";
import { hide } from "../support/author.js";
import { books, entry, MODIFIER, rules, YEAR_DATA } from "../support/site.js";

const SETTINGS = "dayone: { habits: { Books: { subtitles: true, ratings: true, details: [A] } } }";

/** One entry for each text. A private and a hidden entry, which must change nothing, have the first one's text. */
async function numbersOf(texts) {
  const entries = texts.map((text, at) => entry(`# Book ${at}\n${text}`, { day: `01-${10 + at}` }));
  const [secret, hidden] = [{ tags: ["private"] }, {}].map((more, at) =>
    entry(`# Other ${at}\n${texts[0]}`, more),
  );
  const site = books([...entries, secret, hidden], [], {
    "_config.yml": SETTINGS,
    [MODIFIER]: rules(hide(hidden)),
  });
  await site.publish();
  return site.json(YEAR_DATA).sections[0].numbers;
}

const ofDetail = (...values) => numbersOf(values.map((value) => (value ? `A: ${value}` : "Nothing.")));
const endsOf = ({ ends }) => ends.map(({ word, value, place }) => `${word} ${value} at ${place[1]}`);

test("numbers give their total, their average and their extremes, and say how many entries they count", async () => {
  const numbers = await ofDetail("344", "100 pages", "1,216", "1.216", "1 216", "many", "");
  expect(numbers.totals).toEqual([
    { label: "A", kind: "number", sum: 4092, average: 818, counted: 5, partial: true },
  ]);
  expect(endsOf(numbers)).toEqual(["largest 1216 at 2", "smallest 100 at 1"]);
});

test("durations give their total, and the longest and shortest", async () => {
  const numbers = await ofDetail("2h 15m", "135 min", "2:15", "1.5 hours", "3h05");
  expect(numbers.totals).toEqual([{ label: "A", kind: "minutes", sum: 680, counted: 5, partial: false }]);
  expect(endsOf(numbers)).toEqual(["longest 185 at 4", "shortest 90 at 3"]);
});

test("years give the oldest and the newest, and no total", async () => {
  const numbers = await ofDetail("1965", "1815", "2021", "1999", "800");
  expect([numbers.totals, endsOf(numbers)]).toEqual([[], ["oldest 1815 at 1", "newest 2021 at 2"]]);
});

test("with fewer than four fifths of a kind, the values are counted as words, split at commas", async () => {
  const { totals, tallies } = await ofDetail("1", "2", "3", "Crime, Noir", "crime", "Noir, Crime");
  expect([totals, tallies]).toMatchObject([
    [],
    [
      {
        label: "A",
        values: [
          { value: "Crime", count: 3 },
          { value: "Noir", count: 2 },
        ],
      },
    ],
  ]);
});

test("at most five subtitles are counted, and only those that recur", async () => {
  const names = [..."AAABBCCDDEEFFG"].map((letter) => `by Ann ${letter}x`);
  const [{ values }] = (await numbersOf(names)).tallies;
  expect(values.map(({ value, count }) => value + count).join()).toBe(
    "Ann Ax3,Ann Bx2,Ann Cx2,Ann Dx2,Ann Ex2",
  );
});

test("eight ratings show how they spread, and seven leave nothing to say", async () => {
  const scores = ["5/5", "4/5", "4/5", "4/5", "4/5", "7/10", "1/10", "5/5"];
  expect((await numbersOf(scores)).ratings.map(({ count }) => count)).toEqual([1, 0, 0, 0, 0, 0, 1, 4, 0, 2]);
  expect(await numbersOf(scores.slice(1))).toBeUndefined();
});
