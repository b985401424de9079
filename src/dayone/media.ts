import { digest } from "../base/digest.js";
import { withoutInvisible } from "../base/words.js";

// Every part is bounded, so that no text makes these slow. Apple may escape any of the punctuation.
const ADDRESS = String.raw`dayone\\?-(?:moment|photo):[\w/\\-]{0,200}`;
/** What Day One's command-line tool and some importers write where an attachment stands. */
const PLACEHOLDER = String.raw`\\?\[\\?\{attachment\\?\}\\?\]`;
const MARKDOWN_IMAGE = String.raw`\\?!\\?\[[^[\]\n]{0,500}\]\\?\(\s{0,9}<?${ADDRESS}[^()\n]{0,500}\)`;
const HTML_IMAGE = String.raw`\\?<img\b[^<>\n]{0,500}?${ADDRESS}[^<>\n]{0,500}>`;
const MEDIA = new RegExp([MARKDOWN_IMAGE, HTML_IMAGE, `<${ADDRESS}>`, ADDRESS, PLACEHOLDER].join("|"), "gi");
const MOMENT = new RegExp(ADDRESS, "gi");

export const withoutMedia = (text: string) =>
  /(moment|photo):|\{attachment/i.test(text) ? text.replace(MEDIA, "") : text;

const NO_PICTURE = /:\/+(workout|location|video|audio|pdfAttachment)\b/i;
/** An image that is not from the web, in Markdown or HTML, or the character that stands for an object. */
const OTHER_PICTURE =
  /!\\?\[[^[\]\n]{0,500}\]\\?\((?!\s{0,9}<?https?\\?:)[^()\n]{0,500}|<img\b[^<>]{0,500}|\ufffc/gi;

/** Whatever may stand for a picture in a text, in any syntax, even if it names none. */
export const pictureReferences = (text: string): string[] => [
  ...(text.match(MEDIA) ?? []).filter((reference) => !NO_PICTURE.test(reference.replaceAll("\\", ""))),
  ...(withoutMedia(text).match(OTHER_PICTURE) ?? []),
];

/** The identifiers of the photos that a text refers to, in order. Video, audio and the rest aside. */
export function photoIdentifiers(text: string): string[] {
  return [...text.matchAll(MOMENT)].flatMap(([address]) => {
    const path = address.replaceAll("\\", "").replace(/^[^:]*:/, "");
    const identifier = /^\/*(?:(?:photo|image)\/)?([\w-]+)$/i.exec(path)?.[1];
    return identifier && !/^\/(workout|location|video|audio|pdfAttachment)$/i.test(path) ? [identifier] : [];
  });
}

export const photoKey = (name: string) => name.replaceAll("-", "").toLowerCase();

/** A text's words, and a test of whether it mentions an identifier or an md5, in whatever syntax. */
export function findMentions(text: string) {
  const bare = photoKey(withoutInvisible(text).replaceAll("\\", ""));
  const words = new Set(bare.match(/[a-z\d]+/g));
  // A short identifier could be part of any word.
  const mentions = (name = "") =>
    name.length >= 8 ? bare.includes(photoKey(name)) : words.has(photoKey(name));
  return { words, mentions };
}

/** Removes a text's references to the photos that a private note mentions. */
export function withoutPhotosOf(note: string, text: string): string {
  if (note === "" || !/(moment|photo):/i.test(text)) return text;
  const { mentions } = findMentions(note);
  return text.replace(MEDIA, (reference) => (photoIdentifiers(reference).some(mentions) ? "" : reference));
}

/** What `Photo.moment` holds for one of Day One's identifiers. */
export const momentDigest = (identifier: string) => digest(photoKey(identifier));

export interface PhotoPlace {
  identifier: string;
  /** The first line that follows the photo, in the text without its media. Lines count from 1. */
  before: number;
}

/** Where a text's photos stand. One in the middle of a line counts as standing below it. */
export function photoPlaces(text: string): PhotoPlace[] {
  const places: PhotoPlace[] = [];
  let [line, isMidLine, from] = [1, false, 0];
  for (const { 0: reference, index } of text.matchAll(MEDIA)) {
    const passed = text.slice(from, index).split("\n");
    line += passed.length - 1;
    isMidLine = /\S/.test(passed.at(-1) ?? "") || (isMidLine && passed.length === 1);
    from = index + reference.length;
    for (const identifier of photoIdentifiers(reference)) {
      places.push({ identifier, before: isMidLine ? line + 1 : line });
    }
  }
  return places;
}
