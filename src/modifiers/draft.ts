import { isPhotoPart } from "../cards/body.js";
import type { Card } from "../cards/card.js";
import type { Photo } from "../dayone/photo-index.js";
import { isRefusal } from "../problems.js";
import { digest } from "../text/digest.js";
import type { FindPhoto } from "./actions.js";
import { applyModifier, type Modified } from "./apply.js";
import { type Modifier, parseModifier } from "./parse.js";

/** What a category's rules work on. */
export interface Material {
  file: string;
  originals: Card[];
  findPhoto: FindPhoto;
}

/** A modifier's text, saved or not, and the cards that it gives. */
export class Draft {
  readonly modifier: Modifier;
  readonly modified: Modified;

  constructor(
    readonly material: Material,
    readonly text: string,
  ) {
    this.modifier = parseModifier(material.file, Buffer.from(text));
    this.modified = applyModifier(material.originals, this.modifier, material.findPhoto);
  }

  with(text: string): Draft {
    return text === this.text ? this : new Draft(this.material, text);
  }

  /**
   * The first of these texts that gives just the `wanted` cards, and breaks no rule. Rules build on
   * each other, so only trying a change tells whether it does what was meant and no more.
   */
  firstGiving(wanted: Card[], texts: Iterable<string>): Draft | undefined {
    const goal = looksOf(wanted);
    for (const text of texts) {
      try {
        const draft = this.with(text);
        if (!draft.breaksMoreThan(this) && looksOf(draft.modified.cards) === goal) return draft;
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

const looks = new WeakMap<Card, string>();

const markOf = (photo: Photo | undefined) => photo && (photo.md5 ?? photo.moment ?? photo.file?.name);

/** A digest of all that a card shows. Its id is left out: that of an added card follows from its title. */
export function lookOf(card: Card): string {
  let look = looks.get(card);
  if (!look) {
    const { uuids, title, subtitle, description, creationDate, day, favourite, rating } = card;
    const fields = [uuids, title, subtitle, description, creationDate, day, favourite, rating];
    const body = card.body?.map((part) => (isPhotoPart(part) ? markOf(part.photo) : part));
    look = digest(JSON.stringify([fields, body, markOf(card.photo), card.photoMissing, card.unknownZone]));
    looks.set(card, look);
  }
  return look;
}

export const looksOf = (cards: Card[]) => cards.map(lookOf).sort().join();
