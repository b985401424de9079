import { bestOf } from "./covers.js";
import { byDate, byMerit, byRating, type Item, type Section } from "./sections.js";

/** The fewest entries for which each highlight is worth showing. */
const LEAST = { forChart: 6, busyMonths: 3, forEnds: 4, inYear: 7, inSection: 4, ratings: 3 };
const MOST_FAVOURITES = 8;

/** How many characters of a favourite's text are shown. */
export const QUOTE = 110;

/** The entries that a review singles out. Whatever has too little data to tell is absent. */
export function findHighlights(year: number, sections: Section[]) {
  const all = sections.flatMap(({ items }) => items).sort(byDate);
  // With all_dates, a year's folder may hold entries of other years.
  const dated = all.filter(({ day }) => day.startsWith(`${year}-`));
  const favourites = all.filter(({ favourite }) => favourite).sort(byMerit);
  const isLarge = all.length >= LEAST.inYear;
  const standOut = isLarge && favourites.length > 0 && favourites.length < all.length;
  const best = isLarge ? sections.flatMap(bestRated) : [];
  return {
    all,
    best: best.length > 0 ? best : undefined,
    favourites: standOut ? favourites.slice(0, MOST_FAVOURITES) : undefined,
    months: byMonth(dated),
    ends: dated.length >= LEAST.forEnds ? ([dated[0], dated.at(-1)] as Item[]) : undefined,
  };
}

const PICKS = { byRating: 5, byFavour: 7, leastRating: 4 };

/** "Best of the year": at most a third of the entries. A mark that every entry has singles out none. */
export function bestOfYear(all: Item[]): Item[] {
  const favourites = all.every(({ favourite }) => favourite) ? [] : all.filter(({ favourite }) => favourite);
  const ratings = [...new Set(all.flatMap(({ rating }) => rating ?? []))];
  const least = Math.max(PICKS.leastRating, Math.max(...ratings) - 0.5, Math.min(...ratings) + 0.5);
  const candidates = new Set([...favourites, ...all.filter(({ rating = 0 }) => rating >= least)]);
  // The first is shown with the author's words, so an entry that has some wins a tie.
  const wordsFirst = (a: Item, b: Item) => Number(!a.description) - Number(!b.description);
  const most = Math.max(PICKS.byRating, Math.min(PICKS.byFavour, favourites.length));
  return bestOf([...candidates].sort(wordsFirst)).slice(0, Math.min(most, Math.floor(all.length / 3)));
}

/** Up to `whole` entries in the busiest month, the chart has every cover. Above that, its tallest stack is `scaled`. */
const STACK = { whole: 10, scaled: 7 };

/** Each month's covers in the chart, by date. Where some must go, those without a photo go first. */
export function stacks(months: Item[][]): Item[][] {
  const most = Math.max(...months.map((items) => items.length));
  const share = most > STACK.whole ? STACK.scaled / most : 1;
  return months.map((items) =>
    items
      .toSorted((a, b) => Number(!a.cover) - Number(!b.cover) || byMerit(a, b))
      .slice(0, Math.max(1, Math.round(items.length * share)))
      .sort(byDate),
  );
}

/** Where all ratings are the same, no entry is the best. */
function bestRated({ items }: Section): Item[] {
  const rated = items.filter(({ rating }) => rating).sort(byRating);
  const isEnough = items.length >= LEAST.inSection && rated.length >= LEAST.ratings;
  return isEnough && rated[0]?.rating !== rated.at(-1)?.rating ? rated.slice(0, 1) : [];
}

/** Each month's entries, and its height in percent of the busiest month's. */
function byMonth(dated: Item[]) {
  const months = Array.from({ length: 12 }, (_, month) =>
    dated.filter(({ day }) => Number(day.slice(5, 7)) === month + 1),
  );
  const busy = months.filter((items) => items.length > 0);
  if (dated.length < LEAST.forChart || busy.length < LEAST.busyMonths) return undefined;
  const most = Math.max(...months.map((items) => items.length));
  const hasOnePeak = months.filter((items) => items.length === most).length === 1;
  return months.map((items) => ({
    items,
    height: Math.round((100 * items.length) / most),
    isBusiest: hasOnePeak && items.length === most,
  }));
}
