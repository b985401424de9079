import type { Problem } from "../problems.js";
import type { YearReport } from "../report.js";
import { listedFiles, writeManifest } from "../site/manifest.js";
import { type CategoryRecord, MANIFEST_VERSION, type Manifest } from "../site/manifest-schema.js";
import type { Stamps } from "../site/stamps.js";
import { compare, count } from "../text/words.js";
import { type PlannedCategory, planExported, planKept } from "./category.js";
import type { Draft } from "./draft.js";
import { runWhereTheExportIs } from "./kept.js";
import { leftovers } from "./leftovers.js";
import { Outputs, type Stage } from "./outputs.js";
import { planPages } from "./pages.js";
import { type PlannedPhotos, planPhotos } from "./photos.js";
import type { Queue } from "./queue.js";
import { planUnpacking } from "./unpack.js";

export interface YearPlan {
  draft: Draft;
  manifest: Manifest;
  outputs: Outputs;
  summary: Omit<YearReport, "changes">;
  /** These hold for as long as the input stays the same. */
  warnings: Problem[];
  /** These are about what this run mends. */
  notices: Problem[];
}

export interface PlanTools {
  stage: Stage;
  queue: Queue;
  unpack?: boolean;
  /** The stamps that the last run left for this year. */
  lastStamps?: Stamps;
}

/** Works out, and stages, all that a year's outputs should be. */
export async function planYear(
  draft: Draft,
  { stage, queue, unpack, lastStamps }: PlanTools,
): Promise<YearPlan> {
  const { site, year, previous } = draft;
  const outputs = new Outputs(site.files, stage);
  const isAsLeft = (path: string) =>
    Boolean(lastStamps?.[path]) && lastStamps?.[path] === site.disk.stamp(path);
  const isUntouched = (path: string) => isAsLeft(previous.file) && isAsLeft(path);
  const photos = await planPhotos({ draft, outputs, isUntouched }, queue);

  const categories: PlannedCategory[] = draft.kept.map((kept) => planKept(draft, kept, photos));
  for (const exported of draft.exported)
    categories.push(await planExported(draft, exported, photos, outputs));
  categories.sort((a, b) => compare(a.record.name, b.record.name));
  const records = [
    ...categories.map(({ record }) => record),
    ...draft.untouched.map((old) => refreshed(draft, old, photos)),
  ];
  records.sort((a, b) => compare(a.name, b.name));

  const paged =
    site.settings.pages && records.length > 0 ? await planPages(site, year, categories, outputs) : undefined;
  const manifest: Manifest = { version: MANIFEST_VERSION, year, ...paged?.pages, categories: records };
  if (records.length > 0) await outputs.put("manifest", previous.file, writeManifest(manifest));
  else if (site.files.has(previous.file)) outputs.remove(previous.file, "manifest");

  const planned = [...photos.byMd5.values()].filter(({ record }) => record);
  const tooSmall = planned.filter((photo) => photo.tooSmall).length;
  const warnings = [
    ...draft.warnings,
    ...categories.flatMap((one) => one.warnings),
    ...(paged?.warnings ?? []),
  ];
  const notices = [
    ...categories.flatMap((one) => one.notices),
    ...planned.flatMap(({ notice }) => notice ?? []),
  ];
  if (tooSmall > 0) {
    const message = `has ${count(tooSmall, "photo")} below max_photo_size, which only the export can enlarge.`;
    warnings.push({ file: site.photos.of(year), message, hint: runWhereTheExportIs(year) });
  }
  if (previous.damage) {
    notices.push({
      file: previous.file,
      message: `${previous.damage}, and is rebuilt.`,
      hint: "Commit the new one.",
    });
  }
  if (previous.versions.length === 0) {
    // On a fork, so that these folders' stamps stay out of the cache.
    const left = leftovers(
      site.fork(),
      [year],
      listedFiles(site, year, manifest).map(({ path }) => path),
    );
    notices.push(...left.pages, ...left.photos);
  }
  if (unpack) notices.push(...(await planUnpacking(draft, outputs)));

  const summary = {
    year,
    categories: categories.map(({ report }) => report),
    photos: {
      total: planned.length,
      new: planned.filter(({ isNew }) => isNew).length,
      locationRemoved: planned.filter(({ locationRemoved }) => locationRemoved).length,
    },
  };
  return { draft, manifest, outputs, summary, warnings, notices };
}

/** A category outside the run's scope may share a photo that the run has made again. */
function refreshed({ site, year }: Draft, record: CategoryRecord, photos: PlannedPhotos): CategoryRecord {
  return record.photosDir === site.photosDir(year)
    ? { ...record, photos: photos.updated(record.photos) }
    : record;
}
