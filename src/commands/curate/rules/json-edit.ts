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

const nodeEnd = (node: Node) => node.offset + node.length;

const splice = (text: string, from: number, to: number, put = "") =>
  text.slice(0, from) + put + text.slice(to);

function lineBefore(text: string, offset: number): string {
  const start = Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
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

/** Puts an item last in a list or an object, laid out like the item before it. */
export function appendItem(text: string, container: Node, item: string): string {
  const close = nodeEnd(container) - 1;
  const afterAll = text.slice(0, close).trimEnd().length;
  const lineEnd = firstLineEnd(text);
  const last = container.children?.at(-1);
  if (!last) {
    const indent = /^[ \t]*/.exec(lineBefore(text, container.offset))?.[0] ?? "";
    return splice(text, afterAll, close, `${lineEnd}${indent}${indent || "  "}${item}${lineEnd}${indent}`);
  }
  const indent = lineBefore(text, last.offset);
  if (indent.trim()) return splice(text, nodeEnd(last), nodeEnd(last), `, ${item}`);
  const line = lineEnd + indent + item;
  if (commaAfter(text, last) !== undefined) return splice(text, afterAll, afterAll, `${line},`);
  return splice(splice(text, afterAll, afterAll, line), nodeEnd(last), nodeEnd(last), ",");
}

/** Takes a value out of its list or object, with its key and its comma. Comments stay. */
export function removeNode(text: string, value: Node): string {
  const item = value.parent?.type === "property" ? value.parent : value;
  const container = item.parent as Node;
  const siblings = container.children ?? [];
  const own = commaAfter(text, item);
  const rest = withoutSpan(own === undefined ? text : splice(text, own, own + 1), item.offset, nodeEnd(item));

  const close = nodeEnd(container) - 1 - (text.length - rest.length);
  if (!rest.slice(container.offset + 1, close).trim()) return splice(rest, container.offset + 1, close);
  const previous = siblings[siblings.indexOf(item) - 1];
  const before = own === undefined && previous ? commaAfter(rest, previous) : undefined;
  return before === undefined ? rest : splice(rest, before, before + 1);
}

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
