import type { Nodes, PhrasingContent, RootContent } from "mdast";
import { toString as textOf } from "mdast-util-to-string";
import { checkNesting } from "./nesting.js";
import { parse } from "./parser.js";
import { inPieces } from "./pieces.js";
import { plainText } from "./plain-text.js";
import { shortWay } from "./short-way.js";
import { tidy } from "./tidy.js";

/**
 * The least that can be taken out of an entry, or have a photo put before it: a line of a paragraph,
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

export function blocksOf(markdown: string): Block[] {
  checkNesting(markdown);
  const blocks: Omit<Block, "text">[] = [];
  let linesAbove = 0;
  for (const { source, joint } of inPieces(markdown)) {
    const isMidLine = joint !== undefined && joint !== "\n";
    if (isMidLine) linesAbove--;
    const nodes = shortWay(source) ?? tidy(parse(source), source);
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

/** Adds the rest of a line that was cut to the node in which the line began. */
function resume(node: Nodes | undefined, joint: string, rest: Nodes | undefined): boolean {
  if (!node || !("children" in node) || rest?.type !== "paragraph") return false;
  if (node.type !== "paragraph" && node.type !== "heading" && node.type !== "tableCell") {
    return resume(node.children.at(-1), joint, rest);
  }
  node.children.push({ type: "text", value: joint }, ...rest.children);
  return true;
}

const lineOf = (node: Nodes) => node.position?.start.line ?? 1;

function split(node: RootContent): Pick<Block, "node" | "line">[] {
  if (node.type === "paragraph") {
    return linesOf(node.children).map((children, at) => ({
      node: { type: "paragraph", children },
      line: lineOf(node) + at,
    }));
  }
  if (node.type !== "list") return [{ node, line: lineOf(node) }];
  return node.children.map((item, at) => ({
    node: { ...node, start: node.ordered ? (node.start ?? 1) + at : null, children: [item] },
    line: lineOf(item),
  }));
}

/** Emphasis that spans lines is repeated on each. */
function linesOf(nodes: PhrasingContent[]): PhrasingContent[][] {
  const lines: PhrasingContent[][] = [[]];
  for (const node of nodes) {
    let parts: PhrasingContent[] = [node];
    if ("value" in node) parts = node.value.split("\n").map((value) => ({ ...node, value }));
    if ("children" in node) parts = linesOf(node.children).map((children) => ({ ...node, children }));
    parts.forEach((part, at) => {
      if (at > 0) lines.push([]);
      if (parts.length === 1 || textOf(part)) lines.at(-1)?.push(part);
    });
  }
  return lines;
}

/** The blocks in runs of one group. */
export function inGroups(blocks: Block[]): Block[][] {
  const groups: Block[][] = [];
  blocks.forEach((block, at) => {
    if (block.group !== blocks[at - 1]?.group) groups.push([]);
    groups.at(-1)?.push(block);
  });
  return groups;
}
