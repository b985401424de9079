import { posix } from "node:path";
import { checksum } from "../../base/digest.js";
import { isRecord, jekyllJson } from "../../base/json.js";
import type { Manifest } from "../../site/manifest-schema.js";
import { buildCard, hasDate, sectionId, shorten, titleKey } from "../review/cards.js";
import { aspectRatio, bestCovers, chooseFrame, coverRows } from "../review/covers.js";
import { findHighlights, QUOTE } from "../review/highlights.js";
import { averageRating, type Item, type Section } from "../review/sections.js";
import { type Output, type OutputPlan, type YearToPublish, yearSections } from "./output.js";

/** `_data/dayone_years/<year>.json`, which holds all that the views print of a year. It needs the pages' addresses. */
export const yearDataFile: Output = async (toPublish, manifest) => {
  if (manifest.categories.length === 0) return { changes: [] };
  const data = buildYearData(manifest, yearSections(toPublish, manifest));
  return putDataFile(toPublish, manifest, toPublish.site.yearDataFile(manifest.year), inLines(data, 4));
};

function buildYearData({ year, page, index }: Manifest, sections: Section[]) {
  const { all, best, favourites, months, ends } = findHighlights(year, sections);
  const sectionOf = ({ place: [category] }: Item) =>
    sections.find(({ number }) => number === category) as Section;
  const brief = (item: Item) => ({
    ...buildCard(year, sectionOf(item), item),
    description: undefined,
    excerpt: undefined,
    body: undefined,
  });
  const positions = new Map(all.map((item, at) => [item, at]));

  /** Liquid sorts by one value only. `order` sorts by date in any year, and `rank` sorts the best rated first. */
  const sortKeys = (item: Item) => {
    const day = hasDate(year, item) ? Number(item.day.replaceAll("-", "")) : year * 1e4;
    const order = day * 1e5 + (positions.get(item) ?? 0);
    return { order, rank: item.rating && (4 * (5 - item.rating) + (item.favourite ? 0 : 1)) * 1e13 + order };
  };
  return {
    year,
    total: all.length,
    average: averageRating(all),
    url: page?.url,
    index_url: index?.url,
    rows: coverRows(bestCovers(sections)).map(({ width, covers }) => ({
      width,
      cards: covers.map(({ item, spare }) => {
        // The opening is about 46rem wide, and a cover takes its share of the row.
        const sizes = `${Math.min(24, Math.round((46 * aspectRatio(item)) / width))}rem`;
        return { ...brief(item), spare, sizes };
      }),
    })),
    best: best?.map(brief),
    favourites: favourites?.map((item) => ({
      ...brief(item),
      quote: shorten(item.description, QUOTE) || undefined,
    })),
    ends: ends?.map(brief),
    months: months?.map(({ items, height, isBusiest }) => ({
      total: items.length,
      height,
      busiest: isBusiest || undefined,
    })),
    sections: sections.map((section) => {
      const { record, heading, items } = section;
      return {
        name: record.name,
        label: record.label,
        heading,
        id: sectionId(year, record),
        spellings: record.spellings,
        total: items.length,
        favourites: items.filter(({ favourite }) => favourite).length,
        average: averageRating(items),
        frame: chooseFrame(items),
        longest_word: longestWord(items),
        cards: items.map((item) => ({ ...buildCard(year, section, item), ...sortKeys(item) })),
      };
    }),
    ...buildIndexes(sections),
  };
}

/** The styles make room for this many letters, so that titles don't break within a word. */
function longestWord(items: Item[]): number {
  const words = items.flatMap(
    ({ title, subtitle }) =>
      `${title} ${subtitle}`.match(/[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d'’.,:!?]+/gu) ?? [],
  );
  return Math.min(
    18,
    words.reduce((most, word) => Math.max(most, word.length), 9),
  );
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

/** Stages a data file for the views, and lists it in the manifest. */
export async function putDataFile(
  { site, stager }: YearToPublish,
  manifest: Manifest,
  path: string,
  json: string,
): Promise<OutputPlan> {
  const text = `${json}\n`;
  const record = { file: posix.relative(site.source, path), checksum: checksum(Buffer.from(text)) };
  return {
    changes: await stager.put(path, text),
    manifest: { ...manifest, files: [...(manifest.files ?? []), record] },
  };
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
