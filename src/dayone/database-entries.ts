import { compare } from "../text/words.js";
import { isSet, type Row, type Tables } from "./database-tables.js";
import { dateFrom, textFrom, zoneFrom } from "./database-values.js";
import type { RawEntry } from "./raw-entry.js";

export const NO_DRAFT = "(ZISDRAFT IS NULL OR ZISDRAFT = 0)";

const PICTURE = /^(jpe?g|png|gif|hei[cf]|webp|tiff?|avif|bmp|dng)$/i;

/** Gives a journal's entries as its export would have them. `isPhoto` judges a file without a type. */
export function entryReader(tables: Tables, isPhoto: (md5: string) => boolean): (journal: Row) => RawEntry[] {
  const tagNames = new Map(tables.rows("ZTAG").map(({ Z_PK, ZNAME }) => [Z_PK, textFrom(ZNAME) ?? ""]));
  const taggings = grouped(tables.taggings(), "entry");
  const pictures = tables
    .rows("ZATTACHMENT")
    .filter(({ ZTYPE, ZMD5 }) => (ZTYPE ? PICTURE.test(String(ZTYPE)) : isPhoto(String(ZMD5))));
  const attachments = grouped(pictures, "ZENTRY");

  const entryOf = (row: Row) => ({
    uuid: textFrom(row.ZUUID),
    creationDate: dateFrom(row.ZCREATIONDATE),
    modifiedDate: dateFrom(row.ZMODIFIEDDATE),
    timeZone: zoneFrom(row.ZTIMEZONE),
    starred: isSet(row.ZSTARRED),
    tags: (taggings.get(row.Z_PK) ?? []).flatMap(({ tag }) => tagNames.get(tag) ?? []).sort(compare),
    text: textFrom(row.ZMARKDOWNTEXT) ?? "",
    richText: textFrom(row.ZRICHTEXTJSON),
    photos: (attachments.get(row.Z_PK) ?? []).map(photoOf),
  });
  return ({ Z_PK }) => tables.rows("ZENTRY", `ZJOURNAL = ${Number(Z_PK)} AND ${NO_DRAFT}`).map(entryOf);
}

const photoOf = (row: Row) => ({
  identifier: textFrom(row.ZIDENTIFIER),
  // Null, not absent: the photo is on record, and its loss is worth a warning.
  md5: textFrom(row.ZMD5) ?? null,
  orderInEntry: textFrom(row.ZORDERINENTRY),
});

function grouped(rows: Row[], column: string): Map<unknown, Row[]> {
  const groups = new Map<unknown, Row[]>();
  for (const row of rows) {
    if (!groups.has(row[column])) groups.set(row[column], []);
    groups.get(row[column])?.push(row);
  }
  return groups;
}
