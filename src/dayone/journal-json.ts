import { type ParseError, parse } from "jsonc-parser";
import { DAMAGED_UTF_8, decode } from "../base/decode.js";
import { isRecord, tryJson } from "../base/json.js";
import { LIMITS } from "../base/limits.js";
import { lineAt } from "../base/lines.js";
import { type Problem, refuse } from "../base/problems.js";
import { quote } from "../base/words.js";
import { EXPORT_AGAIN } from "./archive.js";
import { type ImportRecord, parseImportRecord } from "./import-record.js";
import type { Journal } from "./journals.js";
import { withPhotoNames } from "./photo-names.js";
import { asEntry, type RawEntry } from "./raw-entry.js";

// The lenient parser is slow, and a journal that someone edited by hand is small.
const LENIENT_UP_TO = 16 * 1024 * 1024;

/** A journal with its JSON parsed. Take care: `raws` have every field, including locations. */
export interface LoadedJournal extends Journal {
  raws: RawEntry[];
  /** What `import` recorded, if it wrote this export. */
  importRecord: ImportRecord | undefined;
  warnings: Problem[];
}

/** By its size and checksum: a journal's JSON that is parsed already. One zip is often put in every year's folder. */
export type ParsedJournals = Map<string, Pick<LoadedJournal, "raws" | "importRecord" | "warnings">>;

/** No message here quotes the content. */
export async function loadJournal(journal: Journal, known?: ParsedJournals): Promise<LoadedJournal> {
  const { crc, size, path } = journal.json;
  const key = `${size} ${crc} ${path}`;
  const parsed = known?.get(key) ?? (await parseJournal(journal));
  // A warning names its own file.
  if (crc !== undefined && parsed.warnings.length === 0) known?.set(key, parsed);
  return { ...journal, ...parsed, members: await withPhotoNames(journal.members, parsed.raws) };
}

async function parseJournal({ file, json }: Pick<Journal, "file" | "json">) {
  const about = (fault: string) => ({ file, message: `${quote(json.path)} ${fault}`, hint: EXPORT_AGAIN });
  const { text, encoding } = decode(await json.read(LIMITS.journal));
  if (encoding === DAMAGED_UTF_8) {
    refuse(about(`has bytes that are not UTF-8, at line ${lineAt(text, text.indexOf("\ufffd"))}.`));
  }
  const faults: Problem[] = encoding.startsWith("UTF-")
    ? []
    : [about(`is not UTF-8, and was read as ${encoding}.`)];
  if (json.isNameGuessed) {
    const message = `names its journal in an unknown code page, so ${quote(json.path)} is a guess.`;
    faults.push({
      file,
      message,
      hint: "Use the zip that Day One made, or name this one after its category.",
      advisory: true,
    });
  }

  const value = tryJson(text) ?? parseLeniently(text, (where) => refuse(about(`is not valid JSON${where}.`)));
  if (!isRecord(value) || !Array.isArray(value.entries)) {
    refuse(about('is not a Day One export: it has no list of "entries".'));
  }
  const entries: unknown[] = value.entries;
  const isEntry = (entry: unknown) =>
    isRecord(entry) && ["uuid", "text", "richText"].some((key) => key in entry);
  if (entries.length > 0 && !entries.some(isEntry)) {
    refuse(about("is not a Day One export: its entries have no uuid and no text."));
  }
  return { raws: entries.map(asEntry), warnings: faults, importRecord: parseImportRecord(value.metadata) };
}

/** Allows comments and trailing commas, and finds the line of any other fault. */
function parseLeniently(text: string, fail: (where: string) => never): unknown {
  if (text.length > LENIENT_UP_TO) fail("");
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    fail(": it is nested too deeply");
  }
  return errors[0] ? fail(`, at line ${lineAt(text, errors[0].offset)}`) : value;
}
