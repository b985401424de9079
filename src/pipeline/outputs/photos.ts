import { md5 } from "../../base/digest.js";
import { Queue } from "../../base/queue.js";
import type { Warning } from "../../base/report.js";
import { countNoun } from "../../base/words.js";
import { shownPhotos } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import { originalMd5, type PublishedPhoto, PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { needsExportHint } from "../read/category.js";
import type { YearCards } from "../read/year-cards.js";

import type { PlannedPhoto } from "./one-photo.js";
import type { Output, YearPhotos } from "./output.js";

const BYTES_IN_FLIGHT = 64 * 1024 * 1024;
const PHOTOS_IN_FLIGHT = 4;

/** All years of a run share one queue, which bounds its memory. */
export const photoQueue = (onProgress?: (done: number, total: number) => void) =>
  new Queue(BYTES_IN_FLIGHT, onProgress);

/** Plans one photo, given its md5 and what is published of it. */
export type PlanPhoto = (
  md5: string,
  photo: Photo | undefined,
  old?: PublishedPhoto,
) => Promise<PlannedPhoto>;

/** Makes each photo of a year once, however many entries and categories show it. */
export async function renderPhotos(
  site: Site,
  cards: YearCards,
  queue: Queue,
  planPhoto: PlanPhoto,
): Promise<YearPhotos> {
  const { folder } = cards;
  const published = new PublishedPhotos(site, folder.previous);
  const enqueue = <T>(photo: Photo | undefined, job: () => Promise<T>) =>
    queue.run(Math.max(photo?.file?.size ?? 0, BYTES_IN_FLIGHT / PHOTOS_IN_FLIGHT), job).catch((error) => {
      queue.cancel();
      throw error;
    });

  const findMd5 = async (photo: Photo) => {
    const { file } = photo;
    if (photo.md5 || !file) return photo.md5 ?? published.find(photo)?.md5;
    return enqueue(photo, async () => md5(await file.read()));
  };
  const wanted = new Set(cards.categories.flatMap(({ modified }) => modified.cards.flatMap(shownPhotos)));
  const md5s = new Map(
    await allDone([...wanted].map(async (photo) => [photo, await findMd5(photo)] as const)),
  );

  const sources = new Map<string, Photo | undefined>();
  for (const [photo, id] of md5s) if (id && !sources.get(id)?.file) sources.set(id, photo);

  const plan = async ([id, photo]: [string, Photo | undefined]) =>
    [id, await enqueue(photo, () => planPhoto(id, photo, published.find({ md5: id })))] as const;
  const byMd5 = new Map(await allDone([...sources].map(plan)));
  return {
    all: [...byMd5.values()],
    of: (photo) => byMd5.get((photo && md5s.get(photo)) ?? ""),
    updated: (records) =>
      records.map((old) => ({ ...(byMd5.get(originalMd5(old))?.record ?? old), moments: old.moments })),
  };
}

/** Like Promise.all, but a failure waits for the rest, so that nothing is written after the run ends. */
async function allDone<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

/** The photos and their thumbnails. `renderPhotos` has staged them already, because entries name their files. */
export const photoFiles: Output = async ({ site, year, photos: { all } }) => {
  const tooSmall = all.filter((photo) => photo.tooSmall).length;
  const message = `has ${countNoun(tooSmall, "photo")} below max_photo_size, which only the export can enlarge.`;
  return {
    changes: all.flatMap(({ changes = [] }) => changes),
    warnings: [
      ...(tooSmall > 0 ? [{ file: site.photos.of(year), message, hint: needsExportHint(site, year) }] : []),
      ...all.flatMap(({ warning }): Warning | [] => (warning ? { ...warning, only: "once" } : [])),
    ],
  };
};
