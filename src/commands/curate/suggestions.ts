// Guesses that the converter must not make. The page offers each, and the author decides.

import type { Card } from "../../cards/card.js";
import { isRatingLabel } from "../../cards/rating.js";
import { type Fields, TEXT_FIELDS } from "../../modifiers/schema.js";
import { excerpt } from "../../pipeline/review/excerpt.js";
import type { Suggestion, TypedFields } from "./protocol.js";

type Text = Pick<Card, "title" | "subtitle" | "description">;

type Found = TypedFields & Pick<Suggestion, "from">;

const KINDS = ["rating", "subtitle", "title"] as const;

const NUMBER = String.raw`\d{1,3}(?:[.,]\d\d?)?`;
/** A score that is no part of a date, and no count of episodes or pages. */
const SCORE = new RegExp(
  String.raw`(?<!(?:episode|ep\.?|part|page|chapter|day|season|vol\.?|book|disc|act) )(?<![\w/.,:-])(${NUMBER})(?: ?(?:/|out of) ?(5|10|20|100)(?: stars)?| stars?)(?![\w/%]|[.,]\d)`,
  "iu",
);
const STARS = /((?:[★⭐]\ufe0f?)+)(½?)([☆✩]*)/u;
const LABELLED = new RegExp(`^(.{1,30}?) ?[:：] ?(${NUMBER})$`, "mu");
/** What stands around a score that ends a line by itself, as in "A beach read. 3/5" and "Sapiens (4/5)". */
const BEFORE_SCORE = /(?:(?<=^|[.!?…])|[ ,]*[([:|·–—-]) *$/u;
const AFTER_SCORE = /^[)\].!]* *$/;

/** The first score in a line, as a rating, and the line without it where that leaves whole sentences. */
function findScore(
  line: string,
  isHeading: boolean,
): { rating: number; from: string; rest: string } | undefined {
  const [score, stars, labelled] = [SCORE.exec(line), STARS.exec(line), LABELLED.exec(line)];
  const toNumber = (typed = "") => Number(typed.replace(",", "."));
  const count = (signs = "") => signs.replaceAll("\ufe0f", "").length;
  let [found, value, outOf] = [score ?? stars, toNumber(score?.[1]), Number(score?.[2] ?? 5)];
  if (!score && stars) {
    value = count(stars[1]) + count(stars[2]) / 2;
    outOf = stars[3] ? Math.ceil(value) + count(stars[3]) : 5;
  } else if (!score && isRatingLabel(labelled?.[1] ?? "")) {
    [found, value] = [labelled, toNumber(labelled?.[2])];
    outOf = value > 5 ? 10 : 5;
  }
  if (!found || value === 0 || value > outOf) return undefined;

  const [before, after] = [line.slice(0, found.index), line.slice(found.index + found[0].length)];
  const words = before.replace(BEFORE_SCORE, "").trim();
  const standsAlone =
    AFTER_SCORE.test(after) && (isHeading || BEFORE_SCORE.test(before) || isRatingLabel(words));
  const rest = standsAlone
    ? words.replace(/(?<=^|[.!?] )[^.!?]*$/, (end) => (isRatingLabel(end) ? "" : end))
    : line;
  return {
    rating: Math.max(0.5, Math.round((10 * value) / outOf) / 2),
    from: `${value} out of ${outOf}`,
    rest: rest.trim(),
  };
}

/** The text without one of its lines, or with that line changed. */
const withLine = (lines: string[], at: number, line: string) =>
  lines
    .toSpliced(at, 1, ...(line ? [line] : []))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();

function suggestRating(text: Text): Found | undefined {
  for (const field of ["title", "subtitle", "description"] as const) {
    const lines = text[field].split("\n");
    // A verdict usually comes last.
    for (const [at, line] of [...lines.entries()].reverse()) {
      const found = findScore(line.slice(-2000), field !== "description");
      if (!found) continue;
      const keepsText =
        found.rest === line.slice(-2000).trim() || line.length > 2000 || (field === "title" && !found.rest);
      return {
        rating: found.rating,
        from: found.from,
        ...(!keepsText && { [field]: withLine(lines, at, found.rest) }),
      };
    }
  }
  return undefined;
}

const WORD = String.raw`\p{Lu}[\p{L}\p{M}'’.-]*`;
const NAME = `${WORD}(?:,? (?:(?:and|&|de|del|della|di|du|la|le|van|von|der|den|bin|al) ){0,2}${WORD}){0,6}`;
/** "Stand by Me" and "North by Northwest" name nobody. */
const NO_NAME =
  /^(?:me|you|us|night|day|\w*(?:north|south|east|west)\w*|chance|design|numbers?|fire|step|side|your name)$/i;
const IN_TITLE = new RegExp(
  String.raw`^(.+?),? (?:by|[—–-]|dir\.|directed by) (${NAME})( [(\[]?[\d★⭐].*)?$`,
  "u",
);
const AS_LINE = new RegExp(
  String.raw`^(?:• )?(?:(?:[Ww]ritten by|[Dd]irected by|[Bb]y|[Dd]ir\.) (${NAME})|(?:[Aa]uthor|[Dd]irector|[Aa]rtist)s?: *(.{2,80}))$`,
  "u",
);

function suggestSubtitle({ title, description }: Text): TypedFields | undefined {
  const [, words, name = "", score = ""] = IN_TITLE.exec(title.slice(0, 300)) ?? [];
  if (words && !NO_NAME.test(name)) return { title: words + score, subtitle: name };
  const lines = description.split("\n");
  for (const [at, line] of lines.slice(0, 12).entries()) {
    const [, named, labelled] = AS_LINE.exec(line.slice(0, 200)) ?? [];
    const subtitle = named?.replace(/(?<=\p{Ll}{3})\.$/u, "") ?? labelled;
    if (subtitle && !NO_NAME.test(subtitle)) return { subtitle, description: withLine(lines, at, "") };
  }
  return undefined;
}

const TITLE_LENGTH = 48;

function suggestTitle({ description }: Text): TypedFields | undefined {
  const [sentence = ""] = description.trim().split(/(?<=\p{Ll}{2})\.\s|(?<=[!?。])|\n/u, 1);
  const title = excerpt(sentence.replace(/^• |(?<!\.)\.$/g, ""), TITLE_LENGTH);
  return /\p{L}/u.test(title) && !/^https?:/.test(title) ? { title } : undefined;
}

export function suggestionsFor(card: Text & Pick<Card, "rating" | "body">): Suggestion[] {
  // New text is plain, so a whole entry with formatting or links keeps its own.
  const isFormatted = card.body?.some(
    (part) => "link" in part || ("html" in part && /<(?!\/?(p|br)>)/.test(part.html)),
  );
  const all: Record<Suggestion["kind"], Found | false | undefined> = {
    rating: card.rating === null && suggestRating(card),
    subtitle: !card.subtitle && suggestSubtitle(card),
    title: !card.title && suggestTitle(card),
  };
  return KINDS.flatMap((kind) => {
    const { description, from, ...fields } = all[kind] || {};
    const keepsText = isFormatted || description === undefined;
    return all[kind] ? { kind, from, fields: keepsText ? fields : { ...fields, description } } : [];
  });
}

/** What accepting these kinds of suggestion, one after the other, would set. */
export function acceptedFields(card: Card, kinds: Suggestion["kind"][]): TypedFields {
  const fields: TypedFields = {};
  for (const kind of kinds) {
    const { title = card.title, subtitle = card.subtitle, description = card.description } = fields;
    const offers = suggestionsFor({ ...card, title, subtitle, description });
    Object.assign(fields, offers.find((one) => one.kind === kind)?.fields);
  }
  return fields;
}

/** The kinds of suggestion that may have led to these fields. */
export const kindsIn = (fields: TypedFields | Fields = {}) => KINDS.filter((kind) => fields[kind]);

/** Whether suggestions alone have made this text, so that nothing in it was typed by the author. */
export function isOnlySuggested(original: Card, set: Fields): boolean {
  const kinds = kindsIn(set);
  const tries = [kinds, kinds.toReversed(), kinds.filter((kind) => kind !== "rating")];
  return tries.some((some) => {
    const fields = acceptedFields(original, some);
    return TEXT_FIELDS.every((field) => fields[field] === set[field]);
  });
}
