import type { Converted } from "../categories/converted.js";
import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import { OverLimit } from "../limits.js";
import { CLEANER_VERSION } from "../photos/clean.js";
import { BadPhoto } from "../photos/format.js";
import { mend } from "../photos/mend.js";
import { type Rendered, type Rendition, render } from "../photos/render.js";
import { type Problem, refuse } from "../problems.js";
import { runWhereTheExportIs } from "../published/kept.js";
import { imagesOf } from "../published/manifest.js";
import type { ImageRecord } from "../published/manifest-schema.js";
import { md5Of, stateOf } from "../published/photos.js";
import { checksum, md5 as md5OfBytes } from "../text/digest.js";
import { count, quote } from "../text/words.js";
import { shownPhotos } from "./category.js";
import type { Change, Stager } from "./changes.js";
import type { Output, PlannedPhoto, YearPhotos } from "./edition.js";
import { allDone, type Queue } from "./queue.js";

/** The photos and their thumbnails. They are made before all else, since entries name their files. */
export const photoFiles: Output = async ({ site, year, photos: { all } }) => {
  const tooSmall = all.filter((photo) => photo.tooSmall).length;
  const message = `has ${count(tooSmall, "photo")} below max_photo_size, which only the export can enlarge.`;
  return {
    changes: all.flatMap(({ changes = [] }) => changes),
    warnings: tooSmall > 0 ? [{ file: site.photos.of(year), message, hint: runWhereTheExportIs(year) }] : [],
    notices: all.flatMap(({ notice }) => notice ?? []),
  };
};

/** Makes each photo that a year shows once, however many entries and categories share it. */
export async function renderPhotos(converted: Converted, stager: Stager, queue: Queue): Promise<YearPhotos> {
  const { inputs, exported, kept } = converted;
  const nameOfPhoto = async (photo: Photo) => {
    const { md5, file } = photo;
    if (md5 || !file) return md5 ?? inputs.published.find(photo)?.md5;
    return queue.run(file.size, async () => md5OfBytes(await file.read()));
  };
  const wanted = new Set(exported.flatMap(({ cards }) => cards.flatMap(shownPhotos)));
  const md5s = new Map(await allDone([...wanted].map(async (one) => [one, await nameOfPhoto(one)] as const)));

  const sources = new Map<string, Photo["file"]>();
  for (const [photo, md5] of md5s) if (md5) sources.set(md5, sources.get(md5) ?? photo.file);
  for (const md5 of kept.flatMap(({ record }) => record.photos.map(md5Of)))
    sources.set(md5, sources.get(md5));

  const plan = async ([md5, file]: [string, Photo["file"]]): Promise<[string, PlannedPhoto]> => {
    return [md5, (await queue.run(file?.size ?? 0, () => planPhoto(inputs, stager, md5, file))) ?? {}];
  };
  const byMd5 = new Map(await allDone([...sources].map(plan)));
  return {
    all: [...byMd5.values()],
    of: (photo) => byMd5.get((photo && md5s.get(photo)) ?? ""),
    read: (file) => stager.read(`${inputs.site.photos.of(inputs.year)}/${file}`),
    updated: (records) =>
      records.map((old) => ({ ...(byMd5.get(md5Of(old))?.record ?? old), moments: old.moments })),
  };
}

/** One photo and its thumbnails. What is published and still right is not made again. */
async function planPhoto(
  { site, year, published }: Inputs,
  stager: Stager,
  md5: string,
  source: Photo["file"],
) {
  const { max_photo_size: maxEdge, thumbnails } = site.settings;
  const dir = site.photos.of(year);
  const old = published.find({ md5 });
  const state = old && stateOf(site, old, source !== undefined);
  const changes: Change[] = [];

  const keep = async (image: ImageRecord) => {
    const moved = old && old.dir !== dir && site.files.read(`${old.dir}/${image.file}`);
    if (moved) changes.push(...(await stager.put(`${dir}/${image.file}`, moved, "photo")));
    return image;
  };
  if (old && state?.isRight && (!thumbnails || state.hasThumbnails)) {
    const record = { ...old.record, thumbnails: thumbnails ? old.record.thumbnails : [] };
    for (const image of imagesOf(record)) await keep(image);
    return { record, changes, tooSmall: state.tooSmall };
  }

  const oldPath = `${old?.dir}/${old?.record.file}`;
  const readOld = () => site.files.read(oldPath) ?? Buffer.alloc(0);
  let made: Rendered;
  try {
    const bytes = (await source?.read()) ?? readOld();
    const mended =
      state?.mayOnlyNeedCleaning && (!thumbnails || state.hasThumbnails) && mend(readOld(), bytes);
    if (old && mended) {
      changes.push(...(await stager.put(`${dir}/${old.record.file}`, mended, "photo")));
      const small = thumbnails ? old.record.thumbnails : [];
      for (const image of small) await keep(image);
      // A copy doesn't show all that it got wrong, so the original is still looked at when it is back.
      const cleaner = source ? CLEANER_VERSION : old.record.cleaner;
      const record = { ...old.record, checksum: checksum(mended), cleaner, thumbnails: small };
      return { record, changes, tooSmall: state?.tooSmall };
    }
    made = await render(bytes, { maxEdge, thumbnails });
  } catch (error) {
    if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
    if (!source)
      refuse({ file: oldPath, message: `this photo ${error.message}.`, hint: runWhereTheExportIs(year) });
    if (error instanceof BadPhoto) return { fault: error.message };
    const hint = "Replace it with a smaller one, or give its entry another photo in the modifier.";
    return refuse({ file: source.origin, message: `${quote(source.name)} ${error.message}`, hint });
  }

  const put = async (file: string, { bytes, width, height }: Rendition): Promise<ImageRecord> => {
    changes.push(...(await stager.put(`${dir}/${file}`, bytes, "photo")));
    return { file, width, height, checksum: checksum(bytes) };
  };
  const main = old && state?.isRight ? await keep(old.record) : await put(`${md5}.${made.format}`, made);
  const small: ImageRecord[] = [];
  for (const thumbnail of made.thumbnails) small.push(await put(`${md5}-${thumbnail.width}.webp`, thumbnail));
  const scaled = made.scaled || (!source && old?.record.scaled === true);
  return {
    record: { ...main, scaled, cleaner: CLEANER_VERSION, moments: [], thumbnails: small },
    changes,
    isNew: !old,
    locationRemoved: made.hadLocation && !state?.isRight,
    tooSmall: state?.tooSmall,
    notice: state?.isEdited ? editedNotice(oldPath, source !== undefined) : undefined,
  };
}

const editedNotice = (file: string, hasSource: boolean): Problem => ({
  file,
  message: `was edited by hand. It is ${hasSource ? "made again from its original" : "kept, without its metadata"}.`,
  hint: 'To publish another picture, "set" the entry\'s photo in the modifier.',
});
