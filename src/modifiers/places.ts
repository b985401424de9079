// Which rules are about one card, and how a new rule can name it.
import { type Card, nameOf } from "../cards/card.js";
import { refuse } from "../problems.js";
import { matcher } from "./match.js";
import type { Place } from "./rule-text.js";
import { type Condition, condition, type Rule } from "./schema.js";

/** The least that matches this card and no other: its uuid, unless `add` or `replace` made it. */
export function selectorOf(card: Card, cards: Card[]): object | undefined {
  const { uuids, title, subtitle, day: date } = card;
  const [uuid] = uuids;
  const tries = uuid
    ? [{ uuid }, { uuid, title }, { uuid, title, subtitle, date }]
    : [
        { title, date },
        { title, subtitle, date },
      ];
  return tries.find((selector) => cards.filter(matcher(condition.parse(selector))).length === 1);
}

export function refuseTwin(card: Card): never {
  const message = `no rule can change ${nameOf(card)} and leave all others as they are.`;
  return refuse({ message, hint: "Give it a title of its own, or change its rule in the modifier." });
}

const isUuidOf = (card: Card, { uuid }: Condition) => uuid !== undefined && matcher({ uuid })(card);

const isSelector = ({ uuid, title, date }: Condition) => uuid !== undefined || (title !== undefined && date);

/** The `set` and `merge` rules that name this card as `selectorOf` would, last first. */
export function correctionsOf(card: Card, rules: Rule[]): Place[] {
  const names = (item: Condition) => (card.uuids.length > 0 ? isUuidOf(card, item) : item.uuid === undefined);
  const places = rules.flatMap(({ match = [], set, merge }, rule): Place[] => {
    if (!(set || merge) || !match.every(isSelector) || !match.some(names)) return [];
    return [{ rule, action: set ? "set" : "merge" }];
  });
  return places.reverse();
}

/** Those of them that are sure to touch no other card, so that they can be taken back. */
export function ownCorrections(card: Card, rules: Rule[]): Place[] {
  if (card.uuids.length === 0) return [];
  const isOwn = (item: Condition) => isUuidOf(card, item) && item.title === undefined;
  return correctionsOf(card, rules).filter(
    ({ rule, action }) => action === "merge" || rules[rule]?.match?.every(isOwn),
  );
}

/** The items of `add` and `replace` that may have made this card. */
export function originsOf(card: Card, rules: Rule[]): Place[] {
  const action = card.uuids.length > 0 ? "replace" : "add";
  return rules.flatMap((given, rule) =>
    (given[action] ?? []).flatMap(({ title = "" }, item): Place[] =>
      title === card.title ? [{ rule, action, item }] : [],
    ),
  );
}
