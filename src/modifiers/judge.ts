import { nearestTitle } from "../base/nearest.js";
import type { Problem } from "../base/problems.js";
import { listSome, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { oldestFirst } from "../cards/card.js";
import { mergeCards } from "./actions.js";
import { describeCondition, namedId } from "./match.js";
import type { Condition, Rule } from "./schema.js";
import { holdsText } from "./schema.js";

// Decides whether a rule still fits the journal. No message here quotes the text that a rule holds.

/** What one rule found. */
export interface RuleOutcome {
  index: number;
  rule: Rule;
  /** All cards before the rule. */
  before: Card[];
  matches: Card[];
  /** The items of its `match` that hold for no card. */
  unmet: Condition[];
  /** For a rule that holds text: a digest of its matches' text. */
  basis: string | undefined;
}

interface JudgingContext {
  known?: Set<string>;
  lostPart?: Set<string>;
  hasLosses?: boolean;
  /** The ids that the modifier hides. */
  hidden: Set<string>;
  /** The titles that are published. Messages are public too, so no other title is suggested. */
  titles: Set<string>;
}

type Fault = Pick<Problem, "message" | "hint" | "advisory"> & { isError: boolean; source?: Card };

export const judgeRule = (outcome: RuleOutcome, around: JudgingContext): Fault | undefined =>
  outdatedText(outcome, around) ?? missingEntries(outcome, around);

/** A rule's text may be a copy of words that the author has since changed or made private. */
function outdatedText({ index, rule, matches, unmet, basis }: RuleOutcome, { lostPart }: JudgingContext) {
  if (!basis || rule.basedOn === basis) return undefined;
  const listsParts = !rule.set && rule.match?.every(namedId);
  const hasLostPart = listsParts
    ? unmet.length > 0
    : matches.some(({ sources }) => sources.some((id) => lostPart?.has(id)));
  if (rule.basedOn === undefined && !hasLostPart) return undefined;
  const change = hasLostPart
    ? "merged entries, one of which is now private or deleted"
    : "an entry whose public text has changed since";
  return {
    isError: true,
    source: mergeCards(matches.toSorted(oldestFirst)),
    message: `rule ${index + 1} holds text that was written for ${change}.`,
    hint:
      "It may repeat something that is now private. The curate command shows both versions, and lets you keep either.\n" +
      `Or delete the rule's text. Or, if you have checked it, give the rule "basedOn": "${basis}".`,
  };
}

function missingEntries(outcome: RuleOutcome, around: JudgingContext): Fault | undefined {
  const { index, rule, before, matches } = outcome;
  const hasLeft = (item: Condition) => {
    const id = namedId(item) ?? "";
    return around.known?.has(id) && !before.some(({ sources }) => sources.includes(id));
  };
  // Hiding an entry must last, wherever it goes. Its other rules do no harm either, unless they hold text.
  const isExcused = (item: Condition) =>
    hasLeft(item) && around.hidden.has(namedId(item) ?? "") && !holdsText(rule);
  const unmet = outcome.unmet.filter((item) => !isExcused(item));
  // In a `remove` rule, even one item that matches nothing may mean that an entry is no longer hidden.
  if (unmet.length === 0 || (matches.length > 0 && !rule.remove)) return undefined;
  const isError = matches.length === 0 && !rule.optional;

  if (unmet.every(hasLeft) && (holdsText(rule) || !rule.optional)) {
    return {
      isError,
      message: `rule ${index + 1} matches no entry any more: its entry is now private, hidden, deleted or elsewhere.`,
      hint: "Delete the rule. The modifier is public, and so is any text in it.",
      ...(rule.optional && { advisory: true }),
    };
  }
  if (rule.optional) return undefined;
  return {
    isError,
    message: `rule ${index + 1} matches no entry ${listSome(unmet.map(describeCondition))}.`,
    hint: `${suggestTitle(unmet, before, around.titles)} ${adviceFor(rule, around)}`,
  };
}

function suggestTitle(unmet: Condition[], cards: Card[], published: Set<string>): string {
  const wanted = unmet.find((condition) => condition.title)?.title;
  const titles = cards.map((card) => card.title).filter((title) => title && published.has(title));
  const guess = wanted && nearestTitle(wanted, titles);
  return guess && guess !== wanted
    ? `Did you mean ${quote(guess)}?`
    : "The list command shows the entries; rules don't see those left out.";
}

function adviceFor(rule: Rule, { hasLosses }: JudgingContext): string {
  const risk = rule.remove ? " Any entry that it misses is then published." : "";
  if (!hasLosses) return `To keep the rule anyway, add "optional": true.${risk}`;
  const forGood = rule.remove
    ? ' If it has only changed or moved, match it by "uuid", which follows it.'
    : "";
  return `If its entry is now private or deleted, delete the rule.${forGood}`;
}
