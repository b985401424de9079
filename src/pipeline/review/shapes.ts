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

/** An entry of a log has a rating, a subtitle or a poster. A diary's has a long text, or photos from a camera. */
function looksLikeDiary(item: Item): boolean {
  const photos = item.body?.filter((part) => "photo" in part).length ?? 0;
  if (photos > 1) return true;
  if (item.rating || item.subtitle) return false;
  if (!item.cover) return isLong(item) || !item.title;
  const ratio = aspectRatio(item);
  return ratio > 0.72 && (ratio > 1.1 || isLong(item) || !item.title);
}

/** The most entries for which a year is small, or a section in full size. A large year has less room for each section. */
const MOST = { inSmallYear: 12, inSection: 40, inYear: 120, inSectionOfLargeYear: 12 };

export function chooseShape(items: Item[], yearTotal: number): "diary" | "list" | "grid" {
  const areMost = (isSo: (item: Item) => unknown) => items.filter(isSo).length > items.length / 2;
  if (areMost(looksLikeDiary)) return "diary";
  // All sections of a small year look alike, and the notes of a list stand beside their covers.
  return yearTotal <= MOST.inSmallYear || areMost(({ description }) => description) ? "list" : "grid";
}

export const isCompact = (items: Item[], yearTotal: number) =>
  items.length > (yearTotal > MOST.inYear ? MOST.inSectionOfLargeYear : MOST.inSection);
