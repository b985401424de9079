// Builds a year's categories from its verdicts.

import { type Problem, refuseIfAny } from "../../base/problems.js";
import type { Warning } from "../../base/report.js";
import { compare } from "../../base/words.js";
import { wholeLabel } from "../../dayone/journals.js";
import { routeLabels } from "../../dayone/routes.js";
import { isTakenDown } from "../../decide/decide.js";
import type { Verdict } from "../../decide/facts.js";
import { isSameCategory } from "../../site/names.js";
import { type BuiltYear, buildCategory, type Category } from "./category.js";
import { categoryClashes, exportErrors, requireSomethingToDo } from "./clashes.js";
import type { ReadExport } from "./copies.js";
import { categoriesOf, type DecidedYear } from "./site-facts.js";
import { yearWarnings } from "./warnings.js";
import { wholeJournalErrors } from "./whole-journals.js";

/** A year as it is to be published. */
export interface YearCards extends BuiltYear {
  errors: Problem[];
  warnings: Warning[];
}

/** Throws if the whole year is at fault. An error in one category doesn't hide those of the others. */
export function buildYear(year: DecidedYear): YearCards {
  const { folder, scope, category } = year;
  const isAsked = year.isAsked && !scope.removes;
  refuseIfAny([...folder.errors, ...(isAsked ? exportErrors(year) : [])]);
  const labels = listCategories(year);
  for (const name of labels.keys()) if (scope.removes && category(name).isAsked) labels.delete(name);
  if (isAsked) {
    const journals = year.exports.map(({ source }) => source);
    requireSomethingToDo(year, [...labels.keys()]);
    refuseIfAny(wholeJournalErrors(year, journals));
  }

  const losing = year.verdicts.filter(isTakenDown).map(({ past }) => past?.category);
  const categories = [...labels]
    .filter(([name]) => category(name).isAsked || losing.includes(name) || folder.previous.damage)
    .map(([name, label]) => buildCategory(year, name, label));
  const isUntouched = (name?: string) => !categories.some((one) => one.name === name);
  const verdicts = year.verdicts.filter((verdict) => isUntouched(verdict.category));
  const built: BuiltYear = {
    ...year,
    verdicts: [...categories.flatMap((one) => one.verdicts), ...verdicts],
    categories,
    untouched: folder.previous.categories.filter(({ name }) => labels.has(name) && isUntouched(name)),
  };
  const errors = [...(isAsked ? categoryClashes(built) : []), ...categories.flatMap((one) => one.errors)];
  return { ...built, errors, warnings: yearWarnings(built) };
}

/** The year's categories after this run, by name, each with its label. */
export function listCategories(year: DecidedYear): Map<string, string> {
  const { site, exports, verdicts, folder, nameOf, category } = year;
  const filled = categoriesOf(exports);
  const labels = new Map<string, string>();
  for (const { name, label } of folder.previous.categories)
    if (!category(name).isAsked || !filled.includes(name)) labels.set(name, label);

  // A diary's category needs no entries if it has a modifier, because rules can add some.
  const isOffered = ({ source: { route }, categories }: ReadExport, name: string) =>
    (category(name).modifier?.pick ||
      (route && routeLabels(route).some((one) => isSameCategory(one, name)))) &&
    (categories.includes(name) || !(category(name).journal || filled.includes(name)));
  const spelled = [...site.config.routes.flatMap(routeLabels), ...folder.modifiers.map(({ name }) => name)];
  for (const from of exports) {
    const label = wholeLabel(from.source);
    const chosen = verdicts.flatMap((verdict) => (verdict.from === from && verdict.category) || []);
    const ruled = folder.modifiers.map(({ name }) => nameOf(name)).filter((name) => isOffered(from, name));
    for (const name of label === undefined ? new Set([...chosen, ...ruled]) : [nameOf(label)])
      labels.set(name, label ?? spelled.find((one) => isSameCategory(one, name)) ?? name);
  }
  const exists = (name: string) => category(name).isAsked || category(name).journal;
  return new Map([...labels].filter(([name]) => exists(name)).sort(([a], [b]) => compare(a, b)));
}

/** The verdicts to show under a category. An export's first category also gets its entries that are in none. */
export function verdictsOf({ verdicts, categories }: YearCards, { name, from }: Category): Verdict[] {
  const isFirst = name === categories.find((one) => one.from === from)?.name;
  const own = verdicts.filter((verdict) => {
    const place = verdict.category ?? (verdict.copy ?? verdict.past)?.category;
    return (
      place === name || (isFirst && verdict.from === from && !categories.some((one) => one.name === place))
    );
  });
  // The decision sees only the newest copy of an entry that an export has twice.
  const older = (isFirst && from?.entries.filter(({ leftOut }) => leftOut === "olderCopies")) || [];
  return own.concat(
    older.map((entry) => ({
      kind: "leftOut",
      reason: "olderCopies",
      id: entry.id,
      copy: { id: entry.id, entry },
    })),
  );
}
