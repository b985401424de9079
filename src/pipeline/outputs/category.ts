import { digest } from "../../base/digest.js";
import { compare } from "../../base/words.js";
import { isPhotoPart } from "../../cards/body.js";
import type { Card } from "../../cards/card.js";
import { linkId } from "../../cards/entry-links.js";
import type { Photo } from "../../dayone/photo-index.js";
import {
  type Bodies,
  type ProcessedEntry,
  type StoredPart,
  writeFull,
  writeProcessed,
} from "../../site/data-files.js";
import type { CategoryRecord, EntryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { dataKey, spellings } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { nameDigest, RECORDED_SETTINGS, routeMeaning, settingsDigest } from "../read/settings-digest.js";
import { type CategoryWithExport, isShown } from "../read/with-export.js";

/** A category as it goes public. */
export interface CategoryToPublish {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  /** With `full_entries`: the whole entries, in the same order. */
  bodies?: Bodies;
  /** Absent if the export is not here. `cards` correspond to `entries`. */
  made?: { exported: CategoryWithExport; cards: Card[]; text: string };
}

/** The record of a photo that is published; undefined for one that can't be. */
type FindPhotoRecord = (photo: Photo | undefined) => PhotoRecord | undefined;

export const shownPhotos = ({ photo, body = [] }: Card): Photo[] => [
  ...new Set([...(photo ? [photo] : []), ...body.filter(isPhotoPart).map((part) => part.photo)]),
];

export function categoryToPublish(
  site: Site,
  year: number,
  exported: CategoryWithExport,
  recordOf: FindPhotoRecord,
): CategoryToPublish {
  const { name, journal, modifier } = exported;
  const { settings } = site;
  const cards = exported.cards.filter((card) => isShown(card, recordOf(card.photo) ?? null));
  const entries = cards.map(({ title, subtitle, description, photo, creationDate }) => {
    return { title, subtitle, description, photo: recordOf(photo)?.file ?? "", creationDate };
  });
  const text = writeProcessed(entries);
  const bodies = settings.full_entries ? cards.map((card) => storedBody(card, recordOf)) : undefined;
  const extras = RECORDED_SETTINGS.filter((setting) => settings[setting]);
  const record: CategoryRecord = {
    name,
    label: journal.label,
    key: dataKey(name),
    spellings: spellings(name, journal.label),
    origin: journal.names.map(nameDigest),
    ...(extras.length > 0 && { with: extras }),
    digests: {
      modifier: modifier?.digest ?? null,
      processed: digest(text),
      ...(bodies && { full: digest(writeFull(bodies)) }),
      settings: settingsDigest(settings, modifier, routeMeaning(journal.route, name)),
    },
    entries: cards.map((card) => entryRecord(card, settings.full_entries)),
    photosDir: site.photosDir(year),
    photos: photoRecords(cards, recordOf),
  };
  return { record, entries, bodies, made: { exported, cards, text } };
}

function entryRecord({ id, day, favourite, rating, uuids }: Card, isLinkable: boolean): EntryRecord {
  const aliases = isLinkable ? uuids.map(linkId).filter((other) => other !== id) : [];
  return {
    id,
    day,
    ...(favourite && { favourite }),
    ...(rating !== null && { rating }),
    ...(aliases.length > 0 && { aliases }),
  };
}

function storedBody({ body }: Card, recordOf: FindPhotoRecord): StoredPart[] | null {
  const stored = body?.flatMap((part): StoredPart[] => {
    if (!isPhotoPart(part)) return [part];
    const record = recordOf(part.photo);
    return record ? [{ photo: record.file }] : [];
  });
  return stored ?? null;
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
