import { compare } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { shownPhotos } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { PublishedCategory } from "../../site/data-files.js";
import { dataDigests, processedEntry, storedBody } from "../../site/data-files.js";
import type { CategoryRecord, EntryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { dataKey, spellings } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { nameDigest, RECORDED_SETTINGS, routeMeaning, settingsDigest } from "../read/settings-digest.js";
import { type CategoryWithExport, isShown } from "../read/with-export.js";

/** A category as it goes public. */
export interface CategoryToPublish extends PublishedCategory {
  /** Absent if the export is not here. `cards` correspond to `entries`. */
  made?: { exported: CategoryWithExport; cards: Card[] };
}

/** The record of a photo that is published; undefined for one that can't be. */
type FindPhotoRecord = (photo: Photo | undefined) => PhotoRecord | undefined;

export function categoryToPublish(
  site: Site,
  year: number,
  exported: CategoryWithExport,
  recordOf: FindPhotoRecord,
): CategoryToPublish {
  const { name, journal, modifier } = exported;
  const { settings } = site;
  const cards = exported.cards.filter((card) => isShown(card, recordOf(card.photo) ?? null));
  const fileOf = (photo: Photo | undefined) => recordOf(photo)?.file ?? "";
  const entries = cards.map((card) => processedEntry(card, fileOf(card.photo)));
  const bodies = settings.full_entries ? cards.map((card) => storedBody(card, fileOf)) : undefined;
  const extras = RECORDED_SETTINGS.filter((setting) => settings[setting]);
  const record: CategoryRecord = {
    name,
    // An earlier script's file name has hyphens for spaces, as in TV-shows-processed.json.
    label:
      !journal.route && cards.some(({ adopted }) => adopted)
        ? journal.label.replaceAll("-", " ")
        : journal.label,
    key: dataKey(name),
    spellings: spellings(name, journal.label),
    origin: journal.names.map(nameDigest),
    ...(extras.length > 0 && { with: extras }),
    digests: {
      modifier: modifier?.digest ?? null,
      ...dataDigests(entries, bodies),
      settings: settingsDigest(settings, modifier, routeMeaning(journal.route, name)),
    },
    entries: cards.map((card) => entryRecord(card, settings.full_entries)),
    photosDir: site.photosDir(year),
    photos: photoRecords(cards, recordOf),
  };
  return { record, entries, bodies, made: { exported, cards } };
}

function entryRecord({ id, day, favourite, rating, sources }: Card, isLinkable: boolean): EntryRecord {
  const aliases = isLinkable ? sources.filter((other) => other !== id) : [];
  return {
    id,
    day,
    ...(favourite && { favourite }),
    ...(rating !== null && { rating }),
    ...(sources.join() !== id && { parts: sources }),
    ...(aliases.length > 0 && { aliases }),
  };
}

function photoRecords(cards: Card[], recordOf: FindPhotoRecord): PhotoRecord[] {
  const moments = new Map<PhotoRecord, Set<string>>();
  for (const photo of cards.flatMap(shownPhotos)) {
    const record = recordOf(photo);
    if (!record) continue;
    const known = moments.get(record) ?? new Set();
    moments.set(record, photo.moment ? known.add(photo.moment) : known);
  }
  return [...moments]
    .map(([record, known]) => ({ ...record, moments: [...known].sort() }))
    .sort((a, b) => compare(a.file, b.file));
}
