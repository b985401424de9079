import { posix } from "node:path";
import { cachedFor } from "../base/collections.js";
import { LIMITS } from "../base/limits.js";
import { compare } from "../base/words.js";
import type { Member } from "./archive.js";
import type { ImportRecord } from "./import-record.js";
import type { Journal } from "./journals.js";
import { findMentions, momentDigest, photoIdentifiers, photoKey, pictureReferences } from "./media.js";
import { type RawEntry, type RawPhoto, readPhotoRecords } from "./raw-entry.js";
import { personalPictures } from "./rich-text.js";

/** A photo that an entry or a rule wants shown. */
export interface Photo {
  /** Absent if the export doesn't give it. It is then computed from the content. */
  md5?: string;
  /** A digest of Day One's identifier, by which a published photo is known again without its md5. */
  moment?: string;
  /** For a published photo: every such digest that the manifest has for it. */
  moments?: string[];
  /** Whether the journal has a record of it, beyond a reference in the text. */
  recorded: boolean;
  /** The file name of an adopted photo, which it keeps. */
  keptName?: string;
  /** Absent where the export doesn't hold the photo. */
  file?: { origin: string; name: string; size: number; read(): Promise<Buffer> };
}

/** Returns the private `text` of an entry, and what is `shown`. `all` is set if the whole entry is private. */
export type HiddenPart = (entry: RawEntry) => { all: boolean; text: string; shown: string };

export const isPhotoMember = ({ path }: Member) =>
  /(^|\/)photos\/[^/]+$/i.test(path) && !/\.(mov|mp4|aae|xmp)$/i.test(path);
export const fileStem = (path: string) => photoKey(posix.basename(path).replace(/\..*/s, ""));

/** If two files have the same stem, the first counts. */
const photosByStem = cachedFor(
  (members: Member[]) =>
    new Map(
      members
        .filter(isPhotoMember)
        .reverse()
        .map((member) => [fileStem(member.path), member]),
    ),
);

/** Finds a journal's photos, and knows which are private. */
export class PhotoIndex {
  private allRecords?: Map<string, RawPhoto>;
  private byMark?: Map<string, RawPhoto>;
  private privateMarks?: Set<string>;

  constructor(
    private readonly journal: Pick<Journal, "file" | "members">,
    private readonly entries: RawEntry[],
    private readonly hiddenPart: HiddenPart,
    private readonly filing?: Pick<ImportRecord, "photos" | "privatePhotos">,
  ) {}

  /** The photos that could be an entry's cover, best first. */
  candidates(entry: RawEntry, publicText: string): Photo[] {
    return this.recordsFor(entry, publicText).map((record) => this.photo(record));
  }

  recordsFor(entry: RawEntry, publicText: string): RawPhoto[] {
    const own = readPhotoRecords(entry);
    const referred = photoIdentifiers(publicText);
    if (referred.length > 0) {
      const records = byIdentifier(own);
      const { mentions } = findMentions(personalPictures(entry));
      return referred
        .map((id) => records.get(photoKey(id)) ?? this.findRecord(id))
        .filter(({ identifier, md5 }) => !mentions(identifier) && !mentions(md5));
    }
    const order = (record: RawPhoto) => record.orderInEntry ?? Number.MAX_SAFE_INTEGER;
    return own.filter((record) => !this.isPrivate(record)).sort((a, b) => order(a) - order(b));
  }

  /** The photo that a rule names by its file name, if this journal has it. */
  named(fileName: string): { photo: Photo; record: RawPhoto; isPrivate: boolean } | undefined {
    const stem = fileStem(fileName);
    this.byMark ??= new Map(
      [...this.records().values()]
        .reverse()
        .flatMap((one) => this.marks(one).map((mark) => [mark, one] as const)),
    );
    const record = this.byMark.get(stem);
    return record && { photo: this.photo(record), record, isPrivate: this.isPrivate(record) };
  }

  /** Whether `import` left out the photo with this file name, because it is private. */
  wasLeftOut(fileName: string): boolean {
    return this.filing?.privatePhotos.includes(fileStem(fileName)) ?? false;
  }

  private photo(record: RawPhoto): Photo {
    const member = this.findMember(record);
    return {
      md5: record.md5?.toLowerCase(),
      moment: record.identifier && momentDigest(record.identifier),
      recorded: "md5" in record || "orderInEntry" in record,
      file: member && {
        origin: this.journal.file,
        name: member.path,
        size: member.size,
        read: () => member.read(LIMITS.photo),
      },
    };
  }

  findMember({ md5, identifier }: RawPhoto): Member | undefined {
    const members = photosByStem(this.journal.members);
    return members.get(photoKey(md5 ?? "/")) ?? members.get(photoKey(identifier ?? "/"));
  }

  /** A record may sit in another entry. Without one, a file may still bear the identifier. */
  private findRecord(identifier: string): RawPhoto {
    return this.records().get(photoKey(identifier)) ?? { identifier };
  }

  private records(): Map<string, RawPhoto> {
    this.allRecords ??= new Map([
      ...byIdentifier(this.filing?.photos ?? []),
      ...byIdentifier(this.entries.flatMap(readPhotoRecords)),
    ]);
    return this.allRecords;
  }

  /** Every key that identifies a picture. Two identifiers may share an md5, or have the same bytes. */
  private marks(record: RawPhoto): string[] {
    const member = this.findMember(record);
    const bytes = member && `${member.size}/${member.crc}`;
    return [record.md5, record.identifier, bytes].flatMap((mark) => (mark ? [photoKey(mark)] : []));
  }

  /** The photos whose identifier or md5 stands in a text, in whatever syntax. */
  private mentionedIn(text: string, entry: RawEntry): RawPhoto[] {
    const { words, mentions } = findMentions(text);
    const own = readPhotoRecords(entry).filter(
      ({ identifier, md5 }) => mentions(identifier) || mentions(md5),
    );
    return [...own, ...[...words].flatMap((word) => (word.length >= 8 && this.records().get(word)) || [])];
  }

  /** The photos that an entry makes private, wherever else they are attached. */
  private privateIn(entry: RawEntry): RawPhoto[] {
    const { all, text, shown } = this.hiddenPart(entry);
    const named = (part: string) => [
      ...photoIdentifiers(part).map((id) => this.findRecord(id)),
      ...this.mentionedIn(part, entry),
    ];
    const isMatched = (reference: string) =>
      named(reference).some((record) => record.md5 || "orderInEntry" in record || this.findMember(record));
    // A picture that we can't match may be any attachment that the public text doesn't show.
    const isInDoubt = all || !pictureReferences(text).every(isMatched);
    const isShown = ({ identifier }: RawPhoto) =>
      photoIdentifiers(shown).some((id) => photoKey(id) === photoKey(identifier ?? ""));
    const doubted = isInDoubt ? readPhotoRecords(entry).filter((record) => !isShown(record)) : [];
    return [...named(`${text}\n${personalPictures(entry)}`), ...doubted];
  }

  /** This searches the whole journal, including other years, so it is done only on first use. */
  isPrivate(record: RawPhoto): boolean {
    this.privateMarks ??= new Set(
      this.entries.flatMap((entry) => this.privateIn(entry)).flatMap((found) => this.marks(found)),
    );
    const isMarked = (mark: string) =>
      this.privateMarks?.has(mark) || this.filing?.privatePhotos.includes(mark);
    return this.marks(record).some(isMarked);
  }
}

/** Where records share an identifier, the highest md5 wins, so that the entries' order can't decide. */
function byIdentifier(records: RawPhoto[]): Map<string, RawPhoto> {
  const sorted = records.toSorted((a, b) => compare(a.md5 ?? "", b.md5 ?? ""));
  return new Map(sorted.map((record) => [photoKey(record.identifier ?? record.md5 ?? ""), record]));
}
