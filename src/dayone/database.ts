import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { Problem } from "../problems.js";
import type { Member } from "./archive.js";
import { withCopy } from "./database-copy.js";
import { entryReader, NO_DRAFT } from "./database-entries.js";
import { chooseJournals, nameOf } from "./database-journals.js";
import { photoMembers } from "./database-photos.js";
import { Tables } from "./database-tables.js";
import { fileNameOf } from "./file-name.js";
import type { Route } from "./routes.js";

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
        jsonMember(`${fileNameOf(nameOf(journal))}.json`, { entries: entriesOf(journal) }),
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
    read: async () => bytes,
    async *chunks() {
      yield bytes;
    },
  };
}
