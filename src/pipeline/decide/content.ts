import { digest } from "../../base/digest.js";
import { LIMITS, OverLimit } from "../../base/limits.js";
import { foldText } from "../../base/words.js";
import { type Card, makeCard } from "../../cards/card.js";
import { textFields } from "../../cards/fields.js";
import type { FieldName, WithEvery } from "../../cards/published-fields.js";
import { type Entry, exactDay, showUuid, textStart, toEntry, withinLimits } from "../../dayone/entries.js";
import { readSafestMarkdown } from "../../dayone/entry-text.js";
import { photoIdentifiers, photoKey, withoutMedia } from "../../dayone/media.js";
import type { PhotoIndex } from "../../dayone/photo-index.js";
import { splitPrivate } from "../../dayone/private-notes.js";
import { type Adopted, readAdopted } from "../../dayone/raw-entry.js";
import type { ClassifiedEntry, Selection } from "../../dayone/selection.js";
import { SAFE_PHOTO_NAME } from "../../site/names.js";
import type { PublishedPhotos } from "../../site/published-photos.js";
import type { Settings } from "../../site/settings.js";

type FromText = "title" | "subtitle" | "description" | "rating" | "details" | "body";

/** What all of an export's entries are read with. */
export interface ContentContext {
  file: string;
  photos: PhotoIndex;
  published: PublishedPhotos;
  selection: Selection;
  settings: Settings;
}

/** What an entry says. Each value is worked out when it is first needed, so that an edit doesn't parse every year. */
export class EntryContent {
  #publicPart?: Entry;
  #card?: Card;
  #textDigest?: string;

  constructor(
    readonly entry: ClassifiedEntry,
    private readonly context: ContentContext,
  ) {}

  get publicPart(): Entry {
    const { photos, selection } = this.context;
    this.#publicPart ??= this.withinLimits(() => toEntry(this.entry, photos, selection));
    return this.#publicPart;
  }

  /** Its card before any rule. */
  get card(): Card {
    this.#card ??= this.withinLimits(() => {
      const { favourites, ratings, full_entries: fullEntries } = this.context.settings;
      const card = makeCard(this.publicPart, this.context.published.has, {
        favourites,
        ratings,
        fullEntries,
      });
      return card.adopted ? asAdopted(card, card.adopted) : card;
    });
    return this.#card;
  }

  /** A digest of its public text. It includes the uuid, so that a reader of the manifest can't check a guess. */
  get textDigest(): string {
    // Of the formatting, only striking out counts, because Day One's apps write the rest in different ways.
    this.#textDigest ??= digest(`${this.entry.uuid} ${this.essence(/[\p{L}\p{N}\p{So}]+|~~/gu)}`);
    return this.#textDigest;
  }

  /** A digest of what else is published of it. */
  get detailsDigest(): string {
    const { uuid, creationDate, day, starred, photos } = this.publicPart;
    // Every field that doesn't come from the text is here. Manifests hold this digest, so a new one goes last, as a
    // list that is empty if the entry has no value.
    const details = {
      creationDate,
      day,
      favourite: this.context.settings.favourites && starred,
      photo: photos.map(({ moment, md5 }) => moment ?? md5),
    } satisfies WithEvery<Exclude<FieldName, FromText>>;
    return digest([uuid, ...Object.values(details).flat()].join());
  }

  /** Digests that the record of the same entry would have under another uuid. */
  get likelyFingerprints(): string[] {
    const { entry } = this;
    const { title } = entry.leftOut ? headings(entry) : this.card;
    const named = { creationDate: entry.creationDate ?? "", day: exactDay(entry), title };
    return [...fingerprintsOf(named, false), ...(readAdopted(entry.raw) ? [] : fingerprintsOf(named, true))];
  }

  /** The parts of its public text that match, and its photos. */
  essence(kept: RegExp): string {
    const { raw } = this.entry;
    const { private_notes } = this.context.settings;
    const { category: _, ...adopted } = readAdopted(raw) ?? {};
    // A longer entry is refused later. Reading all of it here would only delay that.
    const start = (readSafestMarkdown(raw, private_notes) ?? "").slice(0, 2 * LIMITS.text.max);
    const text = raw.adopted ? JSON.stringify(adopted) : splitPrivate(start, private_notes).shown;
    return [(withoutMedia(text).match(kept) ?? []).join(""), ...photoIdentifiers(text).map(photoKey)].join();
  }

  private withinLimits<T>(work: () => T): T {
    const name = () => `the entry of ${exactDay(this.entry)} ${showUuid(this.entry.uuid)}`.trim();
    return withinLimits(this.context.file, name, work);
  }
}

function asAdopted(card: Card, { title, subtitle, description, sortedAt, photo: name = "" }: Adopted): Card {
  const photo = card.photo && { ...card.photo, keptName: SAFE_PHOTO_NAME.test(name) ? name : undefined };
  return { ...card, title, subtitle, description, sortedAt, photo, body: undefined };
}

/**
 * An entry with a new uuid is the same as one that has gone if its time and its title are. For an adopted entry, it is
 * enough that the time is the same, or the title and the day.
 */
export function fingerprintsOf(
  named: Pick<Card, "creationDate" | "day" | "title">,
  isAdopted: boolean,
): string[] {
  const { creationDate, day, title } = named;
  if (!isAdopted) return [digest(`${creationDate} ${foldText(title)}`)];
  return [digest(creationDate), ...(title ? [digest(`${day} ${foldText(title)}`)] : [])];
}

/** An entry's title and subtitle, without making its card. */
export function headings(entry: ClassifiedEntry): { title: string; subtitle: string } {
  try {
    const { title, subtitle } = readAdopted(entry.raw) ?? textFields(textStart(entry));
    return { title, subtitle };
  } catch (error) {
    if (error instanceof OverLimit) return { title: "", subtitle: "" };
    throw error;
  }
}
