import { posix } from "node:path";
import { toUtc } from "../../base/dates.js";
import { md5 } from "../../base/digest.js";
import { SAFE_PHOTO_NAME } from "../../site/names.js";
import type { Site } from "../../site/site.js";

/** An earlier script's entry, as far as we keep it. */
export interface OldEntry {
  title: string;
  subtitle: string;
  description: string;
  photo: string;
  creationDate: string;
  /** The entry had no readable date, and takes that of the entry before it. */
  lacksDate: boolean;
  /** The latest date so far, which keeps the file's order whatever the dates are. */
  sortedAt: string;
}

const KEPT_KEYS = ["title", "subtitle", "description", "photo", "creationDate", "date"];

const APPLE_EPOCH = Date.UTC(2001, 0, 1);

/** ISO text, or seconds since 2001 as Apple counts them. */
function readDate(value: unknown): string | undefined {
  const isSeconds =
    typeof value === "number" || (typeof value === "string" && /^-?\d{5,}(\.\d+)?$/.test(value));
  if (!isSeconds) return typeof value === "string" ? toUtc(value) : undefined;
  const date = new Date(APPLE_EPOCH + Math.floor(Number(value)) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : toUtc(date.toISOString());
}

const isText = (value: unknown) => typeof value === "string" || typeof value === "number";

const asText = (value: unknown) => (isText(value) ? String(value) : "");

export function readOldEntries(given: Record<string, unknown>[], year: number): OldEntry[] {
  let [creationDate, sortedAt] = [`${year}-01-01T00:00:00Z`, ""];
  return given.map((entry) => {
    const own = readDate(entry.creationDate) ?? readDate(entry.date);
    creationDate = own ?? creationDate;
    if (creationDate > sortedAt) sortedAt = creationDate;
    const [title, subtitle, description] = [
      asText(entry.title),
      asText(entry.subtitle),
      asText(entry.description),
    ];
    return {
      title,
      subtitle,
      description,
      photo: asText(entry.photo),
      creationDate,
      lacksDate: !own,
      sortedAt,
    };
  });
}

/** The keys that are lost: those that a processed file doesn't have, and those whose value is not text. */
export function droppedKeys(given: Record<string, unknown>[]): string[] {
  const goes = ([key, value]: [string, unknown]) =>
    !KEPT_KEYS.includes(key) || (value !== null && !isText(value));
  return [
    ...new Set(
      given.flatMap((entry) =>
        Object.entries(entry)
          .filter(goes)
          .map(([key]) => key),
      ),
    ),
  ].sort();
}

/** A photo that an old entry shows, and that is still there. */
export interface OldPhoto {
  path: string;
  md5: string;
  /** Its name in the export. */
  member: string;
  /** The name that it keeps. Undefined if the old name is not safe in a web address. */
  keptName: string | undefined;
}

/** Finds the photos, keyed by the name that the entries use. Missing photos are left out. */
export function findOldPhotos(site: Site, year: number, entries: OldEntry[]): Map<string, OldPhoto> {
  const photos = new Map<string, OldPhoto>();
  for (const given of new Set(entries.map(({ photo }) => photo).filter(Boolean))) {
    const name = posix.basename(given);
    const places = [`${site.photos.of(year)}/${name}`, ...(name === given ? [] : [site.inSource(given)])];
    const path = places.find((place) => isFileOfSite(site, place));
    if (!path) continue;
    // Day One names a photo by its md5. Keeping that lets a later, real export recognise the published photo.
    const stem = /^([0-9a-f]{32})\.\w+$/.exec(name)?.[1];
    const isFree = stem && ![...photos.values()].some((other) => other.md5 === stem && other.path !== path);
    const id = isFree
      ? stem
      : md5(Buffer.concat([Buffer.from(name), site.disk.read(path) ?? Buffer.alloc(0)]));
    const type = /\.(\w{1,5})$/.exec(name)?.[1] ?? "jpeg";
    photos.set(given, {
      path,
      md5: id,
      member: `${id}.${type}`,
      keptName: SAFE_PHOTO_NAME.test(name) ? name : undefined,
    });
  }
  return photos;
}

function isFileOfSite({ disk }: Site, path: string): boolean {
  try {
    return disk.has(path) && !disk.isFolder(path);
  } catch {
    // The path leads out of the site, or is not a valid file name.
    return false;
  }
}
