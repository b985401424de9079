// Rules follow their entry. This works out what a year's rules need to know of the site's other categories and years.

import { groupBy } from "../../base/collections.js";
import type { Verdict, YearFacts } from "../../decide/facts.js";
import { namedId } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { Rule } from "../../modifiers/schema.js";
import { categoryId } from "../../site/names.js";
import type { ModifierFile, YearFolder } from "./year-folder.js";

export interface Surroundings {
  /** The entries that its rules name and that exist, or have existed. */
  known: string[];
  /** Those of them that are published somewhere, or may yet be. */
  elsewhere: string[];
  /** By category: the rules of other categories that have followed an entry there. */
  followed: Record<string, Modifier[]>;
}

type Year = Pick<YearFacts, "hides"> & { folder: YearFolder; verdicts: Verdict[] };

const idsIn = ({ modifier }: ModifierFile) =>
  modifier?.rules.flatMap(({ match = [] }) => match.flatMap((item) => namedId(item) ?? [])) ?? [];

const idsOf = ({ id, next }: Verdict) => [id, ...(next?.formerIds ?? [])];

const byCategory = ({ verdicts }: Year) =>
  groupBy(verdicts, ({ category }) => category && categoryId(category));

export function surroundingsOf(year: Year, all: Year[]): Surroundings {
  const named = new Set(year.folder.modifiers.flatMap(idsIn));
  const verdicts = named.size > 0 ? all.flatMap((one) => one.verdicts) : [];
  const among = (list: Verdict[]) => [...new Set(list.flatMap(idsOf).filter((id) => named.has(id)))].sort();
  // An entry that has moved to another year may have been hidden, or have gone private, there.
  const privateIds = new Set(verdicts.flatMap(({ id, reason }) => (reason === "private" ? id : [])));
  const mayBePublished = ({ id, kind, reason }: Verdict) =>
    kind === "published" || (reason === "otherYears" && !year.hides.has(id) && !privateIds.has(id));

  const here = byCategory(year);
  const followed: Surroundings["followed"] = {};
  for (const other of all) {
    for (const { name, modifier } of other.folder.modifiers.filter((one) => idsIn(one).length > 0)) {
      const staying = new Set(byCategory(other).get(categoryId(name))?.flatMap(idsOf));
      for (const [category, entries] of here) {
        const ids = new Set(entries.flatMap(idsOf).filter((id) => !staying.has(id)));
        const rules = category && modifier && followedRules(modifier, ids, other === year);
        if (rules) followed[category] = [...(followed[category] ?? []), rules];
      }
    }
  }
  return { known: among(verdicts), elsewhere: among(verdicts.filter(mayBePublished)), followed };
}

/** A modifier with only those of its `set` rules that name these entries. The others stay as blanks, so that the numbers do. */
function followedRules(modifier: Modifier, ids: Set<string>, isSameYear: boolean): Modifier | undefined {
  const rules = modifier.rules.map((rule): Rule => {
    const match = rule.set ? (rule.match?.filter((item) => ids.has(namedId(item) ?? "")) ?? []) : [];
    // A date that was set for another year would be wrong here.
    const { creationDate, ...fields } = rule.set ?? {};
    const set = isSameYear ? rule.set : fields;
    return match.length > 0 ? { ...rule, match, set, optional: true } : { match, set: {} };
  });
  return rules.some(({ match }) => match?.length) ? { ...modifier, rules } : undefined;
}
