// Edits of a YAML file's text. Each keeps the comments and layout of everything else.

import { isDeepStrictEqual } from "node:util";
import type { Pair, ParsedNode } from "yaml";
import { isCollection, isMap, isPair, isScalar, isSeq, parse, stringify } from "yaml";
import { jekyllJson } from "../base/json.js";
import { unlessRefused } from "../base/problems.js";
import { appendix, indented, lineEnding } from "./text-edit.js";
import { parseYaml } from "./yaml.js";

export function readsAs(text: string, wanted: unknown): boolean {
  return unlessRefused(() => isDeepStrictEqual(parseYaml("", text).value, wanted)) ?? false;
}

/** A name as YAML reads it back, in quotes only if it needs them. */
export const yamlText = (text: string) =>
  /^\p{L}[\p{L}\p{N}_. -]*(?<! )$/u.test(text) && parse(text, { version: "1.1" }) === text
    ? text
    : jekyllJson(text);

type Entry = Pair<ParsedNode, ParsedNode | null>;

export const findMapEntry = (node: unknown, name: string) =>
  isMap(node)
    ? (node.items as Entry[]).findLast(({ key }) => isScalar(key) && String(key.value) === name)
    : undefined;

export const nested = (path: string[], block: string[]): string[] =>
  path.reduceRight((inner, key) => [`${yamlText(key)}:`, ...indented(inner)], block);

/** Adds lines to the list or map at a path of keys. All else stays byte for byte. */
export function spliceYaml(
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
    const flow = stringify(parse(lines.join("\n")), {
      version: "1.1",
      collectionStyle: "flow",
      lineWidth: 0,
    });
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

/** Replaces the value at a path of keys. A comment beside it stays. */
export function withYamlValue(text: string, path: string[], value: string): string {
  const top = parseYaml("", text).document?.contents;
  const node = path.reduce((parent, key) => findMapEntry(parent, key)?.value, top);
  if (!node) return text;
  const [start, end] = node.range;
  return text.slice(0, start) + (text[start - 1] === ":" ? " " : "") + value + text.slice(end);
}

/** Takes the key at a path out of its map, or the text `item` out of the list there. */
export function withoutYamlItem(text: string, path: string[], item?: string): string {
  const top = parseYaml("", text).document?.contents;
  const valueAt = (keys: string[]) => keys.reduce((node, key) => findMapEntry(node, key)?.value, top);
  const parent = valueAt(item === undefined ? path.slice(0, -1) : path);
  const entry = item === undefined ? findMapEntry(parent, path.at(-1) ?? "") : undefined;
  const listed = isSeq(parent)
    ? parent.items.find((node) => isScalar(node) && node.value === item)
    : undefined;
  const first = entry?.key ?? (listed as ParsedNode | undefined);
  if (!first || !isCollection(parent)) return text;

  const [start, end] = [first.range[0], text.slice(0, (entry?.value ?? first).range[1]).trimEnd().length];
  if (parent.flow) {
    const after = text.slice(end).replace(/^\s*, */, "");
    return (
      (after === text.slice(end) ? text.slice(0, start).replace(/,\s*$/, "") : text.slice(0, start)) + after
    );
  }
  const lineEnd = text.indexOf("\n", end);
  return text.slice(0, text.lastIndexOf("\n", start) + 1) + (lineEnd < 0 ? "" : text.slice(lineEnd + 1));
}

/** Renames the keys of the map at a path, or the items of the list there. `rename` gives undefined to keep one. */
export function withYamlNames(
  text: string,
  path: string[],
  rename: (name: string) => string | undefined,
): string {
  const top = parseYaml("", text).document?.contents;
  const parent = path.reduce((node, key) => findMapEntry(node, key)?.value, top);
  const nodes = isCollection(parent) ? parent.items.map((item) => (isPair(item) ? item.key : item)) : [];
  return nodes.reduceRight((edited: string, node) => {
    const name = isScalar(node) && rename(String(node.value));
    const [start = 0, end] = node.range;
    return name ? edited.slice(0, start) + yamlText(name) + edited.slice(end) : edited;
  }, text);
}

/** Sets the value at a path of keys, which need not exist yet. `value` is YAML on one line. */
export function withYamlSetting(text: string, path: string[], value: string): string {
  const top = parseYaml("", text).document?.contents ?? null;
  if (path.reduce((parent, key) => findMapEntry(parent, key)?.value ?? null, top))
    return withYamlValue(text, path, value);
  return spliceYaml(text, top, path.slice(0, -1), [`${yamlText(path.at(-1) ?? "")}: ${value}`]) ?? text;
}
