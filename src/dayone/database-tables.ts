import { createRequire } from "node:module";
import { parseBuffer } from "bplist-parser";
import type { Database, NormalQueryResult as Row } from "node-sqlite3-wasm";
import { refuse } from "../base/problems.js";
import { BY_HAND } from "./database-copy.js";

export type { Row };

/** Without one of these we could not tell what is private, or what an entry is. */
const NEEDED = {
  Z_PRIMARYKEY: "Z_ENT Z_NAME",
  ZJOURNAL: "Z_PK ZNAME ZHIDDEN ZCONCEAL ZSHAREDJOURNALINFO ZISTRASHJOURNAL",
  ZENTRY: "Z_PK ZUUID ZJOURNAL ZISDRAFT ZMARKDOWNTEXT ZRICHTEXTJSON ZCREATIONDATE ZTIMEZONE",
  ZTAG: "Z_PK ZNAME",
  ZATTACHMENT: "Z_PK ZENTRY ZIDENTIFIER ZMD5 ZTYPE",
};

/** Read as null in a version that lacks them. */
const OPTIONAL: Partial<typeof NEEDED> = {
  ZJOURNAL: "ZIMPORTING ZPLACEHOLDERFORENCRYPTEDJOURNAL",
  ZENTRY: "ZSTARRED ZMODIFIEDDATE",
  ZATTACHMENT: "ZORDERINENTRY",
};

/** The tables of Day One's database, as far as we know them. */
export class Tables {
  private constructor(
    private readonly file: string,
    private readonly database: Database,
  ) {}

  /** Opens `copy`, which it may change. Messages name `file`, the original. */
  static read<T>(file: string, copy: string, work: (tables: Tables) => T): T {
    // Not bundled, and loaded only here: it brings 1.3 MB of WebAssembly.
    const sqlite: typeof import("node-sqlite3-wasm") = createRequire(import.meta.url)("node-sqlite3-wasm");
    let database: Database | undefined;
    try {
      database = new sqlite.Database(copy, { fileMustExist: true });
      // This build has no shared memory, and reads a write-ahead log only in this mode.
      database.exec("PRAGMA locking_mode = EXCLUSIVE");
      return work(new Tables(file, database));
    } catch (error) {
      if (!(error instanceof sqlite.SQLite3Error)) throw error;
      const message = `is damaged, or is not a database: ${error.message}.`;
      return refuse({ file, message, hint: `Quit Day One and run again.\n${BY_HAND}` });
    } finally {
      database?.close();
    }
  }

  rows(table: keyof typeof NEEDED, where = "TRUE"): Row[] {
    const needed = NEEDED[table].split(" ");
    const present = this.require(table, needed);
    const optional = OPTIONAL[table]?.split(" ").filter((column) => present.includes(column)) ?? [];
    return this.all(`SELECT ${[...needed, ...optional].join()} FROM ${table} WHERE ${where} ORDER BY 1`);
  }

  /** Reads only the uuids, for entries whose text we must not read. */
  uuids(where: string): string[] {
    this.require("ZENTRY", NEEDED.ZENTRY.split(" "));
    return this.all(`SELECT ZUUID FROM ZENTRY WHERE ${where}`).map(({ ZUUID }) => String(ZUUID));
  }

  /** The join table's name holds numbers that change with the app's version. */
  taggings(): Row[] {
    const entities = this.rows("Z_PRIMARYKEY");
    const numberOf = (name: string) =>
      Number(entities.find(({ Z_NAME }) => Z_NAME === name)?.Z_ENT ?? this.lacks(`entity ${name}`));
    const [entry, tag] = [numberOf("Entry"), numberOf("Tag")];
    const [table, entries, tags] = [`Z_${entry}TAGS`, `Z_${entry}ENTRIES`, `Z_${tag}TAGS1`];
    this.require(table, [entries, tags]);
    return this.all(`SELECT ${entries} AS entry, ${tags} AS tag FROM ${table}`);
  }

  /** Refuses a table that lacks one of these columns, and returns all the columns that it has. */
  private require(table: string, columns: string[]): unknown[] {
    const present = this.all(`PRAGMA table_info(${table})`).map(({ name }) => name);
    if (present.length === 0) this.lacks(`table ${table}`);
    const missing = columns.find((column) => !present.includes(column));
    return missing ? this.lacks(`column ${table}.${missing}`) : present;
  }

  private lacks(what: string): never {
    const message = `has no ${what}, so we can't tell for sure what is private. Nothing was read.`;
    const hint = `If this is Day One's database, please report it, with the app's version.\n${BY_HAND}`;
    return refuse({ file: this.file, message, hint });
  }

  private all(sql: string): Row[] {
    return this.database.all(sql) as Row[];
  }
}

/** Any unexpected value counts as set, because these flags hide things. */
export const isSet = (value: unknown) =>
  value !== null && value !== undefined && value !== 0 && value !== "0";

const APPLE_EPOCH = Date.UTC(2001, 0, 1);

/** Seconds since 2001 as an export writes them. The column may hold them as text. */
export function dateFrom(value: unknown): string | undefined {
  const seconds =
    typeof value === "number" ? value : typeof value === "string" && value.trim() ? +value : NaN;
  const date = new Date(APPLE_EPOCH + Math.floor(seconds) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(".000", "");
}

export function textFrom(value: unknown): string | undefined {
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  return value === null || value === undefined ? undefined : String(value);
}

/** The name in an archived NSTimeZone. One that can't be read is an unknown zone, which gets a warning. */
export function zoneFrom(value: unknown): string | undefined {
  if (!(value instanceof Uint8Array)) return textFrom(value);
  try {
    const [{ $objects: objects, $top: top }] = parseBuffer(Buffer.from(value));
    const name = objects[objects[top.root.UID]["NS.name"].UID];
    return typeof name === "string" ? name : "unknown";
  } catch {
    return "unknown";
  }
}
