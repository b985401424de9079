import { foldText } from "../../base/words.js";
import type { PhotoRecord } from "../../site/manifest-schema.js";
import { byMerit, type Item } from "./sections.js";

export type Covered = Item & { cover: PhotoRecord };

export const hasCover = (item: Item): item is Covered => item.cover !== undefined;

/** A drawn cover has the shape of a book's. */
export const aspectRatio = ({ cover }: Item) => (cover ? cover.width / cover.height : 2 / 3);

const isSliver = (item: Covered) => aspectRatio(item) < 0.4 || aspectRatio(item) > 2.5;

/** Leaves out repeated pictures, and thin strips unless there is nothing else. */
export function usableCovers(items: Covered[]): Covered[] {
  const byFile = new Map<string, Covered>();
  for (const item of items) if (!byFile.has(item.cover.file)) byFile.set(item.cover.file, item);
  const all = [...byFile.values()];
  return all.every(isSliver) ? all : all.filter((item) => !isSliver(item));
}

/** Enough for the opening's two rows, even if every cover is narrow. */
const MOST_COVERS = 24;

/** The best of these entries' photos, best first. */
export const bestPhotos = (items: Item[]) => bestOf(usableCovers(items.filter(hasCover).sort(byMerit)));

/** The same. If those don't fill a row and some entries need a drawn cover, the other photos follow, and then those. */
export function bestCovers(items: Item[]): Item[] {
  const photos = bestPhotos(items);
  const titledFirst = (a: Item, b: Item) => Number(!a.title) - Number(!b.title);
  const drawn = bestOf(items.filter((item) => !item.cover).sort(titledFirst));
  if (drawn.length === 0 || fillRow(photos, ONLY).width >= ONLY.wide) return photos;
  return [...new Set([...photos, ...usableCovers(items.filter(hasCover)), ...drawn])];
}

/**
 * Best first, and one of each series. Favourites and high ratings come first, but each entry that is taken counts
 * against the rest of its section and of its month. Of two equal entries, the earlier in the list wins.
 */
export function bestOf<T extends Item>(items: T[]): T[] {
  const seriesOf = seriesNamer(items.map(({ title }) => title));
  let left = items.map((item) => ({
    item,
    series: seriesOf(item.title) || item.id,
    score: (item.favourite ? 5 : 0) + (item.rating ?? 3),
  }));
  const taken: T[] = [];
  while (left.length > 0 && taken.length < MOST_COVERS) {
    const best = left.reduce((one, other) => (other.score > one.score ? other : one));
    taken.push(best.item);
    left = left.filter(({ series }) => series !== best.series);
    for (const other of left) {
      if (other.item.place[0] === best.item.place[0]) other.score -= 0.375;
      if (other.item.day.slice(0, 7) === best.item.day.slice(0, 7)) other.score -= 0.25;
    }
  }
  return taken;
}

const PART_WORD =
  "seasons?|series|parts?|vol|volume|book|episodes?|ep|chapter|staffel|teil|band|saison|tome|temporada|stagione|сезон";
const NUMBER = "\\d+|[ivx]+|one|two|three|four|five|six|seven|eight|nine|ten";
const NAMED_PART = new RegExp(
  `[\\s,.-]+(?:(?:${PART_WORD})\\.?\\s*(?:${NUMBER})\\b|s\\d+(?:e\\d+)?\\b|#\\d|\\d+(?:st|nd|rd|th|\\.)\\s+(?:${PART_WORD})).*|\\s*(?:シーズン|시즌|第)\\s*[\\d一二三四五六七八九十].*`,
);
const SUBTITLE = /(?:: | [-–—] |\s*[([]).*/;
const SEQUEL = /\s+(?:\d{1,2}|[ivx]{1,4})$/;
/** More titles than this that differ only by a number are the days of a journey or the like, not sequels. */
const MOST_SEQUELS = 5;

/** Gives a title's series: the title without its season, volume, subtitle or sequel's number. */
function seriesNamer(titles: string[]): (title: string) => string {
  const stem = (title: string) =>
    foldText(title.slice(0, 200)).replace(/\s+/g, " ").replace(SUBTITLE, "").replace(NAMED_PART, "");
  const counts = new Map<string, number>();
  for (const name of new Set(titles.map(stem))) {
    const series = name.replace(SEQUEL, "");
    counts.set(series, (counts.get(series) ?? 0) + 1);
  }
  return (title) => {
    const series = stem(title).replace(SEQUEL, "");
    return (counts.get(series) ?? 0) > MOST_SEQUELS ? stem(title) : series;
  };
}

/** Covers side by side at the same height. `width` is in multiples of that height. */
export interface Row {
  width: number;
  /** The `spare` covers are not shown on a phone. */
  covers: { item: Item; spare?: true }[];
}

/** The widths at which a row is full, on a large screen and on a phone. */
const TOP = { wide: 3.2, narrow: 1.9 };
const SHORT_TOP = { wide: 2.6, narrow: 1.9 };
const BOTTOM = { wide: 5.6, narrow: 3.2 };
const SHORT_BOTTOM = { wide: 3.9, narrow: 2.6 };
const ONLY = { wide: 4.6, narrow: 1.9 };

/** A row of large covers over one of small ones, or a single row where there are too few for both. */
export function coverRows(covers: Item[]): Row[] {
  for (const full of [TOP, SHORT_TOP]) {
    const top = fillRow(covers, full);
    const bottom = fillRow(covers.slice(top.covers.length), BOTTOM);
    if (bottom.width > top.width) return [top, bottom];
  }
  return covers.length > 0 ? [fillRow(covers, ONLY)] : [];
}

/** The rows above "Best of the year". They are shorter, and a year with fewer than the most covers has only one. */
export function shortRows(covers: Item[]): Row[] {
  const top = fillRow(covers, TOP);
  if (covers.length < MOST_COVERS) return covers.length > 0 ? [top] : [];
  return [top, fillRow(covers.slice(top.covers.length), SHORT_BOTTOM)];
}

function fillRow(covers: Item[], full: typeof TOP): Row {
  const row: Row = { width: 0, covers: [] };
  for (const item of covers) {
    if (row.width >= full.wide) break;
    row.covers.push({ item, ...(row.width >= full.narrow && { spare: true }) });
    row.width += aspectRatio(item);
  }
  return { ...row, width: Math.round(row.width * 100) / 100 };
}
