import type { Photo } from "../dayone/photo-index.js";
import type { PhotoRecord } from "../site/manifest-schema.js";
import { md5 as md5OfBytes } from "../text/digest.js";
import { type PhotoContext, type PlannedPhoto, planPhoto } from "./photo.js";
import { md5Of } from "./published-photos.js";
import { allDone, type Queue } from "./queue.js";

export interface PlannedPhotos {
  byMd5: Map<string, PlannedPhoto>;
  of(photo: Photo | undefined): PlannedPhoto | undefined;
  /** Earlier records, as this run leaves their photos. */
  updated(records: PhotoRecord[]): PhotoRecord[];
}

/** Plans each photo that a year shows once, however many entries and categories share it. */
export async function planPhotos(context: PhotoContext, queue: Queue): Promise<PlannedPhotos> {
  const { exported, kept, published } = context.draft;
  const wanted = [...new Set(exported.flatMap(({ cards }) => cards.flatMap(({ photo }) => photo ?? [])))];
  const names = await allDone(
    wanted.map(async (photo) => {
      const { md5, file } = photo;
      if (md5 || !file) return md5 ?? published.find(photo)?.md5;
      return queue.run(file.size, async () => md5OfBytes(await file.read()));
    }),
  );
  const md5s = new Map(wanted.map((photo, at) => [photo, names[at]]));

  const sources = new Map<string, Photo["file"]>();
  for (const [photo, md5] of md5s) if (md5) sources.set(md5, sources.get(md5) ?? photo.file);
  for (const md5 of kept.flatMap(({ record }) => record.photos.map(md5Of)))
    sources.set(md5, sources.get(md5));

  const planned = await allDone(
    [...sources].map(async ([md5, file]): Promise<[string, PlannedPhoto]> => {
      return [md5, (await queue.run(file?.size ?? 0, () => planPhoto(context, md5, file))) ?? {}];
    }),
  );
  const byMd5 = new Map(planned);
  return {
    byMd5,
    of: (photo) => byMd5.get((photo && md5s.get(photo)) ?? ""),
    updated: (records) =>
      records.map((old) => ({ ...(byMd5.get(md5Of(old))?.record ?? old), moments: old.moments })),
  };
}
