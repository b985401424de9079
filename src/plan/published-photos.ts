import type { Photo } from "../dayone/photo-index.js";
import type { Previous } from "../site/manifest.js";
import type { PhotoRecord } from "../site/manifest-schema.js";
import type { Site } from "../site/site.js";

export interface PublishedPhoto {
  md5: string;
  /** Relative to the site. */
  dir: string;
  record: PhotoRecord;
}

export const md5Of = ({ file }: PhotoRecord) => file.slice(0, 32);

/** The photos of earlier runs whose files are still there. */
export class PublishedPhotos {
  /** By md5, and by the digests of their identifiers. */
  private readonly known = new Map<string, PublishedPhoto>();

  constructor(
    private readonly site: Site,
    previous: Previous,
  ) {
    for (const { photosDir, photos } of previous.categories) {
      for (const record of photos) {
        const photo = { md5: md5Of(record), dir: site.inSource(photosDir), record };
        for (const key of [photo.md5, ...record.moments]) this.known.set(key, photo);
      }
    }
  }

  find({ md5, moment }: Pick<Photo, "md5" | "moment">): PublishedPhoto | undefined {
    const photo = this.known.get(md5 ?? moment ?? "");
    return photo && this.site.files.has(`${photo.dir}/${photo.record.file}`) ? photo : undefined;
  }
}
