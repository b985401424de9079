import { type Export, type Journal, openExport, renamed } from "../dayone/journals.js";
import { isRefusal, type Problem } from "../problems.js";
import { categoryId, MANIFEST, MODIFIER, PROCESSED } from "../site/names.js";
import type { Site } from "../site/site.js";
import { fold, quote } from "../text/words.js";
import { type FoundExports, findExports } from "./find.js";

/** A category's name, and a file of that category. */
export interface Named {
  name: string;
  file: string;
}

/** What a year's folder holds. */
export interface Sources extends FoundExports {
  journals: Journal[];
  /** Each by the category that its name gives. */
  modifiers: Named[];
  processed: Named[];
  /** Files that are nearly named or placed as modifiers. */
  misnamed: Named[];
  errors: Problem[];
}

export interface Scope {
  /** Only this category. */
  category?: string;
  /** Judges the outputs as a clone without exports would. */
  withoutExports?: boolean;
  withoutModifiers?: boolean;
  unpack?: boolean;
}

export async function readSources(site: Site, year: number, scope: Scope): Promise<Sources> {
  const dir = site.data.of(year);
  const found = findExports(site.disk, dir);
  const { categories } = site.settings;
  const exports = scope.withoutExports ? [] : found.exports;
  const errors = copiesAmong(exports, categories);
  const journals: Journal[] = [];

  for (const from of errors.length > 0 ? [] : exports) {
    try {
      journals.push(...(await openExport(site.disk, from, categories)));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const own = categoryId(renamed(from.name, categories) ?? from.name);
      const isAnother = scope.category !== undefined && own !== categoryId(scope.category);
      (isAnother ? found.warnings : errors).push(...error.problems);
    }
  }
  for (const journal of journals) {
    const first = journals.find(({ label }) => categoryId(label) === categoryId(journal.label));
    if (!first || first === journal) continue;
    const message = `is a second export of the category ${quote(journal.label)}, beside ${first.file}.`;
    const hint = 'Keep one of them, or give each a category of its own with the setting "categories".';
    errors.push({ file: journal.file, message, hint });
  }

  const inYear = site.files.list(dir);
  const named = (pattern: RegExp, folder = dir, names = inYear) =>
    names.flatMap((name) => {
      const category = pattern.exec(name)?.[1]?.normalize("NFC");
      return category ? [{ name: category, file: `${folder}/${name}` }] : [];
    });
  const [modifiers, processed] = [named(MODIFIER), named(PROCESSED)];
  const misnamed = [
    ...named(NEARLY_MODIFIER).filter(({ file }) => !MODIFIER.test(file)),
    ...named(NEARLY_MODIFIER, found.folder, site.files.list(found.folder)),
  ];
  return { ...found, exports, journals, modifiers, processed, misnamed, errors };
}

const NEARLY_MODIFIER = /^(.+?)[-_. ]*modif(?:ier|er|y)s?(?:\.(?:json[c5]?|txt|ya?ml))*$/is;

const COPY_SUFFIX = /( ?\(\d+\)| \d\d?|( -)? copy( \d+| \(\d+\))?)$/;

/** `Books (1).zip` beside `Books.zip`: one of them is out of date, and we can't tell which. */
function copiesAmong(exports: Export[], categories: Record<string, string>): Problem[] {
  return exports.flatMap((copy) => {
    const name = fold(copy.name).replace(COPY_SUFFIX, "");
    const original = exports.find((other) => fold(other.name) === name && name !== fold(copy.name));
    if (!original || renamed(copy.name, categories) !== undefined) return [];
    const message = `looks like a copy of ${original.file}.`;
    const hint = "Keep the newer one, under the original's name. If it is another category, rename it.";
    return { file: copy.file, message, hint };
  });
}

/** Every year with exports, outputs or a modifier. */
export function findYears(site: Site): number[] {
  const years = new Set([...site.data.years(site.disk), ...site.data.years(site.files)]);
  const isInUse = (dir: string) =>
    site.files.list(dir).some((name) => name === MANIFEST || PROCESSED.test(name) || MODIFIER.test(name)) ||
    findExports(site.disk, dir).raw.length > 0;
  return [...years].filter((year) => isInUse(site.data.of(year))).sort();
}

/** The named years; or else all that have the category. If none has, all, and each says what it has. */
export async function yearsToConvert(site: Site, named: number[], category?: string): Promise<number[]> {
  if (named.length > 0) return named;
  const years = findYears(site);
  if (category === undefined) return years;
  const having: number[] = [];
  for (const year of years) {
    const { journals, processed, errors } = await readSources(site, year, { category });
    const names = [...journals.map(({ label }) => label), ...processed.map(({ name }) => name)];
    if (errors.length > 0 || names.some((name) => categoryId(name) === categoryId(category)))
      having.push(year);
  }
  return having.length > 0 ? having : years;
}
