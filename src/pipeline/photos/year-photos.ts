// The only stage that opens photos. It does so on demand, a few at a time.

import { md5 } from "../../base/digest.js";
import { Queue } from "../../base/queue.js";
import { hasText, shownPhotos } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { PublishedPhoto } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import type { PhotoResult, YearPhotos } from "../build/records.js";
import type { RuledYear } from "../build/year.js";
import { type FileChange, Stager } from "../write/stager.js";
import { PhotoPlanner } from "./one-photo.js";

const BYTES_IN_FLIGHT = 64 * 1024 * 1024;
const PHOTOS_IN_FLIGHT = 4;

/** All years of a run share one queue, which bounds its memory. */
export const photoQueue = (onProgress?: (done: number, total: number) => void) =>
  new Queue(BYTES_IN_FLIGHT, onProgress);

/** Cleans and scales a year's photos, and stages those that change. */
export async function makePhotos(site: Site, ruled: RuledYear, queue: Queue, stager: Stager) {
  const planners: PhotoPlanner[] = [];
  const photos = await eachPhoto(ruled, queue, (id, photo, old) => {
    const planner = new PhotoPlanner(site, ruled.decided.input.year, stager, id, photo, old);
    planners.push(planner);
    return planner.plan();
  });
  return { photos, changes: planners.flatMap(({ changes }): FileChange[] => changes) };
}

/**
 * Says what would become of a year's photos, and writes nothing. A new photo is opened only if it could decide whether
 * its entry is published or changes. Any other is taken to be sound, and its record is a stand-in.
 */
export function forecastPhotos(site: Site, ruled: RuledYear): Promise<YearPhotos> {
  const { year, folder } = ruled.decided.input;
  const published = new Set(folder.previous.categories.flatMap(({ entries }) => entries.map(({ id }) => id)));
  const cards = ruled.categories.flatMap(({ modified }) => modified.cards);
  const deciding = new Set(
    cards.filter((card) => !hasText(card) || published.has(card.id)).flatMap(shownPhotos),
  );
  const stager = new Stager(site.files, new Map());
  return eachPhoto(ruled, photoQueue(), async (id, photo, old) => {
    if (old) return { record: old.record };
    if (deciding.has(photo)) return new PhotoPlanner(site, year, stager, id, photo, old).plan();
    const file = photo.keptName ?? `${id}.jpeg`;
    return {
      record: {
        file,
        width: 1,
        height: 1,
        checksum: "",
        scaled: false,
        cleaner: 0,
        moments: [],
        thumbnails: [],
      },
    };
  });
}

/** Works on each photo of a year once, however many entries and categories show it. */
export async function eachPhoto(
  { decided, categories }: RuledYear,
  queue: Queue,
  work: (md5: string, photo: Photo, old: PublishedPhoto | undefined) => Promise<PhotoResult>,
): Promise<YearPhotos> {
  const published = decided.input.folder.previous.photos;
  const enqueue = <T>(photo: Photo, job: () => Promise<T>) =>
    queue.run(Math.max(photo.file?.size ?? 0, BYTES_IN_FLIGHT / PHOTOS_IN_FLIGHT), job).catch((error) => {
      queue.cancel();
      throw error;
    });

  const findMd5 = async (photo: Photo) => {
    const { file } = photo;
    if (photo.md5 || !file) return photo.md5 ?? published.find(photo)?.md5;
    return enqueue(photo, async () => md5(await file.read()));
  };
  const wanted = new Set(categories.flatMap(({ modified }) => modified.cards.flatMap(shownPhotos)));
  const md5s = new Map(
    await allDone([...wanted].map(async (photo) => [photo, await findMd5(photo)] as const)),
  );

  const sources = new Map<string, Photo>();
  for (const [photo, id] of md5s) if (id && !sources.get(id)?.file) sources.set(id, photo);
  const resultOf = async ([id, photo]: [string, Photo]) =>
    [id, await enqueue(photo, () => work(id, photo, published.find({ md5: id })))] as const;
  return { results: new Map(await allDone([...sources].map(resultOf))), md5s };
}

/** Like Promise.all, but a failure waits for the rest, so that nothing is written after the run ends. */
async function allDone<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
