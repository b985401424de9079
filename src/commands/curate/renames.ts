// Renames categories in the whole site, so that their introductions, rules, picks and settings go with them.

import { LIMITS } from "../../base/limits.js";
import { readManifest } from "../../site/manifest.js";
import { categoryName, findByName, isSameCategory } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import {
  withoutYamlItem,
  withYamlNames,
  withYamlSetting,
  withYamlValue,
  yamlText,
} from "../../site/yaml-edit.js";
import type { FileChanges } from "./planned-files.js";
import type { Choice, Rename } from "./protocol.js";

/** A modifier's name is its category's heading, so it keeps its spaces. */
export function modifierName(label: string): string {
  const name = label.trim().split(/\s+/).map(categoryName).join(" ");
  return isSameCategory(name, label) ? name : categoryName(label);
}

/** A category is renamed if its journal, or the last of its tags, now fills one that did not exist. */
export function findRenames(site: Site, before: Choice, after: Choice): Rename[] {
  const labelsIn = ({ journals }: Choice) =>
    journals.flatMap(({ whole, tags }) => (whole === undefined ? tags.map(([, label]) => label) : whole));
  const relabelled = before.journals.flatMap(({ whole, tags }, at): Rename[] => {
    const now = after.journals[at];
    if (whole !== undefined) return now?.whole === undefined ? [] : [[whole, now.whole]];
    return tags.flatMap(
      ([tag, from]) =>
        now?.tags.flatMap(([other, to]): Rename[] => (other === tag ? [[from, to]] : [])) ?? [],
    );
  });
  const isUsed = (label: string, among: string[]) => among.some((other) => isSameCategory(other, label));
  const existing = site.data
    .years(site.files)
    .flatMap((year) => [...site.categoryFiles(year, "modifier"), ...readManifest(site, year).categories])
    .map(({ name }) => name);
  const renames: Rename[] = [];
  for (const [from, to] of [...relabelled, ...(after.renames ?? [])]) {
    const isFree = !isUsed(to, [...existing, ...labelsIn(before)]) && !isUsed(from, labelsIn(after));
    if (isFree && ![from, to].some((label) => isUsed(label, renames.flat()))) renames.push([from, to]);
  }
  return renames;
}

export const newLabel = (renames: Rename[], label: string) =>
  renames.find(([from]) => isSameCategory(from, label))?.[1];

export function planRenames(site: Site, renames: Rename[]): FileChanges {
  const changes: FileChanges = new Map();
  for (const year of site.data.years(site.files)) {
    for (const [from, to] of renames) {
      const { file } = findByName(site.categoryFiles(year, "modifier"), from) ?? {};
      if (!file) continue;
      changes.set(
        `${site.data.of(year)}/${modifierName(to)}-modifier.json`,
        site.disk.read(file, LIMITS.modifier),
      );
      changes.set(file, undefined);
    }
  }
  const old = site.disk.read(site.config.file)?.toString() ?? "";
  let text = old;
  for (const [name, heading] of site.config.sections) {
    // A heading that only spells the old name goes with it.
    const to = heading && isSameCategory(heading, name) && newLabel(renames, name);
    if (to) text = withYamlValue(text, ["dayone", "sections", name], yamlText(to));
  }
  for (const setting of ["sections", "habits"])
    text = withYamlNames(text, ["dayone", setting], (name) => newLabel(renames, name));
  return text === old ? changes : changes.set(site.config.file, Buffer.from(text));
}

/** Gives a category of picks a heading, if the name of its modifier can't spell its label. */
export function withPickHeading(site: Site, text: string, label: string, fileName: string): string {
  const { sections } = site.config;
  const [name = label, heading] = sections.find(([other]) => isSameCategory(other, label)) ?? [];
  const isOwnHeading = heading && !isSameCategory(heading, label);
  if (isOwnHeading || (heading ?? fileName) === label) return text;
  if (!Array.isArray(site.settings.sections) || sections.length === 0)
    return withYamlSetting(text, ["dayone", "sections", name], yamlText(label));

  // Only the other form of the setting can hold a heading.
  const names = [...new Set([...sections.map(([other]) => other), name])];
  const lines = names.map((other) => `${yamlText(other)}: ${other === name ? yamlText(label) : "null"}`);
  return withYamlSetting(
    withoutYamlItem(text, ["dayone", "sections"]),
    ["dayone", "sections"],
    `{ ${lines.join(", ")} }`,
  );
}
