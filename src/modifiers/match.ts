import { cachedFor } from "../base/collections.js";
import { foldText, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { hasAnyTag } from "../dayone/raw-entry.js";
import { entryId } from "../dayone/selection.js";

import type { Condition, Rule } from "./schema.js";
import { holdsText } from "./schema.js";

/** The id of the entry that a condition names by its uuid or id, if it does. */
export const namedId = cachedFor(({ uuid, id }: Condition) =>
  uuid === undefined ? id?.trim().toLowerCase() : entryId(uuid),
);

/** The ids of the entries that these rules hide by uuid or id. They are hidden in the whole site. */
export const hiddenIds = (rules: Rule[]) =>
  rules.flatMap(({ remove, match = [] }) => (remove ? match.flatMap((item) => namedId(item) ?? []) : []));

type Sourced = Pick<Card, "sources" | "formerIds">;

/** Whether a card was made of the entry that has or had this id. */
export const hasSource = ({ sources, formerIds }: Sourced, id = "") =>
  sources.includes(id) || formerIds?.includes(id) === true;

/** The entries that a rule names by uuid or id. Undefined if it can match any entry. */
export const namedIds = cachedFor((rule: Rule): string[] | undefined => {
  const ids = rule.match?.map(namedId);
  return ids?.every((id) => id !== undefined) ? ids : undefined;
});

/** Every id by which a rule can name a card. */
export const idsOfCard = ({ id, sources, formerIds = [] }: Card) => [id, ...sources, ...formerIds];

export const comparable = cachedFor((card: Card) => ({
  title: foldText(card.title),
  subtitle: foldText(card.subtitle),
}));

const lookupKeys = (card: Card) => [
  ...idsOfCard(card).map((id) => `id ${id}`),
  `title ${comparable(card).title}`,
  `subtitle ${comparable(card).subtitle}`,
  `day ${card.day}`,
];

/** Cards in the order in which they were added. A rule finds its matches without looking at all the others. */
export class CardSet {
  private readonly all = new Set<Card>();
  private readonly byKey = new Map<string, Set<Card>>();

  constructor(cards: Card[]) {
    for (const card of cards) this.add(card);
  }

  get cards(): Card[] {
    return [...this.all];
  }

  add(card: Card): void {
    this.all.add(card);
    for (const key of lookupKeys(card)) this.byKey.set(key, (this.byKey.get(key) ?? new Set()).add(card));
  }

  delete(card: Card): void {
    this.all.delete(card);
    for (const key of lookupKeys(card)) this.byKey.get(key)?.delete(card);
  }

  /** The cards that have this id, or were made of the entry that has or had it. */
  withId(id: string): Card[] {
    return [...(this.byKey.get(`id ${id}`) ?? [])];
  }

  /** The cards that meet a condition, among those that `isOpen` accepts. */
  matching(condition: Condition, isOpen: (card: Card) => boolean = () => true): Card[] {
    const { date, tag, starred } = condition;
    const source = condition.uuid && namedId(condition);
    const id = condition.id?.trim().toLowerCase();
    // An id names one card. If a merge has since put that card into another, it names the merged card.
    const isOwnId = id !== undefined && this.withId(id).some((card) => card.id === id && isOpen(card));
    const title = condition.title && foldText(condition.title);
    const subtitle = condition.subtitle && foldText(condition.subtitle);

    const keys = Object.entries({ id: source ?? id, title, subtitle, day: date?.day });
    const [key] = keys.flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`));
    const candidates = key === undefined ? this.all : (this.byKey.get(key) ?? []);
    return [...candidates].filter(
      (card) =>
        isOpen(card) &&
        (source === undefined || hasSource(card, source)) &&
        (id === undefined || (isOwnId ? card.id === id : hasSource(card, id))) &&
        (title === undefined || comparable(card).title === title) &&
        (subtitle === undefined || comparable(card).subtitle === subtitle) &&
        (date === undefined || card.day === date.day) &&
        (tag === undefined || hasAnyTag(card.tags, [tag])) &&
        (starred === undefined || card.starred === starred),
    );
  }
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
