import { fold, shorten } from "../text/words.js";

/** Holds the cache, the lock and files on their way in. It ignores itself in git. */
export const STATE_DIR = ".dayone-jekyll";
export const WORDS_FILE = "dayone_words.yml";
/** Where `curate` keeps the images that its rules name, a folder for each year. */
export const COVERS_DIR = "_dayone_covers";
export const MANIFEST = "dayone-manifest.json";
export const PROCESSED = /^(.+)-processed\.json$/s;
export const MODIFIER = /^(.+)-modifier\.json$/is;

/** The name of a published photo or thumbnail. */
export const PHOTO = /^[0-9a-f]{32}(-\d+)?\.\w+$/;

/** What an adopted photo may be called: safe in a path, and in an attribute that is not escaped. */
export const PHOTO_NAME =
  /^(?!_)[\w\xa0-\uffff][\w ().,+@=!~\xa0-\uffff-]*\.(jpe?g|png|gif|webp|JPE?G|PNG|GIF|WEBP)$/;

/** Spaces become hyphens, and so does what a file name can't hold on some system. */
export function categoryName(label: string): string {
  const name = label
    .toWellFormed()
    .normalize("NFC")
    .trim()
    .replace(/[\s/\\:*?"<>|\p{Cc}]/gu, "-")
    .replace(/^\.+/, "");
  return shorten(name, 60) || "-";
}

/** What two spellings of one category have in common. */
export const categoryId = (label: string) => fold(categoryName(label));

/** The key in `site.data`: Jekyll drops all but ASCII letters, digits, `_` and `-`. */
export const dataKey = (category: string) => `${category}-processed`.replace(/[^\w-]/g, "");

const withoutAccents = (text: string) =>
  text
    .normalize("NFD")
    .replace(/(?<=[a-z])[\u0300-\u036f]+/gi, "")
    .normalize("NFC");

/** What a view may be given for a category, reduced as the views reduce it. */
export function spellings(name: string, label: string): string[] {
  const forms = [name, label].flatMap((text) => [text, text.normalize("NFD"), withoutAccents(text)]);
  const reduced = [...forms, dataKey(name)].map((text) => text.toLowerCase().replace(/[ _-]/g, ""));
  return [...new Set(reduced)];
}

/** One readable part of an address; "" for text without a letter or digit. */
export function slug(text: string): string {
  const words = withoutAccents(fold(text.slice(0, 200)))
    .replaceAll("'", "")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
    .replace(/(^|-)\p{M}+/gu, "");
  return [...words]
    .slice(0, 48)
    .join("")
    .replace(/^-+|-+$/g, "");
}

/** A category's name, and a file of that category. */
export interface Named {
  name: string;
  file: string;
}
