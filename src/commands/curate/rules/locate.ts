import { refuse } from "../../../base/problems.js";
import { type Card, describeCard } from "../../../cards/card.js";
import { hasSource, namedId } from "../../../modifiers/match.js";
import { rulesAffecting } from "../../../modifiers/recorded.js";
import { type Condition, conditionSchema, type Rule } from "../../../modifiers/schema.js";
import type { Draft } from "./draft.js";
import type { RuleLocation } from "./rule-text.js";

// Which rules are about one card, and how a new rule can name it.

/**
 * The shortest `match` that selects only this card. That is its uuid, unless `add` or `replace` made it.
 * For a committed card it is its id.
 */
export function uniqueSelector(card: Card, { index }: Draft): object | undefined {
  const { uuids, title, subtitle, day: date } = card;
  if (card.committed) return { id: card.id };
  const [uuid] = uuids;
  const tries = uuid
    ? [{ uuid }, { uuid, title }, { uuid, title, subtitle, date }]
    : [
        { title, date },
        { title, subtitle, date },
      ];
  return tries.find((selector) => index.matching(conditionSchema.parse(selector)).length === 1);
}

export function refuseAmbiguous(card: Card): never {
  const message = `no rule can change ${describeCard(card)} and leave all others as they are.`;
  return refuse({ message, hint: "Give it a title of its own, or change its rule in the modifier." });
}

const namesCard = (card: Card, item: Condition) =>
  namedId(item) === card.id || hasSource(card, namedId(item));
const isSelector = (item: Condition) => namedId(item) || (item.title !== undefined && item.date);

/** The `set` and `merge` rules that name this card as `uniqueSelector` would, last first. Those that a committed card reflects can't be changed. */
export function findCorrections(card: Card, { modifier }: Draft): RuleLocation[] {
  const names = (item: Condition) => namesCard(card, item) || (card.sources.length === 0 && !namedId(item));
  const places = rulesAffecting(card, modifier.rules).flatMap((rule): RuleLocation[] => {
    const { match = [], set, merge } = modifier.rules[rule] as Rule;
    if (
      rule < (card.committed?.nextRule ?? 0) ||
      !(set || merge) ||
      !match.every(isSelector) ||
      !match.some(names)
    )
      return [];
    return [{ rule, action: set ? "set" : "merge" }];
  });
  return places.reverse();
}

/** Those corrections that affect no other card, and so can safely be taken back. */
export function ownCorrections(card: Card, draft: Draft): RuleLocation[] {
  if (card.sources.length === 0) return [];
  const isOwn = (item: Condition) => namesCard(card, item) && item.title === undefined;
  return findCorrections(card, draft).filter(
    ({ rule, action }) => action === "merge" || draft.modifier.rules[rule]?.match?.every(isOwn),
  );
}

/** The `habits` rules that are about this card alone. */
export function ownHabitRules(card: Card, { modifier: { rules } }: Draft): number[] {
  const isOwn = (item: Condition) =>
    namesCard(card, item) || (item.title === card.title && item.date?.day === card.day);
  return rulesAffecting(card, rules).filter(
    (number) => rules[number]?.habits && rules[number].match?.every(isOwn),
  );
}

/** The items of `add` and `replace` that may have made this card. */
export function findOrigins(card: Card, rules: Rule[]): RuleLocation[] {
  const action = card.sources.length > 0 ? "replace" : "add";
  return rulesAffecting(card, rules).flatMap((rule) =>
    (rules[rule]?.[action] ?? []).flatMap(({ title = "" }, item): RuleLocation[] =>
      title === card.title ? [{ rule, action, item }] : [],
    ),
  );
}
