// What the views print of one entry. docs/views.md lists these values, because authors edit the views.

import { digest } from "../../base/digest.js";
import { excerpt, excerptLength } from "../../base/excerpt.js";
import { foldText } from "../../base/words.js";
import type { FieldName, WithEvery } from "../../cards/published-fields.js";
import type { CategoryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import type { Item, Section } from "./sections.js";

/** A description beyond either limit is folded to an excerpt. */
const LONG = { characters: 220, lines: 5 };
export const EXCERPT = 140;
const FIRST_WORDS = 48;

export const isLong = ({ description }: Item) =>
  description.length > LONG.characters || description.split("\n").length > LONG.lines;

/** An earlier script may have given every entry the day of its import. Such a date says nothing. */
export const hasDate = (year: number, { day, isAdopted }: Item) => !isAdopted || day.startsWith(`${year}-`);

/** What stands in for a missing title. */
export const firstWords = ({ description }: Item) => excerpt(description, FIRST_WORDS);

/** A key that entries with the same title share, in any year. */
export const titleKey = (title: string) => `title/${digest(foldText(title).replace(/\s+/g, " "))}`;

/** An anchor. Categories whose names differ only in letters beyond ASCII have the same key, and need a digest too. */
export function sectionId(year: number, { record, sharesKey }: Section): string {
  const key = record.key.replaceAll("-processed", "");
  return `dayone-${year}-${key}${sharesKey ? digest(record.name).slice(0, 6) : ""}`;
}

/**
 * A value that the entry doesn't have is absent, so that Liquid can test for it with a plain `if`. The photo is given as
 * `cover`, and the date as `date`.
 */
export function buildCard(year: number, { record, heading }: Section, item: Item) {
  const { rating, subtitle, description } = item;
  const [ownYear, month, day] = item.day.split("-").map(Number);
  const isDated = hasDate(year, item);
  const title = item.title || (item.isAdopted && firstWords(item)) || (isDated ? "" : record.label);
  const photoNamed = (file: string) => record.photos.find((photo) => photo.file === file);
  // An adopted entry's first words may be all of its text.
  const hasText = description !== "" && (item.title !== "" || description !== title);
  return {
    title: title || undefined,
    subtitle: subtitle || undefined,
    description: hasText ? description : undefined,
    excerpt: isLong(item) ? shorten(description, EXCERPT) : undefined,
    // Whether the body has something that neither the cover nor the description shows.
    more:
      item.body?.some((part) => ("photo" in part ? part.photo !== item.cover?.file : !hasText)) || undefined,
    url: item.page?.url,
    section: record.label,
    heading: heading === record.label ? undefined : heading,
    rating,
    stars: rating && "★".repeat(rating) + (rating % 1 ? "½" : ""),
    favourite: item.favourite,
    details: item.details,
    date: isDated ? item.day : undefined,
    year: isDated ? ownYear : year,
    month: isDated ? month : undefined,
    day: isDated ? day : undefined,
    cover: item.cover && buildImage(record, item.cover),
    body: item.body?.map((part) => {
      const photo = "photo" in part && photoNamed(part.photo);
      return photo ? { photo: buildImage(record, photo) } : "photo" in part ? { html: "" } : part;
    }),
  } satisfies WithEvery<Exclude<FieldName, "photo" | "creationDate">>;
}

/** The start of a text, with its line breaks. */
export function shorten(text: string, most: number): string {
  const start = [...text.slice(0, 2 * most)].slice(0, excerptLength(text, most)).join("");
  return start.length < text.length ? `${start}…` : start;
}

/** The same, but it ends with a sentence if that keeps a third of it. */
export function quotation(text: string, most: number): string {
  const start = shorten(text, most);
  const sentences = /^.*(?:(?<=\p{Ll}{2})[.!?](?=\s)|[。！？])/su.exec(start)?.[0] ?? "";
  return start !== text && sentences.length > most / 3 ? sentences : start;
}

/** Addresses are without the baseurl, and safe in an attribute, in a srcset and in CSS. */
function buildImage({ photosDir }: CategoryRecord, { file, width, height, thumbnails }: PhotoRecord) {
  const folder = `/${encodeFolder(photosDir)}`;
  const copies = thumbnails.map((copy) => `${folder}${copy.file} ${copy.width}w`);
  // Chirpy adds the baseurl again wherever it finds an image's src, so the srcset spells it with "./".
  const original = `${folder}./${encodeUrlPart(file)} ${width}w`;
  const isLarger = width > (thumbnails.at(-1)?.width ?? width);
  return {
    src: folder + encodeUrlPart(file),
    srcset: copies.join(",") || original,
    // What a large photo adds to the srcset.
    largest: isLarger ? original : undefined,
    small: thumbnails[0] && folder + thumbnails[0].file,
    width,
    height,
  };
}

/** A folder's address with a slash at its end, or "" for the site's root. */
export const encodeFolder = (folder: string) =>
  folder === "." ? "" : `${folder.split("/").map(encodeUrlPart).join("/")}/`;

const encodeUrlPart = (name: string) =>
  encodeURIComponent(name.toWellFormed()).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
