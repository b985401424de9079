import { groupBy } from "../base/collections.js";
import { digest } from "../base/digest.js";
import { joinBodies, withPhoto, withText } from "../cards/body.js";
import { type Card, oldestFirst } from "../cards/card.js";
import type { WithEvery } from "../cards/published-fields.js";
import { comparable } from "./match.js";
import type { Fields, Rule } from "./schema.js";

/** Finds the photo that a rule names. */
export type FindPhoto = (name: string) => Pick<Card, "photo" | "photoMissing">;

/** What a `replace` leaves of the entries that it replaces: the earliest one's date and photo, but none of their text. */
function withoutText(cards: Card[]): Card {
  const [merged, { photo, photoMissing }] = [mergeCards(cards), cards[0] as Card];
  const { creationDate, day, favourite } = merged;
  const fields = { ...BLANK, photo, creationDate, day, favourite } satisfies WithEvery;
  return { ...merged, ...fields, photoMissing };
}

/** The fields that come from an entry's text, emptied. */
const BLANK = { title: "", subtitle: "", description: "", rating: null, details: undefined, body: undefined };

/** The cards that take the place of a rule's matches. */
export function applyRule(rule: Rule, unsorted: Card[], findPhoto: FindPhoto): Card[] {
  const matches = unsorted.toSorted(oldestFirst);
  const set = (card: Card, fields: Fields) => withFields(card, fields, findPhoto);

  if (rule.add) return rule.add.map((fields) => set(newCard(fields), fields));
  if (matches.length === 0 || rule.remove) return [];
  if (rule.set) return matches.map((card) => set(card, rule.set ?? {}));
  if (rule.habits) return matches.map((card) => ({ ...card, habits: { ...card.habits, ...rule.habits } }));
  if (rule.merge) return [set(mergeCards(matches), rule.merge)];
  if (rule.replace) {
    const base = withoutText(matches);
    return rule.replace.map((fields, at) =>
      set({ ...base, id: at ? replacementId(base.id, at) : base.id }, fields),
    );
  }
  return rule.group ? groupByTitle(matches).map(mergeCards) : matches;
}

const replacementId = (first: string, at: number) => digest(first + at);

/** The ids that `add` and `replace` may have given to cards, beside cards with these ids. */
export const idsMadeBy = (rules: Rule[], ids: string[]) =>
  rules.flatMap(({ add = [], replace = [] }) => [
    ...add.map((fields) => newCard(fields).id),
    ...replace.slice(1).flatMap((_, at) => ids.map((id) => replacementId(id, at + 1))),
  ]);

function withFields(card: Card, fields: Fields, findPhoto: FindPhoto): Card {
  const { photo, creationDate, favorite, ...plain } = fields;
  const changed: Card = {
    ...card,
    ...plain,
    ...(favorite !== undefined && { favourite: favorite }),
    ...(photo !== undefined && (photo ? findPhoto(photo) : { photo: undefined, photoMissing: false })),
    ...(creationDate && {
      creationDate: creationDate.utc,
      day: creationDate.day,
      sortedAt: undefined,
      unknownZone: false,
    }),
  };
  if (plain.description !== undefined) changed.details = undefined;
  // An author who takes a rating away doesn't want a habit to read it again.
  if (plain.rating === null) changed.habits = { ratings: false, ...card.habits };
  if (changed.body && plain.description !== undefined)
    changed.body = withText(changed.body, plain.description);
  if (changed.body && photo !== undefined) changed.body = withPhoto(changed.body, changed.photo);
  return changed;
}

function newCard({ title, creationDate }: Fields): Card {
  return {
    ...BLANK,
    id: digest(`${title}\n${creationDate?.utc}`),
    uuids: [],
    sources: [],
    photo: undefined,
    creationDate: "",
    day: "",
    tags: [],
    starred: false,
    favourite: false,
    photoMissing: false,
    unknownZone: false,
  };
}

/** Merges cards, which must be ordered oldest first. */
export function mergeCards(cards: Card[]): Card {
  const earliest = cards[0] as Card;
  const pictured = cards.find((card) => card.photo);
  const subtitles = new Map(cards.toReversed().map((card) => [comparable(card).subtitle, card]));
  const distinct = cards.filter((card) => subtitles.get(comparable(card).subtitle) === card);
  const joined = (texts: string[], between: string) => texts.filter(Boolean).join(between);
  const fields = {
    title: earliest.title,
    subtitle: joined(
      distinct.map((card) => card.subtitle),
      ", ",
    ),
    description: joined(
      cards.map((card) => card.description),
      "\n\n",
    ),
    photo: pictured?.photo,
    creationDate: earliest.creationDate,
    day: earliest.day,
    favourite: cards.some((card) => card.favourite),
    rating: cards.findLast((card) => card.rating !== null)?.rating ?? null,
    // Habits run later, and find the details of every part.
    details: undefined,
    body: joinBodies(cards),
  } satisfies WithEvery;
  return {
    ...earliest,
    ...fields,
    uuids: [...new Set(cards.flatMap((card) => card.uuids))],
    sources: [...new Set(cards.flatMap((card) => card.sources))],
    formerIds: cards.flatMap((card) => card.formerIds ?? []),
    photoMissing: pictured ? pictured.photoMissing : cards.some((card) => card.photoMissing),
    habits: Object.assign({}, ...cards.map((card) => card.habits)),
    tags: cards.flatMap((card) => card.tags),
    starred: cards.some((card) => card.starred),
  };
}

/** Groups cards by title. A card without a title stays by itself. */
const groupByTitle = (cards: Card[]) => [
  ...groupBy(cards, (card) => comparable(card).title || card).values(),
];
