import { type Entry, showUuid } from "../dayone/entries.js";
import type { Photo } from "../dayone/photo-index.js";
import { digest } from "../text/digest.js";
import { compare, quote } from "../text/words.js";
import { textFields } from "./fields.js";

/** An entry as it will be published, with what rules and warnings need to know about it. */
export interface Card {
  /** Stays the same from run to run. A digest, so that no uuid is published. */
  id: string;
  /** The entries that it was made of, earliest first; none if a rule added it. */
  uuids: string[];
  title: string;
  subtitle: string;
  description: string;
  photo: Photo | undefined;
  creationDate: string;
  day: string;
  tags: string[];
  starred: boolean;
  /** The photo that the entry should show is not in the export. */
  photoMissing: boolean;
  unknownZone: boolean;
}

export type IsPublished = (photo: Photo) => boolean;

export function makeCard({ uuid, text, photos, ...rest }: Entry, isPublished: IsPublished): Card {
  return {
    id: digest(uuid),
    uuids: [uuid],
    ...textFields(text),
    ...choosePhoto(photos, isPublished),
    ...rest,
  };
}

/** The first photo that the export holds, or that an earlier export did. */
export function choosePhoto(photos: Photo[], isPublished: IsPublished): Pick<Card, "photo" | "photoMissing"> {
  const at = photos.findIndex((photo) => photo.file || isPublished(photo));
  const photo = photos[at];
  // A reference with no record is a leftover of a deleted photo: no loss, if another stands in.
  const passedOver = photos.slice(0, at).some(({ recorded }) => recorded);
  return { photo, photoMissing: photos.length > 0 && (!photo?.file || passedOver) };
}

export const hasText = (card: Card) => Boolean(card.title || card.subtitle || card.description);

export const oldestFirst = (a: Card, b: Card) =>
  compare(a.creationDate, b.creationDate) || compare(a.uuids[0] ?? "", b.uuids[0] ?? "");

/** How messages name a card: by title and day, or by the uuid that a rule would need. */
export function nameOf(card: Card): string {
  if (card.title) return `${quote(card.title)} (${card.day})`;
  const uuid = showUuid(card.uuids[0] ?? "");
  return `the entry of ${card.day}${uuid && ` (${uuid})`}`;
}
