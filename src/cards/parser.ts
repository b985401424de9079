import type { Nodes, Parent, Root } from "mdast";
import { highlightMarkFromMarkdown } from "mdast-util-highlight-mark";
import { highlightMark } from "micromark-extension-highlight-mark";
import { remark } from "remark";
import remarkCjkFriendly from "remark-cjk-friendly/parseOnly";
import remarkCjkStrikethrough from "remark-cjk-friendly-gfm-strikethrough/parseOnly";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { LIMITS, OverLimit } from "../base/limits.js";
import { BOUNDARY, unescaped } from "../dayone/escapes.js";

type TreeExtension = typeof highlightMarkFromMarkdown;

// Day One's editor has none of these, so what looks like one was typed as text and stays text.
const NOT_MARKUP = ["htmlFlow", "htmlText", "characterReference", "codeIndented", "setextUnderline"];
const TWO_TILDES = { singleTilde: false };

// GFM doubles the parsing time, and can only apply to text that contains one of these.
const MAY_BE_GFM = /[|[@~]|:-|-:|www|http/i;

function dropGuards(node: Nodes): undefined {
  if ("value" in node) node.value = node.value.replaceAll(BOUNDARY, "");
  if ("children" in node) node.children.forEach(dropGuards);
}

/**
 * GFM takes escapes for part of a bare address. This turns such an address back into text, where GFM's
 * second pass finds it.
 */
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

// Each parser is set up on first use.
const parsers: Partial<Record<"gfm" | "commonMark", { parse(source: string): Root }>> = {};

function parserFor(source: string) {
  const kind = MAY_BE_GFM.test(source) ? "gfm" : "commonMark";
  parsers[kind] ??= { gfm, commonMark }[kind]().freeze();
  return parsers[kind];
}

/** The syntax tree of Markdown as Day One writes it. */
export function parseMarkdown(source: string): Root {
  try {
    const tree = parserFor(source).parse(source);
    if (nestingDepth(tree) <= LIMITS.nesting.max) return tree;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new OverLimit(LIMITS.nesting);
}

const NESTS = new Set(["blockquote", "list", "emphasis", "strong", "delete", "highlight", "link"]);

function nestingDepth(node: Nodes): number {
  const below = "children" in node ? Math.max(0, ...node.children.map(nestingDepth)) : 0;
  return below + Number(NESTS.has(node.type));
}

type Extension = ReturnType<typeof highlightMark>;
type Construct = Extract<NonNullable<Extension["text"]>[string], { tokenize: unknown }>;

const EQUALS = 61;
const CJK = /[\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff01-\uffef]/;

// The parser's codes for a tab or a line end are negative.
const codeToCharacter = (code: number | null) =>
  code === null || code < 0 ? " " : String.fromCharCode(code);

/** `==highlight==`, also in Chinese, Japanese and Korean, where no space stands between it and a bracket. */
function highlight(): Extension {
  const extension = highlightMark();
  const construct = extension.text?.[EQUALS] as Construct;
  const tokenize: Construct["tokenize"] = function (effects, ok, nok) {
    const before = codeToCharacter(this.previous);
    const widen: typeof ok = (code) => {
      const after = codeToCharacter(code);
      const marks = this.events.at(-1)?.[1];
      if (marks && CJK.test(before + after)) {
        marks._open = /\S/.test(after);
        marks._close = /\S/.test(before);
      }
      return ok(code);
    };
    return construct.tokenize.call(this, effects, widen, nok);
  };
  return { ...extension, text: { [EQUALS]: { ...construct, tokenize } } };
}
