import { type Export, type Journal, openExport } from "../dayone/journals.js";
import { labelsOf, type Route, routeOf } from "../dayone/routes.js";
import { isRefusal, type Problem } from "../problems.js";
import { type Previous, readPrevious } from "../published/manifest.js";
import { categoryId, MODIFIER, type Named, PROCESSED } from "../site/names.js";
import type { Site } from "../site/site.js";
import { fold, quote } from "../text/words.js";
import { chooseByTag } from "./diary.js";
import { type FoundExports, findExports } from "./find.js";

/** What a year's folder holds. */
export interface Sources extends FoundExports {
  journals: Journal[];
  /** Journals that are read by tag, whether or not they fill a category this year. */
  diaries: Journal[];
  previous: Previous;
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
  diff?: boolean;
}

export const isInScope = ({ category }: Scope, name: string) =>
  category === undefined || categoryId(name) === categoryId(category);

export async function readSources(site: Site, year: number, scope: Scope): Promise<Sources> {
  const dir = site.data.of(year);
  const found = findExports(site.disk, dir);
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

  const exports = scope.withoutExports ? [] : found.exports;
  const previous = readPrevious(site, year);
  const opened = await openAll(site, exports, scope);
  const { chosen: journals, ...byTag } = await chooseByTag(opened.journals, {
    site,
    year,
    modifiers,
    previous,
  });
  const diaries = opened.journals.filter(({ route }) => route?.tags);
  const errors = [...opened.errors, ...secondExports(journals)];
  const warnings = [...found.warnings, ...opened.warnings, ...byTag.warnings];
  return { ...found, exports, journals, diaries, previous, modifiers, processed, misnamed, errors, warnings };
}

/** An export that doesn't open is only a warning where the run is about another category. */
async function openAll({ disk, config: { routes } }: Site, exports: Export[], scope: Scope) {
  const [errors, warnings, journals]: [Problem[], Problem[], Journal[]] = [
    copiesAmong(exports, routes),
    [],
    [],
  ];
  for (const from of errors.length > 0 ? [] : exports) {
    try {
      journals.push(...(await openExport(disk, from, routes)));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const route = routeOf(from.name, routes);
      const isWanted = (route ? labelsOf(route) : [from.name]).some((label) => isInScope(scope, label));
      (isWanted ? errors : warnings).push(...error.problems);
    }
  }
  return { journals, errors, warnings };
}

function secondExports(journals: Journal[]): Problem[] {
  return journals.flatMap((journal) => {
    const first = journals.find(({ label }) => categoryId(label) === categoryId(journal.label));
    if (!first || first === journal) return [];
    const message = `is a second export of the category ${quote(journal.label)}, beside ${first.file}.`;
    const hint = 'Keep one of them, or give each a category of its own with the setting "categories".';
    return { file: journal.file, message, hint };
  });
}

const NEARLY_MODIFIER = /^(.+?)[-_. ]*modif(?:ier|er|y)s?(?:\.(?:json[c5]?|txt|ya?ml))*$/is;

const COPY_SUFFIX = /( ?\(\d+\)| \d\d?|( -)? copy( \d+| \(\d+\))?)$/;

/** `Books (1).zip` beside `Books.zip`: one of them is out of date, and we can't tell which. */
function copiesAmong(exports: Export[], routes: Route[]): Problem[] {
  return exports.flatMap((copy) => {
    const name = fold(copy.name).replace(COPY_SUFFIX, "");
    const original = exports.find((other) => fold(other.name) === name && name !== fold(copy.name));
    if (!original || routeOf(copy.name, routes)) return [];
    const message = `looks like a copy of ${original.file}.`;
    const hint = "Keep the newer one, under the original's name. If it is another category, rename it.";
    return { file: copy.file, message, hint };
  });
}
