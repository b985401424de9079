import { jekyllJson } from "../../base/json.js";
import { type Problem, unlessRefused } from "../../base/problems.js";
import type { Queue } from "../../base/queue.js";
import type { UntilCommitted, YearReport, YearResult } from "../../base/report.js";
import { compare } from "../../base/words.js";
import { isBlank, listedFiles, readManifest, type StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { MANIFEST_VERSION, type Manifest, manifestSchema } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { findStrayProblems } from "../../site/strays.js";
import type { Transaction } from "../../site/transaction.js";
import type { YearCards } from "../read/year-cards.js";
import { hasName } from "../read/year-folder.js";
import { type CategoryToPublish, categoryToPublish } from "./category.js";
import { type Change, changedPaths, Stager } from "./changes.js";
import { oldReviewFile } from "./old-views.js";
import type { Output, OutputPlan, YearPhotos, YearToPublish } from "./output.js";
import { indexPage, pageFiles } from "./pages.js";
import { photoFiles, renderPhotos } from "./photos.js";
import { processedFiles } from "./processed.js";
import { unneededFiles } from "./removals.js";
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
  /** What in the modifiers would crash Jekyll. */
  jekyllWarnings: Problem[];
  /** The exports that git should ignore. */
  exports: string[];
  /** The processed files of an earlier script. */
  foreign: string[];
  unconfirmed: UntilCommitted[];
  urgent: Problem[];
  /** Whether the hook has left out a journal that `process` would convert. */
  isPartial: boolean;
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
  const { year, previous, raw, exportsFolder } = cards.folder;
  const stager = new Stager(site.files, options.transaction);
  const photos = await renderPhotos(site, cards, stager, queue);
  const { categories, records } = listRecords(site, cards, photos);
  const toPublish: YearToPublish = { site, year, previous, categories, photos, stager };

  let manifest: Manifest = {
    version: MANIFEST_VERSION,
    year,
    categories: records,
    ...remembered(cards, records),
  };
  const parts: OutputPlan[] = [
    { changes: [], warnings: cards.warnings, oneTimeWarnings: cards.oneTimeWarnings },
  ];
  for (const output of OUTPUTS) {
    parts.push(await output(toPublish, manifest));
    manifest = parts.at(-1)?.manifest ?? manifest;
  }
  if (options.unpack) {
    const journals = categories.flatMap(({ made }) => made?.exported.journal ?? []);
    parts.push(await planUnpacking(site.disk, exportsFolder, journals, stager));
  }
  return {
    year,
    previous,
    manifest,
    changes: parts.flatMap((part) => part.changes),
    warnings: parts.flatMap((part) => part.warnings ?? []),
    oneTimeWarnings: parts.flatMap((part) => part.oneTimeWarnings ?? []),
    jekyllWarnings: [...cards.withExport, ...cards.withoutExport].flatMap(
      ({ modifier }) => modifier?.jekyllWarnings ?? [],
    ),
    summary: summarizeYear(toPublish, options.diff ?? false),
    exports: site.settings.commit_exports ? [] : raw,
    foreign: cards.foreign,
    unconfirmed: cards.unconfirmed,
    urgent: cards.urgent,
    isPartial: cards.isPartial,
  };
}

/** The categories that this run converts, and the manifest's records of all categories, in order of name. */
function listRecords(site: Site, cards: YearCards, photos: YearPhotos) {
  const { year } = cards.folder;
  const photosDir = site.photosDir(year);
  const categories: CategoryToPublish[] = [
    ...cards.withoutExport.map(({ record, entries, bodies }) => {
      const withoutPages = record.entries.map(({ page: _, ...entry }) => entry);
      return {
        entries,
        bodies,
        record: { ...record, entries: withoutPages, photosDir, photos: photos.updated(record.photos) },
      };
    }),
    ...cards.withExport.map((category) =>
      categoryToPublish(site, year, category, (photo) => photos.of(photo)?.record),
    ),
  ].sort((a, b) => compare(a.record.name, b.record.name));
  // A category that the run is not about may share a photo that the run has made again.
  const others = cards.outOfScope.map((record) =>
    record.photosDir === photosDir ? { ...record, photos: photos.updated(record.photos) } : record,
  );
  const records = [...categories.map(({ record }) => record), ...others].sort((a, b) =>
    compare(a.name, b.name),
  );
  return { categories, records };
}

/** A year without categories keeps its manifest only for the entries that were taken back. */
function remembered(cards: YearCards, categories: CategoryRecord[]): Pick<Manifest, "history" | "diaries"> {
  const history = cards.history
    .filter((entry) => entry.state || entry.hiddenBy || entry.earlier || hasName(categories, entry.category))
    .sort((a, b) => compare(a.category, b.category) || compare(a.id, b.id));
  const diaries = [...new Set(cards.diaries)].sort();
  return { ...(diaries.length > 0 && { diaries }), ...(history.length > 0 && { history }) };
}

/** `dayone-manifest.json` */
async function manifestFile(
  { site, previous: { file, damage }, stager }: YearToPublish,
  manifest: Manifest,
): Promise<OutputPlan> {
  const oneTimeWarnings = damage
    ? [{ file, message: `${damage}, and is rebuilt.`, hint: "Commit the new one." }]
    : [];
  if (isBlank(manifest)) {
    return { changes: site.files.has(file) ? [{ path: file, phase: "manifest" }] : [], oneTimeWarnings };
  }
  // Parsing puts the keys in the schema's order.
  const text = `${jekyllJson(manifestSchema.parse(manifest))}\n`;
  return { changes: await stager.put(file, text, "manifest"), oneTimeWarnings };
}

/**
 * Adds the index of years, and the removal of files that are no longer needed. Years share files, so this
 * waits until all are planned.
 */
export async function withSharedChanges(
  site: Site,
  plans: YearPlan[],
  transaction?: Transaction,
): Promise<YearPlan[]> {
  const unneeded = unneededFiles(site, plans);
  const manifestOf = (year: number) =>
    plans.find((plan) => plan.year === year)?.manifest ??
    unlessRefused(() => readManifest(site, year).versions[0]) ??
    [];
  const years =
    site.settings.pages && plans.length > 0
      ? [...site.data.years(site.files), ...plans.map(({ year }) => year)]
      : [];
  const manifests = [...new Set(years)].sort().flatMap(manifestOf);
  const hasIndex = manifests.some(({ index }) => index);
  const index = hasIndex ? await indexPage(site, manifests, new Stager(site.files, transaction)) : [];
  return plans.map((plan, at) => {
    const removals = (unneeded[at] ?? []).map((path): Change => ({ path, phase: "removal" }));
    const oneTimeWarnings = [...plan.oneTimeWarnings, ...strayWarnings(site, plan)];
    return { ...plan, changes: [...plan.changes, ...(at === 0 ? index : []), ...removals], oneTimeWarnings };
  });
}

/** A year without a manifest may have lost it, and then its old pages and photos are still there. */
function strayWarnings(site: Site, { year, previous, manifest, changes }: YearPlan): Problem[] {
  if (previous.versions.length > 0) return [];
  const planned = [...listedFiles(site, year, manifest), ...changes].map(({ path }) => path);
  return Object.values(findStrayProblems(site, [year], planned)).flat();
}

export const yearResult = (plan: YearPlan): YearResult => ({
  report: { ...plan.summary, changes: changedPaths(plan.changes) },
  warnings: [...plan.jekyllWarnings, ...plan.warnings, ...plan.oneTimeWarnings],
  exports: plan.exports,
  foreign: plan.foreign,
  unconfirmed: plan.unconfirmed,
  urgent: plan.urgent,
});
