import type { Card } from "../cards/card.js";
import { applyModifier } from "./apply.js";
import type { Draft } from "./draft.js";
import { matcher } from "./match.js";

/** A card as it was when a `remove` took it. */
export interface Hidden {
  card: Card;
  /** The rule, and those items of its `match` that hold for the card. All count from 0. */
  rule: number;
  items: number[];
  /** How many more cards these items hide. */
  others: number;
}

export function hiddenBy({ material, modifier }: Draft): Hidden[] {
  const hidden: Hidden[] = [];
  let cards = material.originals;
  let applied = 0;
  for (const [rule, { remove, match = [] }] of modifier.rules.entries()) {
    if (!remove) continue;
    const between = modifier.rules.slice(applied, rule);
    if (between.length > 0)
      cards = applyModifier(cards, { ...modifier, rules: between }, material.findPhoto).cards;
    applied = rule + 1;

    const hits = match.map((condition) => cards.filter(matcher(condition)));
    const taken = new Set(hits.flat());
    for (const card of taken) {
      const items = hits.flatMap((found, item) => (found.includes(card) ? item : []));
      hidden.push({ card, rule, items, others: new Set(items.flatMap((item) => hits[item] ?? [])).size - 1 });
    }
    cards = cards.filter((card) => !taken.has(card));
  }
  return hidden;
}
