import { digest } from "../../../base/digest.js";
import { isRefusal } from "../../../base/problems.js";
import { isPhotoPart } from "../../../cards/body.js";
import type { Card } from "../../../cards/card.js";
import type { Photo } from "../../../dayone/photo-index.js";
import type { FindPhoto } from "../../../modifiers/actions.js";
import { applyModifier, type Modified } from "../../../modifiers/apply.js";
import { matcher } from "../../../modifiers/match.js";
import { type Modifier, parseModifier } from "../../../modifiers/parse.js";

/** What a category's rules work on. */
export interface DraftSource {
  file: string;
  originals: Card[];
  findPhoto: FindPhoto;
}

/** A modifier's text, saved or not, and the cards that it gives. */
export class Draft {
  readonly modifier: Modifier;
  readonly modified: Modified;

  constructor(
    readonly source: DraftSource,
    readonly text: string,
  ) {
    this.modifier = parseModifier(source.file, Buffer.from(text));
    this.modified = applyModifier(source.originals, this.modifier, source.findPhoto);
  }

  with(text: string): Draft {
    return text === this.text ? this : new Draft(this.source, text);
  }

  /**
   * Returns the first of these texts that gives exactly the `wanted` cards and breaks no rule. Rules build
   * on each other, so the only way to know what a change does is to try it.
   */
  firstGiving(wanted: Card[], texts: Iterable<string>): Draft | undefined {
    const goal = cardsDigest(wanted);
    for (const text of texts) {
      try {
        const draft = this.with(text);
        if (!draft.breaksMoreThan(this) && cardsDigest(draft.modified.cards) === goal) return draft;
      } catch (error) {
        if (!isRefusal(error)) throw error;
      }
    }
    return undefined;
  }

  breaksMoreThan({ modified }: Draft): boolean {
    return this.modified.errors.length > modified.errors.length;
  }
}

const digests = new WeakMap<Card, string>();

const photoKey = (photo: Photo | undefined) => photo && (photo.md5 ?? photo.moment ?? photo.file?.name);

/** A digest of all that a card shows, without the id, which changes with an added card's title. */
export function cardDigest(card: Card): string {
  let look = digests.get(card);
  if (!look) {
    const { uuids, title, subtitle, description, creationDate, day, favourite, rating } = card;
    const fields = [uuids, title, subtitle, description, creationDate, day, favourite, rating];
    const body = card.body?.map((part) => (isPhotoPart(part) ? photoKey(part.photo) : part));
    look = digest(JSON.stringify([fields, body, photoKey(card.photo), card.photoMissing, card.unknownZone]));
    digests.set(card, look);
  }
  return look;
}

export const cardsDigest = (cards: Card[]) => cards.map(cardDigest).sort().join();

/** A card as it was when a `remove` took it. */
export interface Hidden {
  card: Card;
  /** The rule, and those items of its `match` that hold for the card. All count from 0. */
  rule: number;
  items: number[];
  /** How many more cards these items hide. */
  others: number;
}

export function findHidden({ source, modifier }: Draft): Hidden[] {
  const hidden: Hidden[] = [];
  let cards = source.originals;
  let applied = 0;
  for (const [rule, { remove, match = [] }] of modifier.rules.entries()) {
    if (!remove) continue;
    const between = modifier.rules.slice(applied, rule);
    if (between.length > 0)
      cards = applyModifier(cards, { ...modifier, rules: between }, source.findPhoto).cards;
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
