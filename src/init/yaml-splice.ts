import { isCollection, isMap, isScalar, isSeq, type Pair, type ParsedNode, parse, stringify } from "yaml";
import { appendix, indented, lineEndOf } from "./lines.js";

type Entry = Pair<ParsedNode, ParsedNode | null>;

export const entryOf = (node: unknown, name: string) =>
  isMap(node)
    ? (node.items as Entry[]).findLast(({ key }) => isScalar(key) && key.value === name)
    : undefined;

export const nested = (path: string[], block: string[]): string[] =>
  path.reduceRight((inner, key) => [`${key}:`, ...indented(inner)], block);

/** Adds lines to the list or map at a path of keys. All else stays byte for byte. */
export function spliced(
  text: string,
  top: ParsedNode | null,
  path: string[],
  block: string[],
): string | undefined {
  let entry: Entry | undefined;
  let [node, depth] = [top, 0];
  for (const key of path) {
    const found = entryOf(node, key);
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

/** At the end of the first document. */
function appended(text: string, contentEnd: number, lines: string[]): string {
  const marker = text.slice(contentEnd).search(/^(---|\.\.\.)/m);
  const at = marker < 0 ? text.length : contentEnd + marker;
  return text.slice(0, at) + appendix(text.slice(0, at), lines) + text.slice(at);
}

function afterLine(text: string, offset: number, lines: string[]): string {
  const found = text.slice(offset).search(/\r?\n/);
  const at = found < 0 ? text.length : offset + found;
  return text.slice(0, at) + lines.map((line) => lineEndOf(text) + line).join("") + text.slice(at);
}
