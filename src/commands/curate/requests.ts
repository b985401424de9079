import * as z from "zod";
import { groupBy } from "../../base/collections.js";
import { digest } from "../../base/digest.js";
import { refuse } from "../../base/problems.js";
import { countNoun, shorten, withoutControls } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import type { SettableField, WithEvery } from "../../cards/published-fields.js";
import { entryId } from "../../dayone/selection.js";
import type { Rule } from "../../modifiers/schema.js";
import type { Action, Choice, EditRequest } from "./protocol.js";
import type { Draft } from "./rules/draft.js";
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
import { acceptedFields, kindsIn } from "./suggestions.js";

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
    suggestions: z.array(z.object({ id, kind: z.literal(["rating", "subtitle", "title"]) })),
  }),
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
  return first.title ? `“${shorten(first.title, 40)}”` : `the entry of ${first.day}`;
}

function verbFor({ favourite, rating, photo }: TypedFields): string {
  if (favourite !== undefined) return favourite ? "Made a favourite of" : "Took the favourite mark from";
  if (rating !== undefined) return rating ? "Rated" : "Took the rating from";
  return photo === undefined ? "Edited" : "Changed the photo of";
}

/** Applies a request to the rules, and describes what it did. */
export function applyRequest(before: Draft, request: EditRequest): { draft: Draft; said: string } {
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
      return { draft: withoutUnshown(draft, cards, Object.keys(request.fields)), said };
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
      return { draft: takeNewText(before, fault.rule), said: "Took the version from Day One" };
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
    case "accept": {
      const byCard = groupBy(request.suggestions, ({ id }) => id);
      const changes = before.modified.cards.flatMap((card): [Card, TypedFields][] => {
        const kinds = byCard.get(card.id)?.map(({ kind }) => kind);
        return kinds ? [[card, acceptedFields(card, kinds.reverse())]] : [];
      });
      const draft = setFields(before, changes);
      return { draft, said: `Accepted ${countNoun(request.suggestions.length, "suggestion")}` };
    }
  }
}

/** Takes a rule's text out, and tidies the entry's new text as the rule had tidied the old. */
function takeNewText(before: Draft, rule: number): Draft {
  const source = [...before.modified.faultyRules.values()].find((one) => one.rule === rule)?.source;
  const draft = dropText(before, rule - 1, Boolean(source?.rating));
  const card = draft.modified.cards.find(({ id }) => id === source?.id);
  const kinds = kindsIn(before.modifier.rules[rule - 1]?.set);
  return source && card ? setFields(draft, [[card, acceptedFields(source, kinds)]]) : draft;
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
