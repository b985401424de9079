// A committed card already shows the effect of the rules that made it. This works out which rules those were,
// so that later ones can be applied to it without the export.

import { cachedFor, groupBy, memoized } from "../base/collections.js";
import { digest, prefixDigests } from "../base/digest.js";
import type { Card } from "../cards/card.js";
import { idsOfCard, namedIds } from "./match.js";
import { type Modifier, rulesDigest } from "./parse.js";
import type { Rule } from "./schema.js";

/** What `rulesDigest` gives for a modifier's first rules, for each number of them. */
const earlierDigests = cachedFor(({ allDates, pick, rules }: Modifier) => {
  const start = JSON.stringify({ allDates, pick, rules: [] }).slice(0, -"]}".length);
  const texts = rules.map(({ comment: _, ...rule }) => JSON.stringify(rule));
  return [rulesDigest({ allDates, pick }, []), ...prefixDigests(texts, start, "]}").slice(1)];
});

/**
 * How many rules the modifier had when it had the `recorded` digest. Undefined if it has changed in any other
 * way than by new rules at its end.
 */
export function countRecordedRules(
  modifier: Modifier | undefined,
  recorded: string | null,
): number | undefined {
  if ((modifier?.digest ?? null) === recorded) return modifier?.rules.length ?? 0;
  const count = modifier ? earlierDigests(modifier).lastIndexOf(recorded) : -1;
  return count < 0 ? undefined : count;
}

const digestOfRule = cachedFor((rule: Rule) => rulesDigest({}, [rule]) ?? "");

/**
 * Whether the entries that rules add can be made again without the export, and apart from all others. Their rules can
 * then be changed or deleted anywhere. That is not so if one may be merged, or may show a photo from the export.
 */
export const addsStandAlone = cachedFor((rules: Rule[]) =>
  rules.every(({ match, add = [], set = {}, merge, group, replace }) => {
    const namesExportedPhoto = [set, ...add].some(({ photo }) => photo && !photo.includes("../"));
    return match?.every(({ uuid }) => uuid) || !(merge || group || replace || namesExportedPhoto);
  }),
);

/** The rules that a card's digest covers. The others become blanks that name no entry, so that the numbers stay. */
const recordedRules = cachedFor((rules: Rule[]) =>
  rules.map((rule): Rule => (rule.habits || (rule.add && addsStandAlone(rules)) ? { match: [] } : rule)),
);

/** A modifier's rules by the entries that they name. A rule that names none can affect any card. */
const indexRules = cachedFor((rules: Rule[]) => {
  const pairs = rules.flatMap((rule, at) => (namedIds(rule) ?? [undefined]).map((id) => ({ id, at })));
  const byId = groupBy(pairs, ({ id }) => id);
  const numbersFor = (id: string | undefined) => byId.get(id)?.map(({ at }) => at) ?? [];
  // Most cards are named by no rule, and so share this work.
  const affecting = memoized((named: string) => {
    const numbers = [...(JSON.parse(named) as number[]), ...numbersFor(undefined)].sort((a, b) => a - b);
    const digests = numbers.map((at) => digestOfRule(rules[at] as Rule));
    return { numbers, digests, digest: numbers.length > 0 ? digest(digests.join()) : "" };
  });
  const naming = (card: Card) => [...new Set(idsOfCard(card).flatMap(numbersFor))];
  return (card: Card) => affecting(JSON.stringify(naming(card)));
});

/** The indexes of the rules that can affect a card, in order. */
export const rulesAffecting = (card: Card, rules: Rule[]) => indexRules(rules)(card).numbers;

/** What the manifest records of a card's rules. "" if none can affect it. */
export const cardRulesDigest = (card: Card, rules: Rule[]) => indexRules(recordedRules(rules))(card).digest;

const digestsOfFirst = cachedFor((digests: string[]) => ["", ...prefixDigests(digests).slice(1)]);

/** The index of the first rule that a committed card doesn't reflect. Undefined if one that it reflects has changed. */
export function findNextRule(card: Card, modifier: Modifier | undefined): number | undefined {
  const recorded = card.committed?.rules;
  // Manifests before version 4 have only the digest of the whole modifier.
  if (recorded === undefined) return countRecordedRules(modifier, card.committed?.modifier ?? null);
  if (!modifier) return recorded === "" ? 0 : undefined;
  const nextAmong = (rules: Rule[]) => {
    const own = indexRules(rules)(card);
    const count =
      own.digest === recorded ? own.numbers.length : digestsOfFirst(own.digests).lastIndexOf(recorded);
    return count < 0 ? undefined : (own.numbers[count] ?? rules.length);
  };
  // The digests of version 0.4.0 cover every rule that adds an entry.
  return nextAmong(recordedRules(modifier.rules)) ?? nextAmong(modifier.rules);
}

export function needsNoExport({ match = [], remove, set, habits }: Rule): boolean {
  // A habit waits for the export.
  if (habits) return true;
  const canMatch = match.every(({ tag, starred }) => tag === undefined && starred === undefined);
  return canMatch && (remove === true || (set !== undefined && !set.photo && !set.creationDate));
}
