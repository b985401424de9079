// Reads what an export says of each entry, for one year.

import { lazy } from "../../base/collections.js";
import { digest } from "../../base/digest.js";
import { LIMITS, OverLimit } from "../../base/limits.js";
import { type Card, type IsPublished, isShown, makeCard } from "../../cards/card.js";
import { textFields } from "../../cards/fields.js";
import {
  type Entry,
  exactDay,
  indexPhotos,
  showUuid,
  textStart,
  toEntry,
  withinLimits,
} from "../../dayone/entries.js";
import { readSafestMarkdown } from "../../dayone/entry-text.js";
import { type LeftOutRecord, selectionDigest, tagSet } from "../../dayone/import-record.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { photoIdentifiers, photoKey, withoutMedia } from "../../dayone/media.js";
import type { PhotoIndex } from "../../dayone/photo-index.js";
import { splitPrivate } from "../../dayone/private-notes.js";
import { type Adopted, asDate, readAdopted } from "../../dayone/raw-entry.js";
import { type ClassifiedEntry, classifyEntries, idOf, type Selection } from "../../dayone/selection.js";
import {
  adoptedFingerprints,
  type Copy,
  type ExportFacts,
  fingerprint,
  LONG_AGO,
} from "../../decide/facts.js";
import { SAFE_PHOTO_NAME } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { nameDigest } from "./settings-digest.js";
import type { YearFolder } from "./year-folder.js";

export interface ReadExport extends ExportFacts {
  source: LoadedJournal;
  /** All its entries, including the older copies of those that it has twice. */
  entries: ClassifiedEntry[];
  photos(): PhotoIndex;
}

/** One year's view of the site's journals. */
export interface YearChoice {
  site: Site;
  folder: YearFolder;
  /** The folders of all years. */
  folders: YearFolder[];
  selection: Selection;
  /** A category's name, for its label. It keeps its published letter case, which many disks and git ignore. */
  nameOf(label: string): string;
  isPublished: IsPublished;
}

export const chosenCopies = ({ copies }: ExportFacts) =>
  [...copies.values()].filter(({ leftOut }) => !leftOut);

/** With `only`, it reads just those entries, whatever their year. That is for an export that lies elsewhere. */
export function readExport(source: LoadedJournal, choice: YearChoice, only?: Set<string>): ReadExport {
  const { year } = choice.folder;
  const { privateTags, privateNotes } = choice.selection;
  const { file, route, importRecord: imported } = source;
  const selection = only ? { ...choice.selection, year: undefined } : choice.selection;
  const raws = only ? source.raws.filter((raw) => only.has(idOf(raw))) : source.raws;
  const entries = classifyEntries(raws, source, selection);
  const photos = lazy(() => indexPhotos(source, selection));
  const settings = {
    private: digest(JSON.stringify([tagSet(privateTags), privateNotes])),
    untagged: digest(`tags ${tagSet(route?.tags?.map(([tag]) => tag) ?? [])}`),
    otherYears: digest(`year ${year}`),
  };
  const hasSameChoice = imported?.chosenBy === selectionDigest(route, selection);

  const copies = new Map<string, Copy>();
  const add = (copy: Copy) =>
    copies.set(copy.id, { ...copy, leftOutBy: settings[copy.leftOut as keyof typeof settings] });
  for (const record of imported?.leftOut ?? []) {
    // That an entry was not chosen then says nothing about today's choice.
    const isStale = record.reason === "untagged" && (!hasSameChoice || selection.picks?.has(record.id));
    if (!isStale && (!only || record.year)) add(recordedCopy(record, selection.year));
  }
  for (const entry of entries) if (entry.leftOut !== "olderCopies") add(toCopy(entry, file, photos, choice));

  const isAdopted = source.raws.some(readAdopted) && !imported;
  return {
    file,
    source,
    entries,
    photos,
    settings,
    copies,
    journal: nameDigest(source.names[0] ?? ""),
    date: imported?.picks ? imported.exported : imported || isAdopted ? LONG_AGO : source.json.date,
    categories: [],
    covers: ({ id, picked }) =>
      !imported ||
      (hasSameChoice && !imported.isPartial && (!picked || imported.picks?.includes(id) === true)),
  };
}

/** `year` is given if the export lies in that year's folder. */
function recordedCopy({ reason, text, ...record }: LeftOutRecord, year: number | undefined): Copy {
  const whyNot =
    year === undefined ? undefined : record.year && record.year !== year ? "otherYears" : "absent";
  return { ...record, leftOut: reason ?? whyNot, digests: () => ({ text }) };
}

function toCopy(entry: ClassifiedEntry, file: string, photos: () => PhotoIndex, choice: YearChoice): Copy {
  const { id, raw, year, label, leftOut, creationDate = "" } = entry;
  const { favourites, ratings, full_entries: fullEntries } = choice.site.settings;
  const name = () => `the entry of ${exactDay(entry)} ${showUuid(entry.uuid)}`.trim();
  const once = <T>(work: () => T) => lazy(() => withinLimits(file, name, work));
  const publicEntry = once(() => toEntry(entry, photos(), choice.selection));
  const card = once(() => {
    const made = makeCard(publicEntry(), choice.isPublished, { favourites, ratings, fullEntries });
    return made.adopted ? asAdopted(made, made.adopted) : made;
  });
  return {
    id,
    entry,
    edited: asDate(raw.modifiedDate),
    year: year || undefined,
    category: label === undefined ? undefined : choice.nameOf(label),
    leftOut,
    ...(!leftOut && { card, isEmpty: () => !isShown(card()), publicPart: publicEntry }),
    digests: lazy(() => digestsOf(entry, publicEntry, choice.site)),
    fingerprints() {
      const named = { creationDate, day: exactDay(entry), title: (leftOut ? headings(entry) : card()).title };
      return [fingerprint(named), ...(readAdopted(raw) ? [] : adoptedFingerprints(named))];
    },
  };
}

function asAdopted(card: Card, { title, subtitle, description, sortedAt, photo: name = "" }: Adopted): Card {
  const photo = card.photo && { ...card.photo, keptName: SAFE_PHOTO_NAME.test(name) ? name : undefined };
  return { ...card, title, subtitle, description, sortedAt, photo, body: undefined };
}

/** The uuid is in the new digests, so that a reader of the manifest can't check a guess at the text. */
function digestsOf({ raw, uuid }: ClassifiedEntry, publicEntry: () => Entry, { settings }: Site) {
  const { category: _, ...adopted } = readAdopted(raw) ?? {};
  // A longer entry is refused later. Reading all of it here would only delay that.
  const start = (readSafestMarkdown(raw, settings.private_notes) ?? "").slice(0, 2 * LIMITS.text.max);
  const text = raw.adopted ? JSON.stringify(adopted) : splitPrivate(start, settings.private_notes).shown;
  // Of the formatting, only striking out counts, because Day One's apps write the rest in different ways.
  const only = (kept: RegExp) =>
    [(withoutMedia(text).match(kept) ?? []).join(""), ...photoIdentifiers(text).map(photoKey)].join();
  return {
    text: digest(`${uuid} ${only(/[\p{L}\p{N}\p{So}]+|~~/gu)}`),
    words: () => digest(only(/[\p{L}\p{N}\p{So}]+/gu)),
    details() {
      const { creationDate, day, starred, photos } = publicEntry();
      const shown = photos.map(({ moment, md5 }) => moment ?? md5);
      return digest([uuid, creationDate, day, settings.favourites && starred, ...shown].join());
    },
  };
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
