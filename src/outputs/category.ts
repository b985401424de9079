import { isPhotoPart } from "../cards/body.js";
import type { Card } from "../cards/card.js";
import { linkId } from "../cards/entry-links.js";
import { type Exported, isShown } from "../categories/exported.js";
import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import type { CategoryRecord, EntryRecord, PhotoRecord } from "../published/manifest-schema.js";
import { EXTRAS, nameDigest, routeFor, settingsDigest } from "../published/settings-digest.js";
import { type Bodies, type StoredPart, writeFull } from "../site/full.js";
import { dataKey, spellings } from "../site/names.js";
import { type ProcessedEntry, writeProcessed } from "../site/processed.js";
import { digest } from "../text/digest.js";
import { compare } from "../text/words.js";

/** A category as it goes public. */
export interface Category {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  /** With `full_entries`: the whole entries, in the same order. */
  bodies?: Bodies;
  /** Absent without its export. The cards are those of the entries. */
  made?: { exported: Exported; cards: Card[]; text: string };
}

/** The record of a photo that is published; undefined for one that can't be. */
type RecordOf = (photo: Photo | undefined) => PhotoRecord | undefined;

export const shownPhotos = ({ photo, body = [] }: Card): Photo[] => [
  ...new Set([...(photo ? [photo] : []), ...body.filter(isPhotoPart).map((part) => part.photo)]),
];

export function categoryOf({ site, year }: Inputs, exported: Exported, recordOf: RecordOf): Category {
  const { name, journal, modifier } = exported;
  const { settings } = site;
  const cards = exported.cards.filter((card) => isShown(card, recordOf(card.photo) ?? null));
  const entries = cards.map(({ title, subtitle, description, photo, creationDate }) => {
    return { title, subtitle, description, photo: recordOf(photo)?.file ?? "", creationDate };
  });
  const text = writeProcessed(entries);
  const bodies = settings.full_entries ? cards.map((card) => storedBody(card, recordOf)) : undefined;
  const extras = EXTRAS.filter((setting) => settings[setting]);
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
      settings: settingsDigest(settings, modifier, routeFor(journal.route, name)),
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

function storedBody({ body }: Card, recordOf: RecordOf): StoredPart[] | null {
  const stored = body?.flatMap((part): StoredPart[] => {
    if (!isPhotoPart(part)) return [part];
    const record = recordOf(part.photo);
    return record ? [{ photo: record.file }] : [];
  });
  return stored ?? null;
}

function photoRecords(cards: Card[], recordOf: RecordOf): PhotoRecord[] {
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
