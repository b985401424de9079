// Reads what an author writes in the same way in every entry of a category. Habits run after the rules, on the text
// that those leave. `curate` offers each habit that is off as a suggestion.

import { excerpt } from "../base/excerpt.js";
import { foldText } from "../base/words.js";
import { withShortenedLine } from "./body-lines.js";
import type { Card } from "./card.js";
import type { Habit, Habits } from "./habit-names.js";
import type { Detail } from "./published-fields.js";
import { finalScore, innerScores } from "./scores.js";

/** A card after one habit, and the line that the habit has read. */
export interface Reading {
  card: Card;
  line: string;
}

/** `isOwn` says that a rule has turned the habit on for this entry. No reader replaces a value that is there. */
export const READERS: Record<Habit, (card: Card, isOwn: boolean) => Reading | undefined> = {
  ratings: (card, isOwn) =>
    card.rating === null ? (readFinalScore(card) ?? (isOwn ? readOnlyScore(card) : undefined)) : undefined,
  subtitles: (card) => (card.subtitle ? undefined : readSubtitle(card)),
  titles: (card) => (card.title ? undefined : readTitle(card)),
};

/** A committed card shows the habits that it was made with. A change to them waits for its export. */
export function withHabits(start: Card, habits: Habits): Card {
  if (start.committed) return start;
  const read = (card: Card, habit: Habit) =>
    ((start.habits?.[habit] ?? habits[habit]) &&
      READERS[habit](card, start.habits?.[habit] === true)?.card) ||
    card;
  // The title comes last, so that it isn't made of a score or a detail.
  return read(withDetails(read(read(start, "ratings"), "subtitles"), habits.details ?? []), "titles");
}

/** The card with some lines of its description shortened, or deleted for "". Lines are given by their index. */
function withLines(card: Card, changes: Map<number, string>): Card {
  const lines = card.description.split("\n");
  const description = lines
    .flatMap((line, at) => (changes.has(at) ? changes.get(at) || [] : line))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  let { body } = card;
  for (const [at, rest] of changes) body &&= withShortenedLine(body, lines[at] ?? "", rest);
  return { ...card, description, body };
}

function readFinalScore(card: Card): Reading | undefined {
  const inHeading = (field: "title" | "subtitle") => {
    const score = finalScore(card[field]);
    // A title such as "9/10" may be a date.
    if (!score || (field === "title" && !score.rest)) return undefined;
    return { card: { ...card, [field]: score.rest, rating: score.rating }, line: card[field] };
  };
  const inText = () => {
    for (const [at, line] of [...card.description.split("\n").entries()].reverse()) {
      const score = finalScore(line);
      if (score)
        return { card: { ...withLines(card, new Map([[at, score.rest]])), rating: score.rating }, line };
    }
    return undefined;
  };
  const inHeadings = () => inHeading("title") ?? inHeading("subtitle");
  // A merged card's title is its first part's, and the last score counts.
  return card.sources.length > 1 ? (inText() ?? inHeadings()) : (inHeadings() ?? inText());
}

function readOnlyScore(card: Card): Reading | undefined {
  const lines = [card.title, card.subtitle, ...card.description.split("\n")];
  const [only, another] = lines.flatMap((line) => innerScores(line).map((rating) => ({ rating, line })));
  return only && !another ? { card: { ...card, rating: only.rating }, line: only.line } : undefined;
}

const WORD = String.raw`\p{Lu}[\p{L}\p{M}'’.-]*`;
const NAME = `${WORD}(?:,? (?:(?:and|&|de|del|della|di|du|la|le|van|von|der|den|bin|al) ){0,2}${WORD}){0,6}`;
/** "Stand by Me" and "North by Northwest" name nobody. */
const NO_NAME =
  /^(?:me|you|us|night|day|(?:north|south){0,2}(?:east|west)?|chance|design|numbers?|fire|step|side|your name)\.?$/i;
const IN_TITLE = new RegExp(
  String.raw`^(.+?),? (?:by|[—–-]|dir\.|directed by) (${NAME})( [(\[]?[\d★⭐].*)?$`,
  "u",
);
const AS_LINE = new RegExp(
  String.raw`^(?:• )?(?:(?:[Ww]ritten by|[Dd]irected by|[Bb]y|[Dd]ir\.) (${NAME})|(?:[Aa]uthor|[Dd]irector|[Aa]rtist)s?: *(.{2,80}))$`,
  "u",
);

/** The full stop of an initial, or of "Jr.", is a part of the name. */
const withoutFullStop = (name: string) => name.replace(/(?<!(?:^|[ .])(?:\p{Lu}|[JS]r))\.$/u, "");

function readSubtitle(card: Card): Reading | undefined {
  const [, words, name = "", score = ""] = (card.title.length <= 300 && IN_TITLE.exec(card.title)) || [];
  if (words && !NO_NAME.test(name))
    return { card: { ...card, title: words + score, subtitle: withoutFullStop(name) }, line: card.title };
  for (const [at, line] of card.description.split("\n", 12).entries()) {
    const [, named, labelled] = (line.length <= 200 && AS_LINE.exec(line)) || [];
    const subtitle = withoutFullStop(named ?? labelled ?? "");
    if (!NO_NAME.test(subtitle)) return { card: { ...withLines(card, new Map([[at, ""]])), subtitle }, line };
  }
  return undefined;
}

const TITLE_LENGTH = 48;

function readTitle(card: Card): Reading | undefined {
  const [line = ""] = card.description.trim().split(/(?<=\p{Ll}{2})\.\s|(?<=[!?。])|\n/u, 1);
  const title = excerpt(line.replace(/^• |(?<!\.)\.$/g, ""), TITLE_LENGTH);
  return /\p{L}/u.test(title) && !/^https?:/.test(title) ? { card: { ...card, title }, line } : undefined;
}

/** A line, a list item or a table's row that starts with a label. */
const LABELLED = /^(?:(?:[•☑☐]|\d+\.) )?([^:：·]{1,40}?) ?(?:[:：] ?·|[:：·]) *(\S.*)$/u;

/** Each line of a text that has a label and a value. `at` is its index. */
export const labelledLines = (text: string) =>
  text.split("\n").flatMap((line, at) => {
    const [, label, value] = LABELLED.exec(line) ?? [];
    return label && value ? { at, label, value } : [];
  });

function withDetails(card: Card, labels: string[]): Card {
  const spellings = new Map(labels.map((label) => [foldText(label), label]));
  const found = (labels.length > 0 ? labelledLines(card.description) : []).flatMap((line) => {
    const label = spellings.get(foldText(line.label));
    return label ? { ...line, label } : [];
  });
  if (found.length === 0) return card;
  const details = found.map(({ label, value }): Detail => ({ label, value }));
  return { ...withLines(card, new Map(found.map(({ at }) => [at, ""]))), details };
}
