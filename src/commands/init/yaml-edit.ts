import { isDeepStrictEqual } from "node:util";
import { isCollection, isMap, isScalar, isSeq, type Pair, type ParsedNode, parse, stringify } from "yaml";
import { isRecord } from "../../base/json.js";
import { unlessRefused } from "../../base/problems.js";
import { parseYaml } from "../../site/yaml.js";

import type { Setup } from "./setup.js";
import { appendix, indented, lineEnding } from "./text-edit.js";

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

export function readsAs(text: string, wanted: unknown): boolean {
  return unlessRefused(() => isDeepStrictEqual(parseYaml("", text).value, wanted)) ?? false;
}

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

type Entry = Pair<ParsedNode, ParsedNode | null>;

export const findMapEntry = (node: unknown, name: string) =>
  isMap(node)
    ? (node.items as Entry[]).findLast(({ key }) => isScalar(key) && key.value === name)
    : undefined;

const nested = (path: string[], block: string[]): string[] =>
  path.reduceRight((inner, key) => [`${key}:`, ...indented(inner)], block);

/** Adds lines to the list or map at a path of keys. All else stays byte for byte. */
function spliceYaml(
  text: string,
  top: ParsedNode | null,
  path: string[],
  block: string[],
): string | undefined {
  let entry: Entry | undefined;
  let [node, depth] = [top, 0];
  for (const key of path) {
    const found = findMapEntry(node, key);
    if (!found) break;
    [entry, node, depth] = [found, found.value, depth + 1];
  }
  const lines = nested(path.slice(depth), block);
  const indentAt = (offset: number) => /^ */.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";

  if (isCollection(node) && node.flow) {
    if (isSeq(node) !== lines[0]?.startsWith("- ")) return undefined;
    const flow = stringify(parse(lines.join("\n")), { collectionStyle: "flow", lineWidth: 0 });
    const last = node.items.at(-1) as Entry | ParsedNode | undefined;
    const end = last && ("key" in last ? (last.value ?? last.key) : last).range[1];
    const at = end ?? node.range[0] + 1;
    return `${text.slice(0, at)}${last ? ", " : ""}${flow.trim().slice(1, -1).trim()}${text.slice(at)}`;
  }
  if (!entry) return appended(text, top?.range[1] ?? text.length, lines);
  if (!node || node.range[0] === node.range[1])
    return afterLine(text, entry.key.range[1], indented(lines, `${indentAt(entry.key.range[0])}  `));
  if (!isCollection(node)) return undefined;
  return afterLine(
    text,
    text.slice(0, node.range[1]).trimEnd().length,
    indented(lines, indentAt(node.range[0])),
  );
}

/** Adds lines at the end of the first YAML document. */
function appended(text: string, contentEnd: number, lines: string[]): string {
  const marker = text.slice(contentEnd).search(/^(---|\.\.\.)/m);
  const at = marker < 0 ? text.length : contentEnd + marker;
  return text.slice(0, at) + appendix(text.slice(0, at), lines) + text.slice(at);
}

function afterLine(text: string, offset: number, lines: string[]): string {
  const found = text.slice(offset).search(/\r?\n/);
  const at = found < 0 ? text.length : offset + found;
  return text.slice(0, at) + lines.map((line) => lineEnding(text) + line).join("") + text.slice(at);
}
