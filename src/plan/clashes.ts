import type { Problem } from "../problems.js";
import type { CategoryRecord } from "../site/manifest-schema.js";
import { categoryId, dataKey, processedName } from "../site/names.js";
import { nearest } from "../text/nearest.js";
import { quote } from "../text/words.js";
import type { Exported } from "./exported.js";
import { removeCommand } from "./kept.js";
import type { Sources } from "./sources.js";

export interface Named {
  name: string;
  /** Its export, or else its processed file. */
  file: string;
}

/** Two categories that Jekyll would load under one key, so that one hides the other. */
export function keyClashes(categories: Named[]): Problem[] {
  return categories.flatMap((category) => {
    const first = categories.find(({ name }) => dataKey(name) === dataKey(category.name));
    if (!first || first === category) return [];
    return {
      file: category.file,
      message: `and ${first.file} would both be "${dataKey(category.name)}" in site.data, as Jekyll keeps only ASCII in keys.`,
      hint: 'Rename one of them, or give it another category with the setting "categories".',
    };
  });
}

/** A modifier that would be passed over, and its `remove` rules with it. `fresh` are new categories. */
export function modifierClashes(sources: Sources, categories: Named[], fresh: Named[] = []): Problem[] {
  const names = categories.map(({ name }) => name);
  return [...misnamedModifiers(sources, names), ...unmatchedModifiers(sources, names, fresh)];
}

function misnamedModifiers({ misnamed, modifiers }: Sources, names: string[]): Problem[] {
  const loose = (text: string) => categoryId(text).replace(/[-_.]/g, "");
  return misnamed.flatMap(({ category, file }) => {
    const name = names.find((known) => loose(known) === loose(category));
    if (!name || modifiers.some((modifier) => categoryId(modifier.category) === categoryId(name))) return [];
    return {
      file,
      message: "is not read as a modifier, so its rules would not be applied.",
      hint: `Make it ${name}-modifier.json, directly in the year's folder.`,
    };
  });
}

function unmatchedModifiers({ modifiers }: Sources, names: string[], fresh: Named[]): Problem[] {
  return modifiers.flatMap(({ category, file }) => {
    const isSame = (other: string) => categoryId(other) === categoryId(category);
    const first = modifiers.find((other) => isSame(other.category));
    if (first && first.file !== file) {
      return {
        file,
        message: `is a second modifier for its category, beside ${first.file}.`,
        hint: "Keep one.",
      };
    }
    if (names.some(isSame)) return [];
    // Short of a typo, it was most likely left behind by a rename.
    const guess =
      nearest(category, names, 3) ??
      nearest(
        category,
        fresh.map(({ name }) => name),
      );
    return {
      file,
      message: "belongs to no category, so its rules would not be applied.",
      hint: guess
        ? `Did you mean ${guess}-modifier.json? Rename it. Delete it only if its rules are not needed.`
        : `Add its export, or delete it.${names.length > 0 ? ` The categories are ${names.join(", ")}.` : ""}`,
    };
  });
}

/** A renamed export would be published without the old name's modifier and its `remove` rules. */
export function renameClashes(
  dir: string,
  year: number,
  fresh: Exported[],
  gone: CategoryRecord[],
): Problem[] {
  return fresh.flatMap((category) => {
    const cards = [...category.originals, ...category.empty];
    const ids = new Set(cards.map(({ id }) => id));
    const old = gone.find(
      ({ name, entries }) =>
        categoryId(name) === categoryId(category.name) || entries.some(({ id }) => ids.has(id)),
    );
    if (!old) return [];
    return {
      file: category.file,
      message: `looks like ${dir}/${processedName(old.name)} under a new name: the export of ${quote(old.name)} is gone.`,
      hint:
        `Give the export its old name back. Or, to rename the category, rename any modifier to ` +
        `${category.name}-modifier.json and run: ${removeCommand(year, old.name)}`,
    };
  });
}
