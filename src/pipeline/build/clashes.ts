// Finds exports, categories and modifiers that don't fit together.

import { nearest } from "../../base/nearest.js";
import { type Problem, refuse, refuseIfAny } from "../../base/problems.js";
import { foldText, quote } from "../../base/words.js";
import { findRoute, routeLabels } from "../../dayone/routes.js";
import { namedIds } from "../../modifiers/match.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId, dataKey, findByName, isSameCategory } from "../../site/names.js";
import { bothRoutes } from "../../site/package-manager.js";
import { chosenCopies } from "../decide/copies.js";
import type { YearExport, YearInput } from "../decide/types.js";
import { categoriesOf, isInScope } from "../decide/year-input.js";
import type { DecidedYear } from "../decide/years.js";
import type { ModifierFile } from "../read/facts.js";
import { needsExportHint, type RuledCategory, removeCommandLine } from "./category.js";

export function noSuchCategory(file: string, category: string, names: string[]): Problem {
  const hint = names.length > 0 ? `It has ${names.join(", ")}.` : "It has none.";
  return { file, message: `has no category ${quote(category)}.`, hint };
}

/** The errors of the exports that can't be read, split by whether the run needs them. */
export const unreadableExports = ({ site, folder, scope }: YearInput, areNeeded: boolean) =>
  folder.exports.flatMap(({ name, errors }) => {
    const route = findRoute(name, site.config.routes);
    const labels = route ? routeLabels(route) : [name];
    const isNeeded = scope.category === undefined || labels.some((label) => isInScope(scope, label));
    return isNeeded === areNeeded ? errors : [];
  });

const COPY_SUFFIX = /( ?\(\d+\)| \d\d?|( -)? copy( \d+| \(\d+\))?)$/;

export function exportErrors(year: YearInput): Problem[] {
  const { site, folder, exports } = year;
  // Such as `Books (1).zip` beside `Books.zip`.
  const copies = folder.exports.flatMap(({ file, name }) => {
    const bare = foldText(name).replace(COPY_SUFFIX, "");
    const original = folder.exports.find((other) => foldText(other.name) === bare && bare !== foldText(name));
    if (!original || findRoute(name, site.config.routes)) return [];
    const hint = "Keep the newer one, under the original's name. If it is another category, rename it.";
    return { file, message: `looks like a copy of ${original.file}.`, hint };
  });
  const seconds = exports.flatMap((later, at) =>
    exports.slice(0, at).flatMap((one) => pairError(year, one, later)),
  );
  return copies.length > 0 ? copies : [...unreadableExports(year, true), ...seconds];
}

/** Two exports must not fill one category, or be of one journal, as `Books-06-01.zip` and `Books-12-31.zip` are. */
function pairError({ site, year, category }: YearInput, first: YearExport, later: YearExport): Problem | [] {
  const { file, source } = later;
  const shared = later.categories.find((name) => first.categories.some((one) => isSameCategory(one, name)));
  if (shared) {
    const hint = 'Keep one of them, or give each a category of its own with the setting "categories".';
    return {
      file,
      message: `is a second export of the category ${quote(shared)}, beside ${first.file}.`,
      hint,
    };
  }
  const undated = (name: string) => foldText(name).replace(/\P{L}|(?<=\d ?)[ap]m\b/gu, "");
  const isAlike = !source.route && !first.source.route && undated(source.own) === undated(first.source.own);
  if (!isAlike || !chosenCopies(first).some(({ id }) => later.copies.has(id))) return [];
  const [name = ""] = first.categories;
  const unpublish = ` Then unpublish its category, for example with: ${removeCommandLine(site, year, name)}`;
  const message = `and ${first.file} are exports of one journal, so its entries would be published twice.`;
  return {
    file,
    message,
    hint: `Move the older one out of the site.${category(name).journal ? unpublish : ""}`,
  };
}

/** Refuses a year that has nothing in it, or that lacks the category that was asked for. */
export function requireSomethingToDo(decided: DecidedYear, names: string[]): void {
  const { input: year } = decided;
  const { facts, site, scope, folder, exports, skipped } = year;
  const { processed, sides, damage } = folder.previous;
  const file = site.data.of(year.year);
  const contents = [...exports, ...skipped, ...processed, ...sides, ...decided.rules.existing];
  if (contents.length === 0 && !damage) {
    refuseIfAny([...modifierClashes(decided, []), ...folder.warnings]);
    const others = facts.years.flatMap((other) => (other.isInUse && other !== folder ? other.year : []));
    const elsewhere = others.length > 0 ? `Other years here: ${others.join(", ")}. ` : "";
    const hint = elsewhere + bothRoutes(site.commands, folder.exportsFolder, year.year);
    refuse({ file, message: `has no exports and no outputs for ${year.year}.`, hint });
  }
  const all = [...new Set([...categoriesOf(exports), ...names, ...processed.map(({ name }) => name)])];
  if (scope.category !== undefined && !all.some((name) => isInScope(scope, name)))
    refuse(noSuchCategory(file, scope.category, all));
}

/**
 * The files of a year's categories. `ours` have these names. `foreign` are the processed files that have no export
 * and are in no manifest, such as those of an earlier script.
 */
export function categoryFiles({ site, year, folder, exports, skipped }: YearInput, names: string[]) {
  const exportOf = (name: string) => [...exports, ...skipped].find((one) => one.categories.includes(name));
  const isForeign = ({ name }: CategoryFile) =>
    !names.includes(name) && !exportOf(name) && !folder.previous.categories.some((one) => one.name === name);
  return {
    ours: names.map((name) => ({ name, file: exportOf(name)?.file ?? site.processedFile(year, name) })),
    foreign: folder.previous.processed.filter(isForeign),
  };
}

export function categoryClashes(
  decided: DecidedYear,
  categories: RuledCategory[],
  untouched: CategoryRecord[],
): Problem[] {
  const { input: year } = decided;
  const { site, folder, exports, skipped } = year;
  const { file, damage, sides } = folder.previous;
  const namesOf = (list: { name: string }[]) => list.map(({ name }) => name);
  const { ours, foreign } = categoryFiles(year, namesOf([...categories, ...untouched]));
  if (damage && sides.length < 2 && foreign.length > 0) {
    const message = `${damage}, and can't be rebuilt without the export of ${namesOf(foreign).join(", ")}.`;
    refuse({ file, message, hint: needsExportHint(site, year.year) });
  }
  // A renamed export explains everything else that is wrong with its two categories, so it is reported alone.
  const fresh = categories.filter(({ record }) => !record);
  refuseIfAny(fresh.flatMap((category) => renameClash(year, categories, category)));

  const all = [...ours, ...foreign];
  const unasked = categoriesOf([...exports, ...skipped]).filter((name) => !year.category(name).isAsked);
  // Only the views from 0.3.0 on do without those keys.
  const usesKeys = !site.settings.views || year.facts.templates.oldViews.length > 0;
  return [
    ...(usesKeys ? keyClashes(all) : []),
    ...modifierClashes(decided, [...namesOf(all), ...unasked], namesOf(fresh)),
  ];
}

/** A renamed export would be published beside its old category, and without the rules that match by title. */
function renameClash(
  { site, year }: YearInput,
  categories: RuledCategory[],
  { name, from }: RuledCategory,
): Problem | [] {
  const ids = new Set(
    from && chosenCopies(from).flatMap(({ id, category }) => (category === name ? id : [])),
  );
  const old = categories.find((other) => !other.from && other.record?.entries.some(({ id }) => ids.has(id)));
  if (!old) return [];
  const message = `looks like ${site.processedFile(year, old.name)} under a new name: the export of ${quote(old.name)} is gone.`;
  const hint = `Give the export its old name back. Or, to rename the category, rename any modifier to ${name}-modifier.json and run: ${removeCommandLine(site, year, old.name)}`;
  return { file: from?.file, message, hint };
}

/** Two categories that Jekyll would load under one key, so that one hides the other. */
const keyClashes = (categories: CategoryFile[]): Problem[] =>
  categories.flatMap((category) => {
    const first = categories.find(({ name }) => dataKey(name) === dataKey(category.name));
    if (!first || first === category) return [];
    const both = `${quote(first.name)} and ${quote(category.name)} would both be "${dataKey(category.name)}"`;
    return {
      file: category.file,
      message: `can't be published: ${both} in site.data, because Jekyll keeps only ASCII in keys.`,
      hint: 'Add a Latin letter or a digit to the name of one, in its zip\'s name or in the setting "categories".',
    };
  });

export const KEEP_FOLLOWING =
  'Keep the "remove" and "set" rules that match by uuid or id: those follow their entries, and need no category.';

/** Whether a modifier only hides or corrects entries by uuid or id. It then works for the whole site. */
export function followsEntries({ modifier }: ModifierFile, existing?: Set<string>): boolean {
  const rules = modifier?.rules ?? [];
  const exists = (id: string) => existing?.has(id) ?? true;
  return (
    rules.length > 0 &&
    rules.every((rule) => (rule.remove || rule.set || rule.habits) && namedIds(rule)?.every(exists))
  );
}

/** Finds modifiers that would not be applied, so that their `remove` rules would be lost. `fresh` are new categories. */
function modifierClashes(
  { input: { folder }, rules }: DecidedYear,
  names: string[],
  fresh: string[] = [],
): Problem[] {
  const hasCategory = (name: string) => names.some((one) => isSameCategory(one, name));
  // A modifier that only follows entries to other categories needs none of its own.
  const modifiers = folder.modifiers.filter(
    (one) => hasCategory(one.name) || !followsEntries(one, rules.existing),
  );
  const loose = (text: string) => categoryId(text).replace(/[-_.]/g, "");
  const misnamed = folder.misnamedModifiers.flatMap(({ name: category, file }): Problem | [] => {
    const name = names.find((known) => loose(known) === loose(category));
    if (!name || findByName(modifiers, name)) return [];
    const message = "is not read as a modifier, so its rules would not be applied.";
    return { file, message, hint: `Make it ${name}-modifier.json, directly in the year's folder.` };
  });
  const unmatched = modifiers.flatMap(({ name: category, file, errors }): Problem | Problem[] => {
    const first = findByName(modifiers, category)?.file;
    if (first !== file)
      return { file, message: `is a second modifier for its category, beside ${first}.`, hint: "Keep one." };
    if (hasCategory(category)) return [];
    if (errors.length > 0) return errors;
    // If it is not a typo, the modifier was probably left behind when its export was renamed.
    const guess = nearest(category, names, 3) ?? nearest(category, fresh);
    const known = names.length > 0 ? ` The categories are ${names.join(", ")}.` : "";
    const hint = guess
      ? `Did you mean ${guess}-modifier.json? Rename it.`
      : `Add its export, or delete its rules.${known} ${KEEP_FOLLOWING}`;
    return { file, message: "belongs to no category, so its rules would not be applied.", hint };
  });
  return [...misnamed, ...unmatched];
}

/** A misspelt category in `habits` would otherwise do nothing, in silence. */
export function idleHabitWarnings(years: DecidedYear[]): Problem[] {
  const site = years[0]?.input.site;
  const names = [
    ...(site?.config.routes.flatMap(routeLabels) ?? []),
    ...years.flatMap(({ input }) => [
      ...categoriesOf(input.exports),
      ...input.folder.previous.categories.map(({ name }) => name),
    ]),
  ];
  return Object.keys(site?.settings.habits ?? {})
    .filter((key) => !names.some((name) => isSameCategory(name, key)))
    .map((key) => ({
      ...noSuchCategory(site?.config.file ?? "", key, [...new Set(names)]),
      message: `has habits for ${quote(key)}, but the site has no such category.`,
      advisory: true,
    }));
}
