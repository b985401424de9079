import { posix } from "node:path";
import { checksum } from "../../base/digest.js";
import { isRecord, jekyllJson } from "../../base/json.js";
import type { Manifest } from "../../site/manifest-schema.js";
import { habitsOf } from "../../site/settings.js";
import type { SiteInfo } from "../../site/site-info.js";
import { buildCard, firstWords, hasDate, quotation, sectionId, shorten, titleKey } from "../review/cards.js";
import { aspectRatio, bestCovers, bestPhotos, coverRows, type Row, shortRows } from "../review/covers.js";
import { drawnStyle, longestWord } from "../review/drawn.js";
import { bestOfYear, findHighlights, QUOTE, stacks } from "../review/highlights.js";
import { findNumbers } from "../review/numbers.js";
import { averageRating, type Item, type Section } from "../review/sections.js";
import { chooseFrame, chooseShape, countInFull, hasCaptions, listScale } from "../review/shapes.js";
import { type Output, type OutputPlan, yearSections } from "./output.js";

/** `_data/dayone_years/<year>.json`, which holds all that the views print of a year. It needs the pages' addresses. */
export const yearDataFile: Output = (built, manifest) => {
  const { site, year } = built.input;
  if (!site.settings.views || manifest.categories.length === 0) return { files: [] };
  const data = buildYearData(site, manifest, yearSections(built, manifest.categories));
  return dataFile(site, manifest, site.yearDataFile(year), inLines(data, 4));
};

/** How many characters are quoted of the year's best entry, and shown of a diary's entry before "More". */
const [LONG_QUOTE, PREVIEW] = [260, 420];

/** How many sections the headline counts by name. */
const IN_HEADLINE = 3;

function buildYearData({ settings }: SiteInfo, { year, page, index }: Manifest, sections: Section[]) {
  const highlights = findHighlights(year, sections);
  const { all, months, ends } = highlights;
  const positions = new Map(all.map((item, at) => [item, at]));
  const sectionAt = ({ place: [category] }: Item) => sections.findIndex(({ number }) => number === category);
  /** The views find the entry at `sections[place.first].cards[place.last]`. */
  const placeOf = (item: Item) => [sectionAt(item), item.place[1]];

  /** Liquid sorts by one value only. `order` sorts by date in any year, and `rank` sorts the best rated first. */
  const card = (item: Item) => {
    const day = hasDate(year, item) ? Number(item.day.replaceAll("-", "")) : year * 1e4;
    const order = day * 1e5 + (positions.get(item) ?? 0);
    return {
      ...buildCard(year, sections[sectionAt(item)] as Section, item),
      name: (!item.title && firstWords(item)) || undefined,
      drawn: item.cover ? undefined : drawnStyle(item),
      order,
      rank: item.rating && (4 * (5 - item.rating) + (item.favourite ? 0 : 1)) * 1e13 + order,
    };
  };
  const brief = (item: Item, quote = "") => ({
    ...card(item),
    description: undefined,
    excerpt: undefined,
    details: undefined,
    more: undefined,
    body: undefined,
    quote: quote || undefined,
  });
  const items = sections.flatMap((section) => section.items);
  // The opening is about 46rem wide, and a cover takes its share of the row.
  const widthOf = (item: Item, row: number, whole = 46) =>
    `${Math.min(24, Math.round((whole * aspectRatio(item)) / row))}rem`;
  // These widths are a little short of the real ones, so that the small thumbnail does for a row of posters.
  const shelves = (rows: Row[]) =>
    rows.map(({ width, covers }) => {
      const narrow = covers.reduce((sum, { item, spare }) => sum + (spare ? 0 : aspectRatio(item)), 0);
      const cards = covers.map(({ item, spare }) => ({
        place: placeOf(item),
        spare,
        sizes: `(max-width: 36rem) ${Math.round((60 * aspectRatio(item)) / narrow)}vw, ${widthOf(item, width, 37)}`,
      }));
      return { width, cards };
    });
  const numbersOf = ({ record, items: own }: Section) => {
    const found = findNumbers(own, Boolean(habitsOf(settings, record.name).subtitles));
    return (
      found && { ...found, ends: found.ends.map(({ item, ...end }) => ({ ...end, place: placeOf(item) })) }
    );
  };
  /** Sorts the best of all years. Among equals, each year's first choice comes before any year's second. */
  const merit = ({ rating = 4, favourite }: Item, at: number) =>
    (10 * (4 * (5 - rating) + (favourite ? 0 : 3)) + at) * 1e4 + 9999 - year;
  // A category's name is a plural, so a single entry is named only if there is nothing larger.
  const fewest = sections.some((section) => section.items.length > 1) ? 2 : 1;
  const largest = sections
    .filter((section) => section.items.length >= fewest)
    .sort((a, b) => b.items.length - a.items.length)
    .slice(0, IN_HEADLINE);
  const picks = bestOfYear(all);
  const covers = stacks(months?.map((month) => month.items) ?? []);

  return {
    year,
    total: all.length,
    average: averageRating(all),
    url: page?.url,
    index_url: index?.url,
    shelves: shelves(coverRows(bestCovers(items))),
    shelves_without_picks:
      picks[0] && shelves(shortRows(bestCovers(items.filter((item) => !picks.includes(item))))),
    picks:
      picks[0] &&
      picks.map((item, at) => ({
        ...brief(item, quotation(item.description, at === 0 ? LONG_QUOTE : QUOTE)),
        merit: merit(item, at),
      })),
    // Only the views of 0.3.0 read these three.
    rows: coverRows(bestPhotos(items)).map(({ width, covers }) => ({
      width,
      cards: covers.map(({ item, spare }) => ({ ...brief(item), spare, sizes: widthOf(item, width) })),
    })),
    best: highlights.best?.map((item) => brief(item)),
    favourites: highlights.favourites?.map((item) => brief(item, shorten(item.description, QUOTE))),
    ends: ends?.map((item) => brief(item)),
    months: months?.map(({ items, height, isBusiest }, at) => ({
      total: items.length,
      height,
      busiest: isBusiest || undefined,
      covers: covers[at]?.map(placeOf),
    })),
    sections: sections.map((section) => {
      const { record, heading, items } = section;
      const shape = chooseShape(items);
      const inFull = countInFull(items, all.length);
      const preview = ({ description }: Item) =>
        shape === "diary" && description.length > 1.5 * PREVIEW ? shorten(description, PREVIEW) : undefined;
      return {
        name: record.name,
        label: record.label,
        heading,
        intro: record.intro && { body: record.intro },
        id: sectionId(year, section),
        spellings: record.spellings,
        total: items.length,
        favourites: items.filter(({ favourite }) => favourite).length,
        average: averageRating(items),
        headline: largest.includes(section) || undefined,
        numbers: numbersOf(section),
        shape,
        list_scale: listScale(items),
        in_full: inFull,
        // Only the views of 0.4.0 read this.
        compact: inFull !== undefined || undefined,
        frame: chooseFrame(items),
        longest_word: longestWord(
          items.flatMap(({ title, subtitle }) => [title, subtitle]),
          9,
        ),
        cards: items.map((item) => ({
          ...card(item),
          preview: preview(item),
          captions: (shape === "diary" && hasCaptions(item)) || undefined,
        })),
      };
    }),
    ...buildIndexes(sections),
  };
}

/** What a page of another year may look up: entries by their title, and the targets of links by their id. */
function buildIndexes(sections: Section[]) {
  const titles: Record<string, [section: number, card: number][]> = {};
  const links: Record<string, { url: string; name: string }> = {};
  for (const [section, { record, items }] of sections.entries()) {
    for (const [card, { id, aliases = [], title, day, page }] of items.entries()) {
      if (!page) continue;
      const key = titleKey(title);
      const places = titles[key] ?? [];
      // A title that a diary uses every day counts once.
      if (title && places.at(-1)?.[0] !== section) titles[key] = [...places, [section, card]];
      if (record.digests.full)
        for (const target of [id, ...aliases]) links[target] ??= { url: page.url, name: title || day };
    }
  }
  return { titles, links };
}

/** Plans a data file for the views, and lists it in the manifest. */
export function dataFile(site: SiteInfo, manifest: Manifest, path: string, json: string): OutputPlan {
  const text = `${json}\n`;
  const record = { file: posix.relative(site.source, path), checksum: checksum(Buffer.from(text)) };
  return { files: [{ path, text }], manifest: { ...manifest, files: [...(manifest.files ?? []), record] } };
}

/** JSON with a line for each item of the first `levels` levels, which keeps the file short and its diffs readable. */
export function inLines(value: unknown, levels: number, indent = ""): string {
  const inner = `${indent}  `;
  const block = (lines: string[]) => `\n${lines.map((line) => inner + line).join(",\n")}\n${indent}`;
  const next = (item: unknown) => inLines(item, levels - 1, inner);
  if (levels > 0 && Array.isArray(value)) return `[${block(value.map(next))}]`;
  if (levels === 0 || !isRecord(value)) return jekyllJson(value, 0);
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${block(present.map(([key, item]) => `${jekyllJson(key)}: ${next(item)}`))}}`;
}
