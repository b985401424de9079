import { withoutInvisible } from "../base/words.js";
import { photoIdentifiers, withoutMedia } from "./media.js";
import { isRule, splitPrivate } from "./private-notes.js";
import { asString, bareTag, type RawEntry } from "./raw-entry.js";
import { richTextToMarkdown } from "./rich-text.js";

/** An entry's text as Markdown: its `text`, or else its rich text. Undefined if it can't be read. */
export function readMarkdown(raw: RawEntry): string | undefined {
  const text = typeof raw.text === "number" ? String(raw.text) : asString(raw.text);
  return /[^\s\u200b\ufffc]/.test(text) ? text : richTextToMarkdown(raw.richText);
}

/** Like `readMarkdown`, but prefers the rich text if that has a rule which `text` lacks. */
export function readSafestMarkdown(raw: RawEntry, privateNotes: boolean): string | undefined {
  const markdown = readMarkdown(raw);
  const rich = typeof raw.richText === "string" ? raw.richText : JSON.stringify(raw.richText ?? "");
  const richRules = rich.match(/"type"\s*:\s*"\w{0,20}(horizontal|rule)/gi)?.length ?? 0;
  const hasLostRule = privateNotes && markdown && richRules > 0 && richRules > countRules(markdown);
  return hasLostRule ? richTextToMarkdown(raw.richText) : markdown;
}

const LINE_END = /[\n\r\v\f\x85\u2028\u2029]/;

export const countRules = (markdown: string) => markdown.split(LINE_END).filter(isRule).length;

/** An entry's Markdown without its private part, and whether that began with a rule. */
export function publicPart(raw: RawEntry, privateNotes: boolean) {
  const markdown = readSafestMarkdown(raw, privateNotes) ?? "";
  const { shown } = splitPrivate(markdown, privateNotes);
  return { shown: shown.trim() ? shown : "", wasCut: privateNotes && countRules(markdown) > 0 };
}

const HASHTAG = /[#＃][^\s#]/;

/** A tag of several words is typed with hyphens, underscores or nothing between them. */
const looseTag = (tag: string) => bareTag(tag).replace(/[\s_-]/g, "");

/** The tags on a line that holds nothing but hashtags, even if it is styled or a heading. */
function hashtagsOn(line: string): string[] {
  if (!HASHTAG.test(line)) return [];
  const bare = withoutInvisible(withoutMedia(line))
    .replace(/[\\*=~()[\]]|_+(?=\\?#)/g, "")
    .replace(/^\s*#{1,6}\s/, "");
  const words = bare.split(/[\s,;]+/).filter(Boolean);
  const isAll = words.every((word) => /^#[^#]+$/.test(word));
  return isAll ? words.map((word) => looseTag(word.replace(/[.!]$/, ""))) : [];
}

// Every part is bounded, so that no text makes these slow. A backtick that Apple escaped was typed as text.
const CODE =
  /^ {0,3}(`{3,20}|~{3,20})[^\n]{0,200}\n[\s\S]{0,50000}?^ {0,3}\1|(?<![\\`])(`{1,20})[^`\n]{1,2000}(?<!\\)\2/gm;
const WEB_ADDRESS = /(?:\b[a-z]{2,20}\\?:\/\/|\bwww\\?\.|\w\\?\.[a-z]{2,20}\/)[^\s<>)]{0,2000}/gi;

/**
 * Whether one of these tags is typed as a hashtag, even if Day One didn't record it as a tag. It counts anywhere
 * in the public text except in code and web addresses, and in a private note on a line of hashtags.
 */
export function hasTypedTag(markdown: string, tags: string[], privateNotes: boolean): boolean {
  if (!HASHTAG.test(markdown)) return false;
  const wanted = tags.map(looseTag).filter(Boolean);
  const { shown, hidden } = splitPrivate(markdown, privateNotes);
  if (hidden.split(LINE_END).some((line) => hashtagsOn(line).some((typed) => wanted.includes(typed))))
    return true;

  const prose = withoutInvisible(shown).normalize("NFKC").replace(CODE, " ").replace(WEB_ADDRESS, " ");
  return (prose.replace(/[\\*=~]/g, "").match(/#[^\s#]{1,200}/g) ?? [])
    .map(looseTag)
    .some((typed) =>
      wanted.some((tag) => typed.startsWith(tag) && !/^[\p{L}\p{N}]/u.test(typed.slice(tag.length))),
    );
}

/** Removes lines that only repeat the entry's own tags as hashtags. A photo on such a line stays. */
export function withoutTagLines(markdown: string, tags: string[]): string {
  if (tags.length === 0 || !HASHTAG.test(markdown)) return markdown;
  const own = tags.map(looseTag);
  const kept = markdown.split("\n").flatMap((line) => {
    const typed = hashtagsOn(line);
    if (typed.length === 0 || !typed.every((tag) => own.includes(tag))) return line;
    return photoIdentifiers(line).map((identifier) => `![](dayone-moment://${identifier})`);
  });
  return kept.join("\n");
}
