import { bestCovers, hasCover, rowsOf } from "./covers.js";
import { excerptLength } from "./excerpt.js";
import { averageOf, byDate, byMerit, type Item, type Section } from "./items.js";

/** With less than this, a highlight says nothing that the sections below it don't. */
const LEAST = { forChart: 6, busyMonths: 3, forEnds: 4, forFavourites: 7 };
const MOST_FAVOURITES = 8;
const QUOTE = 110;

/** What a review shows above its sections. Whatever has too little data is absent. */
export function highlightsOf(year: number, sections: Section[]) {
  const all = sections.flatMap(({ items }) => items).sort(byDate);
  // With all_dates, a year's folder may hold entries of other years.
  const dated = all.filter(({ day }) => day.startsWith(`${year}-`));
  const favourites = all.filter(({ favourite }) => favourite).sort(byMerit);
  const standOut =
    all.length >= LEAST.forFavourites && favourites.length > 0 && favourites.length < all.length;
  return {
    rows: rowsOf(bestCovers(sections)),
    average: averageOf(all),
    favouriteTotal: favourites.length,
    favourites: standOut ? favourites.slice(0, MOST_FAVOURITES).map(pickOf) : undefined,
    months: monthsOf(dated),
    ends: dated.length >= LEAST.forEnds ? [dated[0]?.place, dated.at(-1)?.place] : undefined,
  };
}

const pickOf = ({ place, description }: Item) => ({ place, excerpt: excerptLength(description, QUOTE) });

/** Each month's total, its height in percent of the busiest month's, and its best cover. */
function monthsOf(items: Item[]) {
  const months = Array.from({ length: 12 }, (_, month) =>
    items.filter(({ day }) => Number(day.slice(5, 7)) === month + 1),
  );
  const busy = months.filter((month) => month.length > 0);
  if (items.length < LEAST.forChart || busy.length < LEAST.busyMonths) return undefined;
  const most = Math.max(...months.map((month) => month.length));
  return months.map((month) => ({
    total: month.length,
    height: Math.round((100 * month.length) / most),
    cover: month.filter(hasCover).sort(byMerit)[0]?.place,
  }));
}
