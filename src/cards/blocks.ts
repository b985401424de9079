import type { Nodes, PhrasingContent, RootContent } from "mdast";
import { toString as textOf } from "mdast-util-to-string";
import { LIMITS, OverLimit } from "../base/limits.js";
import { parseMarkdown } from "./parser.js";
import { inPieces } from "./pieces.js";
import { plainText } from "./plain-text.js";
import { tidy } from "./tidy.js";

/**
 * The smallest unit that can be removed from an entry or have a photo put before it: a line of a paragraph,
 * an item of a list, or a whole heading, quote, table or code block.
 */
export interface Block {
  node: RootContent;
  /** Where it starts in the Markdown, counted from 1. */
  line: number;
  /** The lines of one paragraph share this, and so do the items of one list. */
  group: number;
  text: string;
}

export function parseBlocks(markdown: string): Block[] {
  checkNesting(markdown);
  const blocks: Omit<Block, "text">[] = [];
  let linesAbove = 0;
  for (const { source, joint } of inPieces(markdown)) {
    const isMidLine = joint !== undefined && joint !== "\n";
    if (isMidLine) linesAbove--;
    const nodes = tidy(parseMarkdown(source), source);
    nodes.forEach((whole, index) => {
      const last = blocks.at(-1);
      const wasCut = index === 0 && joint !== undefined;
      const parts = split(whole);
      const resumed = wasCut && isMidLine && last && resume(last.node, joint, parts[0]?.node);
      const goesOn = wasCut ? isAlike(last?.node, whole) : isCodeLine(whole) && isCodeLine(nodes[index - 1]);
      const group = (last?.group ?? 0) + (goesOn ? 0 : 1);
      for (const { node, line } of parts.slice(resumed ? 1 : 0)) {
        blocks.push({ node, line: linesAbove + line, group });
      }
    });
    linesAbove += source.split("\n").length;
  }
  return blocks.map((block) => ({ ...block, text: plainText(block.node) }));
}

/** Some exports put a fence around each line of a code block. */
const isCodeLine = (node: Nodes | undefined) => node?.type === "code" && !node.value.includes("\n");

function isAlike(a: Nodes | undefined, b: Nodes): boolean {
  if (a?.type === "list" && b.type === "list") return a.ordered === b.ordered;
  return a?.type === b.type && (b.type === "paragraph" || b.type === "blockquote");
}

/** Appends the second half of a line that was split to the node that holds its first half. */
function resume(node: Nodes | undefined, joint: string, rest: Nodes | undefined): boolean {
  if (!node || !("children" in node) || rest?.type !== "paragraph") return false;
  if (node.type !== "paragraph" && node.type !== "heading" && node.type !== "tableCell") {
    return resume(node.children.at(-1), joint, rest);
  }
  node.children.push({ type: "text", value: joint }, ...rest.children);
  return true;
}

const startLine = (node: Nodes) => node.position?.start.line ?? 1;

function split(node: RootContent): Pick<Block, "node" | "line">[] {
  if (node.type === "paragraph") {
    return splitLines(node.children).map((children, at) => ({
      node: { type: "paragraph", children },
      line: startLine(node) + at,
    }));
  }
  if (node.type !== "list") return [{ node, line: startLine(node) }];
  return node.children.map((item, at) => ({
    node: { ...node, start: node.ordered ? (node.start ?? 1) + at : null, children: [item] },
    line: startLine(item),
  }));
}

/** Emphasis that spans lines is repeated on each. */
function splitLines(nodes: PhrasingContent[]): PhrasingContent[][] {
  const lines: PhrasingContent[][] = [[]];
  for (const node of nodes) {
    let parts: PhrasingContent[] = [node];
    if ("value" in node) parts = node.value.split("\n").map((value) => ({ ...node, value }));
    if ("children" in node) parts = splitLines(node.children).map((children) => ({ ...node, children }));
    parts.forEach((part, at) => {
      if (at > 0) lines.push([]);
      if (parts.length === 1 || textOf(part)) lines.at(-1)?.push(part);
    });
  }
  return lines;
}

/** Collects consecutive blocks that share a group. */
export function inGroups(blocks: Block[]): Block[][] {
  const groups: Block[][] = [];
  blocks.forEach((block, at) => {
    if (block.group !== blocks[at - 1]?.group) groups.push([]);
    groups.at(-1)?.push(block);
  });
  return groups;
}

const MARKER = /[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)])[ \t])/y;

/** Refuses deep quotes and lists before the parser sees them, since it takes seconds over them. */
function checkNesting(markdown: string): void {
  const indents: number[] = [];
  for (const line of markdown.split("\n")) {
    let markers = 0;
    MARKER.lastIndex = 0;
    while (markers <= LIMITS.nesting.max && MARKER.test(line)) markers++;
    if (markers === 0) continue;
    const indent = line.slice(0, line.search(/[^ \t]/)).replaceAll("\t", "    ").length;
    while ((indents.at(-1) ?? -2) > indent - 2) indents.pop();
    if (indents.length + markers > LIMITS.nesting.max) throw new OverLimit(LIMITS.nesting);
    indents.push(indent);
  }
}
