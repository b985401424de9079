import * as z from "zod";
import type { Card } from "../cards/card.js";
import type { Draft } from "../modifiers/draft.js";
import { hiddenBy } from "../modifiers/hidden.js";
import { add, bringBack, dropRule, hide, merge, revert, setFields, split } from "../modifiers/rewrite.js";
import { refuse } from "../problems.js";
import { count, shorten } from "../text/words.js";
import type { Action, Errand, TypedFields } from "./protocol.js";

const text = z.string().transform((typed) => typed.toWellFormed());
const fields = z
  .strictObject({
    title: text,
    subtitle: text,
    description: text,
    photo: text,
    creationDate: text,
    favourite: z.boolean(),
    rating: z.number().nullable(),
  })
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
  z.object({ type: z.literal(["bringBack", "revert", "split"]), category, id }),
  z.object({ type: z.literal("add"), category, fields }),
  z.object({ type: z.literal("dropRule"), category, rule: z.int().min(1) }),
  z.object({ type: z.literal(["undo", "redo"]) }),
]);

export function refuseAsGone(): never {
  return refuse({ message: "that is no longer here, so nothing was changed." });
}

export const cardIn = ({ modified }: Draft, id: string) =>
  modified.cards.find((card) => card.id === id) ?? refuseAsGone();

function named(cards: Pick<Card, "title" | "day">[]): string {
  const [first] = cards;
  if (!first || cards.length > 1) return count(cards.length, "entry", "entries");
  return first.title ? `“${shorten(first.title, 40)}”` : `the entry of ${first.day}`;
}

function verbFor({ favourite, rating, photo }: TypedFields): string {
  if (favourite !== undefined) return favourite ? "Made a favourite of" : "Took the favourite mark from";
  if (rating !== undefined) return rating ? "Rated" : "Took the rating from";
  return photo === undefined ? "Edited" : "Changed the photo of";
}

/** The rules after an errand, and what it did in words. */
export function carryOut(before: Draft, errand: Errand): { draft: Draft; said: string } {
  const ids = "ids" in errand ? errand.ids : [];
  const cards = ids.map((id) => cardIn(before, id));
  // Last first, since the id of a card that a rule made depends on the like ones before it.
  const each = (change: (draft: Draft, card: Card) => Draft) =>
    before.modified.cards
      .filter((card) => cards.includes(card))
      .reduceRight((draft, card) => change(draft, cardIn(draft, card.id)), before);

  switch (errand.type) {
    case "set": {
      const draft = each((draft, card) => setFields(draft, card, errand.fields));
      return { draft, said: `${verbFor(errand.fields)} ${named(cards)}` };
    }
    case "hide": {
      const draft = each(hide);
      if (cards.every(({ uuids }) => uuids.length === 0)) return { draft, said: `Deleted ${named(cards)}` };
      const edits = editsIn(draft) < editsIn(before) ? ", and took its edits out of the modifier" : "";
      return { draft, said: `Hid ${named(cards)}${edits}` };
    }
    case "merge":
      return { draft: merge(before, cards), said: `Merged ${named(cards)}` };
    case "add": {
      const said = `Added ${named([{ title: errand.fields.title ?? "", day: "" }])}`;
      return { draft: add(before, errand.fields), said };
    }
    case "bringBack": {
      const hidden = hiddenBy(before).find(({ card }) => card.id === errand.id) ?? refuseAsGone();
      const more = hidden.others > 0 ? ` and ${hidden.others} more` : "";
      return { draft: bringBack(before, hidden), said: `Brought back ${named([hidden.card])}${more}` };
    }
    case "revert": {
      const card = cardIn(before, errand.id);
      return { draft: revert(before, card), said: `Took back the edits of ${named([card])}` };
    }
    case "split": {
      const card = cardIn(before, errand.id);
      return { draft: split(before, card), said: `Split ${named([card])}` };
    }
    case "dropRule":
      if (errand.rule > before.modifier.rules.length) refuseAsGone();
      return { draft: dropRule(before, errand.rule - 1), said: `Deleted rule ${errand.rule}` };
  }
}

const editsIn = ({ modifier }: Draft) =>
  modifier.rules.flatMap(({ set, merge }) => Object.keys(set ?? merge ?? {})).length;
