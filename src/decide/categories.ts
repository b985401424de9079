// Turns a category's verdicts into cards, by applying its modifier. `afterRules` then says what that means for each entry.

import { type Card, isShown } from "../cards/card.js";
import type { FindPhoto } from "../modifiers/actions.js";
import { applyModifier, type Modified, type RuleContext } from "../modifiers/apply.js";
import { namedId, namedIds } from "../modifiers/match.js";
import type { Modifier } from "../modifiers/parse.js";
import { findNextRule } from "../modifiers/recorded.js";
import { afterRules, hasSameText, isSame, lostPartner, type RuleEffects } from "./decide.js";
import type { Verdict } from "./facts.js";

export interface CategoryInput {
  modifier: Modifier | undefined;
  /** The modifier's path, even if there is none. */
  file: string;
  /** The verdicts of the entries that it publishes or hides. */
  verdicts: Verdict[];
  /** Its cards as they are committed, and the digest of the modifier that made them. */
  committed: Card[];
  recorded: string | null;
  /** Whether its export is here and up to date. */
  hasCurrentExport: boolean;
  /** The ids of all entries that the year has a record of. A card with none of them was made by a rule. */
  recordedIds: Set<string>;
  /** Other categories' modifiers, with only the rules that follow an entry here. See `followedRules`. */
  followed: Modifier[];
  context: Pick<RuleContext, "known" | "elsewhere" | "hasLosses">;
  /** Finds the photo that a rule in this file names. */
  findPhoto(file: string): FindPhoto;
}

export interface RuledCategory {
  /** The cards that its own modifier starts from. */
  originals: Card[];
  context: RuleContext;
  modified: Modified;
  /** The final verdicts. */
  verdicts: Verdict[];
  /** Whether it relies on its committed outputs. */
  isPartial: boolean;
  /** The results of the rules that followed an entry here. */
  followed: Modified[];
}

/** Whether an entry keeps what is committed, because no export's copy of it is used. */
export const isFromSite = (verdict: Verdict | undefined) => verdict?.source === "site";

export function applyRules(input: CategoryInput): RuledCategory {
  const { modifier, verdicts, committed, findPhoto } = input;
  const fromSite = verdicts.filter(isFromSite);
  const isPartial = !input.hasCurrentExport || fromSite.length > 0;
  const kept = isPartial ? keptCards(input) : [];
  const covered = new Set(kept.flatMap(({ sources }) => sources));

  // The category's own modifier gets the entries that it names, so that `curate` can bring them back.
  const isHiddenHere = (verdict: Verdict) =>
    verdict.kind === "hidden" && verdict.by === input.file && !lostPartner(verdict);
  const exported = verdicts.flatMap((verdict): Card | [] => {
    const { id, copy, next } = verdict;
    const isWanted = verdict.kind === "published" || isHiddenHere(verdict);
    const card = isWanted && !isFromSite(verdict) && !covered.has(id) && copy?.card?.();
    // A card whose only content is a missing photo stays for now, so that a rule can give it another.
    return card && (isShown(card) || card.photoMissing) ? { ...card, formerIds: next?.formerIds } : [];
  });

  const present = new Set([...exported, ...kept].flatMap(({ id, sources }) => [id, ...sources]));
  const incomplete = committed.filter(({ sources }) => sources.some((id) => !present.has(id)));
  const context: RuleContext = {
    ...input.context,
    lostPart: new Set(incomplete.flatMap(({ sources }) => sources)),
    hasLosses: input.context.hasLosses || incomplete.length > 0,
    confirmed: confirmedBases(input),
    recorded: isPartial ? input.recorded : undefined,
    hiddenWithoutCopy: fromSite.flatMap(({ id, past }) =>
      past?.hiddenBy && past.hiddenBy === input.file
        ? [[id, past.hiddenWith ?? id, ...(past.formerIds ?? [])]]
        : [],
    ),
  };

  const forOthers = { ...context, recorded: undefined, hiddenWithoutCopy: [] };
  const followed: Modified[] = [];
  for (const other of input.followed)
    followed.push(applyModifier(followed.at(-1)?.cards ?? exported, other, findPhoto(other.file), forOthers));

  const originals = [...(followed.at(-1)?.cards ?? exported), ...kept];
  const modified = applyModifier(originals, modifier, findPhoto(input.file), context);
  if (kept.length > 0) modified.cards = inCommittedOrder(modified.cards, committed);
  const effects = ruleEffects(input, modified);
  const final = verdicts.map((verdict) => afterRules(verdict, effects));
  return { originals, context, modified, verdicts: final, isPartial, followed };
}

/** The committed cards that stay. A merged card stays only if none of its parts has changed or gone. */
function keptCards({ file, verdicts, committed, recordedIds }: CategoryInput): Card[] {
  const byId = new Map(verdicts.map((verdict) => [verdict.id, verdict]));
  const isUnchanged = (verdict?: Verdict) =>
    verdict?.copy && verdict.past && isSame(verdict.copy, verdict.past);
  return committed.flatMap((card) => {
    const parts = card.sources.filter((id) => recordedIds.has(id)).map((id) => byId.get(id));
    const stays =
      parts.length === 0 ||
      (parts.some(isFromSite) && parts.every((part) => isFromSite(part) || isUnchanged(part)));
    const isHiddenElsewhere = parts.some((part) => part?.kind === "hidden" && part.by !== file);
    return stays && !isHiddenElsewhere
      ? { ...card, formerIds: parts.flatMap((part) => part?.next?.formerIds ?? []) }
      : [];
  });
}

/** A setting or a new release can change an entry's card. Its rule's text is in doubt only if Day One has changed it. */
function confirmedBases({ modifier, followed, verdicts, committed }: CategoryInput): Set<string> {
  const confirmed = new Set<string>();
  const isUnchanged = (id: string) =>
    verdicts.some(
      ({ id: own, copy, past }) => own === id && copy && past && !past.state && hasSameText(copy, past),
    );
  for (const one of [...followed, ...(modifier ? [modifier] : [])]) {
    for (const [index, rule] of one.rules.entries()) {
      const ids = (rule.basedOn && namedIds(rule)) || [];
      const card = committed.find(({ sources }) => sources.some((id) => ids.includes(id)));
      const wasApplied = card && (one !== modifier || (findNextRule(card, modifier) ?? 0) > index);
      if (rule.basedOn && wasApplied && card.sources.every(isUnchanged)) confirmed.add(rule.basedOn);
    }
  }
  return confirmed;
}

/** Committed cards lack the uuids that settle a tie in their dates, so they keep the order that they have. */
function inCommittedOrder(cards: Card[], committed: Card[]): Card[] {
  const places = new Map(committed.map(({ id, creationDate }, at) => [id + creationDate, at]));
  const placeOf = ({ id, creationDate }: Card) => places.get(id + creationDate) ?? -1;
  const inOrder = cards.filter((card) => placeOf(card) >= 0).sort((a, b) => placeOf(a) - placeOf(b));
  return cards.map((card) => (placeOf(card) >= 0 ? (inOrder.shift() as Card) : card));
}

/** What a modifier has done to each entry. */
function ruleEffects({ file, modifier }: CategoryInput, { cards, hidden }: Modified): RuleEffects {
  const removals = hidden.flatMap(({ card, rule, items }) => {
    const names = items.flatMap((item) => namedId(modifier?.rules[rule]?.match?.[item] ?? {}) ?? []);
    return card.sources.map((id) => [id, names.filter((name) => card.sources.includes(name))] as const);
  });
  const shown = new Set(cards.flatMap((card) => (isShown(card) ? card.sources : [])));
  return { file, shown, removed: new Map(removals) };
}
