import { posix } from "node:path";
import { isRefusal, type Problem } from "../../base/problems.js";
import { foldText } from "../../base/words.js";
import { type LoadedJournal, loadJournal } from "../../dayone/journal-json.js";
import { type Export, openExport } from "../../dayone/journals.js";
import { findRoute, type Route } from "../../dayone/routes.js";
import { looksLikeJournal, SNIFF_BYTES } from "../../dayone/sniff.js";
import { type Writer, writtenBy } from "../../dayone/write-export.js";
import { classifyPath, EXPORTS_FOLDER } from "../../site/paths.js";
import type { Site } from "../../site/site.js";

export interface FoundExports {
  exports: Export[];
  /** Every path that holds raw journal data, whether we read it or not. git should ignore them all. */
  raw: string[];
  /** The year's `DayOne exports` folder, spelled as it is on disk. */
  exportsFolder: string;
  warnings: Problem[];
}

const LOADED = "Jekyll loads its JSON into site.data, locations and private notes included.";

/** Finds the zips and unpacked exports in a year's folder. */
export function findExports(site: Site, year: number): FoundExports {
  const { disk } = site;
  const yearDir = site.data.of(year);
  const pathsIn = (dir: string) => disk.list(dir).map((name) => `${dir}/${name}`);
  const kindOf = (path: string) => site.classify(path).kind;
  const isJson = (path: string) => /\.json$/i.test(path);
  const isJournal = (path: string) => isJson(path) && looksLikeJournal(disk.head(path, SNIFF_BYTES));

  const folders = pathsIn(yearDir).filter((path) => kindOf(path) === "exportsFolder");
  const zips: Export[] = [];
  const unpacked: Export[] = [];
  const strays: string[] = [];
  for (const file of [yearDir, ...folders].flatMap(pathsIn)) {
    const name = posix.basename(file).normalize("NFC");
    const isOurs = classifyPath(name).kind !== "other" && isJson(name);
    if (folders.includes(file) || name === "__MACOSX" || isOurs) continue;
    if (disk.isFolder(file)) {
      const inside = disk.walk(file).map((path) => `${file}/${path}`);
      if (posix.dirname(file) === yearDir) strays.push(...inside.filter(isJournal));
      else if (inside.some(isJson)) unpacked.push({ file, name, kind: "folder" });
    } else if (kindOf(file) === "export" && !isJson(file))
      zips.push({ file, name: name.slice(0, -4), kind: "zip" });
    else if (isJournal(file)) strays.push(file);
  }

  const hasNoZip = (folder: Export) => !zips.some((zip) => foldText(zip.name) === foldText(folder.name));
  return {
    exports: [...zips, ...unpacked.filter(hasNoZip)],
    raw: [...[...zips, ...unpacked].map(({ file }) => file), ...strays],
    exportsFolder: folders[0] ?? `${yearDir}/${EXPORTS_FOLDER}`,
    warnings: [
      ...[yearDir, ...folders]
        .flatMap((dir) => disk.evicted(dir))
        .filter((file) => kindOf(file) === "export")
        .map(evictedWarning),
      ...unpacked.map(({ file }) => ({
        file,
        message: `is an unpacked export. ${LOADED}`,
        hint: "Keep the zip in its place and delete the folder. --unpack writes the files where Jekyll won't look.",
      })),
      ...strays.map((file) => ({
        file,
        message: `is a raw journal outside an export, and is not converted. ${LOADED}`,
        hint: `Put its zip in "${EXPORTS_FOLDER}". Move this file out of the site, with the photos and videos beside it.`,
      })),
    ],
  };
}

export const EVICTED = {
  message: "is only in iCloud. This disk has a placeholder for it.",
  hint: "In Finder, choose Download Now on its folder, and run again.",
};

const evictedWarning = (file: string): Problem => ({ file, ...EVICTED, advisory: true });

/** An export in the site. If it can't be read, it has `errors` and no journals. */
export interface OpenExport extends Export {
  journals: LoadedJournal[];
  /** The command that wrote it, if it is one of ours. */
  by: Writer | undefined;
  errors: Problem[];
}

export async function openExports({ disk, config }: Site, exports: Export[]): Promise<OpenExport[]> {
  const opened: OpenExport[] = [];
  for (const from of exports) {
    const one: OpenExport = { ...from, journals: [], by: undefined, errors: [] };
    try {
      one.by = from.kind === "zip" ? writtenBy(disk.locate(from.file)) : undefined;
      one.journals = await Promise.all((await openExport(disk, from, config.routes)).map(loadJournal));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      one.errors = error.problems;
    }
    opened.push(one);
  }
  return opened;
}

const COPY_SUFFIX = /( ?\(\d+\)| \d\d?|( -)? copy( \d+| \(\d+\))?)$/;

/** `Books (1).zip` beside `Books.zip`: one of them is out of date, and we can't tell which. */
export function findCopiedExports(exports: Export[], routes: Route[]): Problem[] {
  return exports.flatMap((copy) => {
    const name = foldText(copy.name).replace(COPY_SUFFIX, "");
    const original = exports.find((other) => foldText(other.name) === name && name !== foldText(copy.name));
    if (!original || findRoute(copy.name, routes)) return [];
    const message = `looks like a copy of ${original.file}.`;
    const hint = "Keep the newer one, under the original's name. If it is another category, rename it.";
    return { file: copy.file, message, hint };
  });
}
