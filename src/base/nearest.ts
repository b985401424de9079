import { distance } from "fastest-levenshtein";
import { foldText } from "./words.js";

/** The candidate that takes the fewest edits, if it takes no more than `within`. */
export function nearest(word: string, candidates: Iterable<string>, within = Infinity): string | undefined {
  const head = (text: string) => foldText(text.slice(0, 200));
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
const splitWords = (title: string): string[] =>
  foldText(title.slice(0, 200))
    .normalize("NFD")
    .replace(/\p{M}|'/gu, "")
    .match(WORD) ?? [];

/** Finds the title that `wanted` misspells, shortens or extends, if there is one. */
export function nearestTitle(wanted: string, titles: Iterable<string>): string | undefined {
  const words = splitWords(wanted);
  let best: string | undefined;
  let least = Infinity;
  for (const title of titles) {
    const cost = matchCost(words, splitWords(title));
    if (cost < least) [best, least] = [title, cost];
  }
  return best;
}

/** Up to 1 for a misspelling, above 1 if one title resembles a part of the other, and otherwise Infinity. */
function matchCost(wanted: string[], title: string[]): number {
  const [short, long] = wanted.length <= title.length ? [wanted, title] : [title, wanted];
  const [part, whole] = [short.join(""), long.join("")];
  if (!part) return Infinity;
  const edits = distance(part, whole);
  // Two swapped letters are two edits.
  const isSwap = edits === 2 && [...part].sort().join() === [...whole].sort().join();
  const share = edits / Math.max(part.length, whole.length);
  if (isSwap || share <= 1 / 3) return share;

  // A very short word such as "It" occurs in too many titles.
  if (Buffer.byteLength(part) < 4) return Infinity;
  const stretches = long.slice(short.length - 1).map((_, at) => long.slice(at, at + short.length).join(""));
  const least = Math.min(...stretches.map((stretch) => distance(part, stretch)));
  // If two titles contain the words, the shorter title wins.
  return least <= part.length / 5 ? least + 2 - part.length / whole.length : Infinity;
}
