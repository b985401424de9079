import { posix } from "node:path";
import { Readable } from "node:stream";
import type { Problem } from "../../base/problems.js";
import { compare, quote } from "../../base/words.js";
import type { Member } from "../../dayone/archive.js";
import { publicPart } from "../../dayone/entry-text.js";
import { parseImportRecord } from "../../dayone/import-record.js";
import { loadJournal } from "../../dayone/journal-json.js";
import { readJournals } from "../../dayone/journals.js";
import { photoKey } from "../../dayone/media.js";
import { asDate, type RawEntry, type RawPhoto, readAdopted, readBody } from "../../dayone/raw-entry.js";
import type { Route } from "../../dayone/routes.js";
import { type ClassifiedEntry, isPrivate, readZone, type Selection } from "../../dayone/selection.js";
import type { OpenExport, SiteFacts } from "../../pipeline/read/facts.js";
import { type DiaryPhotos, distinctRecords, importedPhotoName, photosIn } from "./diary-photos.js";
import { type ImportPlan, zipName } from "./plan.js";

/** An export that `import` writes, with its contents. */
export interface Import extends ImportPlan {
  action: "add" | "change" | "remove" | "keep";
  entries: object[];
  metadata: { filed: object };
  photos: Member[];
  /** Photos on record that neither the source nor the earlier export holds. */
  missing: number;
}

/** `action` is undefined if there is no export and none is needed. */
export function buildImport(plan: ImportPlan, diaryPhotos: DiaryPhotos) {
  const { fresh, kept, modifiers, record } = plan;
  const chosen = [...fresh, ...kept]
    .sort((a, b) => compare(a.creationDate ?? "", b.creationDate ?? "") || compare(a.uuid, b.uuid))
    .map((entry) => ({ entry, records: diaryPhotos.forEntry(entry.raw) }));
  const own = chosen.flatMap(({ records }) => records);
  const named = modifiers.flatMap((modifier) =>
    diaryPhotos.namedIn(modifier).map((photo) => ({ ...photo, file: modifier.file })),
  );
  const records = distinctRecords([
    ...own,
    ...named.flatMap(({ record, isPrivate }) => (isPrivate ? [] : record)),
  ]);
  // A private photo that a rule names is left out, but `process` must not take it for deleted.
  const privatePhotos = [...records, ...named.map(({ record }) => record)]
    .filter((one) => diaryPhotos.isPrivate(one))
    .map(({ md5, identifier }) => photoKey(md5 ?? identifier ?? ""));
  const photos = records.slice(distinctRecords(own).length).map(trimRecord);
  const built = {
    ...plan,
    entries: chosen.map(({ entry, records }) => trimEntry(entry, records, plan)),
    metadata: { filed: { ...record, photos, privatePhotos: [...new Set(privatePhotos)].sort() } },
    photos: [...new Set(records.flatMap((one) => diaryPhotos.findFile(one) ?? []))],
    missing: records.filter((one) => "md5" in one && !diaryPhotos.findFile(one)).length,
  };
  const warnings = named.filter(({ isPrivate }) => isPrivate).map(namesPrivatePhoto);
  return { ...built, action: actionFor(built), warnings };
}

const namesPrivatePhoto = ({ file, name }: { file: string; name: string }): Problem => ({
  file,
  message: `names the photo ${quote(name)}, which a private note or an entry that is left out shows.`,
  hint: "Choose another: process will not publish it for a rule.",
});

function actionFor(built: Omit<Import, "action">): Import["action"] | undefined {
  const { diary, earlier, seen, decisions, modifiers, record, entries, isPublished } = built;
  const hasNews = seen.length > 0 || decisions.some(({ past, next }) => past !== next);
  const speaksOfOtherYears = record.leftOut?.some(
    ({ id }) => !decisions.some((decision) => decision.id === id),
  );
  // `process` needs an export even without entries, to unpublish them or to apply `add` rules.
  const addsEntries = modifiers.some(({ rules }) => rules.some(({ add }) => add));
  const isWanted = entries.length > 0 || isPublished || addsEntries || (!diary.route.tags && seen.length > 0);
  const wasImported = earlier.some(({ source }) => source.importRecord);
  const isNeeded = speaksOfOtherYears || (isWanted && (hasNews || wasImported));
  if (earlier.length === 0) return isNeeded ? "add" : undefined;
  if (!isNeeded) return wasImported ? "remove" : "keep";
  return isUnchanged(built) ? "keep" : "change";
}

/** Compares with the earlier export. Photos are compared by name, size and CRC, without reading them. */
function isUnchanged({ file, earlier, entries, metadata, photos }: Omit<Import, "action">): boolean {
  const [only, another] = earlier;
  const old = new Map(earlier.flatMap(photosIn).map((photo) => [importedPhotoName(photo), photo]));
  const isThere = (photo: Member) => {
    const { size, crc } = old.get(importedPhotoName(photo)) ?? {};
    return size === photo.size && crc === (photo.crc ?? crc);
  };
  if (only?.file !== file || another || old.size !== photos.length || !photos.every(isThere)) return false;
  const record = parseImportRecord(JSON.parse(JSON.stringify(metadata)));
  return JSON.stringify([only.source.raws, only.source.importRecord]) === JSON.stringify([entries, record]);
}

/** An entry with only the fields that we read. */
function trimEntry(
  entry: ClassifiedEntry,
  photos: RawPhoto[],
  { year: { selection }, record: { isDiary }, source }: ImportPlan,
) {
  const { raw, uuid, creationDate, label } = entry;
  const copy = source.copies.get(entry.id);
  const adopted = readAdopted(raw);
  const body = readBody(raw);
  const { tags = [], starred = false } = typeof body === "string" ? {} : body;
  return {
    uuid,
    creationDate,
    // An edit time that its source shows to be wrong is left out.
    modifiedDate:
      copy?.kind === "chosen" && copy.content.entry === entry ? copy.edited : asDate(raw.modifiedDate),
    timeZone: readZone(raw) || undefined,
    starred,
    tags: tags.toSorted(),
    ...trimText(raw, selection),
    photos: photos.length > 0 ? photos.map(trimRecord) : undefined,
    // In a diary, an adopted entry has no tag to give it its category.
    adopted: adopted && { ...adopted, category: isDiary ? label : undefined },
  };
}

/** A photo without an md5 gets `null`, because a missing key would mean that it has no record. */
function trimRecord(record: RawPhoto) {
  const { identifier, md5, orderInEntry } = record;
  const needsMark = orderInEntry === undefined && ("md5" in record || "orderInEntry" in record);
  return { identifier, md5: md5 ?? (needsMark ? null : undefined), orderInEntry };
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

/** The site as a run will read it once these exports are written. */
export async function withImports(facts: SiteFacts, imports: Import[]): Promise<SiteFacts> {
  const years = [];
  for (const folder of facts.years) {
    const own = imports.filter(({ year, action }) => year.year === folder.year && action !== "keep");
    const replaced = own.flatMap(({ file, earlier }) => [file, ...earlier.map((one) => one.file)]);
    const exports = folder.exports.filter(({ file }) => !replaced.includes(file));
    for (const one of own.filter(({ action }) => action !== "remove"))
      exports.push(await asOpenExport(one, facts.site.config.routes));
    years.push({ ...folder, exports: exports.sort((a, b) => compare(a.file, b.file)) });
  }
  return { ...facts, years };
}

async function asOpenExport(
  { file, diary, entries, metadata, photos }: Import,
  routes: Route[],
): Promise<OpenExport> {
  const bytes = Buffer.from(JSON.stringify({ metadata, entries }));
  const json = {
    path: `${zipName(diary.route)}.json`,
    size: bytes.length,
    read: async () => bytes,
    chunks: () => Readable.from(bytes),
  };
  const name = posix.basename(file).slice(0, -".zip".length);
  const journals = await Promise.all(
    (await readJournals(file, name, [json, ...photos], routes)).map((journal) => loadJournal(journal)),
  );
  return { file, name, kind: "zip", by: "import", journals, errors: [] };
}
