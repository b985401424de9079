import type { Nodes, Root } from "mdast";
import { remark } from "remark";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { LIMITS, OverLimit } from "../limits.js";
import { checkNesting } from "./nesting.js";
import { GUARD, inPieces } from "./pieces.js";
import { PlainText } from "./plain-text.js";

export interface Block {
  type: string;
  /** A heading's level. */
  depth?: number;
  text: string;
}

// Day One's editor has none of these, so what looks like one was typed as text and stays text.
const NOT_MARKUP = ["htmlFlow", "htmlText", "characterReference", "codeIndented", "setextUnderline"];

const parser = () =>
  remark()
    .use(remarkParse)
    .data("micromarkExtensions", [{ disable: { null: NOT_MARKUP } }]);
const commonMark = parser().freeze();
const gfm = parser().use(remarkGfm, { singleTilde: false }).freeze();

// GFM tries each word as an address, which doubles the time. All that it adds needs one of these.
const MAY_BE_GFM = /[|[@~]|:-|-:|www|http/i;

/** Markdown as plain text, a block at a time, without the blocks that hold no text. */
export function plainBlocks(markdown: string): Block[] {
  checkNesting(markdown);
  const blocks: Block[] = [];
  for (const { source, joint } of inPieces(markdown)) {
    const tree = parse(source);
    const plain = new PlainText(source, tree);
    tree.children.forEach((node, index) => {
      const continues = index === 0 && joint !== undefined;
      let text = plain.block(node);
      if (continues && text.startsWith(GUARD)) text = text.slice(GUARD.length);
      const last = blocks.at(-1);
      if (!text) return;
      if (last && continues) last.text += joint + text;
      else if (last && isCodeLine(node) && isCodeLine(tree.children[index - 1])) last.text += `\n${text}`;
      else blocks.push({ type: node.type, depth: node.type === "heading" ? node.depth : undefined, text });
    });
  }
  return blocks;
}

/** Some exports put a fence around each line of a code block. */
const isCodeLine = (node: Nodes | undefined) => node?.type === "code" && !node.value.includes("\n");

function parse(source: string): Root {
  try {
    const tree = (MAY_BE_GFM.test(source) ? gfm : commonMark).parse(source);
    if (depthOf(tree) <= LIMITS.nesting.max) return tree;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new OverLimit(LIMITS.nesting);
}

const NESTS = new Set(["blockquote", "list", "emphasis", "strong", "delete", "link"]);

function depthOf(node: Nodes): number {
  const below = "children" in node ? Math.max(0, ...node.children.map(depthOf)) : 0;
  return below + Number(NESTS.has(node.type));
}
