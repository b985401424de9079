import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import fastGlob from "fast-glob";
import { decode } from "../../base/decode.js";
import { isWithin, readRange } from "../../base/files.js";
import { errorCode, type Problem, refuse } from "../../base/problems.js";
import { listSome, quote } from "../../base/words.js";
import { type Folder, type Member, openFolder } from "../../dayone/archive.js";
import { DATABASE, openDatabase } from "../../dayone/database.js";
import { copiesFolder } from "../../dayone/database-copy.js";
import { loadJournal } from "../../dayone/journal-json.js";
import { findJournalJsons, type Journal, journalName, readJournals } from "../../dayone/journals.js";
import { findRoute, type Route } from "../../dayone/routes.js";
import { classifyEntries, entryId, type Selection } from "../../dayone/selection.js";
import { fileSource, openZip } from "../../dayone/zip.js";
import type { Diary } from "./plan.js";

/** What the path given to `import` leads to. */
export interface Located {
  /** Absolute. */
  file: string;
  kind: "zip" | "folder" | "json" | "database";
}

const SOURCE_HINT =
  "Give the path of a Day One export, zipped or unpacked, of its JSON file, or of a DayOne.sqlite.";

export function locate(typed: string): Located {
  const file = resolve(
    callersFolder(),
    typed.replace(/^~(?=$|[\\/])/, () => homedir()),
  );
  // Trust the name if possible. Opening a file in the app's folder may hang, and only the copy has a time
  // limit.
  if (/\.sqlite$/i.test(file)) return { file, kind: "database" };
  try {
    return byContent(file);
  } catch (error) {
    return refuseUnreadable(file, error);
  }
}

/** macOS restricts access to Downloads, Desktop and Documents, where an export is likely to be. */
function refuseUnreadable(file: string, error: unknown): never {
  const code = errorCode(error);
  if (code === "ENOENT" || code === "ENOTDIR")
    refuse({ file, message: "does not exist.", hint: SOURCE_HINT });
  if (code !== "EPERM" && code !== "EACCES") throw error;
  const hint =
    "On a Mac, allow your terminal under System Settings > Privacy & Security > Files & Folders.\n" +
    "Or move the export to a folder that you may read, outside the site.";
  return refuse({ file, message: "can't be read: permission denied.", hint });
}

function byContent(file: string): Located {
  const stats = statSync(file);
  if (stats.isDirectory()) {
    const database = join(file, DATABASE);
    return existsSync(database) ? { file: database, kind: "database" } : { file, kind: "folder" };
  }
  if (!stats.isFile()) refuse({ file, message: "is neither a file nor a folder.", hint: SOURCE_HINT });
  if (/\.json$/i.test(file)) return { file, kind: "json" };
  return { file, kind: readRange(file, 0, 15).toString() === "SQLite format 3" ? "database" : "zip" };
}

/** The folder that the user typed the command in. A package manager runs the script in the site's folder. */
function callersFolder(): string {
  const { npm_lifecycle_event: script, INIT_CWD: typed } = process.env;
  return (script === "dayone" && typed) || ".";
}

/** What `import` reads from. */
export interface Source {
  file: string;
  /** Every journal, as if the settings named none, and those that they do name. */
  journals: Journal[];
  named: Journal[];
  /** By journal, the uuids that are known to have left it. Only a database knows. */
  elsewhere?: Map<Member, string[]>;
  warnings: Problem[];
}

// List only what an export can contain, because the path might be a whole home folder.
const PARTS = ["*.json", "photos/*", "*/*.json", "*/photos/*"];

const anywhere = (patterns = PARTS): Folder => ({
  walk(cwd) {
    try {
      return fastGlob.sync(patterns, { cwd, caseSensitiveMatch: false });
    } catch (error) {
      return refuseUnreadable(cwd, error);
    }
  },
  locate: (absolute) => ({ absolute, size: statSync(absolute).size }),
});

/** Safari unzips a download, so an export without media arrives as one JSON file among many other files. */
function loneJournal(file: string): Member[] {
  const photos = anywhere(["photos/*"]);
  return openFolder({ ...photos, walk: (dir) => [basename(file), ...photos.walk(dir)] }, dirname(file));
}

export async function openSource(root: string, { file, kind }: Located, routes: Route[]): Promise<Source> {
  if (kind === "database") {
    requireCopyOutside(root);
    const { members, ...rest } = await openDatabase(file, routes);
    return { file, ...(await journalsIn(file, "", members, routes)), ...rest };
  }
  const open = {
    zip: () => openZip(file, fileSource(anywhere().locate(file))),
    json: loneJournal,
    folder: unpackedExport,
  };
  const members = await open[kind](file);
  const name = basename(file).replace(/\.(zip|json)$/i, "");
  return { file, ...(await journalsIn(file, name, members, routes)), warnings: [] };
}

/** A folder that is no export is more likely the wrong path than a damaged one. */
function unpackedExport(file: string): Member[] {
  const jsons = anywhere()
    .walk(file)
    .filter((path) => /\.json$/i.test(path));
  // Day One writes "metadata" or "entries" first, so the start of the file is enough.
  const isJournal = (path: string) =>
    /"(entries|metadata)"/.test(decode(readRange(join(file, path), 0, 4096)).text);
  if (jsons.some(isJournal)) return openFolder(anywhere(), file);
  const zips = fastGlob.sync("*.zip", { cwd: file }).sort().map(quote);
  const hint =
    zips.length > 0 ? `Give the path of the export's zip. This folder has ${listSome(zips)}.` : SOURCE_HINT;
  return refuse({ file, message: "is not a Day One export: it holds no journal's JSON.", hint });
}

async function journalsIn(file: string, name: string, members: Member[], routes: Route[]) {
  const jsons = await findJournalJsons(members);
  // For `process` these are errors. Here they lead to the list of journals to choose from.
  const isAllUnnamed = jsons.length > 1 && !jsons.some((json) => findRoute(journalName(json), routes));
  const isEmptyDatabase = jsons.length === 0 && name === "";
  const all = isAllUnnamed || isEmptyDatabase ? [] : await readJournals(file, name, members, routes);
  const files = members.filter((member) => !jsons.includes(member));
  const journals = jsons.map((json): Journal => {
    const own = journalName(json);
    return {
      file,
      json,
      own,
      route: undefined,
      names: jsons.length === 1 ? [name, own] : [own],
      members: files,
    };
  });
  return { journals, named: all.filter(({ route }) => route) };
}

export async function readDiaries(
  { file, named, elsewhere }: Source,
  selection: Selection,
): Promise<Diary[]> {
  const diaries: Diary[] = [];
  for (const journal of named) {
    const route = journal.route as Route;
    if (diaries.some((diary) => diary.route === route))
      refuse({
        file,
        message: `has several journals called ${quote(route.name)}.`,
        hint: "Import one export at a time.",
      });
    const loaded = await loadJournal(journal);
    const trashed = elsewhere?.get(journal.json)?.map(entryId) ?? [];
    diaries.push({ ...loaded, route, trashed, entries: classifyEntries(loaded.raws, journal, selection) });
  }
  return diaries;
}

function requireCopyOutside(root: string): void {
  const file = realpathSync.native(copiesFolder());
  if (!isWithin(root, file)) return;
  const message =
    "is the temporary folder, and is inside the site. A copy of the whole diary would go there.";
  refuse({ file, message, hint: "Set TMPDIR to a folder outside the site." });
}
