import { digest } from "../base/digest.js";
import { nearestTitle } from "../base/nearest.js";
import { isRefusal, type Problem } from "../base/problems.js";
import { listSome, quote } from "../base/words.js";
import { type Card, oldestFirst } from "../cards/card.js";
import { applyRule, type FindPhoto } from "./actions.js";
import { describeCondition, matcher } from "./match.js";
import type { Modifier } from "./parse.js";
import { ACTIONS, type Condition } from "./schema.js";

/** A rule that acted on an entry. Rules count from 1. */
export interface RuleStep {
  rule: number;
  action: (typeof ACTIONS)[number];
}

export interface Modified {
  /** Oldest first. */
  cards: Card[];
  /** By uuid. */
  steps: Map<string, RuleStep[]>;
  errors: Problem[];
  warnings: Problem[];
  /** For each error about a rule that matches nothing, the number of that rule. */
  staleRules: Map<Problem, number>;
}

const MAX_MESSAGES = 20;

export function applyModifier(given: Card[], modifier: Modifier | undefined, findPhoto: FindPhoto): Modified {
  let cards = given.toSorted(oldestFirst);
  const steps = new Map<string, RuleStep[]>();
  const errors: Problem[] = [];
  const warnings: Problem[] = [];
  const staleRules = new Map<Problem, number>();
  if (!modifier) return { cards, steps, errors, warnings, staleRules };

  const at = (index: number) => ({ file: modifier.file, line: modifier.lineOfRule(index) });
  const misses: { index: number; unmet: Condition[]; whole: boolean; seen: Card[] }[] = [];
  for (const [index, rule] of modifier.rules.entries()) {
    const hits = rule.match?.map((condition) => cards.filter(matcher(condition)));
    const matches = new Set(hits ? hits.flat() : rule.group ? cards : []);
    const unmet = rule.match?.filter((_, item) => hits?.[item]?.length === 0) ?? [];
    // In a `remove` rule, even one item that matches nothing may mean that an entry is no longer hidden.
    const isStale = unmet.length > 0 && (matches.size === 0 || rule.remove);
    if (isStale && !rule.optional && misses.length < MAX_MESSAGES) {
      misses.push({ index, unmet, whole: matches.size === 0, seen: cards });
    }
    try {
      cards = [...cards.filter((card) => !matches.has(card)), ...applyRule(rule, [...matches], findPhoto)];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const [{ message, hint }] = error.problems as [Problem];
      if (errors.length < MAX_MESSAGES)
        errors.push({ ...at(index), message: `rule ${index + 1}: ${message}`, hint });
    }
    const step = { rule: index + 1, action: ACTIONS.find((action) => rule[action]) ?? "set" };
    for (const uuid of [...matches].flatMap((card) => card.uuids)) {
      if (steps.has(uuid)) steps.get(uuid)?.push(step);
      else steps.set(uuid, [step]);
    }
  }

  // Messages are public too, so a title that a later rule hides is never suggested.
  const published = new Set(cards.map((card) => card.title));
  for (const { index, unmet, whole, seen } of misses) {
    const wanted = unmet.find((condition) => condition.title)?.title;
    const titles = seen.map((card) => card.title).filter((title) => title && published.has(title));
    const guess = wanted && nearestTitle(wanted, titles);
    const lead =
      guess && guess !== wanted
        ? `Did you mean ${quote(guess)}?`
        : "The list command shows the entries; rules don't see those left out.";
    const risk = modifier.rules[index]?.remove ? " What it misses is then published." : "";
    const problem = {
      ...at(index),
      message: `rule ${index + 1} matches no entry ${listSome(unmet.map(describeCondition))}.`,
      hint: `${lead} To keep the rule anyway, add "optional": true.${risk}`,
    };
    (whole ? errors : warnings).push(problem);
    if (whole) staleRules.set(problem, index + 1);
  }
  return { cards: withDistinctIds(cards.sort(oldestFirst)), steps, errors, warnings, staleRules };
}

/** Rules can add the same entry twice, and each needs its own page. */
function withDistinctIds(cards: Card[]): Card[] {
  const uses = new Map<string, number>();
  return cards.map((card) => {
    const earlier = uses.get(card.id) ?? 0;
    uses.set(card.id, earlier + 1);
    return earlier ? { ...card, id: digest(`${card.id}/${earlier}`) } : card;
  });
}
