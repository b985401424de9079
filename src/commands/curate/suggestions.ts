// What the page offers to read from the author's text: a habit for one entry, or for a whole category.

import { groupBy } from "../../base/collections.js";
import { excerpt } from "../../base/excerpt.js";
import { foldText } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { HABITS, type Habit, type Habits } from "../../cards/habit-names.js";
import { labelledLines, READERS, withHabits } from "../../cards/habits.js";
import { isRatingLabel } from "../../cards/rating.js";
import type { HabitOffer, Suggestion, Version } from "./protocol.js";
import type { Editable } from "./snapshot.js";

export const versionOf = ({ title, subtitle, description, rating }: Version): Version => ({
  title,
  subtitle,
  description,
  rating,
});

/** A rating is in none of the five fields, so only the views can show it. */
const usefulHabits = ({ site }: Editable) =>
  HABITS.filter((habit) => habit !== "ratings" || site.settings.views);

const SENTENCE = 160;

/** The end of a line, because a score usually stands there. */
function sentenceIn(line: string): string {
  const sentences = line.split(/(?<=[.!?。] )/);
  const at = line.length > SENTENCE ? sentences.findLastIndex((one) => /[\d★⭐]/.test(one)) : -1;
  return excerpt(at < 0 ? line : sentences.slice(Math.max(0, at - 1), at + 1).join(""), 2 * SENTENCE);
}

/** The habits that would read something from a card, and that nobody has turned on or off for it. */
export function suggestionsFor(card: Card, editable: Editable): Suggestion[] {
  const { habits } = editable.category;
  const shown = withHabits(card, habits);
  return usefulHabits(editable).flatMap((kind): Suggestion | [] => {
    const isOpen = !card.committed && card.habits?.[kind] === undefined && habits[kind] !== false;
    const reading = isOpen && READERS[kind](shown, true);
    if (!reading) return [];
    const { title, subtitle, rating } = reading.card;
    return { kind, sentence: sentenceIn(reading.line), title, subtitle, rating };
  });
}

/** The habits that have changed a card. */
export function habitsAtWork(card: Card, habits: Habits): Habit[] {
  const field = { ratings: "rating", subtitles: "subtitle", titles: "title" } as const;
  const shown = withHabits(card, habits);
  return HABITS.filter((habit) => !card[field[habit]] && shown[field[habit]]);
}

/** Fewer entries than this show no habit. */
const LEAST_ENTRIES = 3;

/** The habits that the category's entries show, and that the settings don't mention. */
export function habitOffers(editable: Editable): HabitOffer[] {
  const { category, draft } = editable;
  const { habits } = category;
  const originals = new Map(draft.source.originals.map((card) => [card.id, card]));
  const cards = draft.modified.cards.filter(({ committed }) => !committed);
  return usefulHabits(editable).flatMap((habit): HabitOffer | [] => {
    const examples = (habits[habit] === undefined ? cards : []).flatMap((card) => {
      // An entry counts too if a rule does by hand what the habit would.
      const tries = card.habits?.[habit] === false ? [] : [card, originals.get(card.id) ?? card];
      const source = tries.find((one) => READERS[habit](one, false));
      return source ? { ...source, habits: undefined } : [];
    });
    if (examples.length < LEAST_ENTRIES) return [];
    const pairs = examples.slice(0, LEAST_ENTRIES).map((card) => ({
      before: versionOf(withHabits(card, habits)),
      after: versionOf(withHabits(card, { ...habits, [habit]: true })),
    }));
    return { habit, count: examples.length, examples: pairs };
  });
}

/** The labels that recur in the category's text, the commonest first. */
export function detailOffers({ site, category: { habits }, draft }: Editable) {
  const cards = site.settings.views ? draft.modified.cards.filter(({ committed }) => !committed) : [];
  const lines = cards.flatMap((card) =>
    labelledLines(withHabits(card, { ...habits, subtitles: true }).description).map((line) => ({
      ...line,
      card,
    })),
  );
  const isLabel = ({ label, value }: (typeof lines)[number]) =>
    /^\p{L}[\p{L}\p{M} ]{0,23}$/u.test(label) &&
    !isRatingLabel(label) &&
    !value.startsWith("//") &&
    value.length <= 80;
  return [...groupBy(lines.filter(isLabel), ({ label }) => foldText(label)).values()]
    .map((same) => ({
      label: same[0]?.label ?? "",
      example: same[0]?.value ?? "",
      count: new Set(same.map(({ card }) => card)).size,
    }))
    .filter(({ count }) => count >= LEAST_ENTRIES)
    .sort((a, b) => b.count - a.count);
}
