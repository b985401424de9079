import { posix } from "node:path";
import type { Member } from "../../dayone/archive.js";
import { hiddenPart } from "../../dayone/entries.js";
import { publicPart } from "../../dayone/entry-text.js";
import { photoKey } from "../../dayone/media.js";
import { PhotoIndex } from "../../dayone/photo-index.js";
import { type RawEntry, type RawPhoto, readPhotoRecords } from "../../dayone/raw-entry.js";
import type { Selection } from "../../dayone/selection.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { YearExport } from "../../pipeline/decide/types.js";
import type { ImportPlan } from "./plan.js";
import type { Diary } from "./source.js";

/** A diary's photos. Earlier imports supply any that the source lacks. */
export class DiaryPhotos {
  private readonly index: PhotoIndex;
  private readonly earlierMd5s: Map<string, string | undefined>;

  constructor(
    diary: Diary,
    private readonly selection: Selection,
    plans: ImportPlan[],
  ) {
    const earlier = plans.flatMap((plan) => plan.earlier);
    const records = earlier
      .flatMap(({ source }) => [...source.raws, source.importRecord ?? {}])
      .flatMap(readPhotoRecords);
    this.earlierMd5s = new Map(records.map(({ identifier = "", md5 }) => [photoKey(identifier), md5]));
    const members = withEarlierCopies(diary.members, earlier.flatMap(photosIn));
    const raws = [...diary.raws, ...plans.flatMap(({ kept }) => kept.map(({ raw }) => raw))];
    const entries = raws.map((raw) => this.withKnownMd5s(raw));
    // A source that lacks earlier entries may also lack the photos that rules name, and the private entries that
    // made some photos private. A whole source has the last word: a photo that it lacks was deleted.
    const partial = plans.filter(({ kept, record }) => kept.length > 0 || record.isPartial);
    const carried = partial
      .flatMap((plan) => plan.earlier)
      .flatMap(({ source }) => source.importRecord ?? []);
    this.index = new PhotoIndex({ ...diary, members }, entries, hiddenPart(diary, selection), {
      photos: carried.flatMap(({ photos }) => photos),
      privatePhotos: carried.flatMap(({ privatePhotos }) => privatePhotos),
    });
  }

  /** The photos that an entry shows, followed by its other public photos, which a rule may choose. */
  forEntry(raw: RawEntry): RawPhoto[] {
    const entry = this.withKnownMd5s(raw);
    const shown = this.index.recordsFor(entry, publicPart(raw, this.selection.privateNotes).shown);
    const others = readPhotoRecords(entry).filter((record) => !this.isPrivate(record));
    return distinctRecords([...shown, ...others]);
  }

  /** The diary's photos that a modifier names. */
  namedIn({ rules }: Modifier): { name: string; record: RawPhoto; isPrivate: boolean }[] {
    const fields = rules.flatMap(({ set, merge, replace, add }) => [set, merge, replace, add].flat());
    const names = new Set(fields.flatMap((given) => given?.photo || []));
    return [...names].flatMap((name) => {
      const found = /^(photos\/)?[^/\\]+$/i.test(name) ? this.index.named(name) : undefined;
      return found ? { name, record: found.record, isPrivate: found.isPrivate } : [];
    });
  }

  isPrivate(record: RawPhoto): boolean {
    return this.index.isPrivate(record);
  }

  findFile(record: RawPhoto): Member | undefined {
    return this.index.findMember(record);
  }

  /** A photo that is only in the cloud may have no md5. An earlier import may know it. */
  private withKnownMd5s(raw: RawEntry): RawEntry {
    if (this.earlierMd5s.size === 0) return raw;
    const photos = readPhotoRecords(raw).map((record) => {
      const md5 = !record.md5 && record.identifier && this.earlierMd5s.get(photoKey(record.identifier));
      return md5 ? { ...record, md5 } : record;
    });
    return { ...raw, photos };
  }
}

export const distinctRecords = (records: RawPhoto[]) => [
  ...new Map(records.map((record) => [JSON.stringify([record.identifier, record.md5]), record])).values(),
];

export const photosIn = ({ source }: YearExport) => source.members.filter((member) => member !== source.json);

/** A photo's name in the export that we write. A zip would read a backslash as a folder. */
export const importedPhotoName = ({ path }: Member) => posix.basename(path).replaceAll("\\", "_");

/**
 * Adds the earlier photos after the source's. A source photo that is smaller than its earlier copy is
 * incomplete.
 */
function withEarlierCopies(source: Member[], earlier: Member[]): Member[] {
  const sizes = new Map(earlier.map(({ path, size }) => [path.toLowerCase(), size]));
  const isCutShort = ({ path, size }: Member) =>
    size < (sizes.get(`photos/${posix.basename(path)}`.toLowerCase()) ?? 0) &&
    // Only a name that is a digest promises the same bytes. Day One's identifiers are in capitals.
    (size === 0 || /^[0-9a-f]{32}\./.test(posix.basename(path)));
  return [...source.filter((member) => !isCutShort(member)), ...earlier];
}
