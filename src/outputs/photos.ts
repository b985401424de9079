import type { Converted } from "../categories/converted.js";
import type { Photo } from "../dayone/photo-index.js";
import { runWhereTheExportIs } from "../published/kept.js";
import { md5Of } from "../published/photos.js";
import { md5 as md5OfBytes } from "../text/digest.js";
import { count } from "../text/words.js";
import { shownPhotos } from "./category.js";
import type { Stager } from "./changes.js";
import type { Output, PlannedPhoto, YearPhotos } from "./edition.js";
import { OnePhoto } from "./one-photo.js";
import { allDone, type Queue } from "./queue.js";

/** The photos and their thumbnails. They are made before all else, since entries name their files. */
export const photoFiles: Output = async ({ site, year, photos: { all } }) => {
  const tooSmall = all.filter((photo) => photo.tooSmall).length;
  const message = `has ${count(tooSmall, "photo")} below max_photo_size, which only the export can enlarge.`;
  return {
    changes: all.flatMap(({ changes = [] }) => changes),
    warnings:
      tooSmall > 0 ? [{ file: site.photos.of(year), message, hint: runWhereTheExportIs(site, year) }] : [],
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

  const sources = new Map<string, Photo | undefined>();
  for (const [photo, md5] of md5s) if (md5 && !sources.get(md5)?.file) sources.set(md5, photo);
  for (const md5 of kept.flatMap(({ record }) => record.photos.map(md5Of)))
    sources.set(md5, sources.get(md5));

  const plan = async ([md5, photo]: [string, Photo | undefined]): Promise<[string, PlannedPhoto]> => {
    const one = new OnePhoto(inputs, stager, md5, photo);
    return [md5, (await queue.run(photo?.file?.size ?? 0, () => one.plan())) ?? {}];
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
