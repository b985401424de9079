import type { PhotoRecord } from "../../site/manifest-schema.js";
import { byMerit, type Item, type ItemIndex, type Section } from "./sections.js";

export type Covered = Item & { cover: PhotoRecord };

export const hasCover = (item: Item): item is Covered => item.cover !== undefined;

const aspectRatio = ({ cover }: Covered) => cover.width / cover.height;

const isSliver = (item: Covered) => aspectRatio(item) < 0.4 || aspectRatio(item) > 2.5;

/** The year's covers, each once, best first. Among equals the sections take turns. */
export function bestCovers(sections: Section[]): Covered[] {
  const turns = sections.flatMap(({ items }) =>
    items
      .filter(hasCover)
      .sort(byMerit)
      .map((item, turn) => ({ item, turn })),
  );
  turns.sort((a, b) => byMerit(a.item, b.item) || a.turn - b.turn);
  const byFile = new Map<string, Covered>();
  for (const { item } of turns) if (!byFile.has(item.cover.file)) byFile.set(item.cover.file, item);
  const all = [...byFile.values()];
  return all.every(isSliver) ? all : all.filter((item) => !isSliver(item));
}

/** Covers side by side at the same height. `width` is in multiples of that height. */
export interface Row {
  width: number;
  /** The `spare` covers are not shown on a phone. */
  covers: { place: ItemIndex; spare?: true }[];
}

/** The widths at which a row is full, on a large screen and on a phone. */
const TOP = { wide: 3.2, narrow: 1.9 };
const SHORT_TOP = { wide: 2.6, narrow: 1.9 };
const BOTTOM = { wide: 5.6, narrow: 3.2 };
const ONLY = { wide: 4.6, narrow: 1.9 };

/** A row of large covers over one of small ones, or a single row where there are too few for both. */
export function coverRows(covers: Covered[]): Row[] {
  for (const full of [TOP, SHORT_TOP]) {
    const top = fillRow(covers, full);
    const bottom = fillRow(covers.slice(top.covers.length), BOTTOM);
    if (bottom.width > top.width) return [top, bottom];
  }
  return covers.length > 0 ? [fillRow(covers, ONLY)] : [];
}

function fillRow(covers: Covered[], full: typeof TOP): Row {
  const row: Row = { width: 0, covers: [] };
  for (const item of covers) {
    if (row.width >= full.wide) break;
    row.covers.push({ place: item.place, ...(row.width >= full.narrow && { spare: true }) });
    row.width += aspectRatio(item);
  }
  return { ...row, width: Math.round(row.width * 100) / 100 };
}

/** The frame that suits most of a section's covers. */
export function chooseFrame(items: Item[]): "posters" | "squares" | "landscapes" | "plain" {
  const shapes = items
    .filter(hasCover)
    .map(aspectRatio)
    .sort((a, b) => a - b);
  const middle = shapes[(shapes.length - 1) >> 1];
  if (middle === undefined) return "plain";
  if (middle < 0.9) return "posters";
  return middle > 1.1 ? "landscapes" : "squares";
}
