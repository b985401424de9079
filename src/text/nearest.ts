import { distance } from "fastest-levenshtein";
import { fold } from "./words.js";

/** The candidate that takes the fewest edits, if it takes no more than `within`. */
export function nearest(word: string, candidates: Iterable<string>, within = Infinity): string | undefined {
  const head = (text: string) => fold(text.slice(0, 200));
  let best: string | undefined;
  let least = within + 1;
  for (const candidate of candidates) {
    const edits = distance(head(word), head(candidate));
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** The hint for a key that is not one of `known`. */
export function suggestKey(key: string, known: string[]): string {
  const guess = nearest(key, known, Math.max(2, Math.ceil(key.length / 3)));
  return guess ? `Did you mean "${guess}"?` : `The keys here are ${known.join(", ")}.`;
}

// Chinese and Japanese have no spaces, so each of their characters counts as a word.
const WORD = /[\u3040-\u9fff]|(?:(?![\u3040-\u9fff])[\p{L}\p{N}])+/gu;
const wordsOf = (title: string): string[] =>
  fold(title.slice(0, 200))
    .normalize("NFD")
    .replace(/\p{M}|'/gu, "")
    .match(WORD) ?? [];

/** The title that `wanted` is a misspelling of, a part of, or an extension of; if there is one. */
export function nearestTitle(wanted: string, titles: Iterable<string>): string | undefined {
  const words = wordsOf(wanted);
  let best: string | undefined;
  let least = Infinity;
  for (const title of titles) {
    const cost = costOf(words, wordsOf(title));
    if (cost < least) [best, least] = [title, cost];
  }
  return best;
}

/** Up to 1 for a misspelling, more where one is only like a stretch of the other, and else Infinity. */
function costOf(wanted: string[], title: string[]): number {
  const [short, long] = wanted.length <= title.length ? [wanted, title] : [title, wanted];
  const [part, whole] = [short.join(""), long.join("")];
  if (!part) return Infinity;
  const edits = distance(part, whole);
  // Two swapped letters are two edits.
  const isSwap = edits === 2 && [...part].sort().join() === [...whole].sort().join();
  const share = edits / Math.max(part.length, whole.length);
  if (isSwap || share <= 1 / 3) return share;

  // "It" is a word of too many titles.
  if (Buffer.byteLength(part) < 4) return Infinity;
  const stretches = long.slice(short.length - 1).map((_, at) => long.slice(at, at + short.length).join(""));
  const least = Math.min(...stretches.map((stretch) => distance(part, stretch)));
  // Of two titles that hold it, the one with less besides is nearer.
  return least <= part.length / 5 ? least + 2 - part.length / whole.length : Infinity;
}
