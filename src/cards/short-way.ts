import type { Heading, PhrasingContent, RootContent } from "mdast";
import { unescaped } from "../dayone/escapes.js";

const ESCAPE = /\\[!-/:-@[-`{-~]/g;

// The next three see a line in which each escape is masked.
const STARTS_BLOCK = /^(?:[-+>#:]|\d+[.)](?:[ \t]|$))/;
const MARKUP = /[*_`~[<|\0\r\u2063\ufdd0\ufeff]|==|[\\#]$/;
// A mark counts for certain where it has a letter on its inside, and the first one starts a word.
const EMPHASIS = /(?<=^| )(\*\*?)(?=[\p{L}\p{N}])[^*]+(?<=[\p{L}\p{N}])\1(?!\*)/gu;

// GFM finds these in the text as it reads, so escaping doesn't hide them.
const MAY_BE_ADDRESS = /@|www\.|https?:/i;

const HEADING = /^(#{1,6})[ \t]+/;

/**
 * What `tidy(parse(source))` gives, for Markdown with no more than headings, escapes and simple bold
 * or italics; undefined for any other. Most entries are such, and the parser takes far longer.
 */
export function shortWay(source: string): RootContent[] | undefined {
  const nodes: RootContent[] = [];
  let paragraph: PhrasingContent[] | undefined;
  for (const [index, typed] of source.split("\n").entries()) {
    const line = trimmed(typed);
    const [marker = "", hashes] = HEADING.exec(line) ?? [];
    const children = inline(line.slice(marker.length));
    if (!children) return undefined;
    const point = { line: index + 1, column: 1 };
    const position = { start: point, end: point };
    if (!line || hashes) {
      paragraph = undefined;
      if (hashes)
        nodes.push({ type: "heading", depth: hashes.length as Heading["depth"], children, position });
    } else if (paragraph) {
      paragraph.push({ type: "text", value: "\n" }, ...children);
    } else {
      paragraph = children;
      nodes.push({ type: "paragraph", children, position });
    }
  }
  return nodes;
}

/** Markdown trims spaces and tabs, and no other white space. */
const trimmed = (line: string) => line.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");

function inline(line: string): PhrasingContent[] | undefined {
  const masked = line.replace(ESCAPE, "%%");
  if (STARTS_BLOCK.test(masked) || MAY_BE_ADDRESS.test(unescaped(line))) return undefined;
  if (MARKUP.test(masked.replace(EMPHASIS, (span) => span.replaceAll("*", "%")))) return undefined;

  const text = (from: number, to: number): PhrasingContent[] =>
    from < to ? [{ type: "text", value: unescaped(line.slice(from, to)) }] : [];
  const nodes: PhrasingContent[] = [];
  let done = 0;
  for (const { 0: span, 1: mark = "", index } of masked.matchAll(EMPHASIS)) {
    const children = text(index + mark.length, index + span.length - mark.length);
    nodes.push(...text(done, index), { type: mark === "*" ? "emphasis" : "strong", children });
    done = index + span.length;
  }
  return [...nodes, ...text(done, line.length)];
}
