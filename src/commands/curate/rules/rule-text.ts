import type { Node } from "jsonc-parser";
import { appendItem, firstLineEnd, inlineJson, nodeAt, removeNode, replaceNode } from "./json-edit.js";

// Edits of a modifier's text. Each keeps the layout and comments of everything else.

/** Fields as a modifier spells them. */
export interface TypedFields {
  title?: string;
  subtitle?: string;
  description?: string;
  photo?: string;
  creationDate?: string;
  favourite?: boolean;
  rating?: number | null;
}

export type Field = keyof TypedFields;

/** Where a rule has fields: under its action, and in which item if that is a list. Both count from 0. */
export interface RuleLocation {
  rule: number;
  action: "set" | "merge" | "add" | "replace";
  item?: number;
}

export const NO_RULES = '{\n  "rules": []\n}\n';

export function withRule(text: string, rule: object): string {
  const list = nodeAt(text, ["rules"]);
  if (list) return appendItem(text, list, inlineJson(rule));
  const root = nodeAt(text, []);
  if (root) return withRule(appendItem(text, root, '"rules": []'), rule);
  const comments = text.trim() ? text.trimEnd() + firstLineEnd(text) : "";
  return withRule(comments + NO_RULES.replaceAll("\n", firstLineEnd(text)), rule);
}

export const withoutRule = (text: string, rule: number) =>
  removeNode(text, nodeAt(text, ["rules", rule]) as Node);

/** Takes items out of a rule's `match`, `add` or `replace`. The rule goes with the last of them. */
export function withoutItems(text: string, rule: number, key: string, items: number[]): string {
  const list = nodeAt(text, ["rules", rule, key]) as Node;
  if (list.type !== "array" || list.children?.length === items.length) return withoutRule(text, rule);
  return items.reduceRight(
    (rest, item) => removeNode(rest, nodeAt(rest, ["rules", rule, key, item]) as Node),
    text,
  );
}

/** Adds uuids to the modifier's "pick", and takes others out. */
export function withPicked(start: string, added: string[], isDropped: (uuid: string) => boolean): string {
  const root = nodeAt(start, []);
  if (!root) return `${start}${JSON.stringify({ pick: added }, null, 2)}\n`;
  let text = nodeAt(start, ["pick"]) ? start : appendItem(start, root, '"pick": []');
  const list = () => nodeAt(text, ["pick"]) as Node;
  for (const uuid of added) text = appendItem(text, list(), inlineJson(uuid));
  const dropped = (list().children ?? []).flatMap(({ value }, at) => (isDropped(String(value)) ? at : []));
  for (const at of dropped.reverse()) text = removeNode(text, list().children?.[at] as Node);
  return text;
}

/** Sets the modifier's "intro", or deletes it for "". */
export function withIntro(start: string, intro: string): string {
  const old = nodeAt(start, ["intro"]);
  if (!intro) return old ? removeNode(start, old) : start;
  if (old) return replaceNode(start, old, intro);
  const text = nodeAt(start, []) ? start : start + NO_RULES;
  return appendItem(text, nodeAt(text, []) as Node, `"intro": ${inlineJson(intro)}`);
}

/** Sets or deletes a rule's `basedOn`. */
export function withBasedOn(text: string, rule: number, basedOn: string | undefined): string {
  const old = nodeAt(text, ["rules", rule, "basedOn"]);
  if (basedOn === undefined) return old ? removeNode(text, old) : text;
  if (old) return replaceNode(text, old, basedOn);
  return appendItem(text, nodeAt(text, ["rules", rule]) as Node, `"basedOn": ${inlineJson(basedOn)}`);
}

function fieldsAt(text: string, { rule, action, item = 0 }: RuleLocation): Node {
  const node = nodeAt(text, ["rules", rule, action]) as Node;
  return node.type === "array" ? (node.children?.[item] as Node) : node;
}

function valueIn(fields: Node, field: Field): Node | undefined {
  const spellings = field === "favourite" ? [field, "favorite"] : [field];
  return fields.children?.find(({ children }) => spellings.includes(children?.[0]?.value))?.children?.[1];
}

export function withField(text: string, place: RuleLocation, field: Field, value: unknown): string {
  const fields = fieldsAt(text, place);
  const old = valueIn(fields, field);
  if (old) return replaceNode(text, old, value);
  if (!fields.children?.length) return replaceNode(text, fields, { [field]: value });
  return appendItem(text, fields, `${inlineJson(field)}: ${inlineJson(value)}`);
}

/** A `set` rule without any field left is deleted, unless it has a comment. */
export function withoutFields(text: string, place: RuleLocation, unwanted: Field[]): string {
  let rest = text;
  for (const field of unwanted) {
    const old = valueIn(fieldsAt(rest, place), field);
    if (old) rest = removeNode(rest, old);
  }
  const fields = fieldsAt(rest, place);
  if (rest === text || fields.children?.length) return rest;
  if (place.action === "merge") return replaceNode(rest, fields, true);
  const mayGo = place.action === "set" && !nodeAt(rest, ["rules", place.rule, "comment"]);
  return mayGo ? withoutRule(rest, place.rule) : text;
}
