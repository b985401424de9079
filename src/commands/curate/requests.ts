import * as z from "zod";
import { groupBy } from "../../base/collections.js";
import { digest } from "../../base/digest.js";
import { refuse } from "../../base/problems.js";
import { countNoun, quoted, shorten, withoutControls } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { HABITS, type HabitSwitches, type Habits } from "../../cards/habit-names.js";
import { withHabits } from "../../cards/habits.js";
import type { SettableField, WithEvery } from "../../cards/published-fields.js";
import { entryId } from "../../dayone/selection.js";
import type { Rule } from "../../modifiers/schema.js";
import type { Action, Choice, EditRequest } from "./protocol.js";
import type { Draft } from "./rules/draft.js";
import { habitsInPlaceOf, switchHabits, withoutNeedlessRules } from "./rules/habit-rules.js";
import {
  addCard,
  bringBack,
  CONTENT_FIELDS,
  dropRule,
  dropText,
  dropUnusedContent,
  hideCards,
  keepText,
  mergeCardsByRule,
  revertCard,
  setFields,
  splitCard,
} from "./rules/rewrite.js";
import { type TypedFields, withIntro, withPicked } from "./rules/rule-text.js";
import { withoutUnshown } from "./rules/unshown.js";
import { habitsAtWork } from "./suggestions.js";

const text = z.string().transform((typed) => withoutControls(typed.toWellFormed()));
const fields = z
  .strictObject({
    title: text,
    subtitle: text,
    description: text,
    photo: text,
    creationDate: text,
    favourite: z.boolean(),
    rating: z.number().nullable(),
  } satisfies WithEvery<SettableField>)
  .partial();
const [category, id] = [z.string(), z.string()];
const habit = z.literal(HABITS);
const ids = (least: number) =>
  z
    .array(id)
    .min(least)
    .refine((all) => new Set(all).size === all.length);

export const actionSchema: z.ZodType<Action> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("set"), category, ids: ids(1), fields }),
  z.object({ type: z.literal("hide"), category, ids: ids(1) }),
  z.object({ type: z.literal("merge"), category, ids: ids(2) }),
  z.object({ type: z.literal(["bringBack", "revert", "dropPick"]), category, id }),
  z.object({ type: z.literal("split"), category, id, parts: z.int() }),
  z.object({
    type: z.literal("accept"),
    category,
    suggestions: z.array(z.object({ id, kind: habit })),
    habits: z.array(habit).optional(),
    details: z.array(text).optional(),
  }),
  z.object({ type: z.literal("turnOff"), category, id, habit }),
  z.object({ type: z.literal("intro"), category, text }),
  z.object({ type: z.literal("add"), category, fields }),
  z.object({
    type: z.literal(["dropRule", "keepText", "dropText", "dropUnused"]),
    category,
    rule: z.string(),
  }),
  z.object({ type: z.literal(["undo", "redo"]), edit: z.string() }),
]);

export function refuseAsGone(): never {
  return refuse({ message: "that is no longer here, so nothing was changed." });
}

export const cardIn = ({ index }: Draft, id: string) =>
  index.withId(id).find((card) => card.id === id) ?? refuseAsGone();

/** Names a rule by its content, because its number changes when another is deleted. */
export const ruleKey = (rule: Rule | undefined) => digest(JSON.stringify(rule ?? {}));

const faultIn = ({ modifier, modified }: Draft, key: string) =>
  [...modified.faultyRules.values()].find(({ rule }) => ruleKey(modifier.rules[rule - 1]) === key) ??
  refuseAsGone();

function describeCards(cards: Pick<Card, "title" | "day">[]): string {
  const [first] = cards;
  if (!first || cards.length > 1) return countNoun(cards.length, "entry", "entries");
  return first.title ? quoted(shorten(first.title, 40)) : `the entry of ${first.day}`;
}

function verbFor({ favourite, rating, photo }: TypedFields): string {
  if (favourite !== undefined) return favourite ? "Made a favourite of" : "Took the favourite mark from";
  if (rating !== undefined) return rating ? "Rated" : "Took the rating from";
  return photo === undefined ? "Edited" : "Changed the photo of";
}

/** A category's habits once a request is applied. */
export function habitsAfter(old: Habits, request: EditRequest): Habits {
  if (request.type !== "accept") return old;
  const details = [...new Set([...(old.details ?? []), ...(request.details ?? [])])];
  const switches = Object.fromEntries((request.habits ?? []).map((one) => [one, true]));
  return { ...old, ...switches, ...(details.length > 0 && { details }) };
}

/** Applies a request to the rules, and describes what it did. `habits` are the category's, after the request. */
export function applyRequest(
  before: Draft,
  request: EditRequest,
  habits: Habits,
): { draft: Draft; said: string } {
  const ids = "ids" in request ? request.ids : [];
  const cards = ids.map((id) => cardIn(before, id));
  const chosen = new Set(cards);
  const inOrder = before.modified.cards.filter((card) => chosen.has(card));

  switch (request.type) {
    case "set": {
      const draft = setFields(
        before,
        inOrder.map((card) => [card, request.fields]),
      );
      const said = `${verbFor(request.fields)} ${describeCards(cards)}`;
      const tidied = withoutUnshown(draft, cards, Object.keys(request.fields));
      // A rating that a habit reads can only be taken away by turning that off.
      const stillRated = (request.fields.rating === null ? tidied.modified.cards : []).filter(
        (card) => ids.includes(card.id) && withHabits(card, habits).rating,
      );
      return {
        draft: switchHabits(
          tidied,
          stillRated.map((card) => [card, { ratings: false }]),
        ),
        said,
      };
    }
    case "hide": {
      const draft = withoutUnshown(hideCards(before, inOrder), cards, CONTENT_FIELDS);
      if (cards.every(({ sources, committed }) => sources.length === 0 && !committed))
        return { draft, said: `Deleted ${describeCards(cards)}` };
      const edits = editsIn(draft) < editsIn(before) ? ", and deleted your edits of it" : "";
      return { draft, said: `Hid ${describeCards(cards)}${edits}` };
    }
    case "merge":
      return { draft: mergeCardsByRule(before, cards), said: `Merged ${describeCards(cards)}` };
    case "add": {
      const said = `Added ${describeCards([{ title: request.fields.title ?? "", day: "" }])}`;
      return { draft: addCard(before, request.fields), said };
    }
    case "bringBack": {
      const hidden = before.modified.hidden.find(({ card }) => card.id === request.id) ?? refuseAsGone();
      const more = hidden.others > 0 ? ` and ${hidden.others} more` : "";
      return {
        draft: bringBack(before, hidden),
        said: `Brought back ${describeCards([hidden.card])}${more}`,
      };
    }
    case "revert": {
      const card = cardIn(before, request.id);
      return { draft: revertCard(before, card), said: `Took back the edits of ${describeCards([card])}` };
    }
    case "split": {
      const card = cardIn(before, request.id);
      if (card.sources.length !== request.parts) refuseAsGone();
      return { draft: splitCard(before, card), said: `Split ${describeCards([card])}` };
    }
    case "keepText": {
      const { rule, source, hasLostPart } = faultIn(before, request.rule);
      if (!source || hasLostPart) refuseAsGone();
      return { draft: keepText(before, rule - 1), said: "Kept your version" };
    }
    case "dropText": {
      const fault = faultIn(before, request.rule);
      if (!fault.source) refuseAsGone();
      return {
        draft: takeNewText(before, fault.rule, fault.source, habits),
        said: "Took the version from Day One",
      };
    }
    case "dropRule":
    case "dropUnused": {
      const drop = request.type === "dropRule" ? dropRule : dropUnusedContent;
      return { draft: drop(before, faultIn(before, request.rule).rule - 1), said: "Deleted the old edit" };
    }
    case "dropPick": {
      const text = withPicked(before.text, [], (uuid) => entryId(uuid) === request.id);
      return { draft: before.with(text), said: "Forgot that you chose it" };
    }
    case "intro": {
      const intro = request.text.trim();
      return {
        draft: before.with(withIntro(before.text, intro)),
        said: `${intro ? "Saved" : "Deleted"} the introduction`,
      };
    }
    case "turnOff": {
      const card = cardIn(before, request.id);
      const draft = switchHabits(before, [[card, { [request.habit]: false }]]);
      return { draft, said: `Left ${describeCards([card])} as you wrote it` };
    }
    case "accept": {
      const byCard = groupBy(request.suggestions, ({ id }) => id);
      const changes = before.modified.cards.flatMap((card): [Card, HabitSwitches][] => {
        const covered = habitsAtWork(card, habits);
        const kinds = (byCard.get(card.id) ?? []).filter(
          ({ kind }) => !covered.includes(kind) && card.habits?.[kind] !== false,
        );
        return kinds.length > 0 ? [[card, Object.fromEntries(kinds.map(({ kind }) => [kind, true]))]] : [];
      });
      const draft = switchHabits(before, changes);
      const turnedOn = [...(request.habits ?? []), ...(request.details ?? [])];
      if (turnedOn.length === 0)
        return { draft, said: `Accepted ${countNoun(request.suggestions.length, "suggestion")}` };
      return {
        draft: withoutNeedlessRules(draft, habits),
        said: `Turned on ${turnedOn.join(", ")} for every year`,
      };
    }
  }
}

/** Takes a rule's text out. If that was an accepted suggestion, a habit reads the entry's new text in the same way. */
function takeNewText(before: Draft, number: number, source: Card, habits: Habits): Draft {
  const { set, merge } = before.modifier.rules[number - 1] ?? {};
  const switches = habitsInPlaceOf(set ?? merge ?? {}, source);
  const draft = dropText(before, number - 1, Boolean(source.rating || switches.ratings));
  const card = draft.modified.cards.find(({ id }) => id === source.id);
  const covered = card ? habitsAtWork(card, habits) : [];
  for (const habit of covered) delete switches[habit];
  return card ? switchHabits(draft, [[card, switches]]) : draft;
}

const editsIn = ({ modifier }: Draft) =>
  modifier.rules.flatMap(({ set, merge }) => Object.keys(set ?? merge ?? {})).length;

const categoryLabel = text.refine((name) => name.trim()).transform((name) => name.trim());

const chosen = z.object({
  journals: z.array(
    z.object({ whole: categoryLabel.optional(), tags: z.array(z.tuple([text, categoryLabel])) }),
  ),
  picks: z.record(z.string(), categoryLabel),
});

export const choiceSchema: z.ZodType<Choice> = chosen.extend({
  hides: z.record(z.string(), z.boolean()).optional(),
  keepsAbsent: z.boolean().optional(),
  renames: z.array(z.tuple([categoryLabel, categoryLabel])).optional(),
  base: chosen.optional(),
});
