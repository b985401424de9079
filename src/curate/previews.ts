import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import { OverLimit } from "../limits.js";
import { Budget } from "../photos/budget.js";
import { BadPhoto } from "../photos/format.js";
import { render } from "../photos/render.js";
import { stateOf } from "../published/photos.js";
import { digest } from "../text/digest.js";

const EDGE = 640;
const AT_ONCE = 3;
const KEPT_BYTES = 64 * 1024 * 1024;

/** Small, clean copies of photos. A request can ask only for one that was offered to the page. */
export class Previews {
  private readonly offered = new Map<string, { inputs: Inputs; photo: Photo }>();
  private readonly made = new Map<string, Buffer>();
  private readonly faults = new Map<string, string>();
  private readonly budget = new Budget(AT_ONCE);
  private size = 0;

  /** Gives the id by which the page can ask for it. */
  offer(inputs: Inputs, photo: Photo): string {
    const { md5, moment, file } = photo;
    const id = md5 ?? inputs.published.find(photo)?.md5 ?? digest(`${moment}/${file?.name}/${file?.size}`);
    if (file || !this.offered.has(id)) this.offered.set(id, { inputs, photo });
    return id;
  }

  /** For when the exports have changed: what was public may be private now. */
  withdrawAll(): void {
    this.offered.clear();
    this.faults.clear();
  }

  /** Why a photo won't be published, once that has shown. Reads on from "the photo …". */
  faultOf(id: string): string | undefined {
    return this.faults.get(id);
  }

  async get(id: string): Promise<Buffer | undefined> {
    const offer = this.offered.get(id);
    if (!offer) return undefined;
    const { inputs, photo } = offer;
    try {
      const known = this.made.get(id) ?? publishedThumbnail(inputs, photo);
      return known ?? this.keep(id, await this.budget.run(1, () => make(inputs, photo)));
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

function publishedThumbnail({ site, published }: Inputs, photo: Photo): Buffer | undefined {
  const old = published.find(photo);
  const largest = old?.record.thumbnails.at(-1);
  const isSound = old && largest && stateOf(site, old, false).hasThumbnails;
  return isSound ? site.files.read(`${old.dir}/${largest.file}`) : undefined;
}

async function make({ site, published }: Inputs, photo: Photo): Promise<Buffer> {
  const old = published.find(photo);
  const source = (await photo.file?.read()) ?? (old && site.files.read(`${old.dir}/${old.record.file}`));
  const bytes = source ?? Buffer.alloc(0);
  const { max_photo_size: maxEdge, thumbnails } = site.settings;
  // A photo that needs no scaling is published without being decoded, so the site's recipe has the last word.
  const made = await render(bytes, { maxEdge: EDGE, thumbnails }).catch(() =>
    render(bytes, { maxEdge, thumbnails }),
  );
  return made.bytes;
}
