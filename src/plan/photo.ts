import type { Photo } from "../dayone/photo-index.js";
import { OverLimit } from "../limits.js";
import { CLEANER_VERSION } from "../photos/clean.js";
import { BadPhoto } from "../photos/format.js";
import { type Rendered, type Rendition, render } from "../photos/render.js";
import { longestEdge, thumbnailSizes } from "../photos/sizes.js";
import { type Problem, refuse } from "../problems.js";
import type { ImageRecord, PhotoRecord } from "../site/manifest-schema.js";
import { checksum } from "../text/digest.js";
import { quote } from "../text/words.js";
import type { Draft } from "./draft.js";
import { runWhereTheExportIs } from "./kept.js";
import type { Outputs } from "./outputs.js";
import type { PublishedPhoto } from "./published-photos.js";

export interface PhotoContext {
  draft: Draft;
  outputs: Outputs;
  /** Whether a file is known to be as the last run left it, so that it need not be read. */
  isUntouched(path: string): boolean;
}

export interface PlannedPhoto {
  /** Absent for a photo that can't be cleaned. */
  record?: PhotoRecord;
  /** Why it can't. Reads on from "the photo …". */
  fault?: string;
  isNew?: boolean;
  locationRemoved?: boolean;
  /** It is smaller than the settings allow, and its original is not at hand. */
  tooSmall?: boolean;
  notice?: Problem;
}

/** Plans one photo and its thumbnails. What is published and still right is not made again. */
export async function planPhoto(
  context: PhotoContext,
  md5: string,
  source: Photo["file"],
): Promise<PlannedPhoto> {
  const { site, year, published } = context.draft;
  const { max_photo_size: maxEdge, thumbnails } = site.settings;
  const dir = site.photos.of(year);
  const old = published.find({ md5 });
  const state = old && stateOf(context, old, source !== undefined);

  const keep = async (image: ImageRecord) => {
    const moved = old && old.dir !== dir && site.files.read(`${old.dir}/${image.file}`);
    if (moved) await context.outputs.put("photo", `${dir}/${image.file}`, moved);
    return image;
  };
  if (old && state?.isRight && (!thumbnails || state.hasThumbnails)) {
    const record = { ...old.record, thumbnails: thumbnails ? old.record.thumbnails : [] };
    for (const image of [record, ...record.thumbnails]) await keep(image);
    return { record, tooSmall: state.tooSmall };
  }

  const oldPath = `${old?.dir}/${old?.record.file}`;
  let made: Rendered;
  try {
    made = await render((await source?.read()) ?? site.files.read(oldPath) ?? Buffer.alloc(0), {
      maxEdge,
      thumbnails,
    });
  } catch (error) {
    if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
    if (!source)
      refuse({ file: oldPath, message: `this photo ${error.message}.`, hint: runWhereTheExportIs(year) });
    if (error instanceof BadPhoto) return { fault: error.message };
    const hint = "Replace it with a smaller one, or give its entry another photo in the modifier.";
    return refuse({ file: source.origin, message: `${quote(source.name)} ${error.message}`, hint });
  }

  const put = async (file: string, { bytes, width, height }: Rendition): Promise<ImageRecord> => {
    await context.outputs.put("photo", `${dir}/${file}`, bytes);
    return { file, width, height, checksum: checksum(bytes) };
  };
  const main = old && state?.isRight ? await keep(old.record) : await put(`${md5}.${made.format}`, made);
  const small: ImageRecord[] = [];
  for (const thumbnail of made.thumbnails) small.push(await put(`${md5}-${thumbnail.width}.webp`, thumbnail));
  const scaled = made.scaled || (!source && old?.record.scaled === true);
  return {
    record: { ...main, scaled, cleaner: CLEANER_VERSION, moments: [], thumbnails: small },
    isNew: !old,
    locationRemoved: made.hadLocation && !state?.isRight,
    tooSmall: state?.tooSmall,
    notice: state?.isEdited ? editedNotice(oldPath, source !== undefined) : undefined,
  };
}

function stateOf(
  { draft: { site }, isUntouched }: PhotoContext,
  { dir, record }: PublishedPhoto,
  hasSource: boolean,
) {
  const isIntact = ({ file, checksum: expected }: ImageRecord) => {
    if (isUntouched(`${dir}/${file}`)) return true;
    const bytes = site.files.read(`${dir}/${file}`);
    return bytes !== undefined && checksum(bytes) === expected;
  };
  const maxEdge = site.settings.max_photo_size ?? Infinity;
  const couldGrow = record.scaled && longestEdge(record) < maxEdge;
  const isEdited = !isIntact(record);
  const isRightSize = longestEdge(record) <= maxEdge && !(couldGrow && hasSource);
  const widths = (sizes: { width: number }[]) => sizes.map(({ width }) => width).join();
  return {
    isEdited,
    isRight: !isEdited && isRightSize && record.cleaner >= CLEANER_VERSION,
    hasThumbnails:
      widths(record.thumbnails) === widths(thumbnailSizes(record)) && record.thumbnails.every(isIntact),
    tooSmall: couldGrow && !hasSource,
  };
}

const editedNotice = (file: string, hasSource: boolean): Problem => ({
  file,
  message: `was edited by hand. It is ${hasSource ? "made again from its original" : "kept, without its metadata"}.`,
  hint: 'To publish another picture, "set" the entry\'s photo in the modifier.',
});
