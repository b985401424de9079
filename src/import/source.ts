import { realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import fastGlob from "fast-glob";
import { type Folder, type Member, openFolder, readRange } from "../dayone/archive.js";
import { openDatabase } from "../dayone/database.js";
import { copiesFolder } from "../dayone/database-copy.js";
import { type Journal, journalName, journalsAmong, journalsOf } from "../dayone/journals.js";
import { type Route, routeOf } from "../dayone/routes.js";
import { fileSource, openZip } from "../dayone/zip.js";
import { type Problem, refuse } from "../problems.js";
import { isWithin } from "../site/files.js";
import { decode } from "../text/decode.js";
import { quote, someOf } from "../text/words.js";
import { explained, type Located, WHAT } from "./locate.js";

/** What `import` reads from. */
export interface Source {
  file: string;
  /** Each journal's JSON, named or not. */
  jsons: Member[];
  /** One for each category that `categories` gives to a journal here. */
  named: Journal[];
  /** By journal, the uuids that are known to have left it. Only a database knows. */
  elsewhere?: Map<Member, string[]>;
  warnings: Problem[];
}

// No more than an export has, perhaps in a folder of its own: the path may be a whole home folder.
const PARTS = ["*.json", "photos/*", "*/*.json", "*/photos/*"];

const ANYWHERE: Folder = {
  walk(cwd) {
    try {
      return fastGlob.sync(PARTS, { cwd, caseSensitiveMatch: false });
    } catch (error) {
      return explained(cwd, error);
    }
  },
  locate: (absolute) => ({ absolute, size: statSync(absolute).size }),
};

export async function openSource(root: string, { file, kind }: Located, routes: Route[]): Promise<Source> {
  if (kind === "database") {
    requireCopyOutside(root);
    const { members, ...rest } = await openDatabase(file, routes);
    return { file, ...(await journalsIn(file, "", members, routes)), ...rest };
  }
  const members =
    kind === "zip" ? await openZip(file, fileSource(ANYWHERE.locate(file))) : unpackedExport(file);
  const name = basename(file).replace(/\.zip$/i, "");
  return { file, ...(await journalsIn(file, name, members, routes)), warnings: [] };
}

/** A folder that is no export is more likely the wrong path than a damaged one. */
function unpackedExport(file: string): Member[] {
  const jsons = ANYWHERE.walk(file).filter((path) => /\.json$/i.test(path));
  // Day One writes "metadata" or "entries" first, so the start tells.
  const isJournal = (path: string) =>
    /"(entries|metadata)"/.test(decode(readRange(join(file, path), 0, 4096)).text);
  if (jsons.some(isJournal)) return openFolder(ANYWHERE, file);
  const zips = fastGlob.sync("*.zip", { cwd: file }).sort().map(quote);
  const hint = zips.length > 0 ? `Give the path of the export's zip. This folder has ${someOf(zips)}.` : WHAT;
  return refuse({ file, message: "is not a Day One export: it holds no journal's JSON.", hint });
}

async function journalsIn(file: string, name: string, members: Member[], routes: Route[]) {
  const jsons = await journalsAmong(members);
  // For `process` these are errors. Here they lead to the list of journals to choose from.
  const isAllUnnamed = jsons.length > 1 && !jsons.some((json) => routeOf(journalName(json), routes));
  const isEmptyDatabase = jsons.length === 0 && name === "";
  const all = isAllUnnamed || isEmptyDatabase ? [] : await journalsOf(file, name, members, routes);
  return { jsons, named: all.filter(({ route }) => route) };
}

function requireCopyOutside(root: string): void {
  const file = realpathSync.native(copiesFolder());
  if (!isWithin(root, file)) return;
  const message = "is the temporary folder, and lies in the site. A copy of the whole diary would go there.";
  refuse({ file, message, hint: "Set TMPDIR to a folder outside the site." });
}
