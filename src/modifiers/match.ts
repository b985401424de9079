import { foldText, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { hasAnyTag } from "../dayone/raw-entry.js";
import { entryId } from "../dayone/selection.js";

import type { Condition, Rule } from "./schema.js";
import { holdsText } from "./schema.js";

/** The id of the entry that a condition names by its uuid or id, if it does. */
export const namedId = ({ uuid, id }: Condition) =>
  uuid === undefined ? id?.trim().toLowerCase() : entryId(uuid);

/** The ids of the entries that these rules hide by uuid or id. They are hidden in the whole site. */
export const hiddenIds = (rules: Rule[]) =>
  rules.flatMap(({ remove, match = [] }) => (remove ? match.flatMap((item) => namedId(item) ?? []) : []));

type Sourced = Pick<Card, "sources" | "formerIds">;

/** Whether a card was made of the entry that has or had this id. */
export const hasSource = ({ sources, formerIds }: Sourced, id = "") =>
  sources.includes(id) || formerIds?.includes(id) === true;

/** The entries that a rule names by uuid or id. Undefined if it can match any entry. */
export function namedIds(rule: Rule): string[] | undefined {
  if (!named.has(rule)) {
    const ids = rule.match?.map(namedId);
    named.set(rule, ids?.every((id) => id !== undefined) ? ids : undefined);
  }
  return named.get(rule);
}

const named = new WeakMap<Rule, string[] | undefined>();

// Every rule looks at every card, and cards are never changed in place.
const folded = new WeakMap<Card, { title: string; subtitle: string }>();

export function comparable(card: Card) {
  let known = folded.get(card);
  if (!known) {
    known = { title: foldText(card.title), subtitle: foldText(card.subtitle) };
    folded.set(card, known);
  }
  return known;
}

export function findMatches(cards: Card[], condition: Condition): Card[] {
  const { date, tag, starred } = condition;
  const source = condition.uuid && entryId(condition.uuid);
  const id = namedId({ id: condition.id });
  // An id names one card. If a merge has since put that card into another, it names the merged card.
  const isOwnId = id !== undefined && cards.some((card) => card.id === id);
  const title = condition.title && foldText(condition.title);
  const subtitle = condition.subtitle && foldText(condition.subtitle);
  return cards.filter((card) => {
    const own = comparable(card);
    return (
      (source === undefined || hasSource(card, source)) &&
      (id === undefined || (isOwnId ? card.id === id : hasSource(card, id))) &&
      (title === undefined || own.title === title) &&
      (subtitle === undefined || own.subtitle === subtitle) &&
      (date === undefined || card.day === date.day) &&
      (tag === undefined || hasAnyTag(card.tags, [tag])) &&
      (starred === undefined || card.starred === starred)
    );
  });
}

/** Whether a rule holds text or a photo for its entries. A modifier is public, so that is too. */
export const holdsContent = (rule: Rule) => holdsText(rule) || Boolean((rule.set ?? rule.merge)?.photo);

/** Describes a condition in words that follow "no entry". */
export function describeCondition({ uuid, id, title, subtitle, date, tag, starred }: Condition): string {
  return [
    title !== undefined && `titled ${quote(title)}`,
    subtitle !== undefined && `with subtitle ${quote(subtitle)}`,
    uuid !== undefined && `with uuid ${quote(uuid)}`,
    id !== undefined && `with id ${quote(id)}`,
    date && `of ${date.day}`,
    tag !== undefined && `tagged ${quote(tag)}`,
    starred !== undefined && (starred ? "with a star" : "without a star"),
  ]
    .filter(Boolean)
    .join(" ");
}
