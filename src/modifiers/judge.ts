import { groupBy } from "../base/collections.js";
import { nearestTitle } from "../base/nearest.js";
import type { Problem } from "../base/problems.js";
import { listSome, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { oldestFirst } from "../cards/card.js";
import { mergeCards } from "./actions.js";
import { describeCondition, holdsContent, idsOfCard, namedId, namedIds } from "./match.js";
import { type Condition, type Rule, TEXT_FIELDS } from "./schema.js";

// Decides whether a rule still fits the journal. No message here quotes the text that a rule holds.

/** What one rule found. */
export interface RuleOutcome {
  index: number;
  rule: Rule;
  matches: Card[];
  /** The items of its `match` that hold for no card. */
  unmet: Condition[];
  /** Those of them whose entry is in no card at all. */
  absent: Condition[];
  /** For a rule that holds text: a digest of its matches' text. */
  basis: string | undefined;
  /** Whether an earlier run applied it, to entries that may have no copy here. */
  wasApplied: boolean;
}

export interface JudgingContext {
  /** Entries that exist or have existed. A rule that names one of these has no typo in it. */
  existing?: Set<string>;
  /** Entries that are in another category or year, or that wait for an export. Their rules are still needed. */
  elsewhere?: Set<string>;
  /** Entries that were merged with one that is now gone. */
  lostPart?: Set<string>;
  /** Whether the category has private entries, or has lost an entry since the last run. */
  hasLosses?: boolean;
  /** The values of `basedOn` that still hold, because their entries are as they were when last published. */
  confirmed?: Set<string>;
}

/** The rule's text is out of date, its entry has gone, it never matched, or the site doesn't show its text. */
export type FaultKind = "outdated" | "gone" | "unmatched" | "unused";

type Fault = Pick<Problem, "message" | "hint" | "advisory"> & {
  kind: FaultKind;
  isError: boolean;
  source?: Card;
  hasLostPart?: boolean;
};

/** The faults of a modifier's rules. `start` are the cards before the first rule, and `cards` the result. */
export function* judgeRules(
  outcomes: RuleOutcome[],
  { start, cards }: { start: Card[]; cards: Card[] },
  context: JudgingContext,
) {
  const shownIds = new Set(cards.flatMap(idsOfCard));
  const pairs = outcomes.flatMap((outcome) => outcome.matches.map(({ id }) => ({ id, outcome })));
  const byCard = groupBy(pairs, ({ id }) => id);
  // Messages are public too, so only a title that is published may be suggested.
  const published = new Set(cards.map(({ title }) => title));
  const titles = start.flatMap(({ title }) => (title && published.has(title) ? title : []));
  for (const outcome of outcomes) {
    const onSameCard = byCard.get(outcome.matches[0]?.id ?? "")?.map((pair) => pair.outcome) ?? [];
    const fault =
      outdatedText(outcome, context) ??
      missingEntries(outcome, context, titles) ??
      unusedText(outcome, onSameCard, shownIds);
    if (fault) yield { ...fault, index: outcome.index };
  }
}

/** A rule's text may be a copy of words that the author has since changed or made private. */
function outdatedText(
  { index, rule, matches, unmet, basis }: RuleOutcome,
  context: JudgingContext,
): Fault | undefined {
  if (!basis || rule.basedOn === basis || context.confirmed?.has(rule.basedOn ?? "")) return undefined;
  // If Day One now has the very text that the rule sets, the rule publishes nothing of its own.
  const source = mergeCards(matches.toSorted(oldestFirst));
  const fields = rule.set ?? rule.merge;
  const isInDayOne = (card: Card) =>
    TEXT_FIELDS.every((field) => !fields?.[field] || fields[field].trim() === card[field]);
  if (fields && (rule.set ? matches : [source]).every(isInDayOne)) return undefined;
  const listsParts = !rule.set && namedIds(rule);
  const hasLostPart = listsParts
    ? unmet.length > 0
    : matches.some(({ sources }) => sources.some((id) => context.lostPart?.has(id)));
  if (rule.basedOn === undefined && !hasLostPart) return undefined;
  const change = hasLostPart
    ? "merged entries, one of which is now private or deleted"
    : `the entry of ${source.day}, whose public text has changed since`;
  return {
    kind: "outdated",
    isError: true,
    source,
    hasLostPart,
    message: `rule ${index + 1} holds text that was written for ${change}.`,
    hint:
      "It may repeat something that is now private. The curate command shows both versions.\n" +
      `Or correct the rule's text, and give the rule "basedOn": "${basis}".`,
  };
}

function missingEntries(outcome: RuleOutcome, context: JudgingContext, titles: string[]): Fault | undefined {
  const { index, rule, matches, wasApplied } = outcome;
  const absent = new Set(outcome.absent);
  const hasLeft = (item: Condition) => absent.has(item) && context.existing?.has(namedId(item) ?? "");
  // A rule follows its entry, which may also come back. It does no harm meanwhile, unless it holds content.
  const isExcused = (item: Condition) =>
    hasLeft(item) ? !holdsContent(rule) || context.elsewhere?.has(namedId(item) ?? "") : wasApplied;
  const unmet = outcome.unmet.filter((item) => !isExcused(item));
  // In a `remove` rule, even one item that matches nothing may mean that an entry is no longer hidden.
  if (unmet.length === 0 || (matches.length > 0 && !rule.remove)) return undefined;
  const isError = matches.length === 0 && !rule.optional && !wasApplied;

  if (unmet.every(hasLeft)) {
    return {
      kind: "gone",
      isError,
      message: `rule ${index + 1} matches no entry any more: its entry is now private, hidden or not in the export.`,
      hint:
        "If the entry has only moved, keep the rule and add the export that has it now. The rule follows it there.\n" +
        "If it is gone for good, delete the rule. The modifier is public, and so is any text in it.\n" +
        "The curate command shows which entry it is, and has a button that does this.",
      ...(!isError && { advisory: true }),
    };
  }
  if (rule.optional) return undefined;
  return {
    kind: "unmatched",
    isError,
    message: `rule ${index + 1} matches no entry ${listSome(unmet.map(describeCondition))}.`,
    hint: `${suggestTitle(unmet, titles)} ${adviceFor(rule, context)}`,
  };
}

/** A modifier is public, so it should keep no text that the site doesn't show. */
function unusedText(
  { index, rule, matches }: RuleOutcome,
  outcomes: RuleOutcome[],
  shownIds: Set<string>,
): Fault | undefined {
  const ids = namedIds(rule) ?? [];
  if (ids.length === 0 || matches.length === 0 || !holdsContent(rule)) return undefined;
  const warning = (message: string, hint: string) => ({
    kind: "unused" as const,
    isError: false,
    advisory: true as const,
    message,
    hint,
  });
  if (!ids.some((id) => shownIds.has(id))) {
    const hint = "Delete the rule. The modifier is public, and so is any text in it.";
    return warning(`rule ${index + 1} holds text or a photo for an entry that is hidden.`, hint);
  }
  const overwrites = ({ set = {} }: Rule) =>
    TEXT_FIELDS.some((field) => field in set && (rule.set ?? rule.merge)?.[field]);
  const later = outcomes.find(
    (other) =>
      other.index > index &&
      overwrites(other.rule) &&
      matches.every(({ id }) => other.matches.some((card) => card.id === id)),
  );
  if (!later) return undefined;
  return warning(
    `rule ${index + 1} still holds text that rule ${later.index + 1} replaces.`,
    `The modifier is public. Copy the new text from rule ${later.index + 1} into rule ${index + 1}, and then delete rule ${later.index + 1}.`,
  );
}

function suggestTitle(unmet: Condition[], titles: string[]): string {
  const wanted = unmet.find((condition) => condition.title)?.title;
  const guess = wanted && nearestTitle(wanted, titles);
  return guess && guess !== wanted
    ? `Did you mean ${quote(guess)}?`
    : "The list command shows the entries; rules don't see those left out.";
}

function adviceFor(rule: Rule, { hasLosses }: JudgingContext): string {
  const risk = rule.remove ? " Any entry that it misses is then published." : "";
  if (holdsContent(rule) && namedIds(rule))
    return "If its entry is no longer published, delete the rule. The modifier is public, and so is any text in it.";
  if (!hasLosses) return `To keep the rule anyway, add "optional": true.${risk}`;
  const forGood = rule.remove
    ? ' If it has only changed or moved, match it by "uuid", which follows it.'
    : "";
  return `If its entry is now private or deleted, delete the rule.${forGood}`;
}
