import type { Warning } from "../../base/report.js";
import type { Photo } from "../../dayone/photo-index.js";
import { parseFull, parseProcessed } from "../../site/data-files.js";
import type { StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord, Manifest, PhotoRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { orderSections, type Section } from "../review/sections.js";
import type { CategoryToPublish } from "./category.js";
import type { Change, Stager } from "./changes.js";
import type { PlannedPhoto } from "./one-photo.js";

/** A year as it goes public. Every kind of output is made from this. */
export interface YearToPublish {
  site: Site;
  year: number;
  previous: StoredManifest;
  /** In order of name, without the categories that the run is not about. */
  categories: CategoryToPublish[];
  photos: YearPhotos;
  stager: Stager;
}

/** Plans one kind of output. `manifest` holds the records that the kinds before it have added. */
export type Output = (year: YearToPublish, manifest: Manifest) => Promise<OutputPlan>;

export interface OutputPlan {
  changes: Change[];
  /** The manifest with this output's records added, if it has any. */
  manifest?: Manifest;
  warnings?: Warning[];
}

/** All of the year's sections. In a run on one category, the others are read from the site. */
export function yearSections(toPublish: YearToPublish, manifest: Manifest): Section[] {
  const sections = sectionsByRecords.get(manifest.categories) ?? buildSections(toPublish, manifest);
  sectionsByRecords.set(manifest.categories, sections);
  return sections;
}

/** Several outputs need the sections. They change only when an output adds to the records, as the pages do. */
const sectionsByRecords = new WeakMap<CategoryRecord[], Section[]>();

function buildSections({ site, year, categories }: YearToPublish, manifest: Manifest): Section[] {
  const read = (path: string) => site.files.read(path) ?? Buffer.alloc(0);
  const inRun = ({ name }: CategoryRecord) => categories.find(({ record }) => record.name === name);
  const entriesOf = (record: CategoryRecord) =>
    inRun(record)?.entries ?? parseProcessed(read(site.processedFile(year, record.name))).data?.entries ?? [];
  const adopted = new Set(manifest.history?.flatMap(({ id, likenesses }) => (likenesses ? id : [])));

  return orderSections(manifest.categories, entriesOf, site.config.sections).map((section) => {
    const { record } = section;
    const bodies = record.digests.full
      ? (inRun(record)?.bodies ?? parseFull(read(site.fullFile(year, record.name))))
      : undefined;
    // Version 0.2.0 didn't record adoption. Without all_dates or a rule, nothing else gives another year's date.
    const onlyAdoptionMoves = !site.settings.all_dates && record.digests.modifier === null;
    const items = section.items.map((item, at) => ({
      ...item,
      body: bodies?.[at] ?? undefined,
      isAdopted: adopted.has(item.id) || (onlyAdoptionMoves && !item.day.startsWith(`${year}-`)),
    }));
    return { ...section, items };
  });
}

export interface YearPhotos {
  all: PlannedPhoto[];
  of(photo: Photo | undefined): PlannedPhoto | undefined;
  /** Brings earlier records up to date with what this run does to their photos. */
  updated(records: PhotoRecord[]): PhotoRecord[];
}
