import { groupBy, memoized } from "../base/collections.js";
import { digest } from "../base/digest.js";
import type { Problem } from "../base/problems.js";
import { isRefusal } from "../base/problems.js";
import type { Card } from "../cards/card.js";
import { oldestFirst } from "../cards/card.js";
import type { FindPhoto } from "./actions.js";
import { applyRule, idsMadeBy } from "./actions.js";
import { type FaultKind, type JudgingContext, judgeRules, type RuleOutcome } from "./judge.js";
import { CardSet, hasSource, hiddenIds, namedId, namedIds } from "./match.js";
import type { Modifier } from "./parse.js";
import { addsStandAlone, countRecordedRules, findNextRule, needsNoExport } from "./recorded.js";
import { ACTIONS, holdsText } from "./schema.js";

/** A rule that acted on an entry. Rules count from 1. */
export interface RuleStep {
  rule: number;
  action: (typeof ACTIONS)[number];
}

/** What the site remembers of earlier runs, as far as rules depend on it. Entries are given by `entryId`. */
export interface RuleContext extends JudgingContext {
  /**
   * Set if some of the category's entries have no usable copy here: the digest of the modifier that the committed
   * outputs were made with.
   */
  recorded?: string | null;
  /** The entries that this modifier hid, and of which there is no copy to bring back. Each has all its ids. */
  hiddenWithoutCopy?: string[][];
}

/** A card as it was when a `remove` took it. */
export interface Hidden {
  card: Card;
  /** The rule, and those items of its `match` that hold for the card. All count from 0. */
  rule: number;
  items: number[];
  /** How many more cards these items hide. */
  others: number;
}

/** A rule that needs the author's decision. It counts from 1. */
export interface FaultyRule {
  rule: number;
  kind: FaultKind;
  /** Set if the rule's text was written for other text. This is the entry as it is now, without the rule. */
  source?: Card;
  /** Whether that text was written for merged entries, one of which has left. */
  hasLostPart?: boolean;
}

export interface Modified {
  /** Oldest first. */
  cards: Card[];
  /** By `entryId`. */
  steps: Map<string, RuleStep[]>;
  hidden: Hidden[];
  /** Whether the rules have changed in a way that the committed cards can't follow. */
  needsExport: boolean;
  /** For each rule that holds text, by its index: the `basedOn` that fits its entries now. */
  bases: Map<number, string>;
  errors: Problem[];
  warnings: Problem[];
  /** The rule that a problem is about, if it no longer fits the journal. */
  faultyRules: Map<Problem, FaultyRule>;
}

const MAX_MESSAGES = 20;

export function applyModifier(
  given: Card[],
  modifier: Modifier | undefined,
  findPhoto: FindPhoto,
  context: RuleContext = {},
): Modified {
  const { rules = [], file = "", lineOfRule = () => 1 } = modifier ?? {};
  // A committed card whose rules have changed is out of date. It can still be hidden.
  const outdated = new Set<string>();
  const withNextRule = (card: Card): Card => {
    if (!card.committed) return card;
    const nextRule = findNextRule(card, modifier);
    if (nextRule === undefined) outdated.add(card.id);
    return { ...card, committed: { ...card.committed, nextRule } };
  };
  const remakesAdded = modifier !== undefined && addsStandAlone(rules);
  const addedIds = new Set(idsMadeBy(rules, []));
  const isRemade = ({ id, committed, sources }: Card) =>
    remakesAdded && committed && (sources.length === 0 || addedIds.has(id));
  const start = given
    .filter((card) => !isRemade(card))
    .map(withNextRule)
    .sort(oldestFirst);
  const result: Modified = {
    cards: [],
    steps: new Map(),
    hidden: [],
    needsExport: false,
    bases: new Map(),
    errors: [],
    warnings: [],
    faultyRules: new Map(),
  };
  const recorded = context.recorded === undefined ? 0 : (countRecordedRules(modifier, context.recorded) ?? 0);
  let cards = new CardSet(start);
  let mayRepeatIds = true;
  // A rule that names no entry can reach any committed card. One card stands for all that reflect the same rules.
  const reflectedRules = ({ id, committed }: Card) => (outdated.has(id) ? undefined : committed?.nextRule);
  const committedKinds = [
    ...groupBy(
      start.filter((card) => card.committed),
      reflectedRules,
    ).values(),
  ];
  const someCommitted = () => committedKinds.flatMap((same) => same.find(isPresent) ?? []);
  const isPresent = ({ id }: Card) => cards.withId(id).some((card) => card.committed && card.id === id);

  const outcomes: RuleOutcome[] = [];
  for (const [index, rule] of rules.entries()) {
    if (mayRepeatIds && rule.match?.some(({ id }) => id)) {
      cards = new CardSet(withDistinctIds(cards.cards));
      mayRepeatIds = false;
    }
    const reflects = ({ id, committed }: Card) =>
      outdated.has(id) ? !(rule.remove && namedIds(rule)) : (committed?.nextRule ?? 0) > index;
    const isOpen = (card: Card) => !reflects(card);
    const inReach = namedIds(rule)?.flatMap((id) => cards.withId(id)) ?? someCommitted();
    const isReflected = inReach.some(reflects);
    // A committed card has its text after the habits, so a rule about those may not find it.
    const mayMiss = rule.habits !== undefined && context.recorded !== undefined;
    const wasApplied = index < recorded || isReflected || mayMiss;
    if (rule.add && wasApplied && !remakesAdded) continue;
    if (!rule.add && !needsNoExport(rule) && inReach.some((card) => card.committed && isOpen(card)))
      result.needsExport = true;

    const hits = rule.match?.map((condition) => cards.matching(condition, isOpen)) ?? [];
    const matches = [...new Set(rule.match ? hits.flat() : rule.group ? cards.cards.filter(isOpen) : [])];
    const unmet = rule.match?.filter((_, item) => hits[item]?.length === 0) ?? [];
    const basis = holdsText(rule) && matches.length > 0 ? textDigest(matches) : undefined;
    if (basis) result.bases.set(index, basis);
    if (!isReflected) {
      const hasCard = (id = "") => cards.withId(id).some((card) => hasSource(card, id));
      const absent = unmet.filter((item) => !hasCard(namedId(item)));
      outcomes.push({ index, rule, matches, unmet, absent, basis, wasApplied });
    }

    try {
      const made = applyRule(rule, matches, findPhoto);
      for (const card of matches) cards.delete(card);
      for (const card of made) {
        mayRepeatIds ||= cards.withId(card.id).some(({ id }) => id === card.id);
        cards.add(card);
      }
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const [{ message, hint }] = error.problems as [Problem];
      if (result.errors.length < MAX_MESSAGES)
        result.errors.push({ file, line: lineOfRule(index), message: `rule ${index + 1}: ${message}`, hint });
    }
    const step = { rule: index + 1, action: ACTIONS.find((action) => rule[action]) ?? "set" };
    for (const id of matches.flatMap((card) => card.sources))
      result.steps.set(id, [...(result.steps.get(id) ?? []), step]);
    if (rule.remove) result.hidden.push(...toHidden(index, hits));
  }

  result.cards = withDistinctIds(cards.cards);
  const hidden = new Set(hiddenIds(rules));
  const mayHideAny = rules.some((rule) => rule.remove && !namedIds(rule));
  result.needsExport ||=
    result.cards.some(({ id }) => outdated.has(id)) ||
    (!mayHideAny && context.hiddenWithoutCopy?.some((ids) => !ids.some((id) => hidden.has(id))) === true);

  for (const fault of judgeRules(outcomes, { start, cards: result.cards }, context)) {
    const { index, kind, isError, source, hasLostPart, ...words } = fault;
    const problem = { file, line: lineOfRule(index), ...words };
    (isError ? result.errors : result.warnings).push(problem);
    result.faultyRules.set(problem, { rule: index + 1, kind, source, hasLostPart });
    if (result.faultyRules.size === MAX_MESSAGES) break;
  }
  return result;
}

/** `hits` are the cards that each item of a `remove` rule's `match` holds for. */
function toHidden(rule: number, hits: Card[][]): Hidden[] {
  const pairs = hits.flatMap((cards, item) => cards.map((card) => ({ card, item })));
  const count = memoized(
    (items: string) => new Set(items.split(",").flatMap((item) => hits[Number(item)])).size,
  );
  return [...groupBy(pairs, ({ card }) => card)].map(([card, own]) => {
    const items = own.map(({ item }) => item);
    return { card, rule, items, others: count(items.join()) - 1 };
  });
}

function textDigest(cards: Card[]): string {
  const texts = cards.map(({ title, subtitle, description }) =>
    JSON.stringify([title, subtitle, description]),
  );
  return digest(texts.sort().join());
}

/** Sorts cards by date. Rules can add the same entry twice, and each copy needs an id for its own page. */
function withDistinctIds(cards: Card[]): Card[] {
  const uses = new Map<string, number>();
  return cards.toSorted(oldestFirst).map((card) => {
    const earlier = uses.get(card.id) ?? 0;
    uses.set(card.id, earlier + 1);
    return earlier ? { ...card, id: digest(`${card.id}/${earlier}`) } : card;
  });
}
