// Reads what an export says of each entry, for one year.

import { lazy } from "../../base/collections.js";
import { digest } from "../../base/digest.js";
import { LIMITS, OverLimit } from "../../base/limits.js";
import type { Problem } from "../../base/problems.js";
import { type Card, type IsPublished, isShown, makeCard } from "../../cards/card.js";
import { textFields } from "../../cards/fields.js";
import {
  type Entry,
  exactDay,
  indexPhotos,
  leftOutWarnings,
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
import type { Settings } from "../../site/settings.js";
import { nameDigest } from "./settings-digest.js";

/** `entry` is absent where `import` only recorded what its source said. */
export interface ReadCopy extends Copy {
  entry?: ClassifiedEntry;
  /** Only a copy that is chosen has one. */
  publicPart?(): Entry;
}

export interface ReadExport extends ExportFacts<ReadCopy> {
  source: LoadedJournal;
  /** All its entries, including the older copies of those that it has twice. */
  entries: ClassifiedEntry[];
  photos(): PhotoIndex;
  warnings(): Problem[];
}

/** One year's view of the site's journals. */
export interface YearChoice {
  year: number;
  settings: Settings;
  selection: Selection;
  /** A category's name, for its label. */
  nameOf(label: string): string;
  isPublished: IsPublished;
}

/** With `only`, it reads just those entries, whatever their year. That is for an export that lies elsewhere. */
export function readExport(source: LoadedJournal, choice: YearChoice, only?: Set<string>): ReadExport {
  const {
    year,
    settings: { private_tags: privateTags, private_notes: privateNotes },
  } = choice;
  const { file, route, importRecord: imported } = source;
  const selection = only ? { ...choice.selection, year: undefined } : choice.selection;
  const entries = classifyEntries(
    only ? source.raws.filter((raw) => only.has(idOf(raw))) : source.raws,
    source,
    selection,
  );
  const photos = lazy(() => indexPhotos(source, selection));
  const settings = {
    private: digest(JSON.stringify([tagSet(privateTags), privateNotes])),
    untagged: digest(`tags ${tagSet(route?.tags?.map(([tag]) => tag) ?? [])}`),
    otherYears: digest(`year ${year}`),
  };
  const withSetting = (copy: ReadCopy) => ({
    ...copy,
    leftOutBy: settings[copy.leftOut as keyof typeof settings],
  });
  const hasSameChoice = imported?.chosenBy === selectionDigest(route, selection);

  const copies = new Map<string, ReadCopy>();
  for (const record of imported?.leftOut ?? []) {
    // That an entry was not chosen then says nothing about today's choice.
    const isStale = record.reason === "untagged" && (!hasSameChoice || selection.picks?.has(record.id));
    if (!isStale && (!only || record.year))
      copies.set(record.id, withSetting(recordedCopy(record, only ? undefined : year)));
  }
  for (const entry of entries) {
    if (entry.leftOut !== "olderCopies")
      copies.set(entry.id, withSetting(toCopy(entry, source, photos, choice)));
  }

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
    warnings: () => [...source.warnings, ...leftOutWarnings(file, entries, selection)],
  };
}

/** `year` is given if the export lies in that year's folder. */
function recordedCopy({ reason, text, ...record }: LeftOutRecord, year: number | undefined): ReadCopy {
  const whyNot =
    year === undefined ? undefined : record.year && record.year !== year ? "otherYears" : "absent";
  return { ...record, leftOut: reason ?? whyNot, digests: () => ({ text }), fingerprints: () => [] };
}

function toCopy(
  entry: ClassifiedEntry,
  { file }: LoadedJournal,
  photos: () => PhotoIndex,
  choice: YearChoice,
): ReadCopy {
  const { id, raw, year, label, leftOut, creationDate = "" } = entry;
  const { selection, settings, isPublished } = choice;
  const name = () => `the entry of ${exactDay(entry)} ${showUuid(entry.uuid)}`.trim();
  const publicEntry = lazy(() => withinLimits(file, name, () => toEntry(entry, photos(), selection)));
  const card = lazy(() =>
    withinLimits(file, name, () => {
      const { favourites, ratings, full_entries: fullEntries } = settings;
      const made = makeCard(publicEntry(), isPublished, { favourites, ratings, fullEntries });
      return made.adopted ? asAdopted(made, made.adopted) : made;
    }),
  );
  return {
    id,
    entry,
    edited: asDate(raw.modifiedDate),
    year: year || undefined,
    category: label === undefined ? undefined : choice.nameOf(label),
    leftOut,
    ...(!leftOut && { card, isEmpty: () => !isShown(card()), publicPart: publicEntry }),
    digests: lazy(() => digestsOf(entry, publicEntry, choice)),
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
function digestsOf({ raw, uuid }: ClassifiedEntry, publicEntry: () => Entry, { settings }: YearChoice) {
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
      return digest(
        [
          uuid,
          creationDate,
          day,
          settings.favourites && starred,
          ...photos.map(({ moment, md5 }) => moment ?? md5),
        ].join(),
      );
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
