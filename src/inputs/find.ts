import type { Export } from "../dayone/journals.js";
import { looksLikeJournal, SNIFF_BYTES } from "../dayone/sniff.js";
import type { Problem } from "../problems.js";
import type { DiskFiles } from "../site/files.js";
import { fold } from "../text/words.js";

export interface FoundExports {
  exports: Export[];
  /** Every place that holds raw journal data, read or not: git should ignore them all. */
  raw: string[];
  /** The year's `DayOne exports`, as it is spelled there. */
  folder: string;
  warnings: Problem[];
}

export const EXPORTS_FOLDER = "DayOne exports";

export const isExportsFolder = (name: string) => /^\s*day[\s_-]*one[\s_-]*exports\s*$/i.test(name);

const isZip = (name: string) => /\.zip$/i.test(name);

/** Whether a path within a year's folder is an export, or part of one. */
export function isExportPath(path: string): boolean {
  const [first = "", ...rest] = path.split("/");
  if (rest.length === 0) return isZip(first);
  return isExportsFolder(first) && (rest.length > 1 || /\.(zip|json)$/i.test(path));
}

/** Whether such a path is what a zip leaves beside its JSON, when it is unpacked where it lies. */
export const isUnpackedMedia = (path: string) =>
  /(^|\/)(photos|videos|audios|pdfs)\/[0-9a-f]{32}\.\w+$/i.test(path);

export function findExports(files: DiskFiles, yearDir: string): FoundExports {
  const homes = files
    .list(yearDir)
    .filter(isExportsFolder)
    .map((name) => `${yearDir}/${name}`);
  const zips: Export[] = [];
  const unpacked: Export[] = [];
  const strays: string[] = [];
  for (const dir of [yearDir, ...homes]) {
    for (const name of files.list(dir)) {
      const file = `${dir}/${name}`;
      if (homes.includes(file) || name === "__MACOSX" || OURS.test(name)) continue;
      if (!files.isFolder(file)) {
        if (isZip(name)) zips.push({ file, name: name.slice(0, -4).normalize("NFC"), kind: "zip" });
        else if (isJournal(files, file)) strays.push(file);
        continue;
      }
      const inside = files.walk(file).map((path) => `${file}/${path}`);
      if (dir === yearDir) strays.push(...inside.filter((path) => isJournal(files, path)));
      else if (inside.some(isJson)) unpacked.push({ file, name: name.normalize("NFC"), kind: "folder" });
    }
  }
  const hasNoZip = (folder: Export) => !zips.some((zip) => fold(zip.name) === fold(folder.name));
  return {
    exports: [...zips, ...unpacked.filter(hasNoZip)],
    raw: [...[...zips, ...unpacked].map(({ file }) => file), ...strays],
    folder: homes[0] ?? `${yearDir}/${EXPORTS_FOLDER}`,
    warnings: [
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

const OURS = /-(modifier|processed|full|manifest)\.json$/i;
const LOADED = "Jekyll loads its JSON into site.data, locations and private notes included.";

const isJson = (path: string) => /\.json$/i.test(path);

const isJournal = (files: DiskFiles, path: string) =>
  isJson(path) && looksLikeJournal(files.head(path, SNIFF_BYTES));
