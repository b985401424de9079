import { posix } from "node:path";
import { LIMITS } from "../limits.js";
import { refuse } from "../problems.js";
import { decode } from "../text/decode.js";
import { compare, fold, quote } from "../text/words.js";
import { EXPORT_AGAIN, type Folder, type Member, openFolder } from "./archive.js";
import { fileSource, openZip } from "./zip.js";

export interface Export {
  /** Relative to the folder that it is read from. */
  file: string;
  /** Without `.zip`. */
  name: string;
  kind: "zip" | "folder";
}

/** One journal's JSON in an export, not yet read, and the category that it becomes. */
export interface Journal {
  /** The export's path. */
  file: string;
  /** The category as the author spelled it. */
  label: string;
  json: Member;
  /** All that the export holds, but for other journals. */
  members: Member[];
}

type Renames = Record<string, string>;

/** The category that the setting `categories` gives to an export or a journal of this name. */
export function renamed(name: string, categories: Renames): string | undefined {
  const bare = (text: string) => fold(text).replace(/\.(zip|json)$/, "");
  return Object.entries(categories).find(([key]) => bare(key) === bare(name))?.[1];
}

/** The journals to read from an export. */
export async function openExport(files: Folder, from: Export, categories: Renames): Promise<Journal[]> {
  const { file } = from;
  const all =
    from.kind === "zip" ? await openZip(file, fileSource(files.locate(file))) : openFolder(files, file);
  all.sort((a, b) => compare(a.path, b.path));
  const jsons = await journalsAmong(all);
  const journal = (json: Member, label: string): Journal => ({
    file,
    label,
    json,
    members: all.filter((member) => member === json || !jsons.includes(member)),
  });

  const [first] = jsons;
  if (!first) {
    const message = all.length ? "is not a Day One export: it holds no journal's JSON." : "is an empty zip.";
    refuse({ file, message, hint: EXPORT_AGAIN });
  }
  if (jsons.length === 1) {
    const name = journalName(first);
    const own = isChosenByDayOne(from.name, name) ? name : from.name;
    return [journal(first, renamed(from.name, categories) ?? renamed(name, categories) ?? own)];
  }
  const named = jsons.flatMap((json) => {
    const label = renamed(journalName(json), categories);
    return label === undefined ? [] : [journal(json, label)];
  });
  if (named.length > 0) return named;
  return refuse({
    file,
    message: `holds several journals, so it may be a whole diary: ${jsons.map(journalName).map(quote).join(", ")}.`,
    hint: `Name those to publish in _config.yml:\n  dayone:\n    categories:\n      "Journal's name": Category`,
  });
}

const journalName = (json: Member) => posix.basename(json.path).slice(0, -".json".length);

/** Where there is a choice, small JSON files that came along in a re-zipped folder are passed over. */
async function journalsAmong(members: Member[]): Promise<Member[]> {
  const jsons = members.filter(({ path }) => /(^|\/)[^./][^/]*\.json$/i.test(path));
  if (jsons.length < 2) return jsons;
  const journals: Member[] = [];
  for (const json of jsons) {
    const bytes = json.size < 65_536 ? await json.read(LIMITS.journal).catch(() => undefined) : undefined;
    if (!bytes || /"(entries|metadata)"/.test(decode(bytes).text)) journals.push(json);
  }
  return journals;
}

/** A date and time, or "Export" and the journal's name; either perhaps with a browser's "(1)". */
function isChosenByDayOne(name: string, journal: string): boolean {
  const plain = (text: string) => fold(text).replace(/[^\p{L}\p{N}]+/gu, "");
  const stamp = /\d{1,4}[-_. ]\d\d?[-_. ]\d{1,4}(?:[-_.:, t]|at|[ap]m|z|\d)*|\d{8}[-_ t]?\d{4,6}z?/;
  const bare = fold(name).replace(/ ?\(\d+\)$/, "");
  const rest = plain(bare.replace(stamp, "")).replace(/^dayone/, "");
  return (
    ["", "export", `export${plain(journal)}`, `${plain(journal)}export`].includes(rest) && plain(bare) !== ""
  );
}
