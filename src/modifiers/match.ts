import { foldText, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { hasAnyTag } from "../dayone/raw-entry.js";
import type { Condition } from "./schema.js";

const bareUuid = (uuid: string) => uuid.trim().replaceAll("-", "").toUpperCase();

// Every rule looks at every card, and cards are never changed in place.
const folded = new WeakMap<Card, { title: string; subtitle: string; uuids: string[] }>();

export function comparable(card: Card) {
  let known = folded.get(card);
  if (!known) {
    known = {
      title: foldText(card.title),
      subtitle: foldText(card.subtitle),
      uuids: card.uuids.map(bareUuid),
    };
    folded.set(card, known);
  }
  return known;
}

export function matcher(condition: Condition): (card: Card) => boolean {
  const { date, tag, starred } = condition;
  const uuid = condition.uuid && bareUuid(condition.uuid);
  const title = condition.title && foldText(condition.title);
  const subtitle = condition.subtitle && foldText(condition.subtitle);
  return (card) => {
    const own = comparable(card);
    return (
      (uuid === undefined || own.uuids.includes(uuid)) &&
      (title === undefined || own.title === title) &&
      (subtitle === undefined || own.subtitle === subtitle) &&
      (date === undefined || card.day === date.day) &&
      (tag === undefined || hasAnyTag(card.tags, [tag])) &&
      (starred === undefined || card.starred === starred)
    );
  };
}

/** Describes a condition in words that follow "no entry". */
export function describeCondition({ uuid, title, subtitle, date, tag, starred }: Condition): string {
  return [
    title !== undefined && `titled ${quote(title)}`,
    subtitle !== undefined && `with subtitle ${quote(subtitle)}`,
    uuid !== undefined && `with uuid ${quote(uuid)}`,
    date && `of ${date.day}`,
    tag !== undefined && `tagged ${quote(tag)}`,
    starred !== undefined && (starred ? "with a star" : "without a star"),
  ]
    .filter(Boolean)
    .join(" ");
}
