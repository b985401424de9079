import { isRefusal, type Problem, withoutRepeats } from "../base/problems.js";
import { changedFiles, failedReport, type Report } from "../base/report.js";
import { countNoun } from "../base/words.js";
import type { GitBlob } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { findYears } from "../pipeline/read/year-folder.js";
import { belongsToYear, classifyPath } from "../site/paths.js";
import type { Site } from "../site/site.js";
import { stagedSite } from "../site/staged-files.js";
import { gitAddLine, unstagedExports } from "./git-add.js";
import { findLeftovers } from "./leftovers.js";
import { checkOutputs, findPhotosWithLocation, unreadableWords } from "./outputs.js";
import { findRawExports } from "./raw-exports.js";

export interface HookReport extends Report {
  /** The command that stages what is missing. */
  gitAdd?: string;
}

/** The hook's verdict on a commit, given the result of `process`. */
export async function guardCommit(
  root: string,
  repository: Repository,
  staged: GitBlob[],
  processed: Report,
): Promise<HookReport> {
  let site: Site;
  try {
    site = stagedSite(root, repository);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return withoutSettings(repository, staged, error.problems);
  }

  const paths = staged.map(({ path }) => repository.inSite(path));
  const infos = paths.map((path) => site.classify(path));
  const all = findYears(site);
  const touched = all.filter((year) => infos.some((info) => belongsToYear(info, year)));
  const errors = [
    ...(await findRawExports(repository, staged, site)),
    ...findPhotosWithLocation(site, paths),
    ...(infos.some(({ kind }) => kind === "words") ? unreadableWords(site) : []),
  ];
  // New settings must fit the other years too, as a clone without exports will see them.
  const others = all.filter((year) => !touched.includes(year) && site.files.has(site.manifestFile(year)));
  const rest = await checkOutputs(site, infos.some(({ kind }) => kind === "config") ? others : [], {
    withoutExports: true,
  });
  let { years, warnings } = processed;
  if (touched.length === 0 && rest.ok) warnings = [...processed.errors, ...warnings];
  else errors.push(...processed.errors);

  const written = years.flatMap(changedFiles);
  let outOfSync: Problem[] = [];
  if (written.length > 0) {
    const message = `process changed ${countNoun(written.length, "file")}, but those changes are not staged.`;
    outOfSync = [{ message, hint: "Look at what goes public, stage it, and commit again." }];
  } else if (processed.ok) {
    const checked = await checkOutputs(site, touched, { withoutNewDiaries: true });
    outOfSync = [...checked.errors, ...rest.errors, ...unstagedExports(site, repository, touched)];
    if (outOfSync.length > 0) years = checked.years;
    warnings = withoutRepeats([
      ...warnings,
      ...checked.warnings.filter(({ file = "" }) => paths.includes(file)),
    ]);
  }
  errors.push(...outOfSync);
  if (errors.length === 0) {
    const left = findLeftovers(site, repository, staged);
    errors.push(...left.errors);
    warnings = [...warnings, ...left.warnings];
  }
  const gitAdd = outOfSync.length > 0 ? gitAddLine(site, repository, all, written) : undefined;
  return { ok: errors.length === 0, dryRun: false, years, warnings, errors, ...(gitAdd && { gitAdd }) };
}

/** If the settings can't be read, our files are recognised by their names alone. */
async function withoutSettings(
  repository: Repository,
  staged: GitBlob[],
  faults: Problem[],
): Promise<Report> {
  const stagesOurs = staged.some(({ path }) => classifyPath(repository.inSite(path)).kind !== "other");
  const errors = [...(await findRawExports(repository, staged)), ...(stagesOurs ? faults : [])];
  return { ...failedReport(errors, stagesOurs ? [] : faults), ok: errors.length === 0 };
}
