import { digest } from "../base/digest.js";
import { compare, quote } from "../base/words.js";
import { type Entry, showUuid } from "../dayone/entries.js";
import type { Photo } from "../dayone/photo-index.js";
import { entryId } from "../dayone/selection.js";

import { buildBody, isPhotoPart } from "./body.js";
import { readText } from "./fields.js";
import type { HabitSwitches } from "./habit-names.js";
import type { PublishedFields } from "./published-fields.js";

/** An entry as it will be published, with what rules and warnings need to know about it. */
export interface Card extends PublishedFields<Photo> {
  /** Stays the same from run to run. A digest, so that no uuid is published. */
  id: string;
  /** The entries that it was made of, earliest first; none if a rule added it. */
  uuids: string[];
  /** The same entries by `entryId`. These are known even without the export. */
  sources: string[];
  /** The ids that those entries had under earlier uuids. Rules that name these still match. */
  formerIds?: string[];
  /** Set for a card that comes from the committed outputs, and so already shows the effect of some rules. */
  committed?: {
    /** The digests of its category's modifier and of its own rules, as the manifest records them. */
    modifier: string | null;
    rules: string | undefined;
    isBlank: boolean;
    /** The index of the first rule that it doesn't reflect, once a modifier has been applied. */
    nextRule?: number;
  };
  /** Set for an earlier script's entry, which is sorted by `sortedAt` until a rule changes its date. */
  adopted?: Entry["adopted"];
  sortedAt?: string;
  /** The habits that rules have turned on or off for it. */
  habits?: HabitSwitches;
  tags: string[];
  starred: boolean;
  /** The photo that the entry should show is not in the export. */
  photoMissing: boolean;
  unknownZone: boolean;
}

export type IsPublished = (photo: Photo) => boolean;

/** Each option publishes more than the five fields, so each is off by default. */
export interface CardOptions {
  favourites?: boolean;
  ratings?: boolean;
  fullEntries?: boolean;
}

export function makeCard(entry: Entry, isPublished: IsPublished, options: CardOptions = {}): Card {
  const { uuid, text, photos, ...rest } = entry;
  const { blocks, ...fields } = readText(text, options.ratings);
  const card: Card = {
    id: digest(uuid),
    uuids: [uuid],
    sources: [entryId(uuid)],
    ...fields,
    ...choosePhoto(photos, isPublished),
    favourite: Boolean(options.favourites) && entry.starred,
    ...rest,
  };
  if (!options.fullEntries) return card;
  const held = photos.filter((photo) => photo.file || isPublished(photo));
  const photoMissing = card.photoMissing || photos.some(({ recorded, file }) => recorded && !file);
  return { ...card, photoMissing, body: buildBody(text, blocks, held) };
}

/** The first photo that the export holds, or that an earlier export did. */
export function choosePhoto(photos: Photo[], isPublished: IsPublished): Pick<Card, "photo" | "photoMissing"> {
  const at = photos.findIndex((photo) => photo.file || isPublished(photo));
  const photo = photos[at];
  // A reference without a record is left over from a deleted photo, so skipping it needs no warning.
  const passedOver = photos.slice(0, at).some(({ recorded }) => recorded);
  return { photo, photoMissing: photos.length > 0 && (!photo?.file || passedOver) };
}

export const shownPhotos = ({ photo, body = [] }: Card): Photo[] => [
  ...new Set([...(photo ? [photo] : []), ...body.filter(isPhotoPart).map((part) => part.photo)]),
];

export const hasText = (card: Card) => Boolean(card.title || card.subtitle || card.description);

/** Whether a card has anything to publish. An adopted entry keeps its place even if it is blank. */
export const isShown = (card: Card, photo: unknown = card.photo) =>
  Boolean(hasText(card) || photo || card.adopted || card.committed?.isBlank);

export const oldestFirst = (a: Card, b: Card) =>
  compare(a.sortedAt ?? a.creationDate, b.sortedAt ?? b.creationDate) ||
  compare(a.uuids[0] ?? "", b.uuids[0] ?? "");

/** How messages name a card: by title and day, or by the uuid that a rule would need. */
export function describeCard(card: Card): string {
  if (card.title) return `${quote(card.title)} (${card.day})`;
  const uuid = showUuid(card.uuids[0] ?? "");
  return `the entry of ${card.day}${uuid && ` (${uuid})`}`;
}
