// A committed card already shows the effect of the rules that made it. This works out which rules those were,
// so that later ones can be applied to it without the export.

import { digest } from "../base/digest.js";
import type { Card } from "../cards/card.js";
import { hasSource, namedIds } from "./match.js";
import { type Modifier, rulesDigest } from "./parse.js";
import type { Rule } from "./schema.js";

/**
 * How many rules the modifier had when it had the `recorded` digest. Undefined if it has changed in any other
 * way than by new rules at its end.
 */
export function countRecordedRules(
  modifier: Modifier | undefined,
  recorded: string | null,
): number | undefined {
  const { rules = [] } = modifier ?? {};
  if ((modifier?.digest ?? null) === recorded) return rules.length;
  for (let count = rules.length - 1; count >= 0; count--) {
    if (rulesDigest(modifier ?? {}, rules.slice(0, count)) === recorded) return count;
  }
  return undefined;
}

/** A rule that names only other entries can't affect a card. */
export const canAffect = (rule: Rule, card: Card) =>
  namedIds(rule)?.some((id) => id === card.id || hasSource(card, id)) ?? true;

const ruleDigests = new WeakMap<Rule, string>();

function digestOfRules(rules: Rule[]): string {
  for (const rule of rules) if (!ruleDigests.has(rule)) ruleDigests.set(rule, rulesDigest({}, [rule]) ?? "");
  return rules.length > 0 ? digest(rules.map((rule) => ruleDigests.get(rule)).join()) : "";
}

/** What the manifest records of a card's rules. "" if none can affect it. */
export const cardRulesDigest = (card: Card, rules: Rule[]) =>
  digestOfRules(rules.filter((rule) => canAffect(rule, card)));

/** The index of the first rule that a committed card doesn't reflect. Undefined if one that it reflects has changed. */
export function findNextRule(card: Card, modifier: Modifier | undefined): number | undefined {
  const { rules = [] } = modifier ?? {};
  // Manifests before version 4 have only the digest of the whole modifier.
  if (card.committed?.rules === undefined)
    return countRecordedRules(modifier, card.committed?.modifier ?? null);
  const own = rules.filter((rule) => canAffect(rule, card));
  for (let count = own.length; count >= 0; count--) {
    const next = own[count];
    if (digestOfRules(own.slice(0, count)) === card.committed.rules)
      return next ? rules.indexOf(next) : rules.length;
  }
  return undefined;
}

export function needsNoExport({ match = [], remove, set }: Rule): boolean {
  const canMatch = match.every(({ tag, starred }) => tag === undefined && starred === undefined);
  return canMatch && (remove === true || (set !== undefined && !set.photo && !set.creationDate));
}
