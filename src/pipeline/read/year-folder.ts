import type { Problem } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import type { Journal } from "../../dayone/journals.js";
import { readManifest, type StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId, categoryName } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { chooseFromDiaries, isFromJournal, isFromRenamedDiary } from "./diaries.js";
import { type FoundExports, findExports, findSecondExports, openExports } from "./exports.js";

/** What a year's folder holds. */
export interface YearFolder extends FoundExports {
  year: number;
  /** One for each category that an export fills. */
  journals: Journal[];
  /** The journals that are read by tag, whether or not they fill a category this year. */
  diaries: Journal[];
  previous: StoredManifest;
  modifiers: CategoryFile[];
  misnamedModifiers: CategoryFile[];
  processed: CategoryFile[];
  /** The published categories that come from one of `diaries`. */
  fromDiaries: CategoryRecord[];
  errors: Problem[];
}

/** Narrows what a run reads. */
export interface Scope {
  /** Converts only this category. */
  category?: string;
  /** Treats the site as a clone without exports would see it. */
  withoutExports?: boolean;
  withoutModifiers?: boolean;
  /** For the hook: leaves out a journal that looks like a diary and has never been converted. */
  withoutNewDiaries?: boolean;
  accept?: boolean;
}

export const isInScope = ({ category }: Scope, name: string) =>
  category === undefined || categoryId(name) === categoryId(category);

export async function readYearFolder(site: Site, year: number, scope: Scope): Promise<YearFolder> {
  const found = findExports(site, year);
  const exports = scope.withoutExports ? [] : found.exports;
  const modifiers = site.categoryFiles(year, "modifier");
  const previous = readManifest(site, year);
  const opened = await openExports(site, exports, (label) => isInScope(scope, label));
  const { diaries, ...byTag } = await chooseFromDiaries(opened.journals, { site, year, modifiers, previous });
  const fromDiaries: CategoryRecord[] = [];
  for (const record of diaries.length > 0 ? previous.categories : []) {
    const isFromDiary = diaries.some((diary) => isFromJournal(record, diary));
    if (isFromDiary || (await isFromRenamedDiary(site, previous, record, diaries))) fromDiaries.push(record);
  }
  return {
    ...found,
    fromDiaries,
    year,
    exports,
    journals: byTag.chosen,
    diaries,
    previous,
    modifiers,
    misnamedModifiers: [site.data.of(year), found.exportsFolder].flatMap((dir) =>
      site.categoryFiles(year, "misnamedModifier", dir),
    ),
    processed: site.categoryFiles(year, "processed"),
    errors: [...opened.errors, ...findSecondExports(byTag.chosen)],
    warnings: [...found.warnings, ...opened.warnings, ...byTag.warnings],
  };
}

/** A year's categories, by what there is of each. */
export interface CategoryList {
  /** Published, and the export is not here. */
  withoutExport: CategoryRecord[];
  /** Published, and the diary is here but no longer has an entry for it. */
  emptied: CategoryRecord[];
  /** Processed files that have no export and are in no manifest, such as those of an earlier script. */
  foreign: CategoryFile[];
  /** Every category but the emptied ones. */
  all: CategoryFile[];
}

export const hasName = (list: { name: string }[], name: string) => list.some((other) => other.name === name);

/**
 * A category's name in file names. It keeps the letter case that it was published with, because many disks and
 * git can't tell the two spellings apart. Only its heading follows the new spelling.
 */
export const publishedName = (previous: StoredManifest, label: string) =>
  previous.categories.find(({ name }) => categoryId(name) === categoryId(label))?.name ?? categoryName(label);

export function listCategories(
  site: Site,
  { year, journals, fromDiaries, previous, processed }: YearFolder,
): CategoryList {
  const exported = journals.map(({ label, file }) => ({ name: publishedName(previous, label), file }));
  const unfilled = previous.categories.filter(({ name }) => !hasName(exported, name));
  const emptied = unfilled.filter((record) => fromDiaries.includes(record));
  const withoutExport = unfilled.filter((record) => !emptied.includes(record));
  const known = [
    ...exported,
    ...withoutExport.map(({ name }) => ({ name, file: site.processedFile(year, name) })),
  ];
  const foreign = processed.filter(({ name }) => !hasName([...known, ...emptied], name));
  return { withoutExport, emptied, foreign, all: [...known, ...foreign] };
}

export function noSuchCategory(file: string, category: string, all: { name: string }[]): Problem {
  const hint = all.length > 0 ? `It has ${all.map(({ name }) => name).join(", ")}.` : "It has none.";
  return { file, message: `has no category ${quote(category)}.`, hint };
}

/** Every year that has exports, outputs or a modifier. */
export function findYears(site: Site): number[] {
  const years = new Set([...site.data.years(site.disk), ...site.data.years(site.files)]);
  const isOurs = (path: string) => ["manifest", "processed", "modifier"].includes(site.classify(path).kind);
  const isInUse = (year: number) =>
    site.files.list(site.data.of(year)).some((name) => isOurs(`${site.data.of(year)}/${name}`)) ||
    findExports(site, year).raw.length > 0;
  return [...years].filter(isInUse).sort();
}

/** The named years, or else all that have the category. If none has it, all years, so that each can say what it has. */
export async function yearsToConvert(site: Site, named: number[], category?: string): Promise<number[]> {
  if (named.length > 0) return named;
  const years = findYears(site);
  if (category === undefined) return years;
  const having: number[] = [];
  for (const year of years) {
    const { journals, processed, errors } = await readYearFolder(site, year, { category });
    const names = [...journals.map(({ label }) => label), ...processed.map(({ name }) => name)];
    if (errors.length > 0 || names.some((name) => isInScope({ category }, name))) having.push(year);
  }
  return having.length > 0 ? having : years;
}
