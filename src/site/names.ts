import { memoized } from "../base/collections.js";
import { foldText, shorten } from "../base/words.js";

/** Holds the cache, the lock and staged files. It has its own .gitignore. */
export const STATE_DIR = ".dayone-jekyll";

/** What an adopted photo may be called: safe in a path, and in an attribute that is not escaped. */
export const SAFE_PHOTO_NAME =
  /^(?!_)[\w\xa0-\uffff][\w ().,+@=!~\xa0-\uffff-]*\.(jpe?g|png|gif|webp|JPE?G|PNG|GIF|WEBP)$/;

/** A category's name in file names. Spaces and characters that some disks forbid become hyphens. */
export function categoryName(label: string): string {
  const name = label
    .toWellFormed()
    .normalize("NFC")
    .trim()
    .replace(/[\s/\\:*?"<>|\p{Cc}]/gu, "-")
    .replace(/^\.+/, "");
  return shorten(name, 60) || "-";
}

/** Normalizes a category's name for comparison. */
export const categoryId = memoized((label: string) => foldText(categoryName(label)));

export const isSameCategory = (a: string, b: string) => categoryId(a) === categoryId(b);

/** The key in `site.data`: Jekyll drops all but ASCII letters, digits, `_` and `-`. */
export const dataKey = (category: string) => `${category}-processed`.replace(/[^\w-]/g, "");

const withoutAccents = (text: string) =>
  text
    .normalize("NFD")
    .replace(/(?<=[a-z])[\u0300-\u036f]+/gi, "")
    .normalize("NFC");

/** The names by which a view may ask for a category, normalized as the views normalize their parameter. */
export function spellings(name: string, label: string): string[] {
  const forms = [name, label].flatMap((text) => [text, text.normalize("NFD"), withoutAccents(text)]);
  const reduced = [...forms, dataKey(name)].map((text) => text.toLowerCase().replace(/[ _-]/g, ""));
  return [...new Set(reduced)];
}

/** One readable part of an address; "" for text without a letter or digit. */
export function slug(text: string): string {
  const words = withoutAccents(foldText(text.slice(0, 200)))
    .replaceAll("'", "")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
    .replace(/(^|-)\p{M}+/gu, "");
  return [...words]
    .slice(0, 48)
    .join("")
    .replace(/^-+|-+$/g, "");
}

/** A category's name, and a file of that category. */
export interface CategoryFile {
  name: string;
  file: string;
}

export const findByName = <T extends { name: string }>(list: T[], label: string) =>
  list.find(({ name }) => isSameCategory(name, label));
