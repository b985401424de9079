import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { crc32 } from "node:zlib";
import { groupBy } from "../base/collections.js";
import { localTime } from "../base/dates.js";
import { errorCode, type Problem, refuse } from "../base/problems.js";
import { compare, quote } from "../base/words.js";
import { type Member, refuseOverLimit } from "./archive.js";
import { refuseIfDenied, withCopy } from "./database-copy.js";
import { dateFrom, isSet, type Row, Tables, textFrom, zoneFrom } from "./database-tables.js";
import type { RawEntry } from "./raw-entry.js";
import { findRoute, journalFileName, type Route } from "./routes.js";

export const DATABASE = "DayOne.sqlite";

export const appDatabase = () =>
  join(homedir(), "Library/Group Containers/5U8NS4GX82.dayoneapp2/Data/Documents", DATABASE);

export interface OpenDatabase {
  /** What an export of its journals would hold. */
  members: Member[];
  /** By journal, the uuids that are known to be elsewhere: in the trash, another journal or a draft. */
  elsewhere: Map<Member, string[]>;
  warnings: Problem[];
}

/** Reads the Mac app's database from a copy, which is gone when this resolves. */
export function openDatabase(file: string, routes: Route[], patience?: number): Promise<OpenDatabase> {
  const read = (tables: Tables) => {
    const { journals, warnings } = chooseJournals(file, tables.rows("ZJOURNAL"), routes);
    const photos = photoMembers(join(dirname(realpathSync(file)), "DayOnePhotos"));
    const held = new Set(photos.map(({ path }) => path.replace(/^photos\/|\..*/g, "")));
    const entriesOf = entryReader(tables, (md5) => held.has(md5));
    const elsewhere = new Map(
      journals.map((journal) => [
        jsonMember(`${journalFileName(storedJournalName(journal))}.json`, { entries: entriesOf(journal) }),
        tables.uuids(`ZJOURNAL <> ${Number(journal.Z_PK)} OR NOT ${NO_DRAFT}`),
      ]),
    );
    return { members: [...elsewhere.keys(), ...photos], elsewhere, warnings };
  };
  return withCopy(file, (copy) => Tables.read(file, copy, read), patience);
}

function jsonMember(path: string, journal: object): Member {
  const bytes = Buffer.from(JSON.stringify(journal));
  return {
    path,
    size: bytes.length,
    // The database counts as exported now, in local time as a zip would record it.
    date: localTime(new Date()),
    read: async () => bytes,
    async *chunks() {
      yield bytes;
    },
  };
}

/** The columns that exclude a journal, and the reason to give for each. */
const EXCLUSIONS = {
  ZISTRASHJOURNAL: "is the trash",
  ZHIDDEN: "is hidden",
  ZCONCEAL: "is concealed",
  ZSHAREDJOURNALINFO: "is shared, and may hold other people's entries",
  ZPLACEHOLDERFORENCRYPTEDJOURNAL: "is encrypted, and this Mac lacks its key",
  ZIMPORTING: "is still being imported",
};

const exclusionReason = (journal: Row) =>
  Object.entries(EXCLUSIONS).find(([column]) => isSet(journal[column]))?.[1];

const storedJournalName = (journal: Row) => textFrom(journal.ZNAME)?.trim() || "Untitled";

/** The journals that `categories` names, or else all readable ones, for the author to choose from. */
function chooseJournals(file: string, journals: Row[], routes: Route[]) {
  const live = journals.filter((journal) => !exclusionReason(journal));
  const named: Row[] = [];
  const warnings: Problem[] = [];
  for (const route of routes) {
    const fits = (journal: Row) => findRoute(storedJournalName(journal), routes) === route;
    const [found, twin] = live.filter(fits);
    const barred = journals.find(fits);
    if (twin) {
      const message = `has several journals called ${quote(route.name)}.`;
      refuse({ file, message, hint: "Rename all but one in Day One." });
    }
    if (found) named.push(found);
    else if (barred) {
      const message = `the journal ${quote(route.name)} ${exclusionReason(barred)}, so it is not read.`;
      const hint =
        "What you imported from it before stays. To publish from it, export it by hand and import that.";
      warnings.push({ file, message, hint });
    }
  }
  return { journals: named.length > 0 ? named : live, warnings };
}

const NO_DRAFT = "(ZISDRAFT IS NULL OR ZISDRAFT = 0)";

const PICTURE = /^(jpe?g|png|gif|hei[cf]|webp|tiff?|avif|bmp|dng)$/i;

/** Gives a journal's entries as its export would have them. `isPhoto` judges a file without a type. */
function entryReader(tables: Tables, isPhoto: (md5: string) => boolean): (journal: Row) => RawEntry[] {
  const tagNames = new Map(tables.rows("ZTAG").map(({ Z_PK, ZNAME }) => [Z_PK, textFrom(ZNAME) ?? ""]));
  const taggings = groupBy(tables.taggings(), (row) => row.entry);
  const pictures = tables
    .rows("ZATTACHMENT")
    .filter(({ ZTYPE, ZMD5 }) => (ZTYPE ? PICTURE.test(String(ZTYPE)) : isPhoto(String(ZMD5))));
  const attachments = groupBy(pictures, (row) => row.ZENTRY);

  const entryOf = (row: Row) => ({
    uuid: textFrom(row.ZUUID),
    creationDate: dateFrom(row.ZCREATIONDATE),
    modifiedDate: dateFrom(row.ZMODIFIEDDATE),
    timeZone: zoneFrom(row.ZTIMEZONE),
    starred: isSet(row.ZSTARRED),
    tags: (taggings.get(row.Z_PK) ?? []).flatMap(({ tag }) => tagNames.get(tag) ?? []).sort(compare),
    text: textFrom(row.ZMARKDOWNTEXT) ?? "",
    richText: textFrom(row.ZRICHTEXTJSON),
    photos: (attachments.get(row.Z_PK) ?? []).map(photoRecord),
  });
  return ({ Z_PK }) => tables.rows("ZENTRY", `ZJOURNAL = ${Number(Z_PK)} AND ${NO_DRAFT}`).map(entryOf);
}

const photoRecord = (row: Row) => ({
  identifier: textFrom(row.ZIDENTIFIER),
  // Null, not absent: the photo is on record, and its loss is worth a warning.
  md5: textFrom(row.ZMD5) ?? null,
  orderInEntry: textFrom(row.ZORDERINENTRY),
});

/** The photos that the app has downloaded into `dir`, as an export would hold them. */
function photoMembers(dir: string): Member[] {
  const files = namesIn(dir).flatMap((name) => {
    const stats = statSync(join(dir, name), { throwIfNoEntry: false });
    return stats?.isFile() && stats.size > 0 ? [{ name, size: stats.size }] : [];
  });
  const ofSize = new Map<number, number>();
  for (const { size } of files) ofSize.set(size, (ofSize.get(size) ?? 0) + 1);
  return files.map(({ name, size }) => member(dir, name, size, ofSize.get(size) === 1));
}

function namesIn(dir: string): string[] {
  try {
    return readdirSync(dir).filter((name) => !name.startsWith("."));
  } catch (error) {
    return errorCode(error) === "ENOENT" ? [] : fail(dir, error);
  }
}

function member(dir: string, name: string, size: number, hasOwnSize: boolean): Member {
  const file = join(dir, name);
  const bytes = () => readFile(file).catch((error) => fail(file, error));
  let crc: number | undefined;
  return {
    path: `photos/${name}`,
    size,
    /** The CRC identifies a copy of a private photo, so it is needed only if another file has the same size. */
    get crc() {
      try {
        crc ??= hasOwnSize ? undefined : crc32(readFileSync(file));
        return crc;
      } catch (error) {
        return fail(file, error);
      }
    },
    read: async (limit) => (size > limit.max ? refuseOverLimit(dir, name, limit) : bytes()),
    async *chunks() {
      yield await bytes();
    },
  };
}

function fail(file: string, error: unknown): never {
  refuseIfDenied(file, errorCode(error));
  throw error;
}
