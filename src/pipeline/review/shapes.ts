// Chooses how a section is laid out, unless the author gives a layout.

import { isLong } from "./cards.js";
import { aspectRatio, hasCover } from "./covers.js";
import type { Item } from "./sections.js";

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

/** Cameras take photos from 3:4 to 3:2. A poster is narrower, and a game's cover or a still is wider. */
const CAMERA = { narrowest: 0.72, widest: 1.55 };

/** An entry of a log has a rating, a subtitle or a poster. A diary's has a long text, or photos from a camera. */
function looksLikeDiary(item: Item): boolean {
  const photos = item.body?.filter((part) => "photo" in part).length ?? 0;
  if (photos > 1) return true;
  if (item.rating || item.subtitle) return false;
  const isProse = isLong(item) || !item.title;
  if (!item.cover) return isProse;
  const ratio = aspectRatio(item);
  return ratio > CAMERA.narrowest && (isProse || (ratio > 1.1 && ratio <= CAMERA.widest));
}

/** By how many the entries that pass a test outnumber the others. */
const lead = (items: Item[], isSo: (item: Item) => unknown) => 2 * items.filter(isSo).length - items.length;

const hasNote = ({ description }: Item) => description;

export function chooseShape(items: Item[]): "diary" | "list" | "grid" {
  if (lead(items, looksLikeDiary) > 0) return "diary";
  return lead(items, hasNote) > 0 ? "list" : "grid";
}

/**
 * A list is about twice as tall as a grid. So that one more note doesn't double a section, a list whose notes only just
 * outnumber the rest has smaller covers. This is their width, as a share of the usual one.
 */
export const listScale = (items: Item[]) =>
  items.length > 4 && chooseShape(items) === "list" ? [0.5, 0.75][lead(items, hasNote) - 1] : undefined;

/** A section shows up to `most` entries in full. In a year of over `largeYear`, that falls gradually to `least`. */
const IN_FULL = { most: 40, least: 12, largeYear: 96 };
const [GRID_COLUMNS, SMALLEST_WALL] = [6, 4];

/**
 * How many of a section's entries are shown in full, before a compact wall of the rest. Undefined if all are. Each entry
 * over the limit moves a tenth of them to the wall, so that the section's height never jumps.
 */
export function countInFull(items: Item[], yearTotal: number): number | undefined {
  const { most, least, largeYear } = IN_FULL;
  const limit = Math.max(least, most - Math.max(0, yearTotal - largeYear) / 2);
  const step = chooseShape(items) === "grid" ? GRID_COLUMNS : 1;
  const count = step * Math.round((limit * 0.9 ** (items.length - limit)) / step);
  return items.length - count >= SMALLEST_WALL ? count : undefined;
}

/** The most characters of a line that counts as a caption. */
const CAPTION = 160;

/** Whether a short line stands under one of several photos. Those must then stay in their places in the text. */
export function hasCaptions({ body = [] }: Item): boolean {
  const photos = body.filter((part) => "photo" in part).length;
  return body.some((part, at) => {
    const above = body[at - 1];
    if (!above || !("photo" in above) || !("html" in part) || (photos === 1 && at === 1)) return false;
    const [line = ""] = (part.html ?? "").trim().split(/<br|<\/p>/, 1);
    return line.replace(/<[^>]*>/g, "").length <= CAPTION;
  });
}
