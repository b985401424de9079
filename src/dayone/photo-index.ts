import { posix } from "node:path";
import { LIMITS } from "../limits.js";
import { compare } from "../text/words.js";
import type { Member } from "./archive.js";
import type { Filing } from "./filing.js";
import type { Journal } from "./journals.js";
import { momentOf, photoIdentifiers } from "./media.js";
import { photosOf, type RawEntry, type RawPhoto } from "./raw-entry.js";

/** A photo that an entry or a rule wants shown. */
export interface Photo {
  /** Absent where the export doesn't say; the content then decides. */
  md5?: string;
  /** A digest of Day One's identifier, by which a published photo is known again without its md5. */
  moment?: string;
  /** Whether the journal has a record of it, beyond a reference in the text. */
  recorded: boolean;
  /** The file name of an adopted photo, which it keeps. */
  keptName?: string;
  /** Absent where the export doesn't hold the photo. */
  file?: { origin: string; name: string; size: number; read(): Promise<Buffer> };
}

/** The private part of an entry's text, or "all" for an entry that is private as a whole. */
export type HiddenPart = (entry: RawEntry) => { all: boolean; text: string };

export const key = (name: string) => name.replaceAll("-", "").toLowerCase();
export const stemOf = (path: string) => key(posix.basename(path).replace(/\..*/s, ""));

/** Finds a journal's photos, and knows which are private. */
export class PhotoIndex {
  private readonly members = new Map<string, Member>();
  private allRecords?: Map<string, RawPhoto>;
  private privateMarks?: Set<string>;

  constructor(
    private readonly journal: Journal,
    private readonly entries: RawEntry[],
    private readonly hiddenPart: HiddenPart,
    private readonly filing?: Pick<Filing, "photos" | "privatePhotos">,
  ) {
    for (const member of journal.members) {
      const isPhoto = /(^|\/)photos\/[^/]+$/i.test(member.path) && !/\.(mov|mp4|aae|xmp)$/i.test(member.path);
      if (isPhoto && !this.members.has(stemOf(member.path))) this.members.set(stemOf(member.path), member);
    }
  }

  /** The photos that could stand for an entry, best first. */
  candidates(entry: RawEntry, publicText: string): Photo[] {
    return this.recordsFor(entry, publicText).map((record) => this.photo(record));
  }

  recordsFor(entry: RawEntry, publicText: string): RawPhoto[] {
    const own = photosOf(entry);
    const referred = photoIdentifiers(publicText);
    if (referred.length > 0) {
      const records = byIdentifier(own);
      return referred.map((id) => records.get(key(id)) ?? this.recordOf(id));
    }
    const order = (record: RawPhoto) => record.orderInEntry ?? Number.MAX_SAFE_INTEGER;
    return own.filter((record) => !this.isPrivate(record)).sort((a, b) => order(a) - order(b));
  }

  /** The photo that a rule names by its file name, if this journal has it. */
  named(fileName: string): { photo: Photo; record: RawPhoto; isPrivate: boolean } | undefined {
    const stem = stemOf(fileName);
    const record = [...this.records().values()].find((known) => this.marks(known).includes(stem));
    return record && { photo: this.photo(record), record, isPrivate: this.isPrivate(record) };
  }

  private photo(record: RawPhoto): Photo {
    const member = this.memberOf(record);
    return {
      md5: record.md5?.toLowerCase(),
      moment: record.identifier && momentOf(record.identifier),
      recorded: "md5" in record || "orderInEntry" in record,
      file: member && {
        origin: this.journal.file,
        name: member.path,
        size: member.size,
        read: () => member.read(LIMITS.photo),
      },
    };
  }

  memberOf({ md5, identifier }: RawPhoto): Member | undefined {
    return this.members.get(key(md5 ?? "/")) ?? this.members.get(key(identifier ?? "/"));
  }

  /** A record may sit in another entry. Without one, a file may still bear the identifier. */
  private recordOf(identifier: string): RawPhoto {
    return this.records().get(key(identifier)) ?? { identifier };
  }

  private records(): Map<string, RawPhoto> {
    this.allRecords ??= new Map([
      ...byIdentifier(this.filing?.photos ?? []),
      ...byIdentifier(this.entries.flatMap(photosOf)),
    ]);
    return this.allRecords;
  }

  /** All that tells one picture: two identifiers may share an md5, or just their bytes. */
  private marks(record: RawPhoto): string[] {
    const member = this.memberOf(record);
    const bytes = member && `${member.size}/${member.crc}`;
    return [record.md5, record.identifier, bytes].flatMap((mark) => (mark ? [key(mark)] : []));
  }

  /** Looks through the whole journal, other years too, and so only when first asked. */
  isPrivate(record: RawPhoto): boolean {
    this.privateMarks ??= new Set(
      this.entries.flatMap((entry) => {
        const { all, text } = this.hiddenPart(entry);
        const referred = photoIdentifiers(text).map((id) => this.recordOf(id));
        return [...referred, ...(all ? photosOf(entry) : [])].flatMap((found) => this.marks(found));
      }),
    );
    const isMarked = (mark: string) =>
      this.privateMarks?.has(mark) || this.filing?.privatePhotos.includes(mark);
    return this.marks(record).some(isMarked);
  }
}

/** Where records share an identifier, the highest md5 wins, so that the entries' order can't decide. */
function byIdentifier(records: RawPhoto[]): Map<string, RawPhoto> {
  const sorted = records.toSorted((a, b) => compare(a.md5 ?? "", b.md5 ?? ""));
  return new Map(sorted.map((record) => [key(record.identifier ?? record.md5 ?? ""), record]));
}
