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
