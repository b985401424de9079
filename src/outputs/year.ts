import type { Converted } from "../categories/converted.js";
import type { Inputs } from "../inputs/inputs.js";
import { type Problem, problemsOf, Refusal } from "../problems.js";
import { listedFiles } from "../published/manifest.js";
import { unneededFiles } from "../published/removals.js";
import { strays } from "../published/strays.js";
import type { YearReport, YearResult } from "../report.js";
import type { Site } from "../site/site.js";
import type { Transaction } from "../site/transaction.js";
import { type Change, changedPaths, Stager } from "./changes.js";
import { editionOf, type Output, type Planned } from "./edition.js";
import { manifestFile, manifestOf } from "./manifest.js";
import { pageFiles } from "./pages.js";
import { photoFiles, renderPhotos } from "./photos.js";
import { processedFiles } from "./processed.js";
import type { Queue } from "./queue.js";
import { reviewFile } from "./review.js";
import { shareFile } from "./share.js";
import { summaryOf } from "./summary.js";
import { unpackedFiles } from "./unpacked.js";

/** Every kind of output. One that names another's file comes after it, and the manifest after all. */
const OUTPUTS: Output[] = [
  processedFiles,
  shareFile,
  pageFiles,
  reviewFile,
  photoFiles,
  manifestFile,
  unpackedFiles,
];

/** All that a year's outputs should be, staged, and what there is to say about it. */
export interface Plan extends Inputs, Required<Planned> {
  summary: Omit<YearReport, "changes">;
  /** What in the modifiers would crash Jekyll. */
  hazards: Problem[];
}

export async function workOutOutputs(
  converted: Converted,
  queue: Queue,
  transaction?: Transaction,
): Promise<Plan> {
  const { inputs, exported, kept } = converted;
  const stager = new Stager(inputs.site.files, transaction);
  const edition = editionOf(converted, await renderPhotos(converted, stager, queue), stager);

  let manifest = manifestOf(edition);
  const parts: Planned[] = [];
  for (const output of OUTPUTS) {
    parts.push(await output(edition, manifest));
    manifest = parts.at(-1)?.manifest ?? manifest;
  }
  return {
    ...inputs,
    manifest,
    changes: parts.flatMap((part) => part.changes),
    warnings: [...converted.warnings, ...parts.flatMap((part) => part.warnings ?? [])],
    notices: parts.flatMap((part) => part.notices ?? []),
    hazards: [...exported, ...kept].flatMap(({ modifier }) => modifier?.hazards ?? []),
    summary: summaryOf(edition),
  };
}

interface Steps<T> {
  first(year: number): Promise<Converted>;
  second(converted: Converted): Promise<T>;
}

/** Takes years through two steps, so that one's photos are worked on while the next one's entries are read. */
export async function overlapping<T>(site: Site, years: number[], queue: Queue, steps: Steps<T>) {
  const errors: Problem[] = [];
  const fail = (error: unknown): undefined => {
    errors.push(...problemsOf(error, site.disk.root));
    queue.stop();
  };
  const pending: Promise<T | undefined>[] = [];
  for (const year of years) {
    const converted = await steps.first(year).catch(fail);
    if (converted?.errors.length) fail(new Refusal(converted.errors));
    if (converted && errors.length === 0) pending.push(steps.second(converted).catch(fail));
  }
  return { done: (await Promise.all(pending)).filter((one) => one !== undefined), errors };
}

/** Years share files, so what is to go is known only when all are planned. */
export function withRemovals(site: Site, plans: Plan[]): Plan[] {
  const unneeded = unneededFiles(site, plans);
  return plans.map((plan, at) => {
    const removals = (unneeded[at] ?? []).map((path): Change => ({ path, turn: "removal" }));
    const notices = [...plan.notices, ...leftBehind(site, plan)];
    return { ...plan, changes: [...plan.changes, ...removals], notices };
  });
}

/** A year without a manifest may have had one. */
function leftBehind(site: Site, { year, previous, manifest, changes }: Plan): Problem[] {
  if (previous.versions.length > 0) return [];
  const planned = [...listedFiles(site, year, manifest), ...changes].map(({ path }) => path);
  return Object.values(strays(site, [year], planned)).flat();
}

export const resultOf = ({
  site,
  sources,
  summary,
  changes,
  hazards,
  warnings,
  notices,
}: Plan): YearResult => ({
  report: { ...summary, changes: changedPaths(changes) },
  warnings: [...hazards, ...warnings, ...notices],
  exports: site.settings.commit_exports ? [] : sources.raw,
});
