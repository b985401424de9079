import { isPrivate, type Judged, type Selection, zoneOf } from "../dayone/choice.js";
import { rulesIn, safestMarkdownOf } from "../dayone/entry-text.js";
import { splitPrivate } from "../dayone/private-notes.js";
import { bodyOf, dateOf, type RawEntry, type RawPhoto } from "../dayone/raw-entry.js";

/** An entry with only the fields that we read. */
export function filedEntry({ raw, uuid, creationDate }: Judged, photos: RawPhoto[], selection: Selection) {
  const body = bodyOf(raw);
  const { tags = [], starred = false } = typeof body === "string" ? {} : body;
  return {
    uuid,
    creationDate,
    modifiedDate: dateOf(raw.modifiedDate),
    timeZone: zoneOf(raw) || undefined,
    starred,
    tags: tags.toSorted(),
    ...filedText(raw, selection),
    photos: photos.length > 0 ? photos.map(filedRecord) : undefined,
    adopted: raw.adopted,
  };
}

/** JSON would drop a key without a value, and with it the sign that the photo is on record. */
export function filedRecord(record: RawPhoto) {
  const { identifier, md5, orderInEntry } = record;
  const hasLostSign = orderInEntry === undefined && ("md5" in record || "orderInEntry" in record);
  return { identifier, md5: md5 ?? (hasLostSign ? null : undefined), orderInEntry };
}

/** An entry's Markdown without its private part, and whether that began with a rule. */
export function publicPart(raw: RawEntry, privateNotes: boolean) {
  const markdown = safestMarkdownOf(raw, privateNotes) ?? "";
  const { shown } = splitPrivate(markdown, privateNotes);
  return { shown: shown.trim() ? shown : "", wasCut: privateNotes && rulesIn(markdown) > 0 };
}

/**
 * The public part alone, with a bare rule where a note was. In the rare text that would read
 * otherwise once cut, now or with private notes switched on later, all of it stays.
 */
function filedText(raw: RawEntry, selection: Selection): RawEntry {
  const { shown, wasCut } = publicPart(raw, selection.privateNotes);
  const cut = { text: wasCut ? `${shown}---` : shown };
  const readsAlike = (privateNotes: boolean) =>
    JSON.stringify(publicPart(cut, privateNotes)) === JSON.stringify(publicPart(raw, privateNotes));
  const isSame = [...new Set([selection.privateNotes, true])].every(readsAlike) && !isPrivate(cut, selection);
  return isSame ? cut : { text: raw.text, richText: raw.richText };
}
