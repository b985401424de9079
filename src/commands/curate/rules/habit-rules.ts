// The rules that turn a habit on or off for single entries. They hold no text.

import type { Card } from "../../../cards/card.js";
import { HABITS, type Habit, type HabitSwitches, type Habits } from "../../../cards/habit-names.js";
import { READERS, withHabits } from "../../../cards/habits.js";
import { applyRule } from "../../../modifiers/actions.js";
import { namedIds } from "../../../modifiers/match.js";
import { rulesAffecting } from "../../../modifiers/recorded.js";
import { type Fields, type Rule, TEXT_FIELDS } from "../../../modifiers/schema.js";
import { cardDigest, type Draft } from "./draft.js";
import { refuseAmbiguous, uniqueSelector } from "./locate.js";
import { deleteFields, deleteRule, type RuleEdit, setHabits } from "./rule-text.js";

/** Each card gets these switches, in the rule that it has for them or else in a new one. */
export function switchHabits(draft: Draft, changes: [Card, HabitSwitches][]): Draft {
  const { rules } = draft.modifier;
  const edits = changes.flatMap(([card, habits]): RuleEdit | [] => {
    if (HABITS.every((habit) => (habits[habit] ?? card.habits?.[habit]) === card.habits?.[habit])) return [];
    const last = rulesAffecting(card, rules).findLast((number) => rules[number]?.habits);
    const rule = rules[last ?? -1];
    if (last !== undefined && rule && namedIds(rule)?.length === 1)
      return setHabits(last, { ...rule.habits, ...habits });
    return { append: { match: uniqueSelector(card, draft) ?? refuseAmbiguous(card), habits } };
  });
  return draft.edited(edits);
}

/** Version 0.4.0 copied an accepted suggestion into these fields. */
const SUGGESTED = [...TEXT_FIELDS, "rating"] as const;

/** Deletes what rules do for single entries, where the category's `habits` now give the same card. */
export function withoutNeedlessRules(draft: Draft, habits: Habits): Draft {
  const { rules } = draft.modifier;
  const originals = new Map(draft.source.originals.map((card) => [card.id, card]));
  const resultOf = (card: Card) => cardDigest(withHabits(card, habits));
  const edits = draft.modified.cards.flatMap((card): RuleEdit[] => {
    const original = originals.get(card.id);
    const numbers = draft.modified.steps.get(card.id)?.map(({ rule }) => rule - 1) ?? [];
    const own = numbers.map((number) => rules[number] as Rule);
    const isSimple = own.every((rule) => (rule.set || rule.habits) && namedIds(rule)?.length === 1);
    if (!original || original.committed || card.sources.length !== 1 || !isSimple) return [];

    const givesSame = (changed: Rule[]) => {
      const [result] = changed.reduce<Card[]>(
        (cards, rule) => applyRule(rule, cards, draft.source.findPhoto),
        [original],
      );
      return result !== undefined && resultOf(result) === resultOf(card);
    };
    return numbers.flatMap((number, at): RuleEdit | [] => {
      const { set, habits: switches = {} } = own[at] as Rule;
      const left = set
        ? {
            set: Object.fromEntries(
              Object.entries(set).filter(([key]) => !SUGGESTED.some((field) => field === key)),
            ),
          }
        : {
            habits: Object.fromEntries(
              HABITS.flatMap((habit) =>
                habit in switches && !(switches[habit] && habits[habit]) ? [[habit, switches[habit]]] : [],
              ),
            ),
          };
      if (!givesSame(own.with(at, left))) return [];
      own[at] = left;
      if (!left.habits) return deleteFields({ rule: number, action: "set" }, SUGGESTED);
      return Object.keys(left.habits).length > 0 ? setHabits(number, left.habits) : deleteRule(number);
    });
  });
  return draft.edited(edits);
}

/** The habits that do for an entry's new text what a rule's fields did for its old text. */
export function habitsInPlaceOf(fields: Fields, source: Card): HabitSwitches {
  const wasSet: Record<Habit, unknown> = {
    ratings: fields.rating,
    subtitles: fields.subtitle,
    titles: fields.title,
  };
  return Object.fromEntries(
    HABITS.flatMap((habit) => (wasSet[habit] && READERS[habit](source, true) ? [[habit, true]] : [])),
  );
}
