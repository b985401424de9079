import type { Node } from "jsonc-parser";
import { groupBy } from "../../../base/collections.js";
import type { PublishedFields, SettableField } from "../../../cards/published-fields.js";
import {
  appendItem,
  appendItems,
  firstLineEnd,
  inlineJson,
  lineBefore,
  nodeAt,
  nodeEnd,
  removeNode,
  removeNodes,
  replaceNode,
} from "./json-edit.js";

// Edits of a modifier's text. Each keeps the layout and comments of everything else.

/** Fields as a modifier spells them. */
export type TypedFields = Partial<Pick<PublishedFields<string>, SettableField>>;

export type Field = keyof TypedFields;

/** Where a rule has fields: under its action, and in which item if that is a list. Both count from 0. */
export interface RuleLocation {
  rule: number;
  action: "set" | "merge" | "add" | "replace";
  item?: number;
}

export const NO_RULES = '{\n  "rules": []\n}\n';

/** A new rule, or a change to the rule with this index. `change` gets its text, and returns undefined to delete it. */
export type RuleEdit = { append: object } | { rule: number; change(text: string): string | undefined };

/** Makes any number of edits, and parses the whole modifier only a few times. Indexes are those before the edits. */
export function editRules(start: string, edits: RuleEdit[]): string {
  const changes = groupBy(
    edits.filter((edit) => "rule" in edit),
    ({ rule }) => rule,
  );
  const ruleNodes = (text: string) => nodeAt(text, ["rules"])?.children ?? [];
  const deleted = new Set<number>();
  const pieces: string[] = [];
  let done = 0;
  for (const [index, node] of changes.size > 0 ? ruleNodes(start).entries() : []) {
    const own = changes.get(index);
    if (!own) continue;
    // The rule is edited by itself. It keeps its indentation and line end, so that new lines get the same.
    const before = firstLineEnd(start) + (/^[ \t]*/.exec(lineBefore(start, node.offset))?.[0] ?? "");
    const changed = own.reduce<string | undefined>(
      (text, { change }) => text && change(text),
      before + start.slice(node.offset, nodeEnd(node)),
    );
    if (changed === undefined) deleted.add(index);
    else {
      pieces.push(start.slice(done, node.offset), changed.slice(before.length));
      done = nodeEnd(node);
    }
  }
  const text = pieces.join("") + start.slice(done);
  const added = withRules(
    text,
    edits.flatMap((edit) => ("append" in edit ? edit.append : [])),
  );
  return removeNodes(
    added,
    deleted.size > 0 ? ruleNodes(added).filter((_, index) => deleted.has(index)) : [],
  );
}

function withRules(text: string, rules: object[]): string {
  if (rules.length === 0) return text;
  const list = nodeAt(text, ["rules"]);
  if (list) return appendItems(text, list, rules.map(inlineJson));
  const root = nodeAt(text, []);
  if (root) return withRules(appendItem(text, root, '"rules": []'), rules);
  const comments = text.trim() ? text.trimEnd() + firstLineEnd(text) : "";
  return withRules(comments + NO_RULES.replaceAll("\n", firstLineEnd(text)), rules);
}

/** Puts rules before all the others. */
export function withFirstRules(text: string, rules: object[]): string {
  if (!nodeAt(text, ["rules", 0])) return withRules(text, rules);
  const change = (first: string) =>
    rules.map((rule) => `${/^\s*/.exec(first)?.[0]}${inlineJson(rule)},`).join("") + first;
  return editRules(text, [{ rule: 0, change }]);
}

export const deleteRule = (rule: number): RuleEdit => ({ rule, change: () => undefined });

/** Takes items out of a rule's `match`, `add` or `replace`. The rule goes with the last of them. */
export const deleteItems = (rule: number, key: string, items: number[]): RuleEdit => ({
  rule,
  change(text) {
    const list = nodeAt(text, [key]) as Node;
    const nodes = list.type === "array" ? (list.children ?? []) : [];
    const going = nodes.filter((_, at) => items.includes(at));
    return going.length === nodes.length ? undefined : removeNodes(text, going);
  },
});

/** Sets or deletes a rule's `basedOn`. */
export const setBasedOn = (rule: number, basedOn: string | undefined): RuleEdit => ({
  rule,
  change(text) {
    const old = nodeAt(text, ["basedOn"]);
    if (basedOn === undefined) return old ? removeNode(text, old) : text;
    if (old) return replaceNode(text, old, basedOn);
    return appendItem(text, nodeAt(text, []) as Node, `"basedOn": ${inlineJson(basedOn)}`);
  },
});

export const setHabits = (rule: number, habits: object): RuleEdit => ({
  rule,
  change: (text) => replaceNode(text, nodeAt(text, ["habits"]) as Node, habits),
});

function fieldsAt(text: string, { action, item = 0 }: RuleLocation): Node | undefined {
  const node = nodeAt(text, [action]);
  return node?.type === "array" ? node.children?.[item] : node;
}

function valueIn(fields: Node | undefined, field: Field): Node | undefined {
  const spellings = field === "favourite" ? [field, "favorite"] : [field];
  return fields?.children?.find(({ children }) => spellings.includes(children?.[0]?.value))?.children?.[1];
}

export const setField = (place: RuleLocation, field: Field, value: unknown): RuleEdit => ({
  rule: place.rule,
  change(text) {
    const fields = fieldsAt(text, place);
    const old = valueIn(fields, field);
    if (old || !fields) return old ? replaceNode(text, old, value) : text;
    if (!fields.children?.length) return replaceNode(text, fields, { [field]: value });
    return appendItem(text, fields, `${inlineJson(field)}: ${inlineJson(value)}`);
  },
});

/** A `set` rule without any field left is deleted, unless it has a comment. */
export const deleteFields = (place: RuleLocation, unwanted: readonly Field[]): RuleEdit => ({
  rule: place.rule,
  change(text) {
    const before = fieldsAt(text, place);
    const rest = removeNodes(
      text,
      unwanted.flatMap((field) => valueIn(before, field) ?? []),
    );
    const fields = fieldsAt(rest, place);
    if (rest === text || !fields || fields.children?.length) return rest;
    if (place.action === "merge") return replaceNode(rest, fields, true);
    return place.action === "set" && !nodeAt(rest, ["comment"]) ? undefined : text;
  },
});

/** Adds uuids to the modifier's "pick", and takes others out. */
export function withPicked(start: string, added: string[], isDropped: (uuid: string) => boolean): string {
  const root = nodeAt(start, []);
  if (!root) return `${start}${JSON.stringify({ pick: added }, null, 2)}\n`;
  const listIn = (text: string) => nodeAt(text, ["pick"]) as Node;
  const withList = nodeAt(start, ["pick"]) ? start : appendItem(start, root, '"pick": []');
  const text = appendItems(withList, listIn(withList), added.map(inlineJson));
  return removeNodes(text, listIn(text).children?.filter(({ value }) => isDropped(String(value))) ?? []);
}

/** Sets the modifier's "intro", or deletes it for "". */
export function withIntro(start: string, intro: string): string {
  const old = nodeAt(start, ["intro"]);
  if (!intro) return old ? removeNode(start, old) : start;
  if (old) return replaceNode(start, old, intro);
  const text = nodeAt(start, []) ? start : start + NO_RULES;
  return appendItem(text, nodeAt(text, []) as Node, `"intro": ${inlineJson(intro)}`);
}
