import { looksLikeJournal, looksLikeZip } from "./dayone/sniff.js";
import { type Blob, headsOf, stagedBlobs } from "./git/blobs.js";
import { Repository } from "./git/repository.js";
import type { HookReport } from "./jobs/guard.js";
import { formatOf } from "./photos/format.js";
import { onSite, type ProcessOptions, processYears } from "./process.js";
import { changedFiles } from "./report.js";

/** What the pre-commit hook runs: `process`, and then the checks on what is staged. */
export function hook(options: ProcessOptions): Promise<HookReport> {
  return onSite(options, async (root) => {
    const repository = Repository.require(root);
    const processed = await processYears([], options);
    const staged = stagedBlobs(repository);
    const isQuiet = processed.ok && processed.years.flatMap(changedFiles).length === 0;
    if (isQuiet && (await isAllPlain(repository, staged))) return processed;
    return (await import("./engine.js")).guard(root, repository, staged, processed);
  });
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
