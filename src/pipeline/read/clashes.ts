// Finds exports, categories and modifiers that don't fit together.

import { nearest } from "../../base/nearest.js";
import { type Problem, refuse, refuseIfAny } from "../../base/problems.js";
import { foldText, listSome, quote, shellWord } from "../../base/words.js";
import { findRoute, routeLabels } from "../../dayone/routes.js";
import { namedIds } from "../../modifiers/match.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId, dataKey } from "../../site/names.js";
import { bothRoutes, Commands } from "../../site/package-manager.js";
import type { Site } from "../../site/site.js";
import type { ReadExport } from "./copies.js";
import { findCopiedExports } from "./exports.js";
import { type DecidedYear, isInScope, type Scope } from "./site-facts.js";
import type { Surroundings } from "./surroundings.js";
import { findByName, type ModifierFile, type YearFolder } from "./year-folder.js";

export const removeCommandLine = (site: Site, year: number, category: string) =>
  site.command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

export const needsExportHint = (site: Site, year: number) =>
  `Run "${site.processCommand(year)}" where the export is, and commit the result.`;

export function noSuchCategory(file: string, category: string, names: string[]): Problem {
  const hint = names.length > 0 ? `It has ${names.join(", ")}.` : "It has none.";
  return { file, message: `has no category ${quote(category)}.`, hint };
}

/** The errors of the exports that can't be read, split by whether the run needs them. */
export function unreadableExports(
  { config }: Site,
  { exports }: YearFolder,
  scope: Scope,
  areNeeded: boolean,
): Problem[] {
  return exports.flatMap(({ name, errors }) => {
    const route = findRoute(name, config.routes);
    const isNeeded =
      scope.category === undefined ||
      (route ? routeLabels(route) : [name]).some((label) => isInScope(scope, label));
    return isNeeded === areNeeded ? errors : [];
  });
}

export function exportErrors(site: Site, { folder, exports }: DecidedYear, scope: Scope): Problem[] {
  const copies = findCopiedExports(folder.exports, site.config.routes);
  const seconds = exports.flatMap((later, at) =>
    later.categories.flatMap((name) => {
      const first = exports
        .slice(0, at)
        .find(({ categories }) => categories.some((other) => categoryId(other) === categoryId(name)));
      const hint = 'Keep one of them, or give each a category of its own with the setting "categories".';
      return first
        ? {
            file: later.file,
            message: `is a second export of the category ${quote(name)}, beside ${first.file}.`,
            hint,
          }
        : [];
    }),
  );
  return copies.length > 0 ? copies : [...unreadableExports(site, folder, scope, true), ...seconds];
}

/** Refuses a year that has nothing in it, or that lacks the category that was asked for. */
export function requireSomethingToDo(
  site: Site,
  { year, folder, exports, skipped }: DecidedYear,
  names: string[],
  { known }: Surroundings,
  scope: Scope,
): void {
  const { previous, processed } = folder;
  const file = site.data.of(year);
  if (
    [exports, skipped, processed, previous.sides, known].every(({ length }) => length === 0) &&
    !previous.damage
  ) {
    refuseIfAny([...modifierClashes(folder, folder.modifiers, []), ...folder.warnings]);
    const others = site.data.years(site.disk).filter((other) => other !== year);
    const elsewhere = others.length > 0 ? `Other years here: ${others.join(", ")}. ` : "";
    const hint = elsewhere + bothRoutes(Commands.at(site.disk.root), folder.exportsFolder, year);
    refuse({ file, message: `has no exports and no outputs for ${year}.`, hint });
  }
  const all = [
    ...new Set([
      ...exports.flatMap(({ categories }) => categories),
      ...names,
      ...processed.map(({ name }) => name),
    ]),
  ];
  if (scope.category !== undefined && !all.some((name) => isInScope(scope, name)))
    refuse(noSuchCategory(file, scope.category, all));
}

/** An export with no entry of the year is misplaced or broken, unless its entries are private or have moved. */
export function wrongYearError(
  { year, verdicts }: DecidedYear,
  from: ReadExport,
  record: CategoryRecord | undefined,
): Problem | undefined {
  const { file, source, entries, categories } = from;
  const isExplained = verdicts.some(
    ({ copy, past, ...verdict }) =>
      verdict.from === from && copy && (past || !copy.leftOut || copy.leftOut === "private"),
  );
  if (isExplained || source.route?.tags || source.importRecord || record?.entries.length === 0)
    return undefined;
  const years = [
    ...new Set(entries.flatMap((entry) => (entry.leftOut === "otherYears" ? `${entry.year}` : []))),
  ].sort();
  if (years.length === 0) {
    const message = entries.length > 0 ? "holds no entry that can be read." : "holds no entries.";
    return { file, message, hint: "Export the journal from Day One again, with its entries." };
  }
  return {
    file,
    message: `has no entry from ${year}, only from ${listSome(years, 30)}.`,
    hint: `Move it to that year's folder. To publish them here anyway, put "allDates": true in ${categories[0]}-modifier.json, or set all_dates: true in _config.yml.`,
  };
}

/** The year's categories after the run. */
interface Listed {
  decided: DecidedYear;
  categories: { name: string; from?: ReadExport; record?: CategoryRecord }[];
  untouched: CategoryRecord[];
}

/**
 * The files of a year's categories. `ours` have these names. `foreign` are the processed files that have no export
 * and are in no manifest, such as those of an earlier script.
 */
export function categoryFiles(site: Site, { year, folder, exports, skipped }: DecidedYear, names: string[]) {
  const exportOf = (name: string) => [...exports, ...skipped].find((one) => one.categories.includes(name));
  const isForeign = ({ name }: CategoryFile) =>
    !names.includes(name) && !exportOf(name) && !folder.previous.categories.some((one) => one.name === name);
  return {
    ours: names.map((name) => ({ name, file: exportOf(name)?.file ?? site.processedFile(year, name) })),
    foreign: folder.processed.filter(isForeign),
  };
}

export function categoryClashes(
  site: Site,
  { decided, categories, untouched }: Listed,
  { known }: Surroundings,
): Problem[] {
  const { year, folder, exports, skipped } = decided;
  const { file, damage, sides } = folder.previous;
  const listed = [...categories, ...untouched].map(({ name }) => name);
  const { ours, foreign } = categoryFiles(site, decided, listed);
  if (damage && sides.length < 2 && foreign.length > 0) {
    const message = `${damage}, and can't be rebuilt without the export of ${foreign.map(({ name }) => name).join(", ")}.`;
    refuse({ file, message, hint: needsExportHint(site, year) });
  }
  // A renamed export explains everything else that is wrong with its two categories, so it is reported alone.
  const fresh = categories.filter(({ record }) => !record);
  refuseIfAny(fresh.flatMap((category) => renameClash(site, year, category, categories)));

  const all = [...ours, ...foreign];
  const unasked = [...exports, ...skipped].flatMap((one) => one.categories);
  const names = [
    ...all.map(({ name }) => name),
    ...unasked.filter((name) => !decided.category(name).isAsked),
  ];
  // A modifier that only follows entries to other categories needs none of its own.
  const modifiers = folder.modifiers.filter(
    (one) => names.some((name) => categoryId(name) === categoryId(one.name)) || !followsEntries(one, known),
  );
  const freshNames = fresh.map(({ name }) => name);
  return [
    ...datedExportClashes(site, decided),
    ...keyClashes(all),
    ...modifierClashes(folder, modifiers, names, freshNames),
  ];
}

/** Two categories that Jekyll would load under one key, so that one hides the other. */
function keyClashes(categories: CategoryFile[]): Problem[] {
  return categories.flatMap((category) => {
    const first = categories.find(({ name }) => dataKey(name) === dataKey(category.name));
    if (!first || first === category) return [];
    const clash = `would both be "${dataKey(category.name)}" in site.data, as Jekyll keeps only ASCII in keys`;
    const hint = 'Rename one of them, or give it another category with the setting "categories".';
    return { file: category.file, message: `and ${first.file} ${clash}.`, hint };
  });
}

export const KEEP_FOLLOWING =
  'Keep the "remove" and "set" rules that match by uuid or id: those follow their entries, and need no category.';

/** Whether a modifier only hides or corrects entries by uuid or id. It then works for the whole site. */
export function followsEntries({ modifier }: ModifierFile, known?: string[]): boolean {
  const isKnown = (id: string) => known?.includes(id) ?? true;
  return (
    Boolean(modifier?.rules.length) &&
    modifier?.rules.every((rule) => (rule.remove || rule.set) && namedIds(rule)?.every(isKnown)) === true
  );
}

/** Finds modifiers that would not be applied, so that their `remove` rules would be lost. `fresh` are new categories. */
function modifierClashes(
  { misnamedModifiers }: YearFolder,
  modifiers: ModifierFile[],
  names: string[],
  fresh: string[] = [],
): Problem[] {
  const loose = (text: string) => categoryId(text).replace(/[-_.]/g, "");
  const misnamed = misnamedModifiers.flatMap(({ name: category, file }) => {
    const name = names.find((known) => loose(known) === loose(category));
    if (!name || findByName(modifiers, name)) return [];
    const message = "is not read as a modifier, so its rules would not be applied.";
    return { file, message, hint: `Make it ${name}-modifier.json, directly in the year's folder.` };
  });
  const unmatched = modifiers.flatMap(({ name: category, file, errors }) => {
    const first = findByName(modifiers, category);
    if (first && first.file !== file)
      return {
        file,
        message: `is a second modifier for its category, beside ${first.file}.`,
        hint: "Keep one.",
      };
    if (names.some((name) => categoryId(name) === categoryId(category))) return [];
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

const chosenIds = ({ copies }: ReadExport) =>
  [...copies.values()].flatMap(({ id, leftOut }) => (leftOut ? [] : id));

/** Two exports of one journal, such as `Books-2022-06-01.zip` and `Books-2022-12-31.zip`, would publish its entries twice. */
function datedExportClashes(site: Site, { year, exports, category }: DecidedYear): Problem[] {
  const undated = ({ source }: ReadExport) => foldText(source.own).replace(/\P{L}|(?<=\d ?)[ap]m\b/gu, "");
  const unnamed = exports.filter(({ source }) => !source.route);
  return unnamed.flatMap((later, at) => {
    const isSame = (other: ReadExport) =>
      undated(other) === undated(later) && chosenIds(other).some((id) => later.copies.has(id));
    const earlier = unnamed.slice(0, at).find(isSame);
    const [name = ""] = earlier?.categories ?? [];
    if (!earlier) return [];
    const unpublish = category(name).journal
      ? ` Then unpublish its category, for example with: ${removeCommandLine(site, year, name)}`
      : "";
    return {
      file: later.file,
      message: `and ${earlier.file} are exports of one journal, so its entries would be published twice.`,
      hint: `Move the older one out of the site.${unpublish}`,
    };
  });
}

/** A renamed export would be published beside its old category, and without the rules that match by title. */
function renameClash(
  site: Site,
  year: number,
  { name, from }: Listed["categories"][number],
  all: Listed["categories"],
): Problem[] {
  const isMoved = ({ id }: { id: string }) =>
    from?.copies.get(id)?.category === name && !from.copies.get(id)?.leftOut;
  const old = all.find((other) => !other.from && other.record?.entries.some(isMoved));
  if (!from || !old) return [];
  return [
    {
      file: from.file,
      message: `looks like ${site.processedFile(year, old.name)} under a new name: the export of ${quote(old.name)} is gone.`,
      hint: `Give the export its old name back. Or, to rename the category, rename any modifier to ${name}-modifier.json and run: ${removeCommandLine(site, year, old.name)}`,
    },
  ];
}
