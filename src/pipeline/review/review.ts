import { digest } from "../../base/digest.js";
import { foldText } from "../../base/words.js";
import type { Manifest } from "../../site/manifest-schema.js";
import { bestCovers, chooseFrame, coverRows, hasCover } from "./covers.js";
import { excerptLength } from "./excerpt.js";
import {
  averageRating,
  byDate,
  byMerit,
  byRating,
  type Item,
  type ItemIndex,
  type Section,
} from "./sections.js";

/** A description beyond either limit is folded to an excerpt. */
const LONG = { characters: 220, lines: 5 };
const EXCERPT = 140;

/**
 * Everything that the views would otherwise compute. It refers to entries by position, and repeats no text.
 * Liquid's `assign` takes time in proportion to the value's size, so `summary` is kept small.
 */
export function buildReview({ year, page, index }: Manifest, sections: Section[], withLinks: boolean) {
  return {
    summary: {
      year,
      total: sections.reduce((sum, { items }) => sum + items.length, 0),
      page: page && { url: page.url },
      index: index && { url: index.url },
      categories: sections.map(sectionSummary),
    },
    highlights: buildHighlights(year, sections),
    lists: sections.toSorted((a, b) => a.number - b.number).map(sectionList),
    days: dateParts(sections),
    lookups: buildLookups(year, sections, withLinks),
  };
}

function sectionSummary({ record: { name, label, key, spellings }, number, heading, items }: Section) {
  return { name, label, heading, key, spellings, number, total: items.length, average: averageRating(items) };
}

/** Each day as the numbers that a date is printed from: the year, the month from 0, and the day. */
function dateParts(sections: Section[]) {
  const days = sections.flatMap(({ items }) => items.map(({ day }) => day)).sort();
  const numbers = (day: string) => day.split("-").map((part, at) => Number(part) - (at === 1 ? 1 : 0));
  return Object.fromEntries(days.map((day) => [day, numbers(day)]));
}

function sectionList({ record, items }: Section) {
  const numbers = (chosen: Item[]) => chosen.map(({ place: [, at] }) => at);
  const long = items.filter(isLong);
  return {
    key: record.key,
    fullKey: record.digests.full && record.key.replace(/processed$/, "full"),
    frame: chooseFrame(items),
    photosUrl: record.photosDir === "." ? "" : `${record.photosDir.split("/").map(encodeUrlPart).join("/")}/`,
    photos: Object.fromEntries(record.photos.map(({ file }, at) => [file, at])),
    excerpts: Object.fromEntries(long.map(({ id, description }) => [id, excerptEnd(description)])),
    favourites: numbers(items.filter(({ favourite }) => favourite)),
    rated: numbers(items.filter(({ rating }) => rating).sort(byRating)),
    unrated: numbers(items.filter(({ rating }) => !rating)),
  };
}

const isLong = ({ description }: Item) =>
  description.length > LONG.characters || description.split("\n").length > LONG.lines;

/** Many short lines fit in an excerpt, which runs them together. */
const excerptEnd = (description: string) => excerptLength(description, EXCERPT);

/** Safe in an attribute, in a srcset and in CSS. */
const encodeUrlPart = (name: string) =>
  encodeURIComponent(name.toWellFormed()).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );

/** The fewest entries for which each highlight is worth showing. */
const LEAST = { forChart: 6, busyMonths: 3, forEnds: 4, forFavourites: 7 };
const MOST_FAVOURITES = 8;
const QUOTE = 110;

/** What a review shows above its sections. Whatever has too little data is absent. */
function buildHighlights(year: number, sections: Section[]) {
  const all = sections.flatMap(({ items }) => items).sort(byDate);
  // With all_dates, a year's folder may hold entries of other years.
  const dated = all.filter(({ day }) => day.startsWith(`${year}-`));
  const favourites = all.filter(({ favourite }) => favourite).sort(byMerit);
  const standOut =
    all.length >= LEAST.forFavourites && favourites.length > 0 && favourites.length < all.length;
  return {
    rows: coverRows(bestCovers(sections)),
    average: averageRating(all),
    favouriteTotal: favourites.length,
    favourites: standOut ? favourites.slice(0, MOST_FAVOURITES).map(favouriteItem) : undefined,
    months: monthTotals(dated),
    ends: dated.length >= LEAST.forEnds ? [dated[0]?.place, dated.at(-1)?.place] : undefined,
  };
}

const favouriteItem = ({ place, description }: Item) => ({
  place,
  excerpt: excerptLength(description, QUOTE),
});

/** Each month's total, its height in percent of the busiest month's, and its best cover. */
function monthTotals(items: Item[]) {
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

/** A key that entries with the same title share, in any year. */
export const titleKey = (title: string) => `title/${digest(foldText(title).replace(/\s+/g, " "))}`;

/**
 * An index of a year's entries for the views. A page that needs another year's entry looks in each year's
 * index.
 */
function buildLookups(year: number, sections: Section[], withLinks: boolean): Record<string, ItemIndex[]> {
  const lookups: Record<string, ItemIndex[]> = { year: [], [`year/${year}`]: [] };
  for (const { record, items } of sections) {
    for (const { id, aliases = [], title, page, place } of items) {
      if (!page) continue;
      const keys = [
        `page/${year}/${record.key}/${id}`,
        ...(title ? [titleKey(title)] : []),
        ...(withLinks ? [id, ...aliases].map((target) => `link/${target}`) : []),
      ];
      for (const key of keys) {
        const places = lookups[key] ?? [];
        // A title that a diary uses every day counts once.
        if (!places.some(([category]) => category === place[0])) lookups[key] = [...places, place];
      }
    }
  }
  return lookups;
}
