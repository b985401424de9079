import { refuse } from "../../../base/problems.js";
import { type Card, hasText } from "../../../cards/card.js";
import { applyRule } from "../../../modifiers/actions.js";
import type { Hidden } from "../../../modifiers/apply.js";
import { fieldsSchema, TEXT_FIELDS } from "../../../modifiers/schema.js";
import { cardDigest, type Draft } from "./draft.js";
import { findCorrections, findOrigins, ownCorrections, refuseAmbiguous, uniqueSelector } from "./locate.js";
import {
  type Field,
  type TypedFields,
  withBasedOn,
  withField,
  withoutFields,
  withoutItems,
  withoutRule,
  withRule,
} from "./rule-text.js";

// Each function turns a request of the author's into the smallest change to the rules that fulfils it.

const allBut = ({ modified }: Draft, card: Card) => modified.cards.filter((other) => other !== card);

function withSet({ source }: Draft, card: Card, fields: TypedFields): Card {
  const { data: set, error } = fieldsSchema.safeParse(fields);
  if (!set) refuse({ message: `"${error.issues[0]?.path.join()}" ${error.issues[0]?.message}.` });
  return applyRule({ set }, [card], source.findPhoto)[0] as Card;
}

export function setFields(start: Draft, target: Card, fields: TypedFields): Draft {
  const result = withSet(start, target, fields);
  if (!hasText(result) && !result.photo) {
    refuse({ message: "that would leave the entry empty.", hint: "Hide it instead." });
  }
  let [draft, card] = [start, target];
  for (const [field, value] of Object.entries(fields)) {
    const wanted = withSet(draft, card, { [field]: value });
    if (cardDigest(wanted) === cardDigest(card)) continue;
    const texts = waysToSet(draft, card, field as Field, value);
    draft = draft.firstGiving([...allBut(draft, card), wanted], texts) ?? refuseAmbiguous(card);
    card = draft.modified.cards.find((one) => cardDigest(one) === cardDigest(wanted)) as Card;
  }
  return draft;
}

/** Candidate texts, best first: remove an earlier correction, change it, or add a new rule. */
function* waysToSet(draft: Draft, card: Card, field: Field, value: unknown) {
  const { text, modifier } = draft;
  for (const place of [...findCorrections(card, draft), ...findOrigins(card, modifier.rules)]) {
    yield withoutFields(text, place, [field]);
    yield withField(text, place, field, value);
  }
  const match = uniqueSelector(card, draft);
  if (match) yield withRule(text, { match, set: { [field]: value } });
}

/** A modifier is public, so these must not stay in it when their entry is hidden. */
export const CONTENT_FIELDS: Field[] = ["title", "subtitle", "description", "photo"];

export function hideCard(start: Draft, card: Card): Draft {
  const rest = allBut(start, card);
  let draft = start.firstGiving(rest, waysToHide(start, card)) ?? refuseAmbiguous(card);
  for (const place of ownCorrections({ ...card, committed: undefined }, draft)) {
    draft = draft.firstGiving(rest, [withoutFields(draft.text, place, CONTENT_FIELDS)]) ?? draft;
  }
  return draft;
}

function* waysToHide(draft: Draft, card: Card) {
  const { text, modifier } = draft;
  const unmade = findOrigins(card, modifier.rules).map(({ rule, action, item = 0 }) =>
    withoutItems(text, rule, action, [item]),
  );
  if (card.sources.length === 0 && !card.committed) yield* unmade;
  // Each part of a merged card is named, so that all stay hidden if the merge is taken back.
  const parts = card.committed ? card.sources.map((id) => ({ id })) : card.uuids.map((uuid) => ({ uuid }));
  if (parts.length > 1) yield withRule(text, { match: parts, remove: true });
  const match = uniqueSelector(card, draft);
  if (match) yield withRule(text, { match, remove: true });
  yield* unmade;
}

export function bringBack(draft: Draft, { card, rule, items }: Hidden): Draft {
  const text = withoutItems(draft.text, rule, "match", items);
  return requireWorking(draft, text, `bringing back the entry of ${card.day}`);
}

export function mergeCardsByRule(draft: Draft, cards: Card[]): Draft {
  const match = cards.map((card) => uniqueSelector(card, draft) ?? refuseAmbiguous(card));
  return draft.edited(withRule(draft.text, { match, merge: true }));
}

export function addCard(draft: Draft, fields: TypedFields): Draft {
  const given = Object.entries(fields).filter(([, value]) => value);
  return requireWorking(draft, withRule(draft.text, { add: Object.fromEntries(given) }), "the new entry");
}

/** Takes back the card's own `set` rules. */
export function revertCard(draft: Draft, card: Card): Draft {
  const sets = ownCorrections(card, draft).filter(({ action }) => action === "set");
  const text = sets.reduce((rest, { rule }) => withoutRule(rest, rule), draft.text);
  return requireWorking(draft, text, "taking the edits back");
}

/** Takes back the last merge that made the card. */
export function splitCard(draft: Draft, card: Card): Draft {
  const last = ownCorrections(card, draft).find(({ action }) => action === "merge");
  return last ? requireWorking(draft, withoutRule(draft.text, last.rule), "splitting it") : draft;
}

export const dropRule = (draft: Draft, rule: number) =>
  requireWorking(draft, withoutRule(draft.text, rule), "deleting that");

/** Takes out those of a rule's fields that the site doesn't show. */
export function dropUnusedContent(start: Draft, rule: number): Draft {
  const action = start.modifier.rules[rule]?.merge ? "merge" : "set";
  let draft = start;
  for (const field of start.modifier.rules[rule]?.[action] ? CONTENT_FIELDS : []) {
    if (draft.modifier.rules.length < start.modifier.rules.length) break;
    draft =
      draft.firstGiving(start.modified.cards, [withoutFields(draft.text, { rule, action }, [field])]) ??
      draft;
  }
  if (draft.text === start.text)
    refuse({ message: "that can only be deleted while the entry's export is here." });
  return draft;
}

/** Keeps a rule's text, now that the author has seen what the entry says. */
export const keepText = (draft: Draft, rule: number) =>
  draft.with(withBasedOn(draft.text, rule, draft.modified.bases.get(rule)));

/** Takes a rule's text out, so that the entry's own shows again. */
export function dropText(draft: Draft, rule: number): Draft {
  const { set, merge, replace } = draft.modifier.rules[rule] ?? {};
  const action = merge ? "merge" : "set";
  const text =
    replace || !(set || merge) ? draft.text : withoutFields(draft.text, { rule, action }, [...TEXT_FIELDS]);
  // A rule that would be left without any field goes altogether.
  return draft.edited(text === draft.text ? withoutRule(text, rule) : text);
}

function requireWorking(before: Draft, text: string, what: string): Draft {
  const draft = before.edited(text);
  const fault = draft.breaksMoreThan(before) && draft.modified.errors.at(-1);
  if (!fault) return draft;
  return refuse({ message: `${what} would break a rule: ${fault.message}`, hint: "Change that rule first." });
}
