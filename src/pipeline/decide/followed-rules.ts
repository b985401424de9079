// Rules follow their entry. This works out what a year's rules need to know of the site's other categories and years.

import { cachedFor, groupBy } from "../../base/collections.js";
import { namedId } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { Rule } from "../../modifiers/schema.js";
import { categoryId } from "../../site/names.js";
import type { ModifierFile } from "../read/facts.js";
import type { Decision, YearInput } from "./types.js";

export interface FollowedRules {
  /** The entries that the year's rules name and that exist, or have existed. */
  existing: Set<string>;
  /** Those of them that are published somewhere, or may yet be. */
  elsewhere: Set<string>;
  /** By category: the rules of other categories that have followed an entry there. */
  byCategory: Record<string, Modifier[]>;
}

type Year = { input: YearInput; decisions: Decision[] };

const idsIn = cachedFor(
  ({ modifier }: ModifierFile) =>
    modifier?.rules.flatMap(({ match = [] }) => match.flatMap((item) => namedId(item) ?? [])) ?? [],
);

const idsOf = ({ id, next }: Decision) => [id, ...(next?.formerIds ?? [])];

/** The ids of a year's entries, by category. */
const idsByCategory = cachedFor(({ decisions }: Year) => {
  const placed = decisions.filter((decision) => decision.kind !== "leftOut");
  const groups = groupBy(placed, ({ category }) => categoryId(category));
  return new Map([...groups].map(([category, own]) => [category, new Set(own.flatMap(idsOf))]));
});

export function followRules(year: Year, all: Year[]): FollowedRules {
  const { folder, hides } = year.input;
  const named = new Set(folder.modifiers.flatMap(idsIn));
  const isNamed = (decision: Decision) => idsOf(decision).some((id) => named.has(id));
  const decisions = named.size > 0 ? all.flatMap((one) => one.decisions.filter(isNamed)) : [];
  const among = (list: Decision[]) => new Set(list.flatMap(idsOf).filter((id) => named.has(id)));
  // An entry that has moved to another year may have been hidden, or have gone private, there.
  const privateIds = new Set(decisions.flatMap(({ id, reason }) => (reason === "private" ? id : [])));
  const mayBePublished = ({ id, kind, reason }: Decision) =>
    kind === "chosen" || (reason === "otherYears" && !hides.has(id) && !privateIds.has(id));

  const byCategory: FollowedRules["byCategory"] = {};
  for (const other of all) {
    for (const file of other.input.folder.modifiers) {
      const staying = idsByCategory(other).get(categoryId(file.name));
      const away = idsIn(file).filter((id) => !staying?.has(id));
      for (const [category, here] of away.length > 0 ? idsByCategory(year) : []) {
        const ids = new Set(away.filter((id) => here.has(id)));
        const rules = file.modifier && ids.size > 0 && rulesFor(file.modifier, ids, other === year);
        if (rules) byCategory[category] = [...(byCategory[category] ?? []), rules];
      }
    }
  }
  return { existing: among(decisions), elsewhere: among(decisions.filter(mayBePublished)), byCategory };
}

/** A modifier with only those of its `set` and `habits` rules that name these entries. The others stay as blanks, so that the numbers do. */
function rulesFor(modifier: Modifier, ids: Set<string>, isSameYear: boolean): Modifier | undefined {
  const rules = modifier.rules.map((rule): Rule => {
    const match =
      rule.set || rule.habits ? (rule.match?.filter((item) => ids.has(namedId(item) ?? "")) ?? []) : [];
    // A date that was set for another year would be wrong here.
    const { creationDate, ...fields } = rule.set ?? {};
    const set = rule.set && (isSameYear ? rule.set : fields);
    return match.length > 0 ? { ...rule, match, set, optional: true } : { match, set: {} };
  });
  return rules.some(({ match }) => match?.length) ? { ...modifier, rules } : undefined;
}
