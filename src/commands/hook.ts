import { changedFiles } from "../base/report.js";
import { mayBeRaw, SNIFF_BYTES } from "../dayone/sniff.js";
import { filteredBlobs, type GitBlob, readBlobHeads, stagedBlobs } from "../git/blobs.js";
import { Repository } from "../git/repository.js";
import type { HookReport } from "../guard/commit.js";
import { detectFormat } from "../photos/format.js";
import { readCache } from "../pipeline/cache.js";
import { processYears } from "../pipeline/process.js";
import { runOnSite } from "../pipeline/run.js";
import { summaryLines } from "../print/summary.js";
import { classifyPath, type Layout } from "../site/paths.js";
import type { Command, Progress } from "./command.js";

/** What the pre-commit hook runs: `process`, and then the checks on what is staged. */
export const hookCommand: Command = async (root, _, progress) => {
  const report = await runOnSite({ site: root }, () => hook(root, progress));
  const changed = { ...report, years: report.years.filter((year) => changedFiles(year).length > 0) };
  const advice = "gitAdd" in report && report.gitAdd ? ["To publish this:", report.gitAdd] : [];
  const last = report.ok ? [] : ["", "The commit was stopped.", ...advice];
  return { report, lines: summaryLines(changed, Infinity), last };
};

async function hook(root: string, progress: Progress): Promise<HookReport> {
  const repository = Repository.require(root);
  const processed = await processYears([], { site: root, withoutNewDiaries: true, ...progress });
  const staged = stagedBlobs(repository);
  const isQuiet = processed.ok && processed.years.flatMap(changedFiles).length === 0;
  if (isQuiet && (await holdsOnlyOtherFiles(repository, staged, readCache(root).all?.layout)))
    return processed;
  const { guardCommit } = await import("../guard/commit.js");
  return guardCommit(root, repository, staged, processed);
}

/** Most commits hold only posts and styles. Those pass without loading the settings or the converter. */
async function holdsOnlyOtherFiles(
  repository: Repository,
  staged: GitBlob[],
  layout: Layout | undefined,
): Promise<boolean> {
  // The staged settings may give another layout, so each file is also classified by its name alone.
  const isOther = (path: string) =>
    [layout, undefined].every((one) => classifyPath(path, one).kind === "other");
  if (!layout || !staged.every(({ path }) => isOther(repository.inSite(path)))) return false;
  for await (const { bytes } of readBlobHeads(repository, staged, SNIFF_BYTES)) {
    if (detectFormat(bytes) || mayBeRaw(bytes)) return false;
  }
  return filteredBlobs(repository, staged).length === 0;
}
