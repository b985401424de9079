// A modifier is public, so it should hold no text that the site doesn't show.

import type { Card } from "../../../cards/card.js";
import { namedIds } from "../../../modifiers/match.js";
import { rulesAffecting } from "../../../modifiers/recorded.js";
import { type Rule, TEXT_FIELDS } from "../../../modifiers/schema.js";
import type { Draft } from "./draft.js";
import { deleteFields, type RuleLocation } from "./rule-text.js";

type TextField = (typeof TEXT_FIELDS)[number];

/** The places in these rules whose text is in none of the cards that the rule can affect. */
export function findUnshown({ modifier, modified, index }: Draft, numbers: Iterable<number>) {
  return [...numbers].flatMap((number) => {
    const rule = modifier.rules[number] as Rule;
    const cards = namedIds(rule)?.flatMap((id) => index.withId(id)) ?? modified.cards;
    const action = (["set", "merge", "add", "replace"] as const).find((one) => rule[one]);
    return (action ? [rule[action] ?? []].flat() : []).flatMap((fields, item) =>
      TEXT_FIELDS.flatMap((field): { place: RuleLocation; field: TextField } | [] => {
        const text = fields[field];
        const isShown = !text || cards.some((card) => card[field].includes(text));
        return isShown || !action ? [] : { place: { rule: number, action, item }, field };
      }),
    );
  });
}

/** Deletes the text that earlier rules gave these fields of these cards, where that changes nothing on the site. */
export function withoutUnshown(start: Draft, cards: Card[], fields: string[]): Draft {
  const { rules } = start.modifier;
  // Rules that match by anything but an id are the author's own work, and stay as they are.
  const isOurs = (rule: Rule) => rule.add || namedIds(rule) || (rule.merge && rule.basedOn);
  const affecting = new Set(cards.flatMap((card) => rulesAffecting(card, rules)));
  const numbers = [...affecting].filter((number) => isOurs(rules[number] as Rule)).sort((a, b) => a - b);
  const unshown = findUnshown(start, numbers).filter(({ field }) => fields.includes(field));
  // A deletion can take a whole rule away, so the later rules go first.
  return unshown.reduceRight(
    (draft, { place, field }) =>
      draft.firstGiving(start.modified.cards, [[deleteFields(place, [field])]]) ?? draft,
    start,
  );
}
