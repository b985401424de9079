import { posix } from "node:path";
import { PHOTO_NAME } from "../site/names.js";
import type { Site } from "../site/site.js";
import { md5 } from "../text/digest.js";
import type { OldEntry } from "./entries.js";

/** A photo that an old entry shows, and that is still there. */
export interface OldPhoto {
  path: string;
  md5: string;
  /** Its name in the export. */
  member: string;
  /** Undefined where a browser or a page couldn't use the old one. */
  keptName: string | undefined;
}

/** By what the entries call them. One that is gone has no item. */
export function findOldPhotos(site: Site, year: number, entries: OldEntry[]): Map<string, OldPhoto> {
  const photos = new Map<string, OldPhoto>();
  for (const given of new Set(entries.map(({ photo }) => photo).filter(Boolean))) {
    const name = posix.basename(given);
    const places = [`${site.photos.of(year)}/${name}`, ...(name === given ? [] : [site.inSource(given)])];
    const path = places.find((place) => isFileOfSite(site, place));
    if (!path) continue;
    // Day One names a photo by its md5, and so a real export will find it published.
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
      keptName: PHOTO_NAME.test(name) ? name : undefined,
    });
  }
  return photos;
}

function isFileOfSite({ disk }: Site, path: string): boolean {
  try {
    return disk.has(path) && !disk.isFolder(path);
  } catch {
    // It leads out of the site, or is no name that a file can have.
    return false;
  }
}
