import { createScanner, findNodeAtLocation, type Node } from "jsonc-parser";
import { isRecord, jekyllJson } from "../../../base/json.js";
import { parseSyntax } from "../../../modifiers/syntax.js";

// We don't use jsonc-parser's `modify`, because it reformats the lines that it touches and drops their
// comments.

export type Path = (string | number)[];

export function nodeAt(text: string, path: Path): Node | undefined {
  const tree = parseSyntax("", text);
  return tree && findNodeAtLocation(tree, path);
}

/** A value on one line, spaced as a person would type it. */
export function inlineJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineJson).join(", ")}]`;
  if (!isRecord(value)) return jekyllJson(value);
  const properties = Object.entries(value).map(([key, item]) => `${inlineJson(key)}: ${inlineJson(item)}`);
  return `{ ${properties.join(", ")} }`;
}

export const firstLineEnd = (text: string) => /\r\n?|\n/.exec(text)?.[0] ?? "\n";

export const nodeEnd = (node: Node) => node.offset + node.length;

const splice = (text: string, from: number, to: number, put = "") =>
  text.slice(0, from) + put + text.slice(to);

export function lineBefore(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && !"\r\n".includes(text.charAt(start - 1))) start--;
  return text.slice(start, offset);
}

function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(nodeEnd(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

export const replaceNode = (text: string, node: Node, value: unknown) =>
  splice(text, node.offset, nodeEnd(node), inlineJson(value));

/** Puts items last in a list or an object, laid out like the item before them. */
export function appendItems(text: string, container: Node, items: string[]): string {
  if (items.length === 0) return text;
  const close = nodeEnd(container) - 1;
  const afterAll = text.slice(0, close).trimEnd().length;
  const linesOf = (indent: string) => items.map((item) => firstLineEnd(text) + indent + item).join(",");
  const last = container.children?.at(-1);
  if (!last) {
    const indent = /^[ \t]*/.exec(lineBefore(text, container.offset))?.[0] ?? "";
    return splice(text, afterAll, close, linesOf(indent + (indent || "  ")) + firstLineEnd(text) + indent);
  }
  const indent = lineBefore(text, last.offset);
  if (indent.trim()) return splice(text, nodeEnd(last), nodeEnd(last), `, ${items.join(", ")}`);
  if (commaAfter(text, last) !== undefined) return splice(text, afterAll, afterAll, `${linesOf(indent)},`);
  return splice(splice(text, afterAll, afterAll, linesOf(indent)), nodeEnd(last), nodeEnd(last), ",");
}

export const appendItem = (text: string, container: Node, item: string) =>
  appendItems(text, container, [item]);

/** Takes values out of their list or object, with their keys and commas. Comments stay. */
export function removeNodes(text: string, values: Node[]): string {
  const items = new Set(values.map((value) => (value.parent?.type === "property" ? value.parent : value)));
  const container = [...items][0]?.parent;
  if (!container?.children) return text;
  const siblings = container.children;
  const hasTrailingComma = commaAfter(text, siblings.at(-1) as Node) !== undefined;
  const newLast = hasTrailingComma ? undefined : siblings.findLast((item) => !items.has(item));

  // Going from last to first keeps the earlier offsets right.
  let rest = text;
  for (const item of siblings.toReversed().filter((one) => items.has(one) || one === newLast)) {
    const comma = commaAfter(rest, item);
    if (comma !== undefined) rest = splice(rest, comma, comma + 1);
    if (items.has(item)) rest = withoutSpan(rest, item.offset, nodeEnd(item));
  }
  const close = nodeEnd(container) - 1 - (text.length - rest.length);
  return rest.slice(container.offset + 1, close).trim() ? rest : splice(rest, container.offset + 1, close);
}

export const removeNode = (text: string, value: Node) => removeNodes(text, [value]);

/** Deletes a span with its whole line if it is alone on it, and otherwise with the spaces on one side. */
function withoutSpan(text: string, from: number, to: number): string {
  const before = lineBefore(text, from);
  const [, spacesAfter = "", lineEnd] = /^([ \t]*)(\r\n?|\n)?/.exec(text.slice(to)) ?? [];
  const spacesBefore = before.length - before.trimEnd().length;
  if (!before.trim() && lineEnd)
    return splice(text, from - before.length, to + spacesAfter.length + lineEnd.length);
  if (before.trim() && spacesBefore > 0) return splice(text, from - spacesBefore, to);
  return splice(text, from, to + spacesAfter.length);
}
