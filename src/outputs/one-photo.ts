import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import { OverLimit } from "../limits.js";
import { CLEANER_VERSION } from "../photos/clean.js";
import { BadPhoto } from "../photos/format.js";
import { mend } from "../photos/mend.js";
import { type Rendered, type Rendition, render } from "../photos/render.js";
import { type Problem, refuse } from "../problems.js";
import { runWhereTheExportIs } from "../published/kept.js";
import type { ImageRecord, PhotoRecord } from "../published/manifest-schema.js";
import { type PublishedPhoto, stateOf } from "../published/photos.js";
import type { Site } from "../site/site.js";
import { checksum } from "../text/digest.js";
import { quote } from "../text/words.js";
import type { Change, Stager } from "./changes.js";
import type { PlannedPhoto } from "./edition.js";

/** One photo and its thumbnails. What is published and still right is not made again. */
export class OnePhoto {
  private readonly site: Site;
  private readonly dir: string;
  private readonly source: Photo["file"];
  private readonly old: PublishedPhoto | undefined;
  /** Its file name, where that doesn't follow from its md5 and format. */
  private readonly name: string | undefined;
  private readonly changes: Change[] = [];

  constructor(
    private readonly inputs: Inputs,
    private readonly stager: Stager,
    private readonly md5: string,
    photo: Photo | undefined,
  ) {
    this.site = inputs.site;
    this.dir = inputs.site.photos.of(inputs.year);
    this.source = photo?.file;
    const old = inputs.published.find({ md5 });
    this.name = this.source ? photo?.keptName : old?.record.file;
    const isRenamed = this.name ? this.name !== old?.record.file : old?.record.md5 !== undefined;
    this.old = isRenamed ? undefined : old;
  }

  async plan(): Promise<PlannedPhoto> {
    try {
      return { ...(await this.leastWork()), changes: this.changes };
    } catch (error) {
      if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
      const { site, source, inputs } = this;
      if (!source) {
        const hint = runWhereTheExportIs(site, inputs.year);
        refuse({ file: this.oldPath, message: `this photo ${error.message}.`, hint });
      }
      if (error instanceof BadPhoto) return { fault: error.message };
      const hint = "Replace it with a smaller one, or give its entry another photo in the modifier.";
      return refuse({ file: source.origin, message: `${quote(source.name)} ${error.message}`, hint });
    }
  }

  /** Keeps it, or cleans it again, or makes it afresh. */
  private async leastWork(): Promise<PlannedPhoto> {
    const { site, source, old } = this;
    const state = old && stateOf(site, old, source !== undefined);
    const hasThumbnails = !site.settings.thumbnails || state?.hasThumbnails;
    const tooSmall = state?.tooSmall;
    if (old && state?.isRight && hasThumbnails) {
      await this.keep(old.record);
      return { record: await this.withOldThumbnails(old.record), tooSmall };
    }

    const bytes = (await source?.read()) ?? this.oldBytes();
    const mended = state?.mayOnlyNeedCleaning && hasThumbnails && mend(this.oldBytes(), bytes);
    if (old && mended) {
      const image = await this.put(old.record.file, { ...old.record, bytes: mended });
      // A copy doesn't show all that it got wrong, so the original is still looked at when it is back.
      const cleaner = source ? CLEANER_VERSION : old.record.cleaner;
      return { record: await this.withOldThumbnails({ ...old.record, ...image, cleaner }), tooSmall };
    }

    const made = await render(bytes, {
      maxEdge: site.settings.max_photo_size,
      thumbnails: site.settings.thumbnails,
    });
    return {
      record: await this.recordOf(made, state?.isRight ? old?.record : undefined),
      isNew: !old,
      locationRemoved: made.hadLocation && !state?.isRight,
      tooSmall,
      notice: state?.isEdited ? editedNotice(this.oldPath, source !== undefined) : undefined,
    };
  }

  /** `right` is the published photo, where only its thumbnails are new. */
  private async recordOf(made: Rendered, right: ImageRecord | undefined): Promise<PhotoRecord> {
    const { md5 } = this;
    const main = right ? await this.keep(right) : await this.put(this.name ?? `${md5}.${made.format}`, made);
    const thumbnails: ImageRecord[] = [];
    for (const small of made.thumbnails) thumbnails.push(await this.put(`${md5}-${small.width}.webp`, small));
    const scaled = made.scaled || (!this.source && this.old?.record.scaled === true);
    const named = !main.file.startsWith(md5) && { md5 };
    return { ...main, ...named, scaled, cleaner: CLEANER_VERSION, moments: [], thumbnails };
  }

  private async withOldThumbnails(record: PhotoRecord): Promise<PhotoRecord> {
    const thumbnails = this.site.settings.thumbnails ? record.thumbnails : [];
    for (const image of thumbnails) await this.keep(image);
    return { ...record, thumbnails };
  }

  /** It moves along with the photo folder. */
  private async keep(image: ImageRecord): Promise<ImageRecord> {
    const { old, dir } = this;
    const bytes = old && old.dir !== dir && this.site.files.read(`${old.dir}/${image.file}`);
    if (bytes) await this.put(image.file, { ...image, bytes });
    return image;
  }

  private async put(file: string, { bytes, width, height }: Rendition): Promise<ImageRecord> {
    this.changes.push(...(await this.stager.put(`${this.dir}/${file}`, bytes, "photo")));
    return { file, width, height, checksum: checksum(bytes) };
  }

  private get oldPath(): string {
    return `${this.old?.dir}/${this.old?.record.file}`;
  }

  private oldBytes(): Buffer {
    return this.site.files.read(this.oldPath) ?? Buffer.alloc(0);
  }
}

const editedNotice = (file: string, hasSource: boolean): Problem => ({
  file,
  message: `was edited by hand. It is ${hasSource ? "made again from its original" : "kept, without its metadata"}.`,
  hint: 'To publish another picture, "set" the entry\'s photo in the modifier.',
});
