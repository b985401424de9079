import type { Progress, Run } from "../cli/perform.js";
import { summary } from "../cli/summary.js";
import { looksLikeJournal, looksLikeZip } from "../dayone/sniff.js";
import { type Blob, headsOf, stagedBlobs } from "../git/blobs.js";
import type { HookReport } from "../git/guard.js";
import { Repository } from "../git/repository.js";
import { loadEngine } from "../load-engine.js";
import { formatOf } from "../photos/format.js";
import { changedFiles } from "../report.js";
import { onSite } from "../run.js";
import { processYears } from "./process.js";

/** What the pre-commit hook runs: `process`, and then the checks on what is staged. */
export const hookCommand: Run = async (root, _, progress) => {
  const report = await onSite({ site: root }, () => hook(root, progress));
  const changed = { ...report, years: report.years.filter((year) => changedFiles(year).length > 0) };
  const advice = "gitAdd" in report && report.gitAdd ? ["To publish this:", report.gitAdd] : [];
  const last = report.ok ? [] : ["", "The commit was stopped.", ...advice];
  return { report, lines: summary(changed, Infinity), last };
};

async function hook(root: string, progress: Progress): Promise<HookReport> {
  const repository = Repository.require(root);
  const processed = await processYears([], { site: root, ...progress });
  const staged = stagedBlobs(repository);
  const isQuiet = processed.ok && processed.years.flatMap(changedFiles).length === 0;
  if (isQuiet && (await isAllPlain(repository, staged))) return processed;
  return (await loadEngine(root, "guard")).guard(root, repository, staged, processed);
}

// Whatever the settings, each file of ours, and each export, has such a name.
const MAY_BE_OURS = /\.(json|zip)$|(^|\/)_config\.ya?ml$|[0-9a-f]{8}(-\d+)?\.\w+$|\/index\.md$|exports\s*\//i;

/** Most commits hold only posts and styles, and can be let through without loading the converter. */
async function isAllPlain(repository: Repository, staged: Blob[]): Promise<boolean> {
  if (staged.some(({ path }) => MAY_BE_OURS.test(path))) return false;
  for await (const { bytes } of headsOf(repository, staged)) {
    if (formatOf(bytes) || looksLikeZip(bytes) || looksLikeJournal(bytes)) return false;
  }
  return true;
}
