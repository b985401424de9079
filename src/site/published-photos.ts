import type { Photo } from "../dayone/photo-index.js";
import { CLEANER_VERSION } from "../photos/clean.js";
import { longestEdge, THUMBNAIL_WIDTHS, thumbnailSizes } from "../photos/sizes.js";
import { UPDATABLE_CLEANER } from "../photos/upgrade.js";
import type { SiteFiles } from "./files.js";
import type { ImageRecord, PhotoRecord } from "./manifest-schema.js";
import type { SiteInfo } from "./site-info.js";

export interface PublishedPhoto {
  md5: string;
  /** Relative to the site. */
  dir: string;
  record: PhotoRecord;
  /** Where its bytes are, for the stage that makes photos. In a merge conflict, the work tree may lack it. */
  files: SiteFiles;
}

export const originalMd5 = ({ file, md5 }: PhotoRecord) => md5 ?? file.slice(0, 32);

/** The photos of earlier runs whose files are still there. */
export class PublishedPhotos {
  /** By md5, and by the digests of their identifiers. */
  private readonly known = new Map<string, PublishedPhoto>();

  constructor(photos: PublishedPhoto[]) {
    for (const photo of photos)
      for (const key of [photo.md5, ...photo.record.moments]) this.known.set(key, photo);
  }

  find({ md5, moment }: Pick<Photo, "md5" | "moment">): PublishedPhoto | undefined {
    return this.known.get(md5 ?? moment ?? "");
  }

  readonly has = (photo: Photo) => this.find(photo) !== undefined;
}

/** Compares a published photo with its record and with today's settings. */
export function photoState(site: SiteInfo, { dir, record, files }: PublishedPhoto, hasSource: boolean) {
  const isIntact = ({ file, checksum }: ImageRecord) => files.matches(`${dir}/${file}`, checksum);
  const maxEdge = site.settings.max_photo_size ?? Infinity;
  const couldGrow = record.scaled && longestEdge(record) < maxEdge;
  const isEdited = !isIntact(record);
  const isRightSize = longestEdge(record) <= maxEdge && !(couldGrow && hasSource);
  const widths = (sizes: { width: number }[]) => sizes.map(({ width }) => width).join();
  // Earlier releases gave a poster the thumbnails of any other photo. That is no reason to encode it again.
  const fitting = [thumbnailSizes(record), thumbnailSizes(record, THUMBNAIL_WIDTHS.other)].map(widths);
  return {
    isEdited,
    isRight: !isEdited && isRightSize && record.cleaner >= CLEANER_VERSION,
    mayOnlyNeedCleaning: !isEdited && isRightSize && record.cleaner === UPDATABLE_CLEANER,
    hasThumbnails: fitting.includes(widths(record.thumbnails)) && record.thumbnails.every(isIntact),
    tooSmall: couldGrow && !hasSource,
  };
}
