import type { Manifest } from "../published/manifest-schema.js";
import { frameOf } from "./covers.js";
import { excerptLength } from "./excerpt.js";
import { highlightsOf } from "./highlights.js";
import { averageOf, byRating, type Item, type Section } from "./items.js";
import { lookupsOf } from "./lookups.js";

/** A description beyond either limit is folded to an excerpt. */
const LONG = { characters: 220, lines: 5 };
const EXCERPT = 140;

/**
 * All that the views would otherwise compute. It repeats no entry's text: it says where things are in
 * the manifest and the processed files. Liquid pays for the size of what it assigns, so `summary` is small.
 */
export function reviewOf({ year, page, index }: Manifest, sections: Section[], withLinks: boolean) {
  return {
    summary: {
      year,
      total: sections.reduce((sum, { items }) => sum + items.length, 0),
      page: page && { url: page.url },
      index: index && { url: index.url },
      categories: sections.map(summaryOf),
    },
    highlights: highlightsOf(year, sections),
    lists: sections.toSorted((a, b) => a.number - b.number).map(listOf),
    days: daysOf(sections),
    lookups: lookupsOf(year, sections, withLinks),
  };
}

function summaryOf({ record: { name, label, key, spellings }, number, heading, items }: Section) {
  return { name, label, heading, key, spellings, number, total: items.length, average: averageOf(items) };
}

/** Each day as the numbers that a date is printed from: the year, the month from 0, and the day. */
function daysOf(sections: Section[]) {
  const days = sections.flatMap(({ items }) => items.map(({ day }) => day)).sort();
  const numbers = (day: string) => day.split("-").map((part, at) => Number(part) - (at === 1 ? 1 : 0));
  return Object.fromEntries(days.map((day) => [day, numbers(day)]));
}

function listOf({ record, items }: Section) {
  const numbers = (chosen: Item[]) => chosen.map(({ place: [, at] }) => at);
  const long = items.filter(isLong);
  return {
    key: record.key,
    fullKey: record.digests.full && record.key.replace(/processed$/, "full"),
    frame: frameOf(items),
    photosUrl: record.photosDir === "." ? "" : `${record.photosDir.split("/").map(encoded).join("/")}/`,
    photos: Object.fromEntries(record.photos.map(({ file }, at) => [file, at])),
    excerpts: Object.fromEntries(long.map(({ id, description }) => [id, cutOf(description)])),
    favourites: numbers(items.filter(({ favourite }) => favourite)),
    rated: numbers(items.filter(({ rating }) => rating).sort(byRating)),
    unrated: numbers(items.filter(({ rating }) => !rating)),
  };
}

const isLong = ({ description }: Item) =>
  description.length > LONG.characters || description.split("\n").length > LONG.lines;

/** Many short lines fit in an excerpt, which runs them together. */
const cutOf = (description: string) => excerptLength(description, EXCERPT);

/** Safe in an attribute, in a srcset and in CSS. */
const encoded = (name: string) =>
  encodeURIComponent(name.toWellFormed()).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
