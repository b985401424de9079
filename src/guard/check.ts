import { posix } from "node:path";
import type { Report } from "../base/report.js";
import { type GitBlob, stagedBlobs, trackedBlobs } from "../git/blobs.js";
import { Repository } from "../git/repository.js";
import { stagedSite } from "../site/git-files.js";
import { Site } from "../site/site.js";
import { missingGuardWarnings } from "./installed.js";
import { findStagedLeftovers } from "./leftovers.js";
import { checkOutputs, findPhotosWithLocation, unreadableWords } from "./outputs.js";
import { findRawExports } from "./raw-exports.js";

/** Writes nothing. Fails if the outputs are stale, broken or unsafe. */
export async function checkSite(root: string, named: number[], staged: boolean): Promise<Report> {
  const repository = staged ? Repository.require(root) : Repository.around(root);
  const site = repository && staged ? stagedSite(root, repository) : Site.at(root);
  const report = await checkOutputs(site, { years: named });
  const isAsked = (path: string) => {
    const { year } = site.classify(path);
    return named.length === 0 || year === undefined || named.includes(year);
  };
  const photos = site.files.walk(site.photos.base).map((path) => posix.join(site.photos.base, path));
  const inCommit = repository && staged ? findStagedLeftovers(site, repository, stagedBlobs(repository)) : [];
  const errors = [
    ...(repository ? await findRawExports(repository, blobsToInspect(repository), site) : []),
    ...findPhotosWithLocation(site, photos.filter(isAsked)),
    ...unreadableWords(site),
    ...(inCommit.length > 0 ? inCommit : report.errors),
  ];
  return {
    ...report,
    ok: errors.length === 0,
    warnings: [...missingGuardWarnings(root), ...report.warnings],
    errors,
  };
}

const MEDIA = /\.(jpe?g|png|gif|webp|avif|heic|mp[34]|mov|woff2?)$/i;

/** Every tracked file, except media files that are not staged. Those are the bulk of a site. */
function blobsToInspect(repository: Repository): GitBlob[] {
  const staged = new Set(stagedBlobs(repository).map(({ path }) => path));
  return trackedBlobs(repository).filter(({ path }) => staged.has(path) || !MEDIA.test(path));
}
