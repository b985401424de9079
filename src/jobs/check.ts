import { posix } from "node:path";
import { type Blob, stagedBlobs, trackedBlobs } from "../git/blobs.js";
import { rawExportsAmong } from "../git/raw-exports.js";
import { Repository } from "../git/repository.js";
import { StagedFiles } from "../git/staged-files.js";
import { carriesLocation } from "../photos/clean.js";
import { leftovers } from "../plan/leftovers.js";
import { planRun, reportOf } from "../plan/run.js";
import { findYears } from "../plan/sources.js";
import type { YearPlan } from "../plan/year.js";
import type { Problem } from "../problems.js";
import type { Report } from "../report.js";
import { DiskFiles } from "../site/files.js";
import { PROCESSED } from "../site/names.js";
import { parseProcessed } from "../site/processed.js";
import { Site } from "../site/site.js";
import { sameFor } from "../text/words.js";

export const stagedSite = (root: string, repository: Repository) =>
  new Site(new DiskFiles(root), new StagedFiles(repository));

/** Writes nothing. Fails if the outputs are stale, broken or unsafe. */
export async function check(root: string, named: number[], staged: boolean): Promise<Report> {
  const repository = staged ? Repository.require(root) : Repository.around(root);
  const site = repository && staged ? stagedSite(root, repository) : Site.at(root);
  const years = named.length > 0 ? named : findYears(site);
  const report = await checkOutputs(site, years);
  const isAsked = (path: string) => {
    const year = site.photos.split(path)?.year;
    return year !== undefined && (named.length === 0 || Number.isNaN(year) || named.includes(year));
  };
  const photos = site.files.walk(site.photos.base).map((path) => posix.join(site.photos.base, path));
  const left = report.ok ? leftovers(site, named) : { pages: [], photos: [] };
  const errors = [
    ...(repository ? await rawExportsAmong(repository, worthOpening(repository), site) : []),
    ...locatedPhotos(site, photos.filter(isAsked)),
    ...report.errors,
    ...left.pages,
  ];
  return { ...report, ok: errors.length === 0, warnings: [...report.warnings, ...left.photos], errors };
}

const MEDIA = /\.(jpe?g|png|gif|webp|avif|heic|mp[34]|mov|woff2?)$/i;

/** All that git tracks; but pictures and the like, the bulk of a site, only as they are staged. */
function worthOpening(repository: Repository): Blob[] {
  const staged = new Set(stagedBlobs(repository).map(({ path }) => path));
  return trackedBlobs(repository).filter(({ path }) => staged.has(path) || !MEDIA.test(path));
}

/** Holds the outputs against their schema, and against what `process` would write. */
export async function checkOutputs(site: Site, years: number[], withoutExports = false): Promise<Report> {
  const { plans, errors } = await planRun(site, years, { withoutExports });
  const all = [
    ...years.flatMap((year) => invalidProcessedFiles(site, year)),
    ...errors,
    ...plans.flatMap((plan) => [...plan.draft.hazards, ...staleOutputs(plan)]),
  ];
  const warnings = plans.flatMap((plan) => plan.warnings);
  return { ok: all.length === 0, dryRun: true, years: plans.map(reportOf), warnings, errors: all };
}

export function locatedPhotos(site: Site, paths: string[]): Problem[] {
  return paths
    .filter(
      (path) => !/\.(mp4|mov|zip)$/i.test(path) && carriesLocation(site.files.read(path) ?? Buffer.alloc(0)),
    )
    .map((file) => ({
      file,
      message: "carries the location where it was taken.",
      hint: "Remove its metadata, or move it away. A photo that a modifier names is published clean.",
    }));
}

function invalidProcessedFiles(site: Site, year: number): Problem[] {
  const dir = site.data.of(year);
  return site.files.list(dir).flatMap((name) => {
    const bytes = PROCESSED.test(name) ? site.files.read(`${dir}/${name}`) : undefined;
    const issue = bytes && parseProcessed(bytes).error?.issues[0];
    if (!issue) return [];
    return {
      file: `${dir}/${name}`,
      message: `does not fit the schema of a processed file${issue.path.length ? `, at ${issue.path.join(".")}` : ""}.`,
      hint: `Run "npm run dayone:process ${year}" with its export in place, or restore it from git.`,
    };
  });
}

function staleOutputs({ draft: { site, year, previous }, outputs }: YearPlan): Problem[] {
  const isStaged = site.files !== site.disk;
  const hint = `Run "npm run dayone:process ${year}", then ${isStaged ? "stage its inputs and outputs together" : "commit the result"}.`;
  const { added, changed, removed } = outputs.changes;
  const about = (paths: string[], fault: string): Problem[] => {
    // The manifest follows from the rest, so it is named only where it is the one difference.
    const isAlone = added.length + changed.length + removed.length === 1;
    const [file, ...others] = paths.filter((path) => isAlone || path !== previous.file);
    const names = others.map((path) => posix.basename(path));
    return file ? [{ file, message: `${fault}.${sameFor(names)}`, hint }] : [];
  };
  return [
    ...about(added, isStaged ? "is not staged, and should be" : "is missing"),
    ...about(
      changed,
      `is out of date${isStaged ? " as staged" : ""}: it differs from what process would write`,
    ),
    ...about(removed, "is no longer published, and should be gone"),
  ];
}
