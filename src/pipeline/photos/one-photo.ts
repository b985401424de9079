import { checksum } from "../../base/digest.js";
import { OverLimit } from "../../base/limits.js";
import { type Problem, refuse } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import type { Photo } from "../../dayone/photo-index.js";
import { CLEANER_VERSION } from "../../photos/clean.js";
import { BadPhoto } from "../../photos/format.js";
import { type Rendered, type Rendition, render } from "../../photos/render.js";
import { updateMetadata } from "../../photos/upgrade.js";
import type { ImageRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { type PublishedPhoto, photoState } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { needsExportHint } from "../build/category.js";
import type { PhotoResult } from "../build/records.js";
import type { FileChange, Stager } from "../write/stager.js";

/** Plans one photo and its thumbnails. What is published and still right is not made again. */
export class PhotoPlanner {
  private readonly dir: string;
  private readonly source: Photo["file"];
  private readonly old: PublishedPhoto | undefined;
  /** Its file name, where that doesn't follow from its md5 and format. */
  private readonly name: string | undefined;
  /** The files that `plan` has staged. */
  readonly changes: FileChange[] = [];

  constructor(
    private readonly site: Site,
    private readonly year: number,
    private readonly stager: Stager,
    private readonly md5: string,
    photo: Photo | undefined,
    old: PublishedPhoto | undefined,
  ) {
    this.dir = site.photos.of(year);
    this.source = photo?.file;
    this.name = this.source ? photo?.keptName : old?.record.file;
    const isRenamed = this.name ? this.name !== old?.record.file : old?.record.md5 !== undefined;
    this.old = isRenamed ? undefined : old;
  }

  async plan(): Promise<PhotoResult> {
    try {
      return await this.keepOrRender();
    } catch (error) {
      if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
      const { site, source, year } = this;
      if (!source) {
        const hint = needsExportHint(site, year);
        refuse({ file: this.oldPath, message: `this photo ${error.message}.`, hint });
      }
      if (error instanceof BadPhoto) return { fault: error.message };
      const hint = "Replace it with a smaller one, or give its entry another photo in the modifier.";
      return refuse({ file: source.origin, message: `${quote(source.name)} ${error.message}`, hint });
    }
  }

  /** Keeps the photo if it is right, or else cleans it again, or else renders it from the original. */
  private async keepOrRender(): Promise<PhotoResult> {
    const { site, source, old } = this;
    const state = old && photoState(site, old, source !== undefined);
    const hasThumbnails = !site.settings.thumbnails || state?.hasThumbnails;
    const tooSmall = state?.tooSmall;
    if (old && state?.isRight && hasThumbnails) {
      await this.keep(old.record);
      return { record: await this.withOldThumbnails(old.record), tooSmall };
    }

    const bytes = (await source?.read()) ?? this.oldBytes();
    const updated = state?.mayOnlyNeedCleaning && hasThumbnails && updateMetadata(this.oldBytes(), bytes);
    if (old && updated) {
      const image = await this.put(old.record.file, { ...old.record, bytes: updated });
      // Without the original we can't tell whether the old version spoilt it, so it is checked again when
      // that returns.
      const cleaner = source ? CLEANER_VERSION : old.record.cleaner;
      return { record: await this.withOldThumbnails({ ...old.record, ...image, cleaner }), tooSmall };
    }

    const made = await render(bytes, {
      maxEdge: site.settings.max_photo_size,
      thumbnails: site.settings.thumbnails,
    });
    return {
      record: await this.stageRendered(made, state?.isRight ? old?.record : undefined),
      isNew: !old,
      locationRemoved: made.hadLocation && !state?.isRight,
      tooSmall,
      warning: state?.isEdited ? editedWarning(this.oldPath, source !== undefined) : undefined,
    };
  }

  /** `right` is the published photo if that can stay, and only its thumbnails are new. */
  private async stageRendered(made: Rendered, right: ImageRecord | undefined): Promise<PhotoRecord> {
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

  /** Keeps a published image, and copies it if the photo folder has moved or a merge has deleted it. */
  private async keep(image: ImageRecord): Promise<ImageRecord> {
    const { old, dir } = this;
    const bytes =
      old && (old.dir !== dir || old.files !== this.site.files) && old.files.read(`${old.dir}/${image.file}`);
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
    return this.old?.files.read(this.oldPath) ?? Buffer.alloc(0);
  }
}

const editedWarning = (file: string, hasSource: boolean): Problem => ({
  file,
  message: `was edited by hand. It is ${hasSource ? "made again from its original" : "kept, without its metadata"}.`,
  hint: 'To publish another picture, "set" the entry\'s photo in the modifier.',
});
