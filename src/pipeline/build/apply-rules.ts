// Makes a category's cards, from its export or from what is committed, and applies the rules to them.

import { type Card, isShown } from "../../cards/card.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import { applyModifier, type Modified, type RuleContext } from "../../modifiers/apply.js";
import { namedIds } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import { findNextRule } from "../../modifiers/recorded.js";
import { isLive } from "../../site/history.js";
import { goneMergePartner } from "../decide/decide.js";
import { hasSameText, isSame } from "../decide/rules.js";
import type { ChosenEntry, Decision, HiddenEntry } from "../decide/types.js";

export interface RulesInput {
  modifier: Modifier | undefined;
  /** The modifier's path, even if there is none. */
  file: string;
  /** The entries that it is to publish or hide. */
  decisions: (ChosenEntry | HiddenEntry)[];
  /** Its cards as they are committed, and the digest of the modifier that made them. */
  committed: Card[];
  recorded: string | null;
  /** Whether its export is here and up to date. */
  hasCurrentExport: boolean;
  /** The ids of all entries that the year has a record of. A card with none of them was made by a rule. */
  recordedIds: Set<string>;
  /** Other categories' modifiers, with only the rules that follow an entry here. */
  followed: Modifier[];
  context: Pick<RuleContext, "existing" | "elsewhere" | "hasLosses">;
  /** Finds the photo that a rule in this file names. */
  findPhoto(file: string): FindPhoto;
}

export interface AppliedRules {
  /** The cards that its own modifier starts from. */
  originals: Card[];
  context: RuleContext;
  modified: Modified;
  /** Whether it relies on its committed outputs. */
  isPartial: boolean;
  /** The results of the rules that followed an entry here. */
  followed: Modified[];
  /** Those rules. */
  followedRules: Modifier[];
}

/** Whether an entry keeps what is committed, because no export's copy of it is used. */
export const isFromSite = (decision: Decision | undefined) => decision?.source === "site";

export function applyRules(input: RulesInput): AppliedRules {
  const { modifier, decisions, committed, findPhoto } = input;
  const fromSite = decisions.filter(isFromSite);
  const isPartial = !input.hasCurrentExport || fromSite.length > 0;
  const kept = isPartial ? keptCards(input) : [];
  const covered = new Set(kept.flatMap(({ sources }) => sources));

  const exported = decisions.flatMap((decision): Card | [] => {
    const { id, copy, next } = decision;
    // The category's own modifier gets the entries that it hides, so that `curate` can bring them back.
    const isWanted = !next.hiding || (next.hiding.modifier === input.file && !goneMergePartner(decision));
    if (!isWanted || isFromSite(decision) || covered.has(id) || copy?.kind !== "chosen") return [];
    const { card } = copy.content;
    // A card whose only content is a missing photo stays for now, so that a rule can give it another.
    return isShown(card) || card.photoMissing ? { ...card, formerIds: next.formerIds } : [];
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
      past?.hiding?.modifier === input.file ? [[id, past.hiding.partner ?? id, ...past.formerIds]] : [],
    ),
  };

  const forOthers = { ...context, recorded: undefined, hiddenWithoutCopy: [] };
  const followed: Modified[] = [];
  for (const other of input.followed)
    followed.push(applyModifier(followed.at(-1)?.cards ?? exported, other, findPhoto(other.file), forOthers));

  const originals = [...(followed.at(-1)?.cards ?? exported), ...kept];
  const modified = applyModifier(originals, modifier, findPhoto(input.file), context);
  if (kept.length > 0) modified.cards = inCommittedOrder(modified.cards, committed);
  return { originals, context, modified, isPartial, followed, followedRules: input.followed };
}

/** The committed cards that stay. A merged card stays only if none of its parts has changed or gone. */
function keptCards({ file, decisions, committed, recordedIds }: RulesInput): Card[] {
  const byId = new Map(decisions.map((decision) => [decision.id, decision]));
  const isUnchanged = (part?: Decision) => part?.copy && part.past && isSame(part.copy, part.past);
  return committed.flatMap((card) => {
    const parts = card.sources.filter((id) => recordedIds.has(id)).map((id) => byId.get(id));
    const stays =
      parts.length === 0 ||
      (parts.some(isFromSite) && parts.every((part) => isFromSite(part) || isUnchanged(part)));
    const isHiddenElsewhere = parts.some(
      (part) => part?.kind === "hidden" && part.next.hiding.modifier !== file,
    );
    return stays && !isHiddenElsewhere
      ? { ...card, formerIds: parts.flatMap((part) => part?.next.formerIds ?? []) }
      : [];
  });
}

/** A setting or a new release can change an entry's card. Its rule's text is in doubt only if Day One has changed it. */
function confirmedBases({ modifier, followed, decisions, committed }: RulesInput): Set<string> {
  const byId = new Map(decisions.map((decision) => [decision.id, decision]));
  const cardOf = new Map(
    committed.toReversed().flatMap((card) => card.sources.map((id) => [id, card] as const)),
  );
  const isUnchanged = (id: string) => {
    const { copy, past } = byId.get(id) ?? {};
    return copy && isLive(past) && hasSameText(copy, past);
  };
  const confirmed = new Set<string>();
  for (const one of [...followed, ...(modifier ? [modifier] : [])]) {
    for (const [index, rule] of one.rules.entries()) {
      const [card] = (rule.basedOn && namedIds(rule)?.flatMap((id) => cardOf.get(id) ?? [])) || [];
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
  const lastFirst = cards
    .filter((card) => placeOf(card) >= 0)
    .sort((a, b) => placeOf(a) - placeOf(b))
    .reverse();
  return cards.map((card) => (placeOf(card) >= 0 ? (lastFirst.pop() as Card) : card));
}
