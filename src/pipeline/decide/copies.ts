// Works out what an export says of each entry, for one year.

import { isAfterExport } from "../../base/dates.js";
import { digest } from "../../base/digest.js";
import { exactDay, indexPhotos } from "../../dayone/entries.js";
import { type LeftOutRecord, selectionDigest, tagSet } from "../../dayone/import-record.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { asDate, readAdopted } from "../../dayone/raw-entry.js";
import { type ClassifiedEntry, classifyEntries, idOf } from "../../dayone/selection.js";
import { type ContentContext, EntryContent } from "./content.js";
import { nameDigest } from "./settings-digest.js";
import { type Copy, LONG_AGO, type RecordedCopy, type YearChoice, type YearExport } from "./types.js";

export const chosenCopies = ({ copies }: YearExport) =>
  [...copies.values()].filter((copy) => copy.kind === "chosen");

/** The export's own entry, if it holds one. */
export const entryOf = (copy: Copy | undefined) =>
  copy?.kind === "recorded" ? undefined : copy?.content.entry;

export const textDigestOf = (copy: Copy) =>
  copy.kind === "recorded" ? copy.textDigest : copy.content.textDigest;

/** "" if the export doesn't hold the entry. */
export function copyDay(copy: Copy | undefined): string {
  const entry = entryOf(copy);
  return entry ? exactDay(entry) : "";
}

/** With `only`, it takes just those entries, whatever their year. That is for an export that lies elsewhere. */
export function toYearExport(source: LoadedJournal, choice: YearChoice, only?: Set<string>): YearExport {
  const { privateTags, privateNotes } = choice.selection;
  const { file, route, importRecord: imported } = source;
  const selection = only ? { ...choice.selection, year: undefined } : choice.selection;
  const raws = only ? source.raws.filter((raw) => only.has(idOf(raw))) : source.raws;
  const entries = classifyEntries(raws, source, selection);
  const photos = indexPhotos(source, selection);
  const hasSameChoice = imported?.chosenBy === selectionDigest(route, selection);

  const copies = new Map<string, Copy>();
  for (const record of imported?.leftOut ?? []) {
    // That an entry was not chosen then says nothing about today's choice.
    const isStale = record.reason === "untagged" && (!hasSameChoice || selection.picks?.has(record.id));
    if (!isStale && (!only || record.year)) copies.set(record.id, recordedCopy(record, selection.year));
  }
  const { settings } = choice.site;
  // `import` has checked the edit times against its source's date.
  const limit = imported ? undefined : source.json.date;
  const context = { file, photos, selection, settings, published: choice.folder.previous.photos };
  for (const entry of entries)
    if (entry.leftOut !== "olderCopies") copies.set(entry.id, toCopy(entry, limit, context, choice));

  const isAdopted = source.raws.some(readAdopted) && !imported;
  return {
    file,
    source,
    journal: nameDigest(source.names[0] ?? ""),
    date: imported?.picks ? imported.exported : imported || isAdopted ? LONG_AGO : source.json.date,
    entries,
    copies,
    photos,
    categories: [],
    settings: {
      private: digest(JSON.stringify([tagSet(privateTags), privateNotes])),
      untagged: digest(`tags ${tagSet(route?.tags?.map(([tag]) => tag) ?? [])}`),
      otherYears: digest(`year ${choice.year}`),
    },
    isWhole: !imported || (hasSameChoice && !imported.isPartial),
    picks: imported && new Set(imported.picks),
  };
}

/** `folderYear` is given if the export lies in that year's folder. */
function recordedCopy(
  { id, edited, year, reason, text }: LeftOutRecord,
  folderYear: number | undefined,
): RecordedCopy {
  const whyNot = folderYear === undefined ? undefined : year && year !== folderYear ? "otherYears" : "absent";
  return { kind: "recorded", id, edited, year, reason: reason ?? whyNot, textDigest: text };
}

function toCopy(
  entry: ClassifiedEntry,
  exported: string | undefined,
  context: ContentContext,
  { nameOf }: YearChoice,
): Copy {
  const { id, label, leftOut } = entry;
  const year = entry.year || undefined;
  const given = asDate(entry.raw.modifiedDate);
  // A wrong edit time counts as none. But a copy that takes its entry down must still win, so it gets the latest
  // time that can be right.
  const edited = isAfterExport(given, exported) ? (leftOut ? `${exported}Z` : undefined) : given;
  const category = label === undefined ? undefined : nameOf(label);
  const content = new EntryContent(entry, context);
  if (!leftOut && category !== undefined) return { kind: "chosen", id, edited, year, category, content };
  return { kind: "excluded", id, edited, year, category, reason: leftOut ?? "untagged", content };
}
