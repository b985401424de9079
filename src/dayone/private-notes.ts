import { LIMITS, OverLimit } from "../base/limits.js";
import { withoutControls, withoutInvisible } from "../base/words.js";
import { withoutMedia, withoutPhotosOf } from "./media.js";

// Matches a line, ending at any character that an editor may show as a line break.
const LINE = /[^\n\r\v\f\x85\u2028\u2029]+/g;
const DECORATION = /[\s\\>`"'‘’“”]|&nbsp;/gu;
/** What a rule is drawn with, in any script. */
const STROKES = [
  String.raw`*＊\p{Pd}\p{Pc}−➖`,
  // Overlines and low lines
  "¯ˉˍ‗‾﹉-﹌￣",
  // Box lines, scan lines and flat blocks
  "─-╿⎯⎺-⎽▀-█▔▬",
  // The Arabic tatweel, its N'Ko and Mongolian counterparts, and the long marks of Japanese and Korean
  "\u0640\u07fa\u180aーｰ一ㅡ",
].join("");
const [HAS_STROKE, ONLY_STROKES] = [new RegExp(`[${STROKES}]`, "u"), new RegExp(`^[${STROKES}]*$`, "u")];
const LINE_MARKER = /^(?:#{1,6}|[+•]|\d{1,9}[.)]|[-*]\[[xX]?\])/;
/** Each export and import may escape a comment's characters once more, with backslashes or as an entity. */
const COMMENT =
  /(?<!\\)\\*(?:<|&(?:amp;)*lt;)\\*!\\*(?:-\\*-|[—–])[\s\S]*?(?:(?:-\\*-|[—–])\\*(?:>|&(?:amp;)*gt;)|$)/g;

/**
 * Whether a line is three or more strokes, however it is styled. In doubt it is a rule, so that
 * less goes public.
 */
export function isRule(line: string): boolean {
  if (!HAS_STROKE.test(line)) return false;
  const bare = withoutInvisible(withoutMedia(line))
    .replace(COMMENT, "")
    .replace(DECORATION, "")
    .replace(LINE_MARKER, "");
  // Smart dashes make an em dash of two hyphens or of three, and an en dash of two.
  return ONLY_STROKES.test(bare) && (bare.length >= 3 || /[—―⸺⸻]|–.|.–/.test(bare));
}

function firstRule(text: string, giveUpAt: number): number {
  for (const line of text.matchAll(LINE)) {
    if (line.index > giveUpAt) break;
    if (isRule(line[0])) return line.index;
  }
  return text.length;
}

/**
 * Splits an entry into its public and private text. It works on raw lines, because a Markdown parser would
 * read `text⏎---` as a heading, and miss a rule inside an unclosed fence. HTML comments are always private.
 */
export function splitPrivate(text: string, privateNotes: boolean, giveUpAt = Infinity) {
  const at = privateNotes ? firstRule(text, giveUpAt) : text.length;
  if (at > giveUpAt) throw new OverLimit(LIMITS.text);
  const hidden = [text.slice(at)];
  const shown = withoutControls(text.slice(0, at))
    .replace(/[\u200b\u2060\ufeff\ufffc]/g, "")
    .replace(COMMENT, (comment) => {
      hidden.push(comment);
      return "\ufffc";
    })
    // A comment between two words leaves one space, not two.
    .replace(/ \ufffc(?= )|\ufffc/g, "");
  const note = hidden.join("\n");
  return { shown: withoutPhotosOf(note, shown), hidden: note };
}

/** What may be published of an entry's text, with `\n` for every line end. */
export function publicText(text: string, privateNotes: boolean): string {
  // A character takes up to two UTF-16 units.
  const { shown } = splitPrivate(text, privateNotes, 2 * LIMITS.text.max);
  if (shown.length > LIMITS.text.max && [...shown.trimEnd()].length > LIMITS.text.max) {
    throw new OverLimit(LIMITS.text);
  }
  const lines = shown.replace(/\r\n?|[\u2028\u2029]/g, "\n");
  return privateNotes ? lines : lines.replace(LINE, (line) => (isRule(line) ? mediaOnLine(line) : line));
}

const mediaOnLine = (line: string) => line.match(/!\[[^[\]]*\]\([^()]*\)/g)?.join("") ?? "";
