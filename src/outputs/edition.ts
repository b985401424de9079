import { type Card, hasText } from "../cards/card.js";
import type { Converted } from "../categories/converted.js";
import type { Exported } from "../categories/exported.js";
import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import type { Problem } from "../problems.js";
import { settingsDigest } from "../published/kept.js";
import type { CategoryRecord, Manifest, PhotoRecord } from "../published/manifest-schema.js";
import { dataKey, spellings } from "../site/names.js";
import { type ProcessedEntry, writeProcessed } from "../site/processed.js";
import { digest } from "../text/digest.js";
import { compare } from "../text/words.js";
import type { Change, Stager } from "./changes.js";

export interface PlannedPhoto {
  /** Absent for a photo that can't be cleaned. */
  record?: PhotoRecord;
  /** Why it can't. Reads on from "the photo …". */
  fault?: string;
  changes?: Change[];
  isNew?: boolean;
  locationRemoved?: boolean;
  /** It is smaller than the settings allow, and its original is not at hand. */
  tooSmall?: boolean;
  notice?: Problem;
}

export interface YearPhotos {
  all: PlannedPhoto[];
  of(photo: Photo | undefined): PlannedPhoto | undefined;
  /** Earlier records, as this run leaves their photos. */
  updated(records: PhotoRecord[]): PhotoRecord[];
}

/** A category as it goes public. */
export interface Category {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  /** Absent without its export. The cards are those of the entries. */
  made?: { exported: Exported; cards: Card[]; text: string };
}

/** A year as it goes public: what each kind of output is made from. */
export interface Edition extends Inputs {
  /** In order of name, without those outside the run's scope. */
  categories: Category[];
  untouched: CategoryRecord[];
  photos: YearPhotos;
  stager: Stager;
}

/** One kind of output. It is given the manifest as the kinds before it have left it. */
export type Output = (edition: Edition, manifest: Manifest) => Promise<Planned>;

export interface Planned {
  changes: Change[];
  /** With this kind's records added, if it keeps any. */
  manifest?: Manifest;
  /** These hold for as long as the input stays the same. */
  warnings?: Problem[];
  /** These are about what this run mends. */
  notices?: Problem[];
}

export function editionOf(converted: Converted, photos: YearPhotos, stager: Stager): Edition {
  const { inputs } = converted;
  const photosDir = inputs.site.photosDir(inputs.year);
  const kept = converted.kept.map(({ record, entries }) => {
    const own = record.entries.map(({ page: _, ...entry }) => entry);
    return { entries, record: { ...record, entries: own, photosDir, photos: photos.updated(record.photos) } };
  });
  // A category outside the run's scope may share a photo that the run has made again.
  const untouched = converted.untouched.map((record) =>
    record.photosDir === photosDir ? { ...record, photos: photos.updated(record.photos) } : record,
  );
  const categories = [...kept, ...converted.exported.map((exported) => categoryOf(inputs, exported, photos))];
  categories.sort((a, b) => compare(a.record.name, b.record.name));
  return { ...inputs, categories, untouched, photos, stager };
}

function categoryOf({ site, year }: Inputs, exported: Exported, photos: YearPhotos): Category {
  const { name, journal, modifier } = exported;
  const recordOf = (card: Card) => photos.of(card.photo)?.record;
  const cards = exported.cards.filter((card) => hasText(card) || recordOf(card));
  const entries = cards.map((card) => {
    const { title, subtitle, description, creationDate } = card;
    return { title, subtitle, description, photo: recordOf(card)?.file ?? "", creationDate };
  });
  const text = writeProcessed(entries);
  const record: CategoryRecord = {
    name,
    label: journal.label,
    key: dataKey(name),
    spellings: spellings(name, journal.label),
    digests: {
      modifier: modifier?.digest ?? null,
      processed: digest(text),
      settings: settingsDigest(site.settings, name, modifier),
    },
    entries: cards.map(({ id, day }) => ({ id, day })),
    photosDir: site.photosDir(year),
    photos: photoRecords(cards, recordOf),
  };
  return { record, entries, made: { exported, cards, text } };
}

function photoRecords(cards: Card[], recordOf: (card: Card) => PhotoRecord | undefined): PhotoRecord[] {
  const moments = new Map<PhotoRecord, Set<string>>();
  for (const card of cards) {
    const record = recordOf(card);
    if (!record) continue;
    const known = moments.get(record) ?? new Set();
    moments.set(record, card.photo?.moment ? known.add(card.photo.moment) : known);
  }
  return [...moments]
    .map(([record, known]) => ({ ...record, moments: [...known].sort() }))
    .sort((a, b) => compare(a.file, b.file));
}
