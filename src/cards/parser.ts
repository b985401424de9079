import type { Nodes, Parent, Root } from "mdast";
import { highlightMarkFromMarkdown } from "mdast-util-highlight-mark";
import { remark } from "remark";
import remarkCjkFriendly from "remark-cjk-friendly/parseOnly";
import remarkCjkStrikethrough from "remark-cjk-friendly-gfm-strikethrough/parseOnly";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { GUARD, unescaped } from "../dayone/escapes.js";
import { LIMITS, OverLimit } from "../limits.js";
import { highlight } from "./highlight.js";

type TreeExtension = typeof highlightMarkFromMarkdown;

// Day One's editor has none of these, so what looks like one was typed as text and stays text.
const NOT_MARKUP = ["htmlFlow", "htmlText", "characterReference", "codeIndented", "setextUnderline"];
const TWO_TILDES = { singleTilde: false };

// GFM tries each word as an address, which doubles the time. All that it adds needs one of these.
const MAY_BE_GFM = /[|[@~]|:-|-:|www|http/i;

function dropGuards(node: Nodes): undefined {
  if ("value" in node) node.value = node.value.replaceAll(GUARD, "");
  if ("children" in node) node.children.forEach(dropGuards);
}

/** GFM reads escapes as part of a bare address. Made text again, the address is found by its second pass. */
const escapedAddresses: TreeExtension = {
  exit: {
    literalAutolink(token) {
      this.exit(token);
      const typed = this.sliceSerialize(token);
      if (!typed.includes("\\")) return;
      const { children } = this.stack.at(-1) as Parent;
      // A backslash at the end belongs to the full stop or bracket that follows the address.
      const value = unescaped(typed.replace(/(?<!\\)\\$/, ""));
      children.push({ type: "text", value, position: children.pop()?.position });
    },
  },
};

const commonMark = () =>
  remark()
    .use(remarkParse)
    .data("micromarkExtensions", [{ disable: { null: NOT_MARKUP } }, highlight()])
    .data("fromMarkdownExtensions", [highlightMarkFromMarkdown, { transforms: [dropGuards] }])
    .use(remarkCjkFriendly);

const gfm = () =>
  commonMark()
    .use(remarkGfm, TWO_TILDES)
    .use(remarkCjkStrikethrough, TWO_TILDES)
    .use(function () {
      this.data("fromMarkdownExtensions")?.push(escapedAddresses);
    });

// Each is set up when first needed, which on many sites is never.
const parsers: Partial<Record<"gfm" | "commonMark", { parse(source: string): Root }>> = {};

function parserFor(source: string) {
  const kind = MAY_BE_GFM.test(source) ? "gfm" : "commonMark";
  parsers[kind] ??= { gfm, commonMark }[kind]().freeze();
  return parsers[kind];
}

/** The syntax tree of Markdown as Day One writes it. */
export function parse(source: string): Root {
  try {
    const tree = parserFor(source).parse(source);
    if (depthOf(tree) <= LIMITS.nesting.max) return tree;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new OverLimit(LIMITS.nesting);
}

const NESTS = new Set(["blockquote", "list", "emphasis", "strong", "delete", "highlight", "link"]);

function depthOf(node: Nodes): number {
  const below = "children" in node ? Math.max(0, ...node.children.map(depthOf)) : 0;
  return below + Number(NESTS.has(node.type));
}
