// A section in numbers: how it was rated, and what its details add up to. docs/habits.md has the rules.

import { groupBy } from "../../base/collections.js";
import { compare, foldText } from "../../base/words.js";
import { westernDigits } from "../../cards/rating.js";
import type { Item } from "./sections.js";

const LEAST_RATINGS = 8;
const MOST_VALUES = 5;

/** A detail's value in one entry. */
interface Value<T> {
  item: Item;
  value: T;
}

function readYear(text: string): number | undefined {
  return /^\d{4}$/.test(text) && Number(text) >= 1500 && Number(text) <= 2100 ? Number(text) : undefined;
}

const DURATION =
  /^(?:(\d+(?:[.,]\d+)?) ?(?:h|hrs?|hours?|std)\.?,? ?(?:and )?(?:(\d\d?)$)?)?(?:(\d+) ?(?:m|mins?|minutes?|minuten)\.?)?$/i;

/** In minutes. */
function readDuration(text: string): number | undefined {
  const clock = /^(\d+):([0-5]\d)(?::[0-5]\d)?$/.exec(text);
  const [, hours, bare, minutes] = clock ?? DURATION.exec(text) ?? [];
  if (hours === undefined && minutes === undefined) return undefined;
  return Math.round(60 * Number(hours?.replace(",", ".") ?? 0)) + Number(bare ?? minutes ?? 0);
}

/** A mark before exactly three digits separates thousands. A unit may follow. */
const NUMBER = /^(\d{1,3}(?:[.,'’\s]\d{3})+|\d{1,12})(?:[.,](\d\d?))? ?(?:\p{L}[\p{L}\p{M}.]*)?$/u;

function readNumber(text: string): number | undefined {
  const [, whole, decimals = "0"] = NUMBER.exec(text) ?? [];
  return whole ? Number(`${whole.replace(/\D/g, "")}.${decimals}`) : undefined;
}

/** A detail is of the first kind that at least four fifths of its values fit. */
const KINDS = [
  { kind: "years", read: readYear, ends: ["oldest", "newest"] },
  { kind: "minutes", read: readDuration, ends: ["longest", "shortest"] },
  { kind: "number", read: readNumber, ends: ["largest", "smallest"] },
] as const;

const toTenths = (value: number) => Math.round(value * 10) / 10;

/** `withSubtitles` says that the habit of that name is on. Undefined if there is nothing to say. */
export function findNumbers(items: Item[], withSubtitles: boolean) {
  const all = items.flatMap((item) => (item.details ?? []).map((detail) => ({ ...detail, item })));
  const details = [...groupBy(all, ({ label }) => label)].map(([label, values]) =>
    describeDetail(label, values, items.length),
  );
  const subtitles = items.flatMap((item) =>
    withSubtitles && item.subtitle ? { item, value: item.subtitle } : [],
  );
  const numbers = {
    totals: details.flatMap(({ total }) => total ?? []),
    ratings: spreadOfRatings(items),
    ends: details.flatMap(({ ends = [] }) => ends),
    tallies: [tally(undefined, subtitles), ...details.map((one) => one.tally)].filter(
      (one) => one !== undefined,
    ),
  };
  return Object.values(numbers).some((list) => list?.length) ? numbers : undefined;
}

function describeDetail(label: string, texts: Value<string>[], entryCount: number) {
  for (const { kind, read, ends } of KINDS) {
    const values = texts.flatMap(({ item, value }) => {
      const number = read(westernDigits(value).replace(/\.$/, ""));
      return number === undefined ? [] : { item, value: number };
    });
    if (5 * values.length < 4 * texts.length) continue;

    // A merged card may have a detail more than once.
    const amounts = [...groupBy(values, ({ item }) => item)].map(([item, own]) => ({
      item,
      value: sum(own),
    }));
    const sorted =
      kind === "years"
        ? values.toSorted((a, b) => a.value - b.value)
        : amounts.toSorted((a, b) => b.value - a.value);
    const [first, last] = [sorted[0], sorted.at(-1)] as [Value<number>, Value<number>];
    const total = {
      label,
      kind,
      sum: toTenths(sum(values)),
      average:
        kind === "number" && amounts.length > 1 ? roundAverage(sum(values) / amounts.length) : undefined,
      counted: amounts.length,
      partial: amounts.length < entryCount,
    };
    return {
      total: kind === "years" ? undefined : total,
      ends:
        first.value === last.value
          ? []
          : [first, last].map((one, at) => ({ ...one, label, kind, word: ends[at] })),
    };
  }
  return { tally: tally(label, texts) };
}

const sum = (values: Value<number>[]) => values.reduce((total, { value }) => total + value, 0);

const roundAverage = (average: number) => (average < 100 ? toTenths(average) : Math.round(average));

/** The commonest values, split at commas. `width` is in percent of the first one's count. */
function tally(label: string | undefined, texts: Value<string>[]) {
  const parts = texts
    .flatMap(({ value }) => value.split(/[,，、،](?! ?[JS]r\b)/).map((part) => part.trim()))
    .filter(Boolean);
  const values = [...groupBy(parts, foldText).values()]
    .map((same) => ({ value: same[0] ?? "", count: same.length }))
    .filter(({ count }) => count > 1)
    .sort((a, b) => b.count - a.count || compare(a.value, b.value))
    .slice(0, MOST_VALUES);
  const most = values[0]?.count;
  return most
    ? { label, values: values.map((one) => ({ ...one, width: Math.round((100 * one.count) / most) })) }
    : undefined;
}

/** For each half star, its count, and its height in percent of the commonest. */
function spreadOfRatings(items: Item[]) {
  const byRating = groupBy(
    items.flatMap(({ rating }) => rating ?? []),
    (rating) => rating,
  );
  const counts = Array.from({ length: 10 }, (_, at) => byRating.get((at + 1) / 2)?.length ?? 0);
  if (counts.reduce((a, b) => a + b) < LEAST_RATINGS) return undefined;
  return counts.map((count, at) => ({
    rating: (at + 1) / 2,
    count,
    height: Math.round((100 * count) / Math.max(...counts)),
  }));
}
