import { refuse } from "../../base/problems.js";
import type { Body } from "../../cards/body.js";
import type { Card } from "../../cards/card.js";
import { shownPhotos } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import type { ProcessedEntry, PublishedCategory, StoredPart } from "../../site/data-files.js";
import { dataDigests, processedEntry, storedBody } from "../../site/data-files.js";
import { entryParts } from "../../site/manifest-schema.js";
import { originalMd5 } from "../../site/published-photos.js";
import { isShown } from "./with-export.js";

// Applies new rules to a category's outputs, so that an entry can be taken down or corrected without its export.

export const WITHOUT_EXPORT =
  "Without the export, only new rules at the end can be applied. They may remove an entry, or set its text, " +
  'its rating, its favourite or "photo": "", and may not match by tag or star.';

export const refusePhoto: FindPhoto = () =>
  refuse({ message: "a photo can't be chosen without the export." });

export function publishedCards({ record, entries, bodies }: PublishedCategory): Card[] {
  const photos = new Map<string, Photo>(
    record.photos.map((photo) => [
      photo.file,
      { md5: originalMd5(photo), keptName: photo.file, recorded: true },
    ]),
  );
  const toPart = (part: StoredPart): Body => {
    if (!("photo" in part)) return [part];
    const photo = photos.get(part.photo);
    return photo ? [{ photo }] : [];
  };
  return record.entries.map((own, at) => {
    const entry = entries[at] as ProcessedEntry;
    return {
      ...entry,
      id: own.id,
      uuids: [],
      sources: entryParts(own),
      day: own.day,
      sortedAt: String(at).padStart(9, "0"),
      photo: photos.get(entry.photo),
      body: bodies?.[at]?.flatMap(toPart),
      favourite: own.favourite ?? false,
      rating: own.rating ?? null,
      tags: [],
      starred: false,
      photoMissing: false,
      unknownZone: false,
    };
  });
}

/** The category with these cards in place of its entries. They come from `publishedCards`. */
export function withCards({ record, bodies: hadBodies }: PublishedCategory, all: Card[]): PublishedCategory {
  const cards = all.filter((card) => isShown(card));
  const fileOf = (photo: Photo | undefined) => photo?.keptName ?? "";
  const entries = cards.map((card) => processedEntry(card, fileOf(card.photo)));
  const bodies = hadBodies && cards.map((card) => storedBody(card, fileOf));
  const shown = new Set(cards.flatMap(shownPhotos).map(fileOf));
  const before = new Map(record.entries.map((entry) => [entry.id, entry]));
  return {
    entries,
    bodies,
    record: {
      ...record,
      digests: { ...record.digests, ...dataDigests(entries, bodies) },
      entries: cards.map(({ id, day, favourite, rating }) => {
        return { ...before.get(id), id, day, favourite: favourite || undefined, rating: rating ?? undefined };
      }),
      photos: record.photos.filter(({ file }) => shown.has(file)),
    },
  };
}
