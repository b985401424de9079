// The hook asks this file about every commit, before any library is loaded. Keep it free of dependencies.

import { posix } from "node:path";
import { memoized } from "../base/collections.js";

export const CONFIG_FILES = ["_config.yml", "_config.yaml"] as const;
export const MANIFEST = "dayone-manifest.json";
export const WORDS_FILE = "dayone_words.yml";
export const EXPORTS_FOLDER = "DayOne exports";
/** The folder in Jekyll's data folder that has one file for each year, from which the views print. */
export const YEAR_DATA_FOLDER = "dayone_years";
/** For each earlier release, a view that only it has. */
export const OLD_VIEWS = { "0.1.0": "load.html", "0.2.0": "lookup.html" };

/** Where a site keeps our files. Each value is a folder's path, in which `:year` stands for the year. */
export interface Layout {
  data: string;
  photos: string;
  pages: string;
  covers: string;
}

export type PathKind =
  | "config"
  /** The words of the views. */
  | "words"
  /** The Mac app's database. */
  | "database"
  /** A year's `DayOne exports` folder itself. */
  | "exportsFolder"
  /** A zip, or a file of an export that was unpacked in the exports folder. */
  | "export"
  /** A photo or video of an export that was unpacked elsewhere in a year's folder. */
  | "unpackedMedia"
  | "modifier"
  /** Almost named or placed like a modifier, so that its rules would not be read. */
  | "misnamedModifier"
  /** An image that was dropped on the page of `curate`. */
  | "cover"
  | "manifest"
  | "processed"
  /** Any other JSON file that we write for a year. */
  | "data"
  /** A photo or thumbnail that is named after its digest. */
  | "photo"
  /** Anything else in the photo folder: the share image, an adopted photo, or the author's own file. */
  | "inPhotoFolder"
  | "page"
  /** Someone else's file. */
  | "other";

export interface PathInfo {
  kind: PathKind;
  /** Absent for a file that belongs to no year, or that all years share. */
  year?: number;
  /** The category in the name of a modifier or a processed file. */
  category?: string;
}

const PHOTO = /^[0-9a-f]{32}(-\d+)?\.\w+$/;
/** How an export names its photos, videos and other attachments. */
export const EXPORTED_MEDIA = /(^|\/)(photos|videos|audios|pdfs)\/[0-9a-f]{32}\.\w+$/i;
const NEARLY_MODIFIER = /^(.+?)[-_. ]*modif(?:ier|er|y)s?(?:\.(?:json[c5]?|txt|ya?ml))*$/is;

/**
 * Says what a path in the site is, from its name and place alone. Every command asks this function,
 * so that they all agree. Without a layout, as when the settings can't be read, only the name counts.
 */
export function classifyPath(path: string, layout?: Layout): PathInfo {
  const name = posix.basename(path);
  if (CONFIG_FILES.some((file) => file === path)) return { kind: "config" };
  if (name === WORDS_FILE) return { kind: "words" };
  if (/^DayOne.*\.sqlite(-wal)?$/i.test(name)) return { kind: "database" };
  if (posix.basename(posix.dirname(path)) === YEAR_DATA_FOLDER && /^\d{4}\.json$/.test(name))
    return { kind: "data", year: Number(name.slice(0, 4)) };
  if (!layout) return classifyDataFile(name) ?? { kind: PHOTO.test(name) ? "photo" : "other" };

  const inData = splitAtYear(layout.data, path);
  const ofYear = inData && classifyInYearFolder(inData.rest);
  if (ofYear) return { ...ofYear, year: inData.year };

  const inPhotos = splitAtYear(layout.photos, path);
  const inPages = splitAtYear(layout.pages, path);
  if (inPhotos && !(inPages && /\.(html|md)$/.test(name))) {
    return { kind: PHOTO.test(name) ? "photo" : "inPhotoFolder", year: inPhotos.year };
  }
  if (inPages) return { kind: "page", year: inPages.year };
  if (posix.dirname(path) === posix.dirname(layout.pages) && /^index\.(html|md)$/.test(name))
    return { kind: "page" };

  const inCovers = splitAtYear(layout.covers, path);
  if (inCovers) return { kind: "cover", year: inCovers.year };
  const isMedia = inData && EXPORTED_MEDIA.test(inData.rest);
  return isMedia ? { kind: "unpackedMedia", year: inData.year } : { kind: "other" };
}

function classifyInYearFolder(path: string): PathInfo | undefined {
  const [first = "", ...rest] = path.split("/");
  const name = rest.at(-1) ?? first;
  const category = NEARLY_MODIFIER.exec(name)?.[1]?.normalize("NFC");
  const misnamed: PathInfo | undefined = category ? { kind: "misnamedModifier", category } : undefined;
  const isInExports = /^\s*day[\s_-]*one[\s_-]*exports\s*$/i.test(first);
  if (rest.length === 0) {
    if (isInExports) return { kind: "exportsFolder" };
    return /\.zip$/i.test(name) ? { kind: "export" } : (classifyDataFile(name) ?? misnamed);
  }
  if (!isInExports) return undefined;
  if (rest.length === 1 && misnamed) return misnamed;
  return rest.length > 1 || /\.(zip|json)$/i.test(name) ? { kind: "export" } : undefined;
}

function classifyDataFile(name: string): PathInfo | undefined {
  if (name === MANIFEST) return { kind: "manifest" };
  const modifier = /^(.+)-modifier\.json$/is.exec(name)?.[1];
  if (modifier) return { kind: "modifier", category: modifier.normalize("NFC") };
  const processed = /^(.+)-processed\.json$/s.exec(name)?.[1];
  if (processed) return { kind: "processed", category: processed.normalize("NFC") };
  return /^dayone-[\w-]+\.json$|.-full\.json$/.test(name) ? { kind: "data" } : undefined;
}

/** Whether a path holds raw journal data, with locations and private notes. */
export const isRaw = ({ kind }: PathInfo) =>
  kind === "export" || kind === "unpackedMedia" || kind === "database";

export const isInPhotoFolder = ({ kind }: PathInfo) => kind === "photo" || kind === "inPhotoFolder";

const NEITHER_INPUT_NOR_OUTPUT: PathKind[] = [
  "config",
  "words",
  "database",
  "exportsFolder",
  "unpackedMedia",
  "misnamedModifier",
  "other",
];

/** Whether a path is one of a year's inputs or outputs. */
export const belongsToYear = (info: PathInfo, year: number) =>
  !NEITHER_INPUT_NOR_OUTPUT.includes(info.kind) && (info.year ?? year) === year;

/** The rules for .gitignore that cover every path that `classifyPath` calls an export. */
export function exportIgnoreRules({ data }: Pick<Layout, "data">): string[] {
  const year = `/${escapePattern(data).replaceAll(":year", "[0-9][0-9][0-9][0-9]")}`;
  const anyCase = (word: string) => word.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`);
  return [`${year}/${anyCase("*.zip")}`, `${year}/${anyCase("*day*one*exports*")}`];
}

/** Makes a path literal in .gitignore. */
export const escapePattern = (path: string) => path.replace(/[*?[\\]/g, "\\$&");

const matcherFor = memoized((folder: string) => {
  const literal = folder.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return new RegExp(`^${literal.replaceAll(":year", "([1-9]\\d{3})")}/(?<rest>.*)$`, "s");
});

/** For a path below a folder of the layout: the year in that folder's name, and the rest of the path. */
function splitAtYear(folder: string, path: string): { year: number | undefined; rest: string } | undefined {
  const found = matcherFor(folder).exec(path);
  if (!found) return undefined;
  return { year: folder.includes(":year") ? Number(found[1]) : undefined, rest: found.groups?.rest ?? "" };
}
