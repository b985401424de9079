import { LIMITS } from "../../base/limits.js";
import type { Problem } from "../../base/problems.js";
import { compare, quote } from "../../base/words.js";
import type { Member } from "../../dayone/archive.js";
import { publicPart } from "../../dayone/entry-text.js";
import type { ImportRecord } from "../../dayone/import-record.js";
import { selectionDigest } from "../../dayone/import-record.js";
import { photoKey } from "../../dayone/media.js";
import { asDate, type RawEntry, type RawPhoto, readBody } from "../../dayone/raw-entry.js";
import {
  type ClassifiedEntry,
  entryId,
  isPrivate,
  readZone,
  type Selection,
} from "../../dayone/selection.js";

import type { ChosenEntries } from "./choose.js";
import type { Diary } from "./diary.js";
import { type DiaryPhotos, distinctRecords, importedPhotoName } from "./diary-photos.js";
import type { EarlierExport } from "./target.js";

/** The contents of an export that `import` writes. */
export interface ExportContent {
  entries: ReturnType<typeof trimEntry>[];
  metadata: { filed: Pick<ImportRecord, "isDiary"> };
  photos: Member[];
  /** Photos on record that neither the source nor the earlier export holds. */
  missing: number;
  warnings: Problem[];
}

export function buildContent(diary: Diary, diaryPhotos: DiaryPhotos, choice: ChosenEntries): ExportContent {
  const chosen = [...choice.fresh, ...choice.kept]
    .sort((a, b) => compare(a.creationDate ?? "", b.creationDate ?? "") || compare(a.uuid, b.uuid))
    .map((entry) => ({ entry, records: diaryPhotos.forEntry(entry.raw) }));
  const own = chosen.flatMap(({ records }) => records);
  const named = [...choice.target.modifiers.values()].flatMap((modifier) =>
    diaryPhotos.namedIn(modifier).map((photo) => ({ ...photo, file: modifier.file })),
  );
  const records = distinctRecords([
    ...own,
    ...named.flatMap(({ record, isPrivate }) => (isPrivate ? [] : record)),
  ]);

  const filed = {
    ...coverage(diary, choice),
    photos: records.slice(distinctRecords(own).length).map(trimRecord),
    privatePhotos: [
      ...new Set(records.filter((record) => diaryPhotos.isPrivate(record)).map(recordKey)),
    ].sort(),
    leftOut: leftOutRecords(diary, choice),
    isDiary: diary.route.tags !== undefined,
  };
  return {
    entries: chosen.map(({ entry, records }) => trimEntry(entry, records, diary.selection)),
    metadata: { filed },
    photos: [...new Set(records.flatMap((record) => diaryPhotos.findFile(record) ?? []))],
    missing: records.filter((record) => "md5" in record && !diaryPhotos.findFile(record)).length,
    warnings: named.filter(({ isPrivate }) => isPrivate).map(namesPrivatePhoto),
  };
}

/**
 * When the entries that the site knows and this export lacks were last edited. `process` needs that to
 * recognise an older export. Nothing is recorded of an entry that was never published or hidden.
 */
function leftOutRecords(
  { byId }: Diary,
  { target, fresh, kept, originals }: ChosenEntries,
): ImportRecord["leftOut"] {
  const filed = new Set([...fresh, ...kept].map(({ uuid }) => entryId(uuid)));
  const earlier = new Map(target.earlier?.importRecord?.leftOut?.map((record) => [record.id, record]));
  const records = [...target.known].sort().flatMap((id) => {
    const entry = byId.get(id) ?? originals.get(id);
    if (filed.has(id)) return [];
    return entry ? { id, edited: asDate(entry.raw.modifiedDate) } : (earlier.get(id) ?? []);
  });
  return records.length > 0 ? records : undefined;
}

const recordKey = ({ md5, identifier }: RawPhoto) => photoKey(md5 ?? identifier ?? "");

/** Kept entries were chosen under the earlier settings, so those stay on record. */
function coverage({ route, selection }: Diary, { kept, target, allDates }: ChosenEntries) {
  const earlier = kept.length > 0 ? target.earlier?.importRecord : undefined;
  return {
    chosenBy: earlier?.chosenBy ?? selectionDigest(route, selection),
    allDates: allDates.filter((label) => earlier?.allDates.includes(label) ?? true).sort(),
  };
}

const namesPrivatePhoto = ({ file, name }: { file: string; name: string }): Problem => ({
  file,
  message: `names the photo ${quote(name)}, which a private note or an entry that is left out shows.`,
  hint: "Choose another: process will not publish it for a rule.",
});

/** Compares with the earlier export. Photos are compared by name, size and CRC, without reading them. */
export async function isUnchanged(
  { entries, metadata, photos }: ExportContent,
  earlier: EarlierExport,
): Promise<boolean> {
  const filed = new Map(earlier.photos.map((photo) => [importedPhotoName(photo), photo]));
  const isFiled = (photo: Member) => {
    const old = filed.get(importedPhotoName(photo));
    return old?.size === photo.size && old.crc === (photo.crc ?? old.crc);
  };
  if (earlier.by !== "import" || filed.size !== photos.length || !photos.every(isFiled)) return false;
  const json = JSON.parse(String(await earlier.json.read(LIMITS.journal)));
  // An export that version 0.2.0 filed is not written again just to add this key.
  const record = { ...json.metadata.filed, isDiary: json.metadata.filed.isDiary ?? metadata.filed.isDiary };
  return JSON.stringify([json.entries, record]) === JSON.stringify([entries, metadata.filed]);
}

/** An entry with only the fields that we read. */
function trimEntry({ raw, uuid, creationDate }: ClassifiedEntry, photos: RawPhoto[], selection: Selection) {
  const body = readBody(raw);
  const { tags = [], starred = false } = typeof body === "string" ? {} : body;
  return {
    uuid,
    creationDate,
    modifiedDate: asDate(raw.modifiedDate),
    timeZone: readZone(raw) || undefined,
    starred,
    tags: tags.toSorted(),
    ...trimText(raw, selection),
    photos: photos.length > 0 ? photos.map(trimRecord) : undefined,
    adopted: raw.adopted,
  };
}

/** A photo without an md5 gets `null`, because a missing key would mean that it has no record. */
function trimRecord(record: RawPhoto) {
  const { identifier, md5, orderInEntry } = record;
  const hasLostSign = orderInEntry === undefined && ("md5" in record || "orderInEntry" in record);
  return { identifier, md5: md5 ?? (hasLostSign ? null : undefined), orderInEntry };
}

/**
 * Keeps only the public text, with a bare rule where a private note was. In the rare case that the cut text
 * would be read differently, now or with private notes switched on, the whole text is kept.
 */
function trimText(raw: RawEntry, selection: Selection): RawEntry {
  const { shown, wasCut } = publicPart(raw, selection.privateNotes);
  const cut = { text: wasCut ? `${shown}---` : shown };
  const readsAlike = (privateNotes: boolean) =>
    JSON.stringify(publicPart(cut, privateNotes)) === JSON.stringify(publicPart(raw, privateNotes));
  const isSame = [...new Set([selection.privateNotes, true])].every(readsAlike) && !isPrivate(cut, selection);
  return isSame ? cut : { text: raw.text, richText: raw.richText };
}
