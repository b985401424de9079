import type { Queue } from "../../base/queue.js";
import type { YearReport } from "../../base/report.js";
import { compare } from "../../base/words.js";
import type { StoredManifest } from "../../site/manifest.js";
import type { Site } from "../../site/site.js";
import type { Transaction } from "../../site/transaction.js";
import type { YearCards } from "../read/year-cards.js";
import { categoryToPublish } from "./category.js";
import { Stager } from "./changes.js";
import { manifestFile, newManifest } from "./manifest.js";
import { oldReviewFile } from "./old-views.js";
import { PhotoPlanner } from "./one-photo.js";
import type { Output, OutputPlan, YearPhotos, YearToPublish } from "./output.js";
import { pageFiles } from "./pages.js";
import { type PlanPhoto, photoFiles, photoQueue, renderPhotos } from "./photos.js";
import { processedFiles } from "./processed.js";
import { shareFile } from "./share.js";
import { summarizeYear } from "./summary.js";
import { planUnpacking } from "./unpacked.js";
import { yearDataFile } from "./year-data.js";

/** Every kind of output. One that refers to another's file must come after it, so the manifest is last. */
const OUTPUTS: Output[] = [
  processedFiles,
  shareFile,
  pageFiles,
  yearDataFile,
  oldReviewFile,
  photoFiles,
  manifestFile,
];

/** The changes that bring a year's outputs up to date. The new files are staged, but not yet in place. */
export interface YearPlan extends Required<OutputPlan> {
  year: number;
  previous: StoredManifest;
  summary: Omit<YearReport, "changes">;
}

interface PlanOptions {
  /** Without one, nothing is staged. */
  transaction?: Transaction;
  unpack?: boolean;
  diff?: boolean;
}

export async function planOutputs(
  site: Site,
  cards: YearCards,
  queue: Queue,
  options: PlanOptions,
): Promise<YearPlan> {
  const { year, previous, exportsFolder } = cards.folder;
  const stager = new Stager(site.files, options.transaction);
  const photos = await renderPhotos(site, cards, queue, (md5, photo, old) =>
    new PhotoPlanner(site, year, stager, md5, photo, old).plan(),
  );
  const { toPublish, manifest, parts } = await stageOutputs(site, cards, stager, photos, OUTPUTS);
  if (options.unpack) {
    const journals = cards.categories.flatMap(({ from, label }) => (from ? { ...from.source, label } : []));
    parts.push(await planUnpacking(site.disk, exportsFolder, journals, stager));
  }
  return {
    year,
    previous,
    manifest,
    changes: parts.flatMap((part) => part.changes),
    warnings: parts.flatMap((part) => part.warnings ?? []),
    summary: summarizeYear(toPublish, cards, options.diff ?? false),
  };
}

/** Stages the files that the views read, but no photo and no share image. `curate` previews a year from these. */
export async function sketchOutputs(site: Site, cards: YearCards, stager: Stager, measure: PlanPhoto) {
  const photos = await renderPhotos(site, cards, photoQueue(), measure);
  return stageOutputs(
    site,
    cards,
    stager,
    photos,
    OUTPUTS.filter((output) => output !== shareFile),
  );
}

async function stageOutputs(
  site: Site,
  cards: YearCards,
  stager: Stager,
  photos: YearPhotos,
  outputs: Output[],
) {
  const { year, previous } = cards.folder;
  const categories = cards.categories.map((category) =>
    categoryToPublish(site, year, category, (photo) => photos.of(photo)?.record),
  );
  // A category that the run is not about may share a photo that the run has made again.
  const others = cards.untouched.map((record) =>
    record.photosDir === site.photosDir(year) ? { ...record, photos: photos.updated(record.photos) } : record,
  );
  const records = [...categories.map(({ record }) => record), ...others].sort((a, b) =>
    compare(a.name, b.name),
  );
  const toPublish: YearToPublish = { site, year, previous, categories, photos, stager };

  let manifest = newManifest(site, cards, records);
  const parts: OutputPlan[] = [{ changes: [], warnings: cards.warnings }];
  for (const output of outputs) {
    parts.push(await output(toPublish, manifest));
    manifest = parts.at(-1)?.manifest ?? manifest;
  }
  return { toPublish, manifest, parts };
}
