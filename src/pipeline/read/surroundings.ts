import { groupBy } from "../../base/collections.js";
import { followedRules } from "../../decide/categories.js";
import type { Verdict } from "../../decide/facts.js";
import { namedId } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import { categoryId } from "../../site/names.js";
import type { DecidedYear } from "./site-facts.js";
import type { ModifierFile } from "./year-folder.js";

/** What a year's rules need to know of the whole site. */
export interface Surroundings {
  /** The entries that its rules name and that exist, or have existed. */
  known: string[];
  /** Those of them that are published somewhere, or may yet be. */
  elsewhere: string[];
  /** By category: the rules of other categories that have followed an entry there. */
  followed: Record<string, Modifier[]>;
}

export function surroundingsOf(year: DecidedYear, all: DecidedYear[]): Surroundings {
  const idsIn = ({ modifier }: ModifierFile) =>
    modifier?.rules.flatMap(({ match = [] }) => match.flatMap((item) => namedId(item) ?? [])) ?? [];
  const idsOf = ({ id, next }: Verdict) => [id, ...(next?.formerIds ?? [])];
  const named = new Set(year.folder.modifiers.flatMap(idsIn));
  const verdicts = named.size > 0 ? all.flatMap((one) => one.verdicts) : [];
  const among = (list: Verdict[]) => [...new Set(list.flatMap(idsOf).filter((id) => named.has(id)))].sort();
  const mayBePublished = (verdict: Verdict) =>
    verdict.kind === "leftOut"
      ? verdict.reason === "otherYears" && isLastWord(verdict)
      : verdict.kind === "published";
  // An entry that has moved to another year may have been hidden, or have gone private, there.
  const isLastWord = ({ id }: Verdict) =>
    !year.hides.has(id) &&
    !verdicts.some((other) => other.id === id && other.kind === "leftOut" && other.reason === "private");

  const published = (one: DecidedYear) =>
    groupBy(one.verdicts, (verdict) => (verdict.kind === "leftOut" ? "" : categoryId(verdict.category)));
  const here = [...published(year)].filter(([category]) => category);
  const followed: Surroundings["followed"] = {};
  for (const other of all) {
    for (const file of other.folder.modifiers.filter((one) => idsIn(one).length > 0)) {
      const staying = new Set(published(other).get(categoryId(file.name))?.flatMap(idsOf));
      for (const [category, entries] of here) {
        const ids = new Set(entries.flatMap(idsOf).filter((id) => !staying.has(id)));
        const rules = file.modifier && followedRules(file.modifier, ids, other === year);
        if (rules) followed[category] = [...(followed[category] ?? []), rules];
      }
    }
  }
  return { known: among(verdicts), elsewhere: among(verdicts.filter(mayBePublished)), followed };
}
