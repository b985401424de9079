import { posix } from "node:path";
import { LIMITS } from "../base/limits.js";
import { refuse } from "../base/problems.js";
import { compare, quote } from "../base/words.js";
import { EXPORT_AGAIN, type Folder, type Member, openFolder } from "./archive.js";
import { isChosenByDayOne } from "./journal-names.js";
import { findRoute, type Route } from "./routes.js";
import { asciiIn } from "./sniff.js";
import { fileSource, openZip } from "./zip.js";

export interface Export {
  /** Relative to the folder that it is read from. */
  file: string;
  /** Without `.zip`. */
  name: string;
  kind: "zip" | "folder" | "json";
}

/** One journal's JSON in an export, not yet read. */
export interface Journal {
  /** The export's path. */
  file: string;
  /** The journal's name before `categories` applies: the zip's name, unless Day One chose that. */
  own: string;
  /** Its item in the setting `categories`, if it has one. */
  route: Route | undefined;
  /** The name that `categories` has for it, or else those that it could use. */
  names: string[];
  json: Member;
  /** Every file in the export, except the JSON of other journals. */
  members: Member[];
}

/** The category of a journal that is published whole, as the author spelled it. Undefined for a diary. */
export const wholeLabel = ({ route, own }: Pick<Journal, "route" | "own">) =>
  route?.tags ? undefined : (route?.label ?? own);

/** The journals to read from an export. */
export async function openExport(files: Folder, from: Export, routes: Route[]): Promise<Journal[]> {
  const { file, name, kind } = from;
  const alone: Folder = { walk: () => [posix.basename(file)], locate: (path) => files.locate(path) };
  const members =
    kind === "zip"
      ? await openZip(file, fileSource(files.locate(file)))
      : kind === "json"
        ? openFolder(alone, posix.dirname(file))
        : openFolder(files, file);
  return readJournals(file, name, members, routes);
}

/** The same for the members of an export called `name`, from any source. */
export async function readJournals(file: string, name: string, members: Member[], routes: Route[]) {
  const all = members.toSorted((a, b) => compare(a.path, b.path));
  const jsons = await findJournalJsons(all);
  const journal = (json: Member, own: string, route: Route | undefined): Journal => ({
    file,
    own,
    route,
    names: route ? [route.name] : [...new Set([own, journalName(json)])],
    json,
    members: all.filter((member) => member === json || !jsons.includes(member)),
  });

  const [first] = jsons;
  if (!first) {
    const message = all.length ? "is not a Day One export: it holds no journal's JSON." : "is an empty zip.";
    refuse({ file, message, hint: EXPORT_AGAIN });
  }
  if (jsons.length === 1) {
    const inner = journalName(first);
    const own = isChosenByDayOne(name, inner) ? inner : name;
    return [journal(first, own, findRoute(name, routes) ?? findRoute(inner, routes))];
  }
  const named = jsons.flatMap((json) => {
    const route = findRoute(journalName(json), routes);
    return route ? journal(json, journalName(json), route) : [];
  });
  if (named.length > 0) return named;
  return refuse({
    file,
    message: `holds several journals, so it may be a whole diary: ${jsons.map(journalName).map(quote).join(", ")}.`,
    hint: `Name those to publish in _config.yml:\n  dayone:\n    categories:\n      "Journal's name": Category\nOr move it out of the site, and choose from it with the curate command.`,
  });
}

export const journalName = (json: Member) => posix.basename(json.path).slice(0, -".json".length);

/** Finds the journals' JSON files. Small unrelated JSON files in a folder that was zipped again are skipped. */
export async function findJournalJsons(members: Member[]): Promise<Member[]> {
  const jsons = members.filter(({ path }) => /(^|\/)[^./][^/]*\.json$/i.test(path));
  if (jsons.length < 2) return jsons;
  const journals: Member[] = [];
  for (const json of jsons) {
    const bytes = json.size < 65_536 ? await json.read(LIMITS.journal).catch(() => undefined) : undefined;
    if (!bytes || /"(entries|metadata)"/.test(asciiIn(bytes))) journals.push(json);
  }
  return journals;
}
