import { digest } from "../base/digest.js";
import { foldText } from "../base/words.js";
import { publicPart } from "./entry-text.js";
import { readImportRecord, readRawEntries } from "./journal-json.js";
import type { Journal } from "./journals.js";
import { photoIdentifiers, photoKey, withoutMedia } from "./media.js";
import { asDate, asEntry, readAdopted } from "./raw-entry.js";
import type { ClassifiedEntry, Selection } from "./selection.js";
import { classifyEntries, entryId, readUuid } from "./selection.js";

/** The copy of an entry that one export holds. */
export interface EntryVersion {
  /** When it was last edited in Day One, if the export says so. */
  edited?: string;
  /** The category that takes it. Absent if it is private, of another year or not chosen. */
  label?: string;
  /** A digest of its public text, if a category takes it. */
  text?: string;
}

export function entryVersion(
  { raw, label, skipReason }: ClassifiedEntry,
  selection: Selection,
): EntryVersion {
  const edited = asDate(raw.modifiedDate);
  if (skipReason) return { edited };
  const adopted = readAdopted(raw);
  const text = adopted ? JSON.stringify(adopted) : publicPart(raw, selection.privateNotes).shown;
  // Only words, signs and photos count, because Day One's apps write the same formatting in different ways.
  const words = withoutMedia(text).match(/[\p{L}\p{N}\p{So}]/gu) ?? [];
  return { edited, label, text: digest([words.join(""), ...photoIdentifiers(text).map(photoKey)].join()) };
}

/** The versions of those entries with these ids that an export holds, or that `import` saw and left out. */
export async function readVersions(
  journal: Journal,
  selection: Selection,
  ids: Set<string>,
): Promise<Map<string, EntryVersion>> {
  const leftOut = (await readImportRecord(journal))?.leftOut ?? [];
  const versions = new Map<string, EntryVersion>(
    leftOut.flatMap(({ id, edited }) => (ids.has(id) ? [[id, { edited }]] : [])),
  );
  const raws = (await readRawEntries(journal, []))
    .map(asEntry)
    .filter((raw) => ids.has(entryId(readUuid(raw))));
  for (const entry of classifyEntries(raws, journal, selection)) {
    if (entry.skipReason !== "olderCopies") versions.set(entryId(entry.uuid), entryVersion(entry, selection));
  }
  return versions;
}

/** An adopted entry has no Day One uuid. It is the same as a real entry that shares one of these digests. */
export const likenesses = (entry: { creationDate: string; day: string; title: string }) => [
  digest(entry.creationDate),
  ...(entry.title ? [digest(`${entry.day} ${foldText(entry.title)}`)] : []),
];
