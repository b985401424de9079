import { nearest } from "../../base/nearest.js";
import type { Problem } from "../../base/problems.js";
import { foldText, quote } from "../../base/words.js";
import { namedId } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId, dataKey } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import type { CategoryWithExport } from "./with-export.js";
import { removeCommandLine } from "./without-export.js";
import type { YearFolder } from "./year-folder.js";

/** Two categories that Jekyll would load under one key, so that one hides the other. */
export function keyClashes(categories: CategoryFile[]): Problem[] {
  return categories.flatMap((category) => {
    const first = categories.find(({ name }) => dataKey(name) === dataKey(category.name));
    if (!first || first === category) return [];
    const clash = `would both be "${dataKey(category.name)}" in site.data, as Jekyll keeps only ASCII in keys`;
    const hint = 'Rename one of them, or give it another category with the setting "categories".';
    return { file: category.file, message: `and ${first.file} ${clash}.`, hint };
  });
}

/**
 * Finds modifiers that would not be applied, so that their `remove` rules would be lost. `fresh` are new
 * categories.
 */
export function modifierClashes(
  files: Pick<YearFolder, "modifiers" | "misnamedModifiers">,
  categories: CategoryFile[],
  fresh: CategoryFile[] = [],
): Problem[] {
  const names = categories.map(({ name }) => name);
  return [
    ...misnamedModifiers(files.misnamedModifiers, files.modifiers, names),
    ...unmatchedModifiers(files.modifiers, names, fresh),
  ];
}

export const KEEP_HIDING = 'Keep its "remove" rules that match by uuid or id: those need no category.';

/** Whether a modifier does nothing but hide entries by uuid or id. It then works for the whole site. */
export const onlyHides = (modifier: Modifier | undefined) =>
  modifier?.rules.every(({ remove, match }) => remove && match?.every(namedId)) === true;

function misnamedModifiers(misnamed: CategoryFile[], modifiers: CategoryFile[], names: string[]): Problem[] {
  const loose = (text: string) => categoryId(text).replace(/[-_.]/g, "");
  return misnamed.flatMap(({ name: category, file }) => {
    const name = names.find((known) => loose(known) === loose(category));
    if (!name || modifiers.some((modifier) => categoryId(modifier.name) === categoryId(name))) return [];
    const message = "is not read as a modifier, so its rules would not be applied.";
    return { file, message, hint: `Make it ${name}-modifier.json, directly in the year's folder.` };
  });
}

function unmatchedModifiers(modifiers: CategoryFile[], names: string[], fresh: CategoryFile[]): Problem[] {
  return modifiers.flatMap(({ name: category, file }) => {
    const isSame = (other: string) => categoryId(other) === categoryId(category);
    const first = modifiers.find((other) => isSame(other.name));
    if (first && first.file !== file) {
      const message = `is a second modifier for its category, beside ${first.file}.`;
      return { file, message, hint: "Keep one." };
    }
    if (names.some(isSame)) return [];
    // If it is not a typo, the modifier was probably left behind when its export was renamed.
    const freshNames = fresh.map(({ name }) => name);
    const guess = nearest(category, names, 3) ?? nearest(category, freshNames);
    const known = names.length > 0 ? ` The categories are ${names.join(", ")}.` : "";
    const hint = guess
      ? `Did you mean ${guess}-modifier.json? Rename it. Delete it only if its rules are not needed.`
      : `Add its export, or delete it.${known} ${KEEP_HIDING}`;
    return { file, message: "belongs to no category, so its rules would not be applied.", hint };
  });
}

/** Two exports of one journal, such as `2022-06-01-Books.zip` and `2022-12-31-Books.zip`, would publish its entries twice. */
export function datedExportClashes(site: Site, year: number, categories: CategoryWithExport[]): Problem[] {
  const undated = ({ journal }: CategoryWithExport) =>
    foldText(journal.own).replace(/\P{L}|(?<=\d ?)[ap]m\b/gu, "");
  const unnamed = categories.filter(({ journal }) => !journal.route);
  return unnamed.flatMap((later, at) => {
    const sharesEntries = ({ exported }: CategoryWithExport) =>
      [...exported.published].some((id) => later.exported.published.has(id));
    const earlier = unnamed
      .slice(0, at)
      .find((other) => undated(other) === undated(later) && sharesEntries(other));
    if (!earlier) return [];
    const isPublished = site.files.has(site.processedFile(year, earlier.name));
    const unpublish = isPublished
      ? ` Then unpublish its category, for example with: ${removeCommandLine(site, year, earlier.name)}`
      : "";
    return {
      file: later.file,
      message: `and ${earlier.file} are exports of one journal, so its entries would be published twice.`,
      hint: `Move the older one out of the site.${unpublish}`,
    };
  });
}

/** A renamed export would be published without the old name's modifier and its `remove` rules. */
export function renameClashes(
  site: Site,
  year: number,
  withoutExport: CategoryRecord[],
  fresh: CategoryWithExport[],
): Problem[] {
  return fresh.flatMap((category) => {
    const ids = new Set([...category.originals, ...category.empty].map(({ id }) => id));
    const isSame = ({ entries }: CategoryRecord) => entries.some(({ id }) => ids.has(id));
    const old = withoutExport.find(isSame);
    if (!old) return [];
    return {
      file: category.file,
      message: `looks like ${site.processedFile(year, old.name)} under a new name: the export of ${quote(old.name)} is gone.`,
      hint:
        `Give the export its old name back. Or, to rename the category, rename any modifier to ` +
        `${category.name}-modifier.json and run: ${removeCommandLine(site, year, old.name)}`,
    };
  });
}
