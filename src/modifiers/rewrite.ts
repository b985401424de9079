// What an author asks for, as the smallest change to the rules that gives it.
import { type Card, hasText } from "../cards/card.js";
import { refuse } from "../problems.js";
import { act } from "./actions.js";
import { type Draft, lookOf } from "./draft.js";
import type { Hidden } from "./hidden.js";
import { correctionsOf, originsOf, ownCorrections, refuseTwin, selectorOf } from "./places.js";
import {
  type Field,
  type TypedFields,
  withField,
  withoutFields,
  withoutItems,
  withoutRule,
  withRule,
} from "./rule-text.js";
import { fields as fieldsSchema } from "./schema.js";

const allBut = ({ modified }: Draft, card: Card) => modified.cards.filter((other) => other !== card);

function withSet({ material }: Draft, card: Card, fields: TypedFields): Card {
  const { data: set, error } = fieldsSchema.safeParse(fields);
  if (!set) refuse({ message: `"${error.issues[0]?.path.join()}" ${error.issues[0]?.message}.` });
  return act({ set }, [card], material.findPhoto)[0] as Card;
}

export function setFields(start: Draft, target: Card, fields: TypedFields): Draft {
  const result = withSet(start, target, fields);
  if (!hasText(result) && !result.photo) {
    refuse({ message: "that would leave the entry empty.", hint: "Hide it instead." });
  }
  let [draft, card] = [start, target];
  for (const [field, value] of Object.entries(fields)) {
    const wanted = withSet(draft, card, { [field]: value });
    if (lookOf(wanted) === lookOf(card)) continue;
    const texts = waysToSet(draft, card, field as Field, value);
    draft = draft.firstGiving([...allBut(draft, card), wanted], texts) ?? refuseTwin(card);
    card = draft.modified.cards.find((one) => lookOf(one) === lookOf(wanted)) as Card;
  }
  return draft;
}

/** Best first: without an earlier correction, with that corrected, or with a new rule. */
function* waysToSet({ text, modifier, modified }: Draft, card: Card, field: Field, value: unknown) {
  for (const place of [...correctionsOf(card, modifier.rules), ...originsOf(card, modifier.rules)]) {
    yield withoutFields(text, place, [field]);
    yield withField(text, place, field, value);
  }
  const match = selectorOf(card, modified.cards);
  if (match) yield withRule(text, { match, set: { [field]: value } });
}

/** A modifier is public, so these must not stay in it when their entry is hidden. */
const TELLING: Field[] = ["title", "subtitle", "description", "photo"];

export function hide(start: Draft, card: Card): Draft {
  const rest = allBut(start, card);
  let draft = start.firstGiving(rest, waysToHide(start, card)) ?? refuseTwin(card);
  for (const place of ownCorrections(card, draft.modifier.rules)) {
    draft = draft.firstGiving(rest, [withoutFields(draft.text, place, TELLING)]) ?? draft;
  }
  return draft;
}

function* waysToHide({ text, modifier, modified }: Draft, card: Card) {
  const unmade = originsOf(card, modifier.rules).map(({ rule, action, item = 0 }) =>
    withoutItems(text, rule, action, [item]),
  );
  if (card.uuids.length === 0) yield* unmade;
  // Each part of a merged card is named, so that all stay hidden if the merge is taken back.
  if (card.uuids.length > 1)
    yield withRule(text, { match: card.uuids.map((uuid) => ({ uuid })), remove: true });
  const match = selectorOf(card, modified.cards);
  if (match) yield withRule(text, { match, remove: true });
  yield* unmade;
}

export function bringBack(draft: Draft, { card, rule, items }: Hidden): Draft {
  const text = withoutItems(draft.text, rule, "match", items);
  return sound(draft, text, `bringing back the entry of ${card.day}`);
}

export function merge(draft: Draft, cards: Card[]): Draft {
  const match = cards.map((card) => selectorOf(card, draft.modified.cards) ?? refuseTwin(card));
  return draft.with(withRule(draft.text, { match, merge: true }));
}

export function add(draft: Draft, fields: TypedFields): Draft {
  const given = Object.entries(fields).filter(([, value]) => value);
  return sound(draft, withRule(draft.text, { add: Object.fromEntries(given) }), "the new entry");
}

/** Takes back the card's own `set` rules. */
export function revert(draft: Draft, card: Card): Draft {
  const sets = ownCorrections(card, draft.modifier.rules).filter(({ action }) => action === "set");
  const text = sets.reduce((rest, { rule }) => withoutRule(rest, rule), draft.text);
  return sound(draft, text, "taking the edits back");
}

/** Takes back the last merge that made the card. */
export function split(draft: Draft, card: Card): Draft {
  const last = ownCorrections(card, draft.modifier.rules).find(({ action }) => action === "merge");
  return last ? sound(draft, withoutRule(draft.text, last.rule), "splitting it") : draft;
}

export const dropRule = (draft: Draft, rule: number) =>
  sound(draft, withoutRule(draft.text, rule), "deleting that rule");

function sound(before: Draft, text: string, what: string): Draft {
  const draft = before.with(text);
  const fault = draft.breaksMoreThan(before) && draft.modified.errors.at(-1);
  if (!fault) return draft;
  return refuse({ message: `${what} would break a rule: ${fault.message}`, hint: "Change that rule first." });
}
