// Takes a line, or its end, out of a whole entry. This only has to read the HTML that `html.ts` writes.

import type { Body } from "./body.js";

/** The tags at which a line of the description ends. */
const LINE_END = /(<\/?(?:p|li|tr|h\d|br|[uo]l|table|thead|tbody|blockquote|pre)\b[^>]*>)/;
const TAG_OR_CHARACTER = /<[^>]*>|&#x\w+;|./gs;
const EMPTY = /<(?!t[dh]\b)(\w+)\b[^>]*>\s*<\/\1>|(?<=<(?:p|li|br)>)\s*<br>|<br>\s*(?=<\/(?:p|li)>)/g;

/** A line's text, as the description has it. */
const textOf = (html: string) =>
  html
    .replace(/<del>.*?<\/del>/gs, "")
    .replace(/<\/t[dh]>\s*<t[dh]\b[^>]*>(?!<\/t[dh]>)/g, " · ")
    .replace(/<[^>]*>/g, "")
    .replace(/&#x(\w+);/g, (_, code) => String.fromCodePoint(Number.parseInt(code, 16)));

const comparable = (text: string) => text.replace(/\s+/g, " ").trim();

/** `rest` is the start of `line`, or "". If a link to another entry divides the line, the body stays as it is. */
export function withShortenedLine(body: Body, line: string, rest: string): Body {
  const wanted = [line, line.replace(/^(?:[•☑☐]|\d+\.) /, "")].map(comparable);
  for (const [index, part] of [...body.entries()].reverse()) {
    if (!("html" in part) || "link" in part) continue;
    const pieces = part.html.split(LINE_END);
    const at = pieces.findLastIndex((piece) => wanted.includes(comparable(textOf(piece))));
    if (at < 0) continue;
    const piece = pieces[at] ?? "";
    const shortened = rest ? withoutEnd(piece.trimEnd(), line.length - rest.length) : inlineTags(piece);
    const html = withoutEmptyElements(pieces.with(at, shortened).join(""));
    return body.toSpliced(index, 1, ...(html ? [{ html }] : []));
  }
  return body;
}

/** Deletes the last characters of the text, and keeps every tag. */
function withoutEnd(html: string, count: number): string {
  const tokens = html.match(TAG_OR_CHARACTER) ?? [];
  const places = tokens.flatMap((token, at) => (token.startsWith("<") ? [] : at));
  const first = places.at(-count) ?? 0;
  return tokens.filter((token, at) => at < first || token.startsWith("<")).join("");
}

/** Emphasis may go on in the next line, so its tags must stay. */
function inlineTags(html: string): string {
  const tags = html.match(/<(?!input\b|\/?t[dh]\b)[^>]*>/g) ?? [];
  return tags.join("");
}

function withoutEmptyElements(html: string): string {
  const shorter = html.replace(EMPTY, "");
  return shorter === html ? html.replace(/^\n+|\n+$/g, "") : withoutEmptyElements(shorter);
}
