// The data that the views of 0.1.0 and 0.2.0 read. It is written only while a site still has those views.

import { excerptLength } from "../../base/excerpt.js";
import { isBlank } from "../../site/manifest.js";
import type { CategoryRecord, Manifest } from "../../site/manifest-schema.js";
import type { Templates } from "../read/facts.js";
import { EXCERPT, encodeFolder, isLong, titleKey } from "../review/cards.js";
import { coverRows, hasCover, usableCovers } from "../review/covers.js";
import { findHighlights, QUOTE } from "../review/highlights.js";
import {
  averageRating,
  byMerit,
  byRating,
  type Item,
  type ItemIndex,
  type Section,
} from "../review/sections.js";
import { chooseFrame } from "../review/shapes.js";
import { type Output, yearSections } from "./output.js";
import { dataFile, inLines } from "./year-data.js";

/** The front matter by which both versions find a page's entry. */
export const oldPageKeys = ({ oldViews }: Templates, { key }: CategoryRecord, { id }: Item) =>
  oldViews.length > 0 && { key, id };

/** `dayone-review.json`, which only the views of 0.2.0 read. */
export const oldReviewFile: Output = (built, manifest) => {
  const { site, year, facts } = built.input;
  if (!facts.templates.oldViews.includes("0.2.0") || isBlank(manifest)) return { files: [] };
  const review = buildReview(manifest, yearSections(built, manifest.categories), site.settings.full_entries);
  return dataFile(site, manifest, `${site.data.of(year)}/dayone-review.json`, inLines(review, 2));
};

/** It refers to entries by position, and repeats no text. */
function buildReview({ year, page, index }: Manifest, sections: Section[], withLinks: boolean) {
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
    photosUrl: encodeFolder(record.photosDir),
    photos: Object.fromEntries(record.photos.map(({ file }, at) => [file, at])),
    excerpts: Object.fromEntries(
      long.map(({ id, description }) => [id, excerptLength(description, EXCERPT)]),
    ),
    favourites: numbers(items.filter(({ favourite }) => favourite)),
    rated: numbers(items.filter(({ rating }) => rating).sort(byRating)),
    unrated: numbers(items.filter(({ rating }) => !rating)),
  };
}

function buildHighlights(year: number, sections: Section[]) {
  const { all, favourites, months, ends } = findHighlights(year, sections);
  // Among equal covers, the sections take turns.
  const turns = sections.flatMap(({ items }) =>
    items
      .filter(hasCover)
      .sort(byMerit)
      .map((item, turn) => ({ item, turn })),
  );
  turns.sort((a, b) => byMerit(a.item, b.item) || a.turn - b.turn);
  return {
    rows: coverRows(usableCovers(turns.map(({ item }) => item))).map(({ width, covers }) => ({
      width,
      covers: covers.map(({ item, spare }) => ({ place: item.place, spare })),
    })),
    average: averageRating(all),
    favouriteTotal: all.filter(({ favourite }) => favourite).length,
    favourites: favourites?.map(({ place, description }) => ({
      place,
      excerpt: excerptLength(description, QUOTE),
    })),
    months: months?.map(({ items, height }) => ({
      total: items.length,
      height,
      cover: items.filter(hasCover).sort(byMerit)[0]?.place,
    })),
    ends: ends?.map(({ place }) => place),
  };
}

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
