import { refuse } from "../../../base/problems.js";
import { type Card, hasText } from "../../../cards/card.js";
import { applyRule } from "../../../modifiers/actions.js";
import type { Hidden } from "../../../modifiers/apply.js";
import { namedIds } from "../../../modifiers/match.js";
import { fieldsSchema, type Rule, TEXT_FIELDS } from "../../../modifiers/schema.js";
import { cardDigest, type Draft } from "./draft.js";
import {
  findCorrections,
  findOrigins,
  ownCorrections,
  ownHabitRules,
  refuseAmbiguous,
  uniqueSelector,
} from "./locate.js";
import {
  deleteFields,
  deleteItems,
  deleteRule,
  editRules,
  type Field,
  type RuleEdit,
  type RuleLocation,
  setBasedOn,
  setField,
  type TypedFields,
} from "./rule-text.js";

// Each function turns a request of the author's into the smallest change to the rules that fulfils it.

const allBut = ({ modified }: Draft, card: Card) => modified.cards.filter((other) => other !== card);

function withSet({ source }: Draft, card: Card, fields: TypedFields): Card {
  const { data: set, error } = fieldsSchema.safeParse(fields);
  if (!set) refuse({ message: `"${error.issues[0]?.path.join()}" ${error.issues[0]?.message}.` });
  return applyRule({ set }, [card], source.findPhoto)[0] as Card;
}

/** What the author asks for one card. */
interface Wish {
  card: Card;
  /** The card as it should be, or undefined to hide it. */
  wanted: Card | undefined;
  /** The edits that fulfil it unless other rules interfere. */
  likely(draft: Draft): RuleEdit[];
  /** Fulfils it by trying every way. */
  alone(draft: Draft, card: Card): Draft;
}

/**
 * Fulfils many wishes with one trial of the rules. If that fails, each half is tried by itself, the later first,
 * because the id of a card that a rule added depends on identical cards before it.
 */
function fulfil(draft: Draft, wishes: Wish[]): Draft {
  const current = ({ card }: Wish) =>
    draft.index.withId(card.id).find(({ id }) => id === card.id) ?? refuseAmbiguous(card);
  const [first, second] = wishes;
  if (!first) return draft;
  if (!second) return first.alone(draft, current(first));
  const wanted = new Map(wishes.map((wish) => [current(wish), wish.wanted]));
  const cards = draft.modified.cards.flatMap((card) => (wanted.has(card) ? (wanted.get(card) ?? []) : card));
  const half = wishes.length >> 1;
  return (
    draft.firstGiving(cards, [wishes.flatMap((wish) => wish.likely(draft))]) ??
    fulfil(fulfil(draft, wishes.slice(half)), wishes.slice(0, half))
  );
}

/** `changes` are in the order of the draft's cards. */
export function setFields(start: Draft, changes: [Card, TypedFields][]): Draft {
  const originals = new Map(start.source.originals.map((card) => [card.id, card]));
  const wishes = changes.flatMap(([card, fields]): Wish | [] => {
    const wanted = withSet(start, card, fields);
    if (!hasText(wanted) && !wanted.photo)
      refuse({ message: "that would leave the entry empty.", hint: "Hide it instead." });
    if (cardDigest(wanted) === cardDigest(card)) return [];
    return {
      card,
      wanted,
      likely: (draft) => likelyToSet(draft, card, fields, originals.get(card.id)),
      alone: (draft, current) => setEachField(draft, current, fields),
    };
  });
  return fulfil(start, wishes);
}

/** A field that goes back to the entry's own value leaves the card's rule. Any other joins that rule, or gets one. */
function likelyToSet(draft: Draft, card: Card, fields: TypedFields, original: Card | undefined): RuleEdit[] {
  const [place] = [...findCorrections(card, draft), ...findOrigins(card, draft.modifier.rules)];
  if (!place) return [{ append: { match: uniqueSelector(card, draft), set: fields } }];
  const all = Object.entries(fields) as [Field, unknown][];
  const isOwn = ([field, value]: [Field, unknown]) => place.action === "set" && original?.[field] === value;
  return [
    ...all.filter((one) => !isOwn(one)).map(([field, value]) => setField(place, field, value)),
    deleteFields(
      place,
      all.filter(isOwn).map(([field]) => field),
    ),
  ];
}

function setEachField(start: Draft, target: Card, fields: TypedFields): Draft {
  let [draft, card] = [start, target];
  for (const [field, value] of Object.entries(fields)) {
    const wanted = withSet(draft, card, { [field]: value });
    if (cardDigest(wanted) === cardDigest(card)) continue;
    const ways = waysToSet(draft, card, field as Field, value);
    draft = draft.firstGiving([...allBut(draft, card), wanted], ways) ?? refuseAmbiguous(card);
    card = draft.modified.cards.find((one) => cardDigest(one) === cardDigest(wanted)) as Card;
  }
  return draft;
}

/** Best first: remove an earlier correction, change it, or add a new rule. */
function* waysToSet(draft: Draft, card: Card, field: Field, value: unknown): Iterable<RuleEdit[]> {
  for (const place of [...findCorrections(card, draft), ...findOrigins(card, draft.modifier.rules)]) {
    yield [deleteFields(place, [field])];
    yield [setField(place, field, value)];
  }
  const match = uniqueSelector(card, draft);
  if (match) yield [{ append: { match, set: { [field]: value } } }];
}

/** A modifier is public, so these must not stay in it when their entry is hidden. */
export const CONTENT_FIELDS: Field[] = [...TEXT_FIELDS, "photo"];

/** `cards` are in the draft's order. */
export function hideCards(start: Draft, cards: Card[]): Draft {
  // An entry that a rule added is deleted and not hidden, so it must first come out of any merge.
  const merges = cards.flatMap((card) => mergesWithAdded(card, start));
  if (merges.length > 0) {
    const others = new Set(start.modified.cards.filter((card) => !cards.includes(card)).map(cardDigest));
    const apart = start.edited(merges.map(({ rule }) => deleteRule(rule)));
    return hideCards(
      apart,
      apart.modified.cards.filter((card) => !others.has(cardDigest(card))),
    );
  }
  const wishes = cards.map(
    (card): Wish => ({
      card,
      wanted: undefined,
      likely: (draft) => [...(waysToHide(draft, card)[0] ?? []), ...contentOf(draft, card)],
      alone: hideCard,
    }),
  );
  return fulfil(start, wishes);
}

function mergesWithAdded(card: Card, draft: Draft): RuleLocation[] {
  const { rules } = draft.modifier;
  const merges = findCorrections(card, draft).filter(({ action }) => action === "merge");
  const isOwn = ({ rule }: RuleLocation) =>
    !draft.edited([deleteRule(rule)]).modified.cards.some((one) => cardDigest(one) === cardDigest(card));
  return merges.some((one) => !namedIds(rules[one.rule] as Rule) && isOwn(one)) ? merges.filter(isOwn) : [];
}

/** The edits that delete the text and the photo that a card's own rules give it. */
const contentOf = (draft: Draft, card: Card) =>
  ownCorrections({ ...card, committed: undefined }, draft).map((place) =>
    deleteFields(place, CONTENT_FIELDS),
  );

function hideCard(start: Draft, card: Card): Draft {
  const rest = allBut(start, card);
  let draft = start.firstGiving(rest, waysToHide(start, card)) ?? refuseAmbiguous(card);
  for (const edit of contentOf(draft, card)) draft = draft.firstGiving(rest, [[edit]]) ?? draft;
  return draft;
}

function waysToHide(draft: Draft, card: Card): RuleEdit[][] {
  const unmade = findOrigins(card, draft.modifier.rules).map(({ rule, action, item = 0 }) => [
    deleteItems(rule, action, [item]),
    ...ownHabitRules(card, draft).map(deleteRule),
  ]);
  // Each part of a merged card is named, so that all stay hidden if the merge is taken back.
  const parts = card.committed ? card.sources.map((id) => ({ id })) : card.uuids.map((uuid) => ({ uuid }));
  const matches = [parts.length > 1 ? parts : undefined, uniqueSelector(card, draft)];
  const removals = matches.filter(Boolean).map((match) => [{ append: { match, remove: true } }]);
  return card.sources.length === 0 && !card.committed ? [...unmade, ...removals] : [...removals, ...unmade];
}

export const bringBack = (draft: Draft, { card, rule, items }: Hidden) =>
  requireWorking(draft, [deleteItems(rule, "match", items)], `bringing back the entry of ${card.day}`);

export function mergeCardsByRule(draft: Draft, cards: Card[]): Draft {
  const match = cards.map((card) => uniqueSelector(card, draft) ?? refuseAmbiguous(card));
  return draft.edited([{ append: { match, merge: true } }]);
}

export function addCard(draft: Draft, fields: TypedFields): Draft {
  const given = Object.entries(fields).filter(([, value]) => value);
  const isSame = ({ sources, title, day }: Card) =>
    sources.length === 0 && title === fields.title && day === fields.creationDate;
  if (draft.modified.cards.some(isSame)) refuse({ message: "you have added that entry already." });
  return requireWorking(draft, [{ append: { add: Object.fromEntries(given) } }], "the new entry");
}

/** Takes back the card's own `set` and `habits` rules. */
export function revertCard(draft: Draft, card: Card): Draft {
  const sets = ownCorrections(card, draft).filter(({ action }) => action === "set");
  return requireWorking(
    draft,
    [...sets.map(({ rule }) => rule), ...ownHabitRules(card, draft)].map(deleteRule),
    "taking the edits back",
  );
}

/** Takes back the last merge that made the card. */
export function splitCard(draft: Draft, card: Card): Draft {
  const last = ownCorrections(card, draft).find(({ action }) => action === "merge");
  return last ? requireWorking(draft, [deleteRule(last.rule)], "splitting it") : draft;
}

export const dropRule = (draft: Draft, rule: number) =>
  requireWorking(draft, [deleteRule(rule)], "deleting that");

/** Takes out those of a rule's fields that the site doesn't show. */
export function dropUnusedContent(start: Draft, rule: number): Draft {
  const action = start.modifier.rules[rule]?.merge ? "merge" : "set";
  let draft = start;
  for (const field of start.modifier.rules[rule]?.[action] ? CONTENT_FIELDS : []) {
    if (draft.modifier.rules.length < start.modifier.rules.length) break;
    draft = draft.firstGiving(start.modified.cards, [[deleteFields({ rule, action }, [field])]]) ?? draft;
  }
  if (draft.text === start.text)
    refuse({ message: "that can only be deleted while the entry's export is here." });
  return draft;
}

/** Keeps a rule's text, now that the author has seen what the entry says. */
export const keepText = (draft: Draft, rule: number) =>
  draft.with(editRules(draft.text, [setBasedOn(rule, draft.modified.bases.get(rule))]));

/** Takes a rule's text out, and perhaps its rating, so that the entry's own show again. */
export function dropText(draft: Draft, rule: number, withRating: boolean): Draft {
  const { set, merge, replace } = draft.modifier.rules[rule] ?? {};
  const action = merge ? "merge" : "set";
  const edit = deleteFields({ rule, action }, withRating ? [...TEXT_FIELDS, "rating"] : TEXT_FIELDS);
  // A rule that would be left without any field goes altogether.
  const isUseless = replace || !(set || merge) || editRules(draft.text, [edit]) === draft.text;
  return draft.edited([isUseless ? deleteRule(rule) : edit]);
}

function requireWorking(before: Draft, edits: RuleEdit[], what: string): Draft {
  const draft = before.edited(edits);
  const fault = draft.breaksMoreThan(before) && draft.modified.errors.at(-1);
  if (!fault) return draft;
  return refuse({ message: `${what} would break a rule: ${fault.message}`, hint: "Change that rule first." });
}
