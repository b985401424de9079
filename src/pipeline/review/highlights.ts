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
