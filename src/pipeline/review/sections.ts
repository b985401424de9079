import { compare } from "../../base/words.js";
import type { Heading } from "../../site/config-names.js";
import type { ProcessedEntry, StoredPart } from "../../site/data-files.js";
import type { CategoryRecord, EntryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { isSameCategory } from "../../site/names.js";

/** A category's number in the manifest, and an entry's number in that category. */
export type ItemIndex = [category: number, at: number];

/** One published entry, with all that is known of it. */
export interface Item extends EntryRecord, Omit<ProcessedEntry, "photo"> {
  place: ItemIndex;
  cover?: PhotoRecord;
  body?: StoredPart[];
  /** Whether `adopt` took it over from an earlier script. */
  isAdopted?: boolean;
}

export interface Section {
  record: CategoryRecord;
  /** The category's number in the manifest. */
  number: number;
  heading: string;
  /** Whether another category of the year has the same key in `site.data`. */
  sharesKey: boolean;
  /** Oldest first. */
  items: Item[];
}

const NO_ENTRY = { title: "", subtitle: "", description: "", photo: "", creationDate: "" };

function buildItems(record: CategoryRecord, number: number, entries: ProcessedEntry[]): Item[] {
  const photos = new Map(record.photos.map((photo) => [photo.file, photo]));
  return record.entries.map((own, at) => {
    const { photo, ...fields } = entries[at] ?? NO_ENTRY;
    return { ...own, ...fields, place: [number, at], cover: photos.get(photo) };
  });
}

export const byDate = (a: Item, b: Item) => compare(a.day + a.creationDate, b.day + b.creationDate);

const favouritesFirst = (a: Item, b: Item) => Number(b.favourite ?? false) - Number(a.favourite ?? false);

export const byRating = (a: Item, b: Item) => (b.rating ?? 0) - (a.rating ?? 0) || favouritesFirst(a, b);

/** An unrated entry counts as an average one. */
export const byMerit = (a: Item, b: Item) => favouritesFirst(a, b) || (b.rating ?? 3) - (a.rating ?? 3);

/** To one decimal. A single rating has no average. */
export function averageRating(items: Item[]): string | undefined {
  const ratings = items.flatMap(({ rating }) => rating ?? []);
  if (ratings.length < 2) return undefined;
  const sum = ratings.reduce((total, rating) => total + rating, 0);
  return (Math.round((sum * 10) / ratings.length) / 10).toFixed(1);
}

/** A year's categories in the order of the setting `sections`; those that it doesn't name follow. */
export function orderSections(
  records: CategoryRecord[],
  entriesOf: (record: CategoryRecord) => ProcessedEntry[],
  named: Heading[],
): Section[] {
  const ranked = records.map((record, number) => {
    const rank = named.findIndex(([name]) => isSameCategory(name, record.name));
    const heading = named[rank]?.[1] ?? record.label;
    const sharesKey = records.some((other) => other !== record && other.key === record.key);
    const section = {
      record,
      number,
      heading,
      sharesKey,
      items: buildItems(record, number, entriesOf(record)),
    };
    return { section, rank: rank < 0 ? named.length : rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ section }) => section);
}

/** "Books: 20 · Films: 22" */
export const describeSections = (sections: Section[]) =>
  sections
    .flatMap(({ heading, items }) => (items.length > 0 ? `${heading}: ${items.length}` : []))
    .join(" · ");
