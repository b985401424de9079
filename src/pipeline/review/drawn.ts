// The cover of an entry that has no photo. The views draw it with CSS, and the share image from the same values.

import { digest } from "../../base/digest.js";
import type { DrawnCover } from "../../photos/drawn-cover.js";
import { firstWords } from "./cards.js";
import type { Item } from "./sections.js";

/** The ground, the shapes and the letters. The letters have a contrast of at least 7 to 1 on their ground. */
export const PALETTES = [
  ["#1d3557", "#e9825b", "#fdf3e3"],
  ["#14463f", "#e3b23c", "#f4f6e6"],
  ["#6b1d2f", "#f08a6c", "#fdeee4"],
  ["#3a2a66", "#c58be0", "#f8eefc"],
  ["#0f4c66", "#5cc8c0", "#eefaf8"],
  ["#822b12", "#f2b04a", "#fff6e5"],
  ["#2f4a1e", "#a7c957", "#f7f9e8"],
  ["#2b2d42", "#ef6f7b", "#f4f1f6"],
  ["#f3cf5b", "#d1552f", "#2a2016"],
  ["#f4bfae", "#9e2f4c", "#38151f"],
  ["#b5dcd6", "#1f6f78", "#10292d"],
  ["#eee1c6", "#c8553d", "#2b2620"],
  ["#c3cdf2", "#4353a8", "#1a1f45"],
] as const;

/** The same title always gives the same cover. */
export function drawnCover(item: Item): DrawnCover {
  const title = item.title || firstWords(item) || item.day;
  const [colours = 0, place = 0, shape = 0] = Buffer.from(digest(title), "hex");
  const [ground, tint, ink] = PALETTES[colours % PALETTES.length] ?? PALETTES[0];
  return {
    title,
    subtitle: item.subtitle,
    ground,
    tint,
    ink,
    left: 15 + (place % 71),
    rounding: shape % 2 ? 50 : 6,
    // Long words and long titles both need smaller letters.
    letters: Math.min(16, Math.max(longestWord([title], 7), Math.round(1.9 * Math.sqrt(title.length)))),
  };
}

/** The values that review.css draws it from. None of them is the author's text. */
export function drawnStyle(item: Item): string {
  const { ground, tint, ink, left, rounding, letters } = drawnCover(item);
  return `--_ground:${ground};--_tint:${tint};--_ink:${ink};--_left:${left}%;--_round:${rounding}%;--_letters:${letters}`;
}

/** The styles make room for this many letters, so that titles don't break within a word. */
export function longestWord(texts: string[], least: number): number {
  const words = texts.flatMap(
    (text) => text.match(/[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d'’.,:!?]+/gu) ?? [],
  );
  return words.reduce((most, word) => Math.min(18, Math.max(most, word.length)), least);
}
