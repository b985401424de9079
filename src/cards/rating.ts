const LABEL = /^\p{L}[\p{L}\p{M}-]*\s?[:：]\s*/u;
const SCORE = /^(\d\d?(?:[.,]\d\d?|½)?) ?\/ ?(5|10)$/;
const STARS = /^([★⭐]*)(½?)☆*$/;
// An emoji's variation selector may follow each star.
const SPACING = /\s|\ufe0f/g;

const inHalves = (value: number) =>
  value >= 0.5 && value <= 5 && Number.isInteger(value * 2) ? value : null;

/** The rating of a text that is only stars, as in "★★★½☆". */
export function parseStars(text: string): number | null {
  const [all = "", full = "", half = ""] = STARS.exec(text.replace(SPACING, "")) ?? [];
  return all.length <= 5 ? inHalves(full.length + half.length / 2) : null;
}

/** Reads a line that holds only a rating. A score that half stars can't show, such as 8.5/10, stays text. */
export function parseRating(line: string): number | null {
  const bare = line.replace(LABEL, "");
  const [, score, outOf] = SCORE.exec(bare) ?? [];
  if (!score) return parseStars(bare);
  return inHalves((Number(score.replace(",", ".").replace("½", ".5")) * 5) / Number(outOf));
}

/** Splits "Dune – ★★★★" into its words and its rating. In "★ Dune ★" the stars are only decoration. */
export function splitStars(heading: string): { words: string; rating: number } | undefined {
  const at = heading.search(/[★⭐]/);
  const isInBrackets = heading[at - 1] === "(" && heading.endsWith(")");
  const rating = at < 0 ? null : parseStars(heading.slice(at, isInBrackets ? -1 : undefined));
  if (rating === null) return undefined;
  const words = heading.slice(0, isInBrackets ? at - 1 : at).trimEnd();
  return { words: words.replace(/[-–—:：,·|]$/, "").trimEnd(), rating };
}
