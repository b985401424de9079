import { posix } from "node:path";
import type { Run } from "../cli/perform.js";
import { type Blob, stagedBlobs, trackedBlobs } from "../git/blobs.js";
import { rawExportsAmong } from "../git/raw-exports.js";
import { guardOff } from "../git/reach.js";
import { Repository } from "../git/repository.js";
import { stagedSite } from "../git/staged-files.js";
import { straysInCommit } from "../git/strays.js";
import { findYears } from "../inputs/years.js";
import { strays } from "../published/strays.js";
import { checkOutputs, locatedPhotos } from "../published/verify.js";
import type { Report } from "../report.js";
import { onSite } from "../run.js";
import { Site } from "../site/site.js";

export const checkCommand: Run = async (root, { years, flags }) => {
  const report = await onSite({ site: root, dryRun: true }, () => check(root, years, flags.staged ?? false));
  const checked = report.years.map(({ year }) => year).join(", ");
  const verdict = checked ? `${checked}: up to date and safe to publish.` : "No outputs yet.";
  return { report, lines: report.ok ? [verdict] : [] };
};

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
  const left = report.ok ? strays(site, named) : { pages: [], photos: [] };
  const inCommit =
    repository && staged && report.ok && straysInCommit(site, repository, stagedBlobs(repository));
  const stray =
    inCommit && inCommit.errors.length > 0 ? inCommit : { errors: left.pages, warnings: left.photos };
  const errors = [
    ...(repository ? await rawExportsAmong(repository, worthOpening(repository), site) : []),
    ...locatedPhotos(site, photos.filter(isAsked)),
    ...report.errors,
    ...stray.errors,
  ];
  return {
    ...report,
    ok: errors.length === 0,
    warnings: [...guardOff(root), ...report.warnings, ...stray.warnings],
    errors,
  };
}

const MEDIA = /\.(jpe?g|png|gif|webp|avif|heic|mp[34]|mov|woff2?)$/i;

/** All that git tracks; but pictures and the like, the bulk of a site, only as they are staged. */
function worthOpening(repository: Repository): Blob[] {
  const staged = new Set(stagedBlobs(repository).map(({ path }) => path));
  return trackedBlobs(repository).filter(({ path }) => staged.has(path) || !MEDIA.test(path));
}
