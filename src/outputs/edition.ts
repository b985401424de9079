import type { Converted } from "../categories/converted.js";
import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import type { Problem } from "../problems.js";
import type { CategoryRecord, Manifest, PhotoRecord } from "../published/manifest-schema.js";
import { compare } from "../text/words.js";
import { type Category, categoryOf } from "./category.js";
import type { Change, Stager } from "./changes.js";

export interface PlannedPhoto {
  /** Absent for a photo that can't be cleaned. */
  record?: PhotoRecord;
  /** Why it can't. Reads on from "the photo …". */
  fault?: string;
  changes?: Change[];
  isNew?: boolean;
  locationRemoved?: boolean;
  /** It is smaller than the settings allow, and its original is not at hand. */
  tooSmall?: boolean;
  notice?: Problem;
}

export interface YearPhotos {
  all: PlannedPhoto[];
  of(photo: Photo | undefined): PlannedPhoto | undefined;
  /** The bytes of one of the year's photos or thumbnails, as this run leaves it. In a dry run, not of a new one. */
  read(file: string): Buffer | undefined;
  /** Earlier records, as this run leaves their photos. */
  updated(records: PhotoRecord[]): PhotoRecord[];
}

/** A year as it goes public: what each kind of output is made from. */
export interface Edition extends Inputs {
  /** In order of name, without those outside the run's scope. */
  categories: Category[];
  untouched: CategoryRecord[];
  photos: YearPhotos;
  stager: Stager;
}

/** One kind of output. It is given the manifest as the kinds before it have left it. */
export type Output = (edition: Edition, manifest: Manifest) => Promise<Planned>;

export interface Planned {
  changes: Change[];
  /** With this kind's records added, if it keeps any. */
  manifest?: Manifest;
  /** These hold for as long as the input stays the same. */
  warnings?: Problem[];
  /** These are about what this run mends. */
  notices?: Problem[];
}

export function editionOf(converted: Converted, photos: YearPhotos, stager: Stager): Edition {
  const { inputs } = converted;
  const photosDir = inputs.site.photosDir(inputs.year);
  const kept = converted.kept.map(({ record, entries, bodies }) => {
    const own = record.entries.map(({ page: _, ...entry }) => entry);
    return {
      entries,
      bodies,
      record: { ...record, entries: own, photosDir, photos: photos.updated(record.photos) },
    };
  });
  // A category outside the run's scope may share a photo that the run has made again.
  const untouched = converted.untouched.map((record) =>
    record.photosDir === photosDir ? { ...record, photos: photos.updated(record.photos) } : record,
  );
  const categories = [
    ...kept,
    ...converted.exported.map((exported) =>
      categoryOf(inputs, exported, (photo) => photos.of(photo)?.record),
    ),
  ];
  categories.sort((a, b) => compare(a.record.name, b.record.name));
  return { ...inputs, categories, untouched, photos, stager };
}
