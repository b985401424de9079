import type { Member } from "../dayone/archive.js";
import { chosenBy } from "../dayone/filing.js";
import { key } from "../dayone/photo-index.js";
import type { RawPhoto } from "../dayone/raw-entry.js";
import { LIMITS } from "../limits.js";
import type { Problem } from "../problems.js";
import { compare, quote } from "../text/words.js";
import { type Album, distinct, filedName } from "./album.js";
import type { Choice } from "./choose.js";
import type { Diary } from "./diary.js";
import type { Earlier } from "./earlier.js";
import { filedEntry, filedRecord } from "./filed-entry.js";

/** What a filed export holds. */
export interface Content {
  entries: ReturnType<typeof filedEntry>[];
  metadata: { filed: object };
  photos: Member[];
  /** Photos on record that neither the source nor the earlier export holds. */
  missing: number;
  warnings: Problem[];
}

export function contentOf(diary: Diary, album: Album, choice: Choice): Content {
  const chosen = [...choice.fresh, ...choice.kept]
    .sort((a, b) => compare(a.creationDate ?? "", b.creationDate ?? "") || compare(a.uuid, b.uuid))
    .map((entry) => ({ entry, records: album.of(entry.raw) }));
  const own = chosen.flatMap(({ records }) => records);
  const named = [...choice.shelf.modifiers.values()].flatMap((modifier) =>
    album.namedIn(modifier).map((photo) => ({ ...photo, file: modifier.file })),
  );
  const records = distinct([...own, ...named.flatMap(({ record, isPrivate }) => (isPrivate ? [] : record))]);

  const filed = {
    ...coverage(diary, choice),
    photos: records.slice(distinct(own).length).map(filedRecord),
    privatePhotos: [...new Set(records.filter((record) => album.isPrivate(record)).map(markOf))].sort(),
  };
  return {
    entries: chosen.map(({ entry, records }) => filedEntry(entry, records, diary.selection)),
    metadata: { filed },
    photos: [...new Set(records.flatMap((record) => album.fileOf(record) ?? []))],
    missing: records.filter((record) => "md5" in record && !album.fileOf(record)).length,
    warnings: named.filter(({ isPrivate }) => isPrivate).map(namesPrivatePhoto),
  };
}

const markOf = ({ md5, identifier }: RawPhoto) => key(md5 ?? identifier ?? "");

/** Entries that are kept were chosen by the settings of their day, and `process` should go on saying so. */
function coverage({ route, selection }: Diary, { kept, shelf, allDates }: Choice) {
  const earlier = kept.length > 0 ? shelf.earlier?.filing : undefined;
  return {
    chosenBy: earlier?.chosenBy ?? chosenBy(route, selection),
    allDates: allDates.filter((label) => earlier?.allDates.includes(label) ?? true).sort(),
  };
}

const namesPrivatePhoto = ({ file, name }: { file: string; name: string }): Problem => ({
  file,
  message: `names the photo ${quote(name)}, which a private note or an entry that is left out shows.`,
  hint: "Choose another: process will not publish it for a rule.",
});

/** Without reading a photo: its name is its digest. */
export async function isUnchanged(
  { entries, metadata, photos }: Content,
  earlier: Earlier,
): Promise<boolean> {
  const filed = new Map(earlier.photos.map((photo) => [filedName(photo), photo]));
  const isFiled = (photo: Member) => {
    const old = filed.get(filedName(photo));
    return old?.size === photo.size && old.crc === (photo.crc ?? old.crc);
  };
  if (earlier.by !== "import" || filed.size !== photos.length || !photos.every(isFiled)) return false;
  const json = JSON.parse(String(await earlier.json.read(LIMITS.journal)));
  return JSON.stringify([json.entries, json.metadata.filed]) === JSON.stringify([entries, metadata.filed]);
}
