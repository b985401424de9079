// Finds a score in running text, for the habit `ratings`. `rating.ts` reads the lines that hold nothing but a rating.

import { isRatingLabel, westernDigits } from "./rating.js";

export interface Score {
  rating: number;
  /** The line without the score. */
  rest: string;
}

const NUMBER = String.raw`\d{1,3}(?:[.,]\d\d?)?`;
const COUNTED = String.raw`episode|ep\.?|part|page|chapter|day|season|vol\.?|book|disc|act`;
/** Stars, or a score that is no part of a longer date and no count of episodes or pages. */
const SCORE = new RegExp(
  String.raw`(?<stars>(?:[★⭐]\ufe0f?)+)(?<half>½?)(?<empty>[☆✩]*)` +
    String.raw`|(?<!\b(?:${COUNTED}) )(?<![\w/,-]|\d[.:])(?<value>${NUMBER})` +
    String.raw`(?: ?(?:[/／]|out of) ?(?<outOf>5|10|20|100)(?: stars)?| stars| star(?! ?\p{L}))(?![\w/%]|[.,]\d)`,
  "giu",
);
const BARE_NUMBER = new RegExp(`(?<=[:：·] ?)(?<value>${NUMBER})(?=[.!]? *$)`, "gu");

const BULLET = /^(?:[•☑☐]|\d+\.) /;
/** The words that follow the last sentence's end, if any. */
const LAST_CLAUSE = /(?<=^|[.!?…。！？]["'’”)]? ?)[^.!?…。！？]*$/u;

/** Longer lines are only read at their end. */
const LONGEST_LINE = 2000;

function toRating({ groups = {} }: RegExpExecArray, isBare = false): number | undefined {
  const { stars, half = "", empty = "", value = "", outOf } = groups;
  const score = stars
    ? stars.replaceAll("\ufe0f", "").length + half.length / 2
    : Number(value.replace(",", "."));
  const most = empty ? Math.ceil(score) + empty.length : Number(outOf ?? (isBare && score > 5 ? 10 : 5));
  return score > 0 && score <= most ? Math.max(0.5, Math.round((10 * score) / most) / 2) : undefined;
}

/** The score that ends a line, and stands after its start, a sentence's end, a bracket or a label that means "rating". */
export function finalScore(whole: string): Score | undefined {
  if (!/[\p{Nd}★⭐]/u.test(whole.slice(-30))) return undefined;
  const line = whole.slice(-LONGEST_LINE);
  const digits = westernDigits(line);
  const score = [...digits.matchAll(SCORE)].at(-1);
  const endsLine = (one: RegExpExecArray) => /^[)\]）.!]* *$/.test(line.slice(one.index + one[0].length));
  const found = score && endsLine(score) ? score : [...digits.matchAll(BARE_NUMBER)].at(-1);
  const rating = found && toRating(found, found !== score);
  if (!found || !rating) return undefined;

  const before = line.slice(0, found.index).replace(BULLET, "").trimEnd();
  const opening = before.search(/[([（][^([（)\]）]*$/);
  const clause = opening >= 0 ? before.slice(opening + 1) : (LAST_CLAUSE.exec(before)?.[0] ?? "");
  const isBracketed = /[)\]）]$/.test(clause);
  if (!isRatingLabel(clause) && (found !== score || (clause.trim() && !isBracketed))) return undefined;
  const kept =
    opening >= 0
      ? before.slice(0, opening)
      : before.slice(0, before.length - (isBracketed ? 0 : clause.length));
  const start = whole.slice(0, -LONGEST_LINE) + (BULLET.exec(line)?.[0] ?? "");
  return { rating, rest: kept.trim() ? start + kept.replace(/[ ,]+$/, "") : "" };
}

/** After these words or another label, 4/10 is a date. Before "of", it is a fraction. */
const BEFORE_DATE =
  /(?:\b(?:on|from|since|until|till|by|to|due|started|finished|read|seen|watched)|\p{L} ?[:：]) *$/iu;

/** The scores inside a line's sentences, as in "I would give it 4/5". */
export function innerScores(whole: string): number[] {
  const line = westernDigits(whole.slice(-LONGEST_LINE));
  return [...line.matchAll(SCORE)].flatMap((found) => {
    const [before, after] = [line.slice(0, found.index), line.slice(found.index + found[0].length)];
    const isNoScore =
      /^\d+\/\d+$/.test(found[0]) && (BEFORE_DATE.test(before) || /^ of\b/.test(after) || !(before + after));
    return (!isNoScore && toRating(found)) || [];
  });
}
