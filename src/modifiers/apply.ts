import { digest } from "../base/digest.js";
import type { Problem } from "../base/problems.js";
import { isRefusal } from "../base/problems.js";
import type { Card } from "../cards/card.js";
import { oldestFirst } from "../cards/card.js";
import type { FindPhoto } from "./actions.js";
import { applyRule } from "./actions.js";
import type { RuleOutcome } from "./judge.js";
import { judgeRule } from "./judge.js";
import { findMatches, hiddenIds, holdsContentOf, namedId } from "./match.js";
import type { Modifier } from "./parse.js";
import type { Rule } from "./schema.js";
import { ACTIONS, holdsText } from "./schema.js";

/** A rule that acted on an entry. Rules count from 1. */
export interface RuleStep {
  rule: number;
  action: (typeof ACTIONS)[number];
}

/** What the site remembers of earlier runs, as far as rules depend on it. Entries are given by `entryId`. */
export interface RuleContext {
  /** How many rules have been applied to the cards already. */
  applied?: number;
  /** Entries that exist or have existed. A rule that names one of these has no typo in it. */
  known?: Set<string>;
  /** Entries that were merged with one that is now gone. */
  lostPart?: Set<string>;
  /** Whether the category has private entries, or has lost an entry since the last run. */
  hasLosses?: boolean;
}

/** A rule that needs the author's decision. It counts from 1. */
export interface FaultyRule {
  rule: number;
  /** Set if the rule's text was written for other text. This is the entry as it is now, without the rule. */
  source?: Card;
}

export interface Modified {
  /** Oldest first. */
  cards: Card[];
  /** By `entryId`. */
  steps: Map<string, RuleStep[]>;
  /** For an entry that was hidden as a part of a merged card: the id that the rule names. */
  hiddenWith: Map<string, string>;
  /** For each rule that holds text, by its index: the `basedOn` that fits its entries now. */
  bases: Map<number, string>;
  errors: Problem[];
  warnings: Problem[];
  /** The rule that an error is about, if it matches nothing or its text is out of date. */
  faultyRules: Map<Problem, FaultyRule>;
}

const MAX_MESSAGES = 20;

export function applyModifier(
  given: Card[],
  modifier: Modifier | undefined,
  findPhoto: FindPhoto,
  context: RuleContext = {},
): Modified {
  const result: Modified = {
    cards: given.toSorted(oldestFirst),
    steps: new Map(),
    hiddenWith: new Map(),
    bases: new Map(),
    errors: [],
    warnings: [],
    faultyRules: new Map(),
  };
  if (!modifier) return result;

  const hidden = new Set(hiddenIds(modifier.rules));
  const outcomes: RuleOutcome[] = [];
  for (const [index, rule] of modifier.rules.entries()) {
    if (index < (context.applied ?? 0)) continue;
    const before = rule.match?.some(({ id }) => id) ? withDistinctIds(result.cards) : result.cards;
    const hits = rule.match?.map((condition) => findMatches(before, condition));
    const matches = new Set(hits ? hits.flat() : rule.group ? before : []);
    const unmet = rule.match?.filter((_, item) => hits?.[item]?.length === 0) ?? [];
    const basis = holdsText(rule) && matches.size > 0 ? textDigest([...matches]) : undefined;
    if (basis) result.bases.set(index, basis);
    if (basis || unmet.length > 0)
      outcomes.push({ index, rule, before, matches: [...matches], unmet, basis });

    try {
      result.cards = [
        ...before.filter((card) => !matches.has(card)),
        ...applyRule(rule, [...matches], findPhoto),
      ];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const [{ message, hint }] = error.problems as [Problem];
      const place = { file: modifier.file, line: modifier.lineOfRule(index) };
      if (result.errors.length < MAX_MESSAGES)
        result.errors.push({ ...place, message: `rule ${index + 1}: ${message}`, hint });
    }
    const step = { rule: index + 1, action: ACTIONS.find((action) => rule[action]) ?? "set" };
    for (const id of [...matches].flatMap((card) => card.sources)) {
      result.steps.set(id, [...(result.steps.get(id) ?? []), step]);
    }
    if (rule.remove) noteHiddenParts(rule, hits ?? [], result.hiddenWith);
  }

  result.cards = withDistinctIds(result.cards);
  const titles = new Set(result.cards.map((card) => card.title));
  for (const outcome of outcomes) {
    if (result.faultyRules.size + result.warnings.length >= MAX_MESSAGES) break;
    const fault = judgeRule(outcome, { ...context, hidden, titles });
    if (!fault) continue;
    const { isError, source, ...words } = fault;
    const problem = { file: modifier.file, line: modifier.lineOfRule(outcome.index), ...words };
    (isError ? result.errors : result.warnings).push(problem);
    if (isError) result.faultyRules.set(problem, { rule: outcome.index + 1, source });
  }
  result.warnings.push(...hiddenContentWarnings(modifier, result.cards, context.applied ?? 0));
  return result;
}

/** A modifier is public, so it should not keep the text or cover of an entry that it hides. */
function hiddenContentWarnings(modifier: Modifier, cards: Card[], applied: number): Problem[] {
  const published = new Set(cards.flatMap(({ sources }) => sources));
  const sources = hiddenIds(modifier.rules).filter((id) => !published.has(id));
  const index = modifier.rules.findIndex(
    (rule, at) =>
      at >= applied &&
      holdsContentOf(rule, { sources }) &&
      rule.match?.every((item) => sources.includes(namedId(item) ?? "")),
  );
  if (index < 0) return [];
  return [
    {
      file: modifier.file,
      line: modifier.lineOfRule(index),
      message: `rule ${index + 1} holds text or a photo for an entry that is hidden.`,
      hint: "Delete the rule. The modifier is public, and so is any text in it.",
      advisory: true,
    },
  ];
}

function textDigest(cards: Card[]): string {
  const texts = cards.map(({ title, subtitle, description }) =>
    JSON.stringify([title, subtitle, description]),
  );
  return digest(texts.sort().join());
}

function noteHiddenParts({ match = [] }: Rule, hits: Card[][], hiddenWith: Map<string, string>): void {
  const named = match.map(namedId);
  for (const [item, id] of named.entries()) {
    const parts = (hits[item] ?? []).flatMap(({ sources }) => sources);
    for (const part of parts) if (id && !named.includes(part)) hiddenWith.set(part, id);
  }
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
