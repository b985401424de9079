import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import fastGlob from "fast-glob";
import { isWithin, readRange } from "../../base/files.js";
import { errorCode, type Problem, refuse } from "../../base/problems.js";
import { listSome, quote } from "../../base/words.js";
import { type Folder, type Member, openFolder } from "../../dayone/archive.js";
import { DATABASE, openDatabase } from "../../dayone/database.js";
import { copiesFolder } from "../../dayone/database-copy.js";
import { type LoadedJournal, loadJournal } from "../../dayone/journal-json.js";
import { findJournalJsons, type Journal, journalName, readJournals } from "../../dayone/journals.js";
import { findRoute, type Route } from "../../dayone/routes.js";
import { type ClassifiedEntry, classifyEntries, entryId } from "../../dayone/selection.js";
import { asciiIn } from "../../dayone/sniff.js";
import { fileSource, openZip } from "../../dayone/zip.js";
import { selectionOf } from "../../pipeline/decide/year-input.js";
import type { Site } from "../../site/site.js";

/** What `import` reads from. */
export interface Source {
  /** Absolute. */
  file: string;
  /** Every journal, as if the settings named none, and those that they do name. */
  journals: Journal[];
  named: Journal[];
  /** By journal, the uuids that are known to have left it. Only a database knows. */
  elsewhere?: Map<Member, string[]>;
  warnings: Problem[];
}

/** A journal of the source that the settings name. */
export interface Diary extends LoadedJournal {
  route: Route;
  /** Its entries of every year. No pick has been applied. */
  entries: ClassifiedEntry[];
  /** The entries that are known to have left the journal, for example to the trash. */
  trashed: string[];
}

const SOURCE_HINT =
  "Give the path of a Day One export, zipped or unpacked, of its JSON file, or of a DayOne.sqlite.";

export async function openSource(site: Site, typed: string, routes: Route[]): Promise<Source> {
  const { root } = site.disk;
  // A package manager runs the script in the site's folder, and not where the user typed the command.
  const folder = (process.env.npm_lifecycle_event === "dayone" && process.env.INIT_CWD) || ".";
  const path = typed.replace(/^~(?=$|[\\/])/, () => homedir());
  const { file, open } = locate(resolve(folder, path));
  if (!open) requireCopyOutside(root);
  const name = open ? basename(file).replace(/\.(zip|json)$/i, "") : "";
  const read = open ? { members: await open(file), warnings: [] } : await openDatabase(file, routes);
  const warnings: Problem[] = [...read.warnings];
  if (isWithin(root, realpathSync.native(file))) {
    const message =
      "is inside the site, so git could commit it and Jekyll could publish it, including everything private.";
    warnings.push({ file, message, hint: "Move it out of the site. It is not needed there." });
  }
  if (!open) {
    const message = "was read with code that has never been tested on a real Day One database.";
    warnings.push({
      file,
      message,
      hint: `Look at what it found before you publish: ${site.command("list")}`,
    });
  }
  return { ...read, ...(await journalsIn(file, name, read.members, routes)), file, warnings };
}

/** What a path leads to, and how to list the files of that export. A database has no `open`. */
function locate(file: string): { file: string; open?(file: string): Member[] | Promise<Member[]> } {
  // Trust the name if possible. Opening a file in the app's folder may hang, and only the copy has a time limit.
  if (/\.sqlite$/i.test(file)) return { file };
  try {
    const stats = statSync(file);
    const database = join(file, DATABASE);
    if (stats.isDirectory())
      return existsSync(database) ? { file: database } : { file, open: unpackedExport };
    if (!stats.isFile()) refuse({ file, message: "is neither a file nor a folder.", hint: SOURCE_HINT });
    if (/\.json$/i.test(file)) return { file, open: loneJournal };
    if (readRange(file, 0, 15).toString() === "SQLite format 3") return { file };
    return { file, open: () => openZip(file, fileSource({ absolute: file, size: stats.size })) };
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

/** A folder that is no export is more likely the wrong path than a damaged one. */
function unpackedExport(file: string): Member[] {
  const jsons = anywhere()
    .walk(file)
    .filter((path) => /\.json$/i.test(path));
  // Day One writes "metadata" or "entries" first, so the start of the file is enough.
  const isJournal = (path: string) =>
    /"(entries|metadata)"/.test(asciiIn(readRange(join(file, path), 0, 4096)));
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
    const names = jsons.length === 1 ? [name, own] : [own];
    return { file, json, own, route: undefined, names, members: files };
  });
  return { journals, named: all.filter(({ route }) => route) };
}

export async function readDiaries(site: Site, { file, named, elsewhere }: Source): Promise<Diary[]> {
  const diaries: Diary[] = [];
  for (const journal of named) {
    const route = journal.route as Route;
    const message = `has several journals called ${quote(route.name)}.`;
    if (diaries.some((one) => one.route === route))
      refuse({ file, message, hint: "Import one export at a time." });
    const loaded = await loadJournal(journal);
    const entries = classifyEntries(loaded.raws, journal, selectionOf(site));
    diaries.push({ ...loaded, route, entries, trashed: elsewhere?.get(journal.json)?.map(entryId) ?? [] });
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
