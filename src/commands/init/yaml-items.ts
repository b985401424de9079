import { isMap, parse, stringify } from "yaml";
import { isRecord } from "../../base/json.js";
import { parseYaml } from "../../site/yaml.js";
import { findMapEntry, nested, readsAs, spliceYaml } from "../../site/yaml-edit.js";

import type { Setup } from "./setup.js";

/** Lines of a list or a map, and the keys that lead to it. */
export interface YamlItems {
  path: [string, ...string[]];
  block: string[];
  /** For the report. */
  what: string;
}

/** Adds items to a YAML file. If its layout makes that unsafe, asks the author to add them. */
export function addItems(setup: Setup, path: string, additions: YamlItems[]): void {
  const left: YamlItems[] = [];
  for (const items of additions.filter(({ block }) => block.length > 0)) {
    const text = setup.textAt(path);
    const { document, value } = parseYaml(setup.shown(path), text);
    const edited = spliceYaml(text, document?.contents ?? null, items.path, items.block);
    if (edited !== undefined && readsAs(edited, withItems(value, items)))
      setup.writeAt(path, items.what, edited);
    else left.push(items);
  }
  if (left.length > 0) askForItems(setup, path, left);
}

/** Prints whole settings to replace the old ones, because a repeated key would hide the first. */
function askForItems(setup: Setup, path: string, additions: YamlItems[]): void {
  const text = setup.textAt(path);
  const { document, value } = parseYaml("", text);
  const wanted = additions.reduce(withItems, value);
  const ask = (part: string, settings: unknown) => {
    const yaml = stringify(settings, { version: "1.1", aliasDuplicateObjects: false });
    setup.ask(`In ${setup.shown(path)}, replace ${part} with this:`, yaml.trimEnd().split("\n"));
  };
  const top = document?.contents;
  const standsAlone = (key: string) => {
    const entry = findMapEntry(top, key);
    // Other lines may refer to an anchor in these lines.
    return entry?.value && !/&\S/.test(text.slice(entry.key.range[0], entry.value.range[1]));
  };
  const keys = additions.map(({ path: [key] }) => key);
  if (isMap(top) && !top.flow && keys.every(standsAlone)) {
    for (const key of keys) ask(`"${key}"`, { [key]: wanted[key] });
  } else ask("all", wanted);
}

const withItems = (settings: Record<string, unknown>, { path, block }: YamlItems) =>
  merged(settings, parse(nested(path, block).join("\n"))) as Record<string, unknown>;

function merged(old: unknown, added: unknown): unknown {
  // Jekyll 3 also accepts a list as comma-separated words.
  if (Array.isArray(added))
    return [...(typeof old === "string" ? old.split(/\s*,\s*/) : [old ?? []].flat()), ...added];
  if (!isRecord(added)) return added;
  const names = Array.isArray(old) ? Object.fromEntries(old.map((name) => [name, {}])) : {};
  const kept: Record<string, unknown> = isRecord(old) ? old : names;
  const entries = Object.entries(added).map(([key, value]) => [key, merged(kept[key], value)]);
  return { ...kept, ...Object.fromEntries(entries) };
}
