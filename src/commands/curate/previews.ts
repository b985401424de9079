import { digest } from "../../base/digest.js";
import { OverLimit } from "../../base/limits.js";
import { Queue } from "../../base/queue.js";
import type { Photo } from "../../dayone/photo-index.js";
import { BadPhoto } from "../../photos/format.js";
import { render } from "../../photos/render.js";
import { type PublishedPhoto, type PublishedPhotos, photoState } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";

const AT_ONCE = 3;
const KEPT_BYTES = 64 * 1024 * 1024;

/** Small, clean copies of photos. A request can ask only for one that was offered to the page. */
export class Previews {
  private readonly offered = new Map<string, Photo>();
  private year?: { site: Site; published: PublishedPhotos };
  private readonly made = new Map<string, Buffer>();
  private readonly making = new Map<string, Promise<Buffer>>();
  private readonly faults = new Map<string, string>();
  private readonly queue = new Queue(AT_ONCE);
  private size = 0;

  /** `edge` is the longest edge of a preview, in pixels. */
  constructor(private readonly edge = 640) {}

  /** Gives the id by which the page can ask for it. */
  offer(photo: Photo): string {
    const { md5, moment, file } = photo;
    const id =
      md5 ?? this.year?.published.find(photo)?.md5 ?? digest(`${moment}/${file?.name}/${file?.size}`);
    if (file || !this.offered.has(id)) this.offered.set(id, photo);
    return id;
  }

  /** Forgets all offers. When the exports change, a photo that was public may have become private. */
  reset(year: Previews["year"]): void {
    this.year = year;
    this.offered.clear();
    this.faults.clear();
  }

  /** Why a photo won't be published, if loading it has failed. This completes the sentence "The photo …". */
  faultOf(id: string): string | undefined {
    return this.faults.get(id);
  }

  async get(id: string): Promise<Buffer | undefined> {
    const photo = this.offered.get(id);
    if (!photo || !this.year) return undefined;
    const { site, published } = this.year;
    const old = published.find(photo);
    try {
      const known = this.made.get(id) ?? publishedThumbnail(site, old);
      if (known) return known;
      // The preview of the review asks for one photo under several names at once.
      const making = this.making.get(id) ?? this.queue.run(1, () => make(site, photo, old, this.edge));
      this.making.set(id, making);
      return this.keep(id, await making.finally(() => this.making.delete(id)));
    } catch (error) {
      if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
      this.faults.set(id, error.message.replace(/\.$/, ""));
      return undefined;
    }
  }

  private keep(id: string, bytes: Buffer): Buffer {
    if (this.size + bytes.length > KEPT_BYTES) {
      this.made.clear();
      this.size = 0;
    }
    this.made.set(id, bytes);
    this.size += bytes.length;
    return bytes;
  }
}

function publishedThumbnail(site: Site, old: PublishedPhoto | undefined): Buffer | undefined {
  const largest = old?.record.thumbnails.at(-1);
  const isSound = old && largest && photoState(site, old, false).hasThumbnails;
  return isSound ? site.files.read(`${old.dir}/${largest.file}`) : undefined;
}

async function make(
  site: Site,
  photo: Photo,
  old: PublishedPhoto | undefined,
  edge: number,
): Promise<Buffer> {
  const source = (await photo.file?.read()) ?? (old && site.files.read(`${old.dir}/${old.record.file}`));
  const bytes = source ?? Buffer.alloc(0);
  const { max_photo_size: maxEdge, thumbnails } = site.settings;
  // A photo that can't be decoded is still published if it needs no scaling, so try the site's own settings too.
  const made = await render(bytes, { maxEdge: edge, thumbnails: false }).catch(() =>
    render(bytes, { maxEdge, thumbnails }),
  );
  // A small photo has not been decoded yet, as it will be for its thumbnails.
  if (thumbnails && !made.scaled) await render(bytes, { maxEdge, thumbnails });
  return made.bytes;
}
