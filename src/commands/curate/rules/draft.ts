import { cachedFor } from "../../../base/collections.js";
import { digest } from "../../../base/digest.js";
import { unlessRefused } from "../../../base/problems.js";
import { isPhotoPart } from "../../../cards/body.js";
import type { Card } from "../../../cards/card.js";
import { FIELD_NAMES } from "../../../cards/published-fields.js";
import type { Photo } from "../../../dayone/photo-index.js";
import type { FindPhoto } from "../../../modifiers/actions.js";
import type { RuleContext } from "../../../modifiers/apply.js";
import { applyModifier, type Modified } from "../../../modifiers/apply.js";
import { CardSet } from "../../../modifiers/match.js";
import { type Modifier, parseModifier } from "../../../modifiers/parse.js";
import type { Rule } from "../../../modifiers/schema.js";
import { holdsText, TEXT_FIELDS } from "../../../modifiers/schema.js";

import { editRules, type RuleEdit, setBasedOn } from "./rule-text.js";

/** What a category's rules work on. */
export interface DraftSource {
  file: string;
  originals: Card[];
  findPhoto: FindPhoto;
  context?: RuleContext;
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
    this.modified = applyModifier(source.originals, this.modifier, source.findPhoto, source.context);
  }

  with(text: string): Draft {
    return text === this.text ? this : new Draft(this.source, text);
  }

  /** Its cards, for looking up. */
  get index(): CardSet {
    return indexOf(this.modified);
  }

  /**
   * The draft after edits of the author's. A rule whose text was just typed gets its `basedOn`. The other
   * rules' digests follow the edit, unless the journal has changed under one of them.
   */
  edited(edits: RuleEdit[]): Draft {
    const draft = this.with(editRules(this.text, edits));
    const known = new Set(this.modifier.rules.map(typedText));
    const isCurrent = ![...this.modified.faultyRules.values()].some(({ source }) => source);
    const digests = draft.modifier.rules.flatMap((rule, index) => {
      const follows = rule.basedOn === undefined ? !known.has(typedText(rule)) : isCurrent;
      const wanted = holdsText(rule)
        ? (follows && draft.modified.bases.get(index)) || rule.basedOn
        : undefined;
      return wanted === rule.basedOn ? [] : setBasedOn(index, wanted);
    });
    return draft.with(editRules(draft.text, digests));
  }

  /**
   * Returns the result of the first of these ways that gives exactly the `wanted` cards and breaks no rule. Rules
   * build on each other, so the only way to know what a change does is to try it.
   */
  firstGiving(wanted: Card[], ways: Iterable<RuleEdit[]>): Draft | undefined {
    const goal = cardsDigest(wanted);
    for (const edits of ways) {
      const draft = unlessRefused(() => this.edited(edits));
      const works = draft && !draft.modified.needsExport && !draft.breaksMoreThan(this);
      if (works && cardsDigest(draft.modified.cards) === goal) return draft;
    }
    return undefined;
  }

  breaksMoreThan({ modified }: Draft): boolean {
    return this.modified.errors.length > modified.errors.length;
  }
}

const indexOf = cachedFor(({ cards }: Modified) => new CardSet(cards));

const typedText = ({ match, set, merge, replace = [] }: Rule) =>
  JSON.stringify([
    match,
    [set, merge, ...replace].map((fields) => TEXT_FIELDS.map((field) => fields?.[field])),
  ]);

const photoKey = (photo: Photo | undefined) => photo && (photo.md5 ?? photo.moment ?? photo.file?.name);

/** A digest of all that a card shows, without the id, which changes with an added card's title. */
export const cardDigest = cachedFor((card: Card) => {
  const body = card.body?.map((part) => (isPhotoPart(part) ? photoKey(part.photo) : part));
  const shown = { ...card, body, photo: photoKey(card.photo) };
  const fields = FIELD_NAMES.map((name) => shown[name]);
  return digest(JSON.stringify([card.sources, fields, card.photoMissing, card.unknownZone]));
});

export const cardsDigest = (cards: Card[]) => cards.map(cardDigest).sort().join();
