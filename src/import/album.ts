import { posix } from "node:path";
import type { Member } from "../dayone/archive.js";
import { hiddenPart } from "../dayone/entries.js";
import { key, PhotoIndex } from "../dayone/photo-index.js";
import { photosOf, type RawEntry, type RawPhoto } from "../dayone/raw-entry.js";
import type { Modifier } from "../modifiers/parse.js";
import type { Choice } from "./choose.js";
import type { Diary } from "./diary.js";
import { publicPart } from "./filed-entry.js";

/** A diary's photos, with those of its earlier exports standing in for any that the source lacks. */
export class Album {
  private readonly index: PhotoIndex;
  private readonly earlierMd5s: Map<string, string | undefined>;

  constructor(
    private readonly diary: Diary,
    choices: Choice[],
  ) {
    const [journal] = diary.categories;
    const earlier = choices.flatMap(({ shelf }) => shelf.earlier ?? []);
    const records = earlier.flatMap(({ entries, filing }) => [
      ...entries.flatMap(photosOf),
      ...(filing?.photos ?? []),
    ]);
    this.earlierMd5s = new Map(records.map(({ identifier = "", md5 }) => [key(identifier), md5]));
    const members = withStandIns(
      journal.members,
      earlier.flatMap(({ photos }) => photos),
    );
    const entries = [...diary.judged, ...choices.flatMap(({ kept }) => kept)].map(({ raw }) =>
      this.mended(raw),
    );
    // A source that lacks filed entries may also lack the private ones that showed their photos.
    const privatePhotos = choices.flatMap(({ kept, shelf }) =>
      kept.length > 0 ? (shelf.earlier?.filing?.privatePhotos ?? []) : [],
    );
    const hidden = hiddenPart(journal, diary.selection);
    this.index = new PhotoIndex({ ...journal, members }, entries, hidden, { photos: records, privatePhotos });
  }

  /** Those that an entry shows, wherever their records sit; then its other ones, for a rule to choose from. */
  of(raw: RawEntry): RawPhoto[] {
    const entry = this.mended(raw);
    const shown = this.index.recordsFor(entry, publicPart(raw, this.diary.selection.privateNotes).shown);
    const others = photosOf(entry).filter((record) => !this.isPrivate(record));
    return distinct([...shown, ...others]);
  }

  /** The diary's photos that a modifier names. */
  namedIn({ rules }: Modifier): { name: string; record: RawPhoto; isPrivate: boolean }[] {
    const fields = rules.flatMap(({ set, merge, replace = [], add = [] }) => [
      set,
      merge,
      ...replace,
      ...add,
    ]);
    const names = new Set(fields.flatMap((given) => given?.photo || []));
    return [...names].flatMap((name) => {
      const found = /^(photos\/)?[^/\\]+$/i.test(name) ? this.index.named(name) : undefined;
      return found ? { name, record: found.record, isPrivate: found.isPrivate } : [];
    });
  }

  isPrivate(record: RawPhoto): boolean {
    return this.index.isPrivate(record);
  }

  fileOf(record: RawPhoto): Member | undefined {
    return this.index.memberOf(record);
  }

  /** A photo that is only in the cloud may have no md5. If it was filed before, we know it. */
  private mended(raw: RawEntry): RawEntry {
    if (this.earlierMd5s.size === 0) return raw;
    const photos = photosOf(raw).map((record) => {
      const md5 = !record.md5 && record.identifier && this.earlierMd5s.get(key(record.identifier));
      return md5 ? { ...record, md5 } : record;
    });
    return { ...raw, photos };
  }
}

export const distinct = (records: RawPhoto[]) => [
  ...new Map(records.map((record) => [JSON.stringify([record.identifier, record.md5]), record])).values(),
];

/** A photo's name in a filed export. A zip would take a backslash for a folder. */
export const filedName = ({ path }: Member) => posix.basename(path).replaceAll("\\", "_");

/** The first member of a name counts. A file that is smaller than its namesake was not fully downloaded. */
function withStandIns(source: Member[], earlier: Member[]): Member[] {
  const sizes = new Map(earlier.map(({ path, size }) => [path.toLowerCase(), size]));
  const isCutShort = ({ path, size }: Member) =>
    size < (sizes.get(`photos/${posix.basename(path)}`.toLowerCase()) ?? 0) &&
    // Only a name that is a digest promises the same bytes. Day One's identifiers are in capitals.
    (size === 0 || /^[0-9a-f]{32}\./.test(posix.basename(path)));
  return [...source.filter((member) => !isCutShort(member)), ...earlier];
}
