import { fold } from "../text/words.js";
import { photoIdentifiers, withoutMedia } from "./media.js";
import { isRule } from "./private-notes.js";
import { type RawEntry, stringOf } from "./raw-entry.js";
import { richTextToMarkdown } from "./rich-text.js";

/** An entry's text as Markdown: its `text`, or else its rich text. Undefined if it can't be read. */
export function markdownOf(raw: RawEntry): string | undefined {
  const text = typeof raw.text === "number" ? String(raw.text) : stringOf(raw.text);
  return /[^\s\u200b\ufffc]/.test(text) ? text : richTextToMarkdown(raw.richText);
}

/** The same; but the rich text wherever it has a rule that `text` has lost, and with it a private note. */
export function safestMarkdownOf(raw: RawEntry, privateNotes: boolean): string | undefined {
  const markdown = markdownOf(raw);
  const rich = typeof raw.richText === "string" ? raw.richText : JSON.stringify(raw.richText ?? "");
  const richRules = rich.match(/"type"\s*:\s*"\w{0,20}(horizontal|rule)/gi)?.length ?? 0;
  const hasLostRule = privateNotes && markdown && richRules > 0 && richRules > rulesIn(markdown);
  return hasLostRule ? richTextToMarkdown(raw.richText) : markdown;
}

const LINE_END = /[\n\r\v\f\x85\u2028\u2029]/;

export const rulesIn = (markdown: string) => markdown.split(LINE_END).filter(isRule).length;

const HASHTAG = /#[^\s#]/;

/** A tag of several words is typed with hyphens, underscores or nothing between them. */
const loosely = (tag: string) => fold(tag).replace(/^#|[\s_-]/g, "");

/** The tags on a line that holds hashtags alone; else none. The editor may have styled it, or made it a heading. */
function hashtagsOn(line: string): string[] {
  if (!HASHTAG.test(line)) return [];
  const bare = withoutMedia(line)
    .replace(/[\\*=~`\u200b\u2063\ufffc]|_+(?=\\?#)/g, "")
    .replace(/^\s*#{1,6}\s/, "");
  const words = bare.split(/[\s,;]+/).filter(Boolean);
  const isAll = words.every((word) => /^#[^#]+$/.test(word));
  return isAll ? words.map((word) => loosely(word.replace(/[.!]$/, ""))) : [];
}

/** Whether one of these tags stands on a line of hashtags, be it a tag of the entry or not. */
export function hasTypedTag(markdown: string, tags: string[]): boolean {
  if (!HASHTAG.test(markdown)) return false;
  const wanted = tags.map(loosely);
  return markdown.split(LINE_END).some((line) => hashtagsOn(line).some((typed) => wanted.includes(typed)));
}

/** A line of the entry's own tags is how they were typed, and no part of its text. A photo on it stays. */
export function withoutTagLines(markdown: string, tags: string[]): string {
  if (tags.length === 0 || !HASHTAG.test(markdown)) return markdown;
  const own = tags.map(loosely);
  const kept = markdown.split("\n").flatMap((line) => {
    const typed = hashtagsOn(line);
    if (typed.length === 0 || !typed.every((tag) => own.includes(tag))) return line;
    return photoIdentifiers(line).map((identifier) => `![](dayone-moment://${identifier})`);
  });
  return kept.join("\n");
}
