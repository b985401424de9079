import * as z from "zod";
import { BOUNDARY } from "./escapes.js";
import { isRule } from "./private-notes.js";
import { orElse } from "./raw-entry.js";

const flag = orElse(z.boolean(), false);

export const runStyle = z.object({
  bold: flag,
  italic: flag,
  strikethrough: flag,
  inlineCode: flag,
  highlightedColor: orElse(z.string(), ""),
  linkURL: orElse(z.string(), ""),
});

/** A stretch of rich text in one style, within one line. */
export interface Run {
  text: string;
  attributes?: z.infer<typeof runStyle> | undefined;
}

// Comments, Day One links and hashtag lines are found in the raw text, so style marks must not break them up.
const READ_RAW = /<!|[-—–]>|dayone(2?|-moment|-photo):|^\s*#\S/i;

/** An address is escaped too, so that it ends with its run. The parser still finds it. */
const escaped = (text: string) => text.replace(/[!#()*+\-.<=>[\\\]_`|~]|(?<=https?):/gi, "\\$&");

/** An address as it may stand between a link's brackets. */
export const destination = (url: string) =>
  url.replace(/[\s<>|]/g, encodeURIComponent).replace(/[()\\]/g, "\\$&");

/**
 * Converts one line's runs to Markdown. If a style could change what is private, the line is written
 * without styles.
 */
export function inlineMarkdown(runs: Run[], { inTable = false } = {}): string {
  const typed = runs.map(({ text }) => text).join("");
  const plain = escaped(typed);
  const styled = runs.map((run) => runToMarkdown(run, inTable)).join("");
  if (styled === plain) return plain;
  return READ_RAW.test(typed) || isRule(plain) || isRule(styled) ? plain : styled;
}

function runToMarkdown({ text, attributes: style }: Run, inTable: boolean): string {
  const words = text.trim();
  if (!style || !words) return escaped(text);
  const marks = [
    style.bold && "**",
    style.italic && "*",
    style.highlightedColor && "==",
    style.strikethrough && "~~",
  ];
  let markdown = style.inlineCode ? code(words, inTable) : escaped(words);
  // The invisible boundaries make a mark count even in mid-word, or beside punctuation or another mark.
  for (const mark of marks) if (mark) markdown = ["", mark, markdown, mark, ""].join(BOUNDARY);
  if (style.linkURL) markdown = `[${markdown}](${destination(style.linkURL)})`;
  const at = text.indexOf(words);
  return text.slice(0, at) + markdown + text.slice(at + words.length);
}

function code(text: string, inTable: boolean): string {
  const longest = text.match(/`+/g)?.reduce((most, { length }) => Math.max(most, length), 0) ?? 0;
  const fence = "`".repeat(longest + 1);
  const content = text.replace(inTable ? /[\\|]/g : /\\/g, "\\$&");
  return ["", fence, content, fence, ""].join(BOUNDARY);
}
