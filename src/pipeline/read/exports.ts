import { posix } from "node:path";
import { isRefusal, type Problem } from "../../base/problems.js";
import { foldText } from "../../base/words.js";
import { loadJournal, type ParsedJournals } from "../../dayone/journal-json.js";
import { type Export, openExport } from "../../dayone/journals.js";
import { looksLikeJournal, SNIFF_BYTES } from "../../dayone/sniff.js";
import { writtenBy } from "../../dayone/write-export.js";
import { classifyPath, EXPORTS_FOLDER } from "../../site/paths.js";
import type { Site } from "../../site/site.js";
import type { FoundExports, OpenExport } from "./facts.js";

const LOADED = "Jekyll loads its JSON into site.data, locations and private notes included.";

const UNPACKED = {
  message: `is an unpacked export. ${LOADED}`,
  hint: "Keep the zip in its place and delete the folder. --unpack writes the files where Jekyll won't look.",
};

const STRAY = {
  message: `is a raw journal outside an export, and is not converted. ${LOADED}`,
  hint: `Put its zip in "${EXPORTS_FOLDER}". Move this file out of the site, with the photos and videos beside it.`,
};

export const EVICTED = {
  message: "is only in iCloud. This disk has a placeholder for it.",
  hint: "In Finder, choose Download Now on its folder, and run again.",
};

/** Finds the zips and unpacked exports in a year's folder. */
export function findExports(site: Site, year: number): FoundExports {
  const { disk } = site;
  const yearDir = site.data.of(year);
  const pathsIn = (dir: string) => disk.list(dir).map((name) => `${dir}/${name}`);
  const isExport = (path: string) => site.classify(path).kind === "export";
  const isJson = (path: string) => /\.json$/i.test(path);
  const isJournal = (path: string) => isJson(path) && looksLikeJournal(disk.head(path, SNIFF_BYTES));

  const folders = pathsIn(yearDir).filter((path) => site.classify(path).kind === "exportsFolder");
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
    } else if (isExport(file) && !isJson(file)) zips.push({ file, name: name.slice(0, -4), kind: "zip" });
    else if (isJournal(file)) strays.push(file);
  }

  const evicted = [yearDir, ...folders].flatMap((dir) => disk.evicted(dir)).filter(isExport);
  const hasNoZip = (folder: Export) => !zips.some((zip) => foldText(zip.name) === foldText(folder.name));
  return {
    exports: [...zips, ...unpacked.filter(hasNoZip)],
    unused: [
      ...unpacked.filter((folder) => !hasNoZip(folder)),
      ...strays.map(
        (file): Export => ({ file, name: posix.basename(file).slice(0, -".json".length), kind: "json" }),
      ),
    ],
    raw: [...[...zips, ...unpacked].map(({ file }) => file), ...strays],
    exportsFolder: folders[0] ?? `${yearDir}/${EXPORTS_FOLDER}`,
    warnings: [
      ...evicted.map((file): Problem => ({ file, ...EVICTED, advisory: true })),
      ...unpacked.map(({ file }) => ({ file, ...UNPACKED })),
      ...strays.map((file) => ({ file, ...STRAY })),
    ],
  };
}

/** `parsed` has the JSON that the run has parsed so far. */
export async function openInSite(
  { disk, config }: Site,
  from: Export,
  parsed: ParsedJournals,
): Promise<OpenExport> {
  const opened: OpenExport = { ...from, journals: [], by: undefined, errors: [] };
  try {
    opened.by = from.kind === "zip" ? writtenBy(disk.locate(from.file)) : undefined;
    const journals = await openExport(disk, from, config.routes);
    opened.journals = await Promise.all(journals.map((journal) => loadJournal(journal, parsed)));
  } catch (error) {
    if (!isRefusal(error)) throw error;
    opened.errors = error.problems;
  }
  return opened;
}
