import type { CategoryRecord, EntryRecord, PhotoRecord } from "../published/manifest-schema.js";
import type { ProcessedEntry } from "../site/processed.js";
import { compare } from "../text/words.js";

/** A category's number in the manifest, and an entry's number in that category. */
export type Place = [category: number, at: number];

/** One published entry, with all that is known of it. */
export interface Item extends EntryRecord, Omit<ProcessedEntry, "photo"> {
  place: Place;
  cover?: PhotoRecord;
}

export interface Section {
  record: CategoryRecord;
  /** The category's number in the manifest. */
  number: number;
  heading: string;
  /** Oldest first. */
  items: Item[];
}

const NO_ENTRY = { title: "", subtitle: "", description: "", photo: "", creationDate: "" };

export function itemsOf(record: CategoryRecord, number: number, entries: ProcessedEntry[]): Item[] {
  const photos = new Map(record.photos.map((photo) => [photo.file, photo]));
  return record.entries.map((own, at) => {
    const { photo, ...fields } = entries[at] ?? NO_ENTRY;
    return { ...own, ...fields, place: [number, at], cover: photos.get(photo) };
  });
}

export const byDate = (a: Item, b: Item) => compare(a.day + a.creationDate, b.day + b.creationDate);

const favouritesFirst = (a: Item, b: Item) => Number(b.favourite ?? false) - Number(a.favourite ?? false);

export const byRating = (a: Item, b: Item) => (b.rating ?? 0) - (a.rating ?? 0) || favouritesFirst(a, b);

/** A missing rating counts as a middling one: it says nothing against an entry. */
export const byMerit = (a: Item, b: Item) => favouritesFirst(a, b) || (b.rating ?? 3) - (a.rating ?? 3);

/** To one decimal. A single rating has no average. */
export function averageOf(items: Item[]): string | undefined {
  const ratings = items.flatMap(({ rating }) => rating ?? []);
  if (ratings.length < 2) return undefined;
  const sum = ratings.reduce((total, rating) => total + rating, 0);
  return (Math.round((sum * 10) / ratings.length) / 10).toFixed(1);
}
