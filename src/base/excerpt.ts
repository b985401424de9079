const SPACE = /\s/;
// These scripts put no space between words, and a line may break after any of their letters.
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}、。！？]/u;
// These put none either, but their words must stay whole. Finding those takes a dictionary.
const NEEDS_DICTIONARY = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const ATTACHED = /[\p{M}\p{Emoji_Modifier}\u200d]/u;
const DANGLING = /[\s,;:.([{•–—、，。-]/;

/** How many characters of a text an excerpt takes: at most `most`, up to the end of a word. */
export function excerptLength(text: string, most: number): number {
  const characters = [...text.slice(0, 2 * most + 2)];
  if (characters.length <= most) return characters.length;
  const is = (kind: RegExp, at: number) => kind.test(characters[at] ?? "");
  const lastEnd = (isEnd: (at: number) => boolean) => {
    let at = most;
    while (at > 0 && !isEnd(at)) at--;
    return at;
  };
  const startsWord = (at: number) => {
    const index = characters.slice(0, at).join("").length;
    const words = new Intl.Segmenter("th", { granularity: "word" }).segment(characters.join(""));
    return words.containing(index)?.index === index;
  };
  const endsWord = (at: number) =>
    is(SPACE, at) ||
    (is(DANGLING, at) && is(SPACE, at + 1)) ||
    is(UNSPACED, at - 1) ||
    (is(NEEDS_DICTIONARY, at - 1) && startsWord(at));
  const isWhole = (at: number) => !is(ATTACHED, at) && characters[at - 1] !== "\u200d";
  // A very long word, such as an address, has to be cut in the middle.
  return lastEnd((at) => endsWord(at) && isWhole(at) && !is(DANGLING, at - 1)) || lastEnd(isWhole) || most;
}

/** A text on one line, and of at most `most` characters. */
export function excerpt(text: string, most: number): string {
  const line = text
    .slice(0, 20 * most)
    .replace(/\s+/g, " ")
    .trim();
  const characters = [...line];
  if (characters.length <= most) return line;
  return `${characters.slice(0, excerptLength(line, most - 1)).join("")}…`;
}
