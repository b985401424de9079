import { LIMITS } from "../../base/limits.js";
import { isRefusal, type Problem, refuse, refuseIfAny } from "../../base/problems.js";
import { type Modifier, parseModifier } from "../../modifiers/parse.js";
import type { SiteFiles } from "../../site/files.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId } from "../../site/names.js";
import { PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { keyClashes, modifierClashes, renameClashes } from "./clashes.js";
import { checkWholeJournals } from "./diaries.js";
import { type CategoryWithExport, readWithExport } from "./with-export.js";
import { type CategoryWithoutExport, needsExportHint, verifyWithoutExport } from "./without-export.js";
import {
  hasName,
  isInScope,
  listCategories,
  noSuchCategory,
  readYearFolder,
  type Scope,
  type YearFolder,
} from "./year-folder.js";

/** A year's categories, with their modifiers applied. If there are `errors`, some categories may be missing. */
export interface YearCards {
  folder: YearFolder;
  published: PublishedPhotos;
  withExport: CategoryWithExport[];
  withoutExport: CategoryWithoutExport[];
  /** Categories that the run is not about. Their records stay as they are. */
  outOfScope: CategoryRecord[];
  /** The processed files of an earlier script. */
  foreign: string[];
  errors: Problem[];
  warnings: Problem[];
  /** Warnings about a change that this run makes. The next run doesn't repeat them. */
  oneTimeWarnings: Problem[];
}

/** Reads a year's exports and applies its modifiers, without opening a photo. Throws if the whole year is at fault. */
export async function readYearCards(site: Site, year: number, scope: Scope): Promise<YearCards> {
  const folder = await readYearFolder(site, year, scope);
  const { previous } = folder;
  const categories = listCategories(site, folder);
  refuseIfAny(folder.errors);
  requireSomethingToDo(site, folder, categories.all, scope);
  const wholeJournals = await checkWholeJournals(site, year, folder.journals);
  refuseIfAny(wholeJournals.errors);

  // An error in one category doesn't hide those of the others.
  const errors: Problem[] = [];
  async function forEach<C extends { label: string }, T>(
    list: C[],
    read: (category: C, modifier?: Modifier) => T | Promise<T>,
  ) {
    const results: T[] = [];
    for (const category of list.filter(({ label }) => isInScope(scope, label))) {
      try {
        const modifiers = scope.withoutModifiers ? [] : folder.modifiers;
        results.push(await read(category, readModifier(site.files, modifiers, category.label)));
      } catch (error) {
        if (!isRefusal(error)) throw error;
        errors.push(...error.problems);
      }
    }
    return results;
  }
  const published = new PublishedPhotos(site, previous);
  const withExport = await forEach(folder.journals, (journal, modifier) =>
    readWithExport(site, year, journal, modifier, published),
  );
  const withoutExport = await forEach(categories.withoutExport, (record, modifier) =>
    verifyWithoutExport(site, year, record, modifier),
  );

  const unverified = categories.withoutExport.filter(
    ({ name }) => isInScope(scope, name) && !withoutExport.some(({ record }) => record.name === name),
  );
  requireRebuildable(site, folder, [
    ...unverified,
    ...(previous.versions.length < 2 ? categories.foreign : []),
  ]);
  // A renamed export explains everything else that is wrong with its two categories, so it is reported alone.
  const added = withExport.filter(({ name }) => !hasName(previous.categories, name));
  refuseIfAny(renameClashes(site, year, categories.withoutExport, added));
  errors.push(...keyClashes(categories.all), ...modifierClashes(folder, categories.all, added));

  const emptied = categories.emptied.filter(({ name }) => isInScope(scope, name));
  return {
    folder,
    published,
    withExport,
    withoutExport,
    outOfScope: previous.categories.filter(({ name }) => !isInScope(scope, name)),
    foreign: categories.foreign.map(({ file }) => file),
    errors: [...errors, ...withExport.flatMap((category) => category.errors)],
    warnings: [
      ...folder.warnings,
      ...(folder.raw.length > 0 && site.servesData ? [servedExportsWarning(site, year)] : []),
      ...withExport.flatMap((category) => category.warnings),
    ],
    oneTimeWarnings: [
      ...wholeJournals.warnings,
      ...emptied.map(({ name }) => emptiedWarning(site.processedFile(year, name))),
    ],
  };
}

export function readModifier(
  files: SiteFiles,
  modifiers: CategoryFile[],
  category: string,
): Modifier | undefined {
  const file = modifiers.find(({ name }) => categoryId(name) === categoryId(category))?.file;
  const bytes = file && files.read(file, LIMITS.modifier);
  return bytes ? parseModifier(file, bytes) : undefined;
}

/** Refuses a year that has nothing in it, or that lacks the category that was asked for. */
function requireSomethingToDo(
  site: Site,
  folder: YearFolder,
  categories: CategoryFile[],
  scope: Scope,
): void {
  const { year, diaries, previous } = folder;
  const file = site.data.of(year);
  if (categories.length === 0 && diaries.length === 0 && !previous.damage && previous.versions.length === 0) {
    refuseIfAny([...modifierClashes(folder, []), ...folder.warnings]);
    const others = site.data.years(site.disk).filter((other) => other !== year);
    const elsewhere = others.length > 0 ? ` Other years here: ${others.join(", ")}.` : "";
    const hint = `Put Day One's JSON export zips in "${folder.exportsFolder}".${elsewhere}`;
    refuse({ file, message: `has no exports and no outputs for ${year}.`, hint });
  }
  if (scope.category !== undefined && !categories.some(({ name }) => isInScope(scope, name))) {
    refuse(noSuchCategory(file, scope.category, categories));
  }
}

/** A damaged manifest can be rebuilt only if an export, or one side of a merge conflict, accounts for each category. */
function requireRebuildable(
  site: Site,
  { year, previous }: YearFolder,
  unaccounted: { name: string }[],
): void {
  if (!previous.damage || unaccounted.length === 0) return;
  const names = unaccounted.map(({ name }) => name).join(", ");
  const message = `${previous.damage}, and can't be rebuilt without the export of ${names}.`;
  const hint = `${needsExportHint(site, year)} Or restore the year's files from git.`;
  refuse({ file: previous.file, message, hint });
}

const servedExportsWarning = (site: Site, year: number): Problem => ({
  file: site.data.of(year),
  message: "holds exports, and Jekyll copies this folder into the built site.",
  hint: `Add "${site.data.base}" to exclude: in ${site.config.file}, or use a folder that starts with "_".`,
});

const emptiedWarning = (file: string): Problem => ({
  file,
  message: "is no longer published: its journal is read by tag, and no entry of this year goes here.",
  hint: 'If that is not what you want, correct the tags in the setting "categories".',
  advisory: true,
});
