import type { Inputs } from "../inputs/inputs.js";
import type { Sources } from "../inputs/sources.js";
import type { Problem } from "../problems.js";
import { howToRemove } from "../published/kept.js";
import type { CategoryRecord } from "../published/manifest-schema.js";
import { categoryId, dataKey, type Named } from "../site/names.js";
import { nearest } from "../text/nearest.js";
import { quote } from "../text/words.js";
import type { Exported } from "./exported.js";

/** Two categories that Jekyll would load under one key, so that one hides the other. */
export function keyClashes(categories: Named[]): Problem[] {
  return categories.flatMap((category) => {
    const first = categories.find(({ name }) => dataKey(name) === dataKey(category.name));
    if (!first || first === category) return [];
    const clash = `would both be "${dataKey(category.name)}" in site.data, as Jekyll keeps only ASCII in keys`;
    const hint = 'Rename one of them, or give it another category with the setting "categories".';
    return { file: category.file, message: `and ${first.file} ${clash}.`, hint };
  });
}

/** A modifier that would be passed over, and its `remove` rules with it. `fresh` are new categories. */
export function modifierClashes(sources: Sources, categories: Named[], fresh: Named[] = []): Problem[] {
  const names = categories.map(({ name }) => name);
  return [...misnamedModifiers(sources, names), ...unmatchedModifiers(sources, names, fresh)];
}

function misnamedModifiers({ misnamed, modifiers }: Sources, names: string[]): Problem[] {
  const loose = (text: string) => categoryId(text).replace(/[-_.]/g, "");
  return misnamed.flatMap(({ name: category, file }) => {
    const name = names.find((known) => loose(known) === loose(category));
    if (!name || modifiers.some((modifier) => categoryId(modifier.name) === categoryId(name))) return [];
    const message = "is not read as a modifier, so its rules would not be applied.";
    return { file, message, hint: `Make it ${name}-modifier.json, directly in the year's folder.` };
  });
}

function unmatchedModifiers({ modifiers }: Sources, names: string[], fresh: Named[]): Problem[] {
  return modifiers.flatMap(({ name: category, file }) => {
    const isSame = (other: string) => categoryId(other) === categoryId(category);
    const first = modifiers.find((other) => isSame(other.name));
    if (first && first.file !== file) {
      const message = `is a second modifier for its category, beside ${first.file}.`;
      return { file, message, hint: "Keep one." };
    }
    if (names.some(isSame)) return [];
    // Short of a typo, it was most likely left behind by a rename.
    const freshNames = fresh.map(({ name }) => name);
    const guess = nearest(category, names, 3) ?? nearest(category, freshNames);
    const known = names.length > 0 ? ` The categories are ${names.join(", ")}.` : "";
    const hint = guess
      ? `Did you mean ${guess}-modifier.json? Rename it. Delete it only if its rules are not needed.`
      : `Add its export, or delete it.${known}`;
    return { file, message: "belongs to no category, so its rules would not be applied.", hint };
  });
}

/** A renamed export would be published without the old name's modifier and its `remove` rules. */
export function renameClashes({ site, year, gone }: Inputs, fresh: Exported[]): Problem[] {
  return fresh.flatMap((category) => {
    const ids = new Set([...category.originals, ...category.empty].map(({ id }) => id));
    const isSame = ({ name, entries }: CategoryRecord) =>
      categoryId(name) === categoryId(category.name) || entries.some(({ id }) => ids.has(id));
    const old = gone.find(isSame);
    if (!old) return [];
    return {
      file: category.file,
      message: `looks like ${site.processedFile(year, old.name)} under a new name: the export of ${quote(old.name)} is gone.`,
      hint:
        `Give the export its old name back. Or, to rename the category, rename any modifier to ` +
        `${category.name}-modifier.json and run: ${howToRemove(site, year, old.name)}`,
    };
  });
}
