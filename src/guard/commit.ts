import type { SiteChanges } from "../base/changes.js";
import { isRefusal, type Problem, withoutRepeats } from "../base/problems.js";
import { changedFiles, failedReport, NOTHING_DONE, type Report, type RunReport } from "../base/report.js";
import { countNoun } from "../base/words.js";
import type { GitBlob } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { compareSites, publishedSite } from "../pipeline/changes.js";
import type { ConvertOptions } from "../pipeline/convert.js";
import { yearsWithNewExports } from "../pipeline/convert-changed.js";
import { processYears } from "../pipeline/process.js";
import { readPublishedYears } from "../pipeline/read/published.js";
import { findYears } from "../pipeline/read/year-folder.js";
import { type ProcessOptions, runOnSite } from "../pipeline/run.js";
import { stagedSite } from "../site/git-files.js";
import { belongsToYear, classifyPath } from "../site/paths.js";
import { Site } from "../site/site.js";
import { gitAddLine, unstagedExports } from "./git-add.js";
import { findStagedLeftovers } from "./leftovers.js";
import { checkOutputs, findPhotosWithLocation, unreadableWords } from "./outputs.js";
import { findRawExports } from "./raw-exports.js";
import { submoduleErrors } from "./submodules.js";

export interface HookReport extends RunReport {
  /** The command that stages what is missing. */
  gitAdd?: string;
}

/**
 * The hook's verdict on a commit. It converts a year only if the commit holds one of its files, or if one of its
 * exports has changed. So a post on an old branch brings nothing back.
 */
export async function guardCommit(
  root: string,
  repository: Repository,
  staged: GitBlob[],
  progress: ProcessOptions,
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
  const holds = (...kinds: string[]) => infos.some(({ kind }) => kinds.includes(kind));
  const all = findYears(site);
  const touched = all.filter((year) => infos.some((info) => belongsToYear(info, year)));
  const processed = await runOnSite({ site: root }, async () => {
    const onDisk = Site.at(root);
    const changed = [...touched, ...yearsWithNewExports(onDisk)];
    const years = findYears(onDisk).filter((year) => holds("config", "words") || changed.includes(year));
    return years.length > 0
      ? processYears(years, { ...progress, site: root, withoutNewDiaries: true })
      : NOTHING_DONE;
  });

  const errors = [
    ...(await findRawExports(repository, staged, site)),
    ...findPhotosWithLocation(site, paths),
    ...(holds("words") ? unreadableWords(site) : []),
  ];
  const check = (years: number[], scope: Partial<ConvertOptions>) =>
    years.length > 0 ? checkOutputs(site, { ...scope, years }) : NOTHING_DONE;
  // New settings must fit the other years too, as a clone without exports will see them.
  const others = all.filter((year) => !touched.includes(year) && site.files.has(site.manifestFile(year)));
  const rest = await check(holds("config") ? others : [], { withoutExports: true });
  let { years, warnings } = processed;
  if (touched.length === 0 && rest.ok) warnings = [...processed.errors, ...warnings];
  else errors.push(...processed.errors);

  const written = years.flatMap(changedFiles);
  let outOfSync: Problem[] = [];
  // A change to manifests alone may be only an export's new date, which the check below lets pass.
  if (written.some((path) => site.classify(path).kind !== "manifest")) {
    const message = `process changed ${countNoun(written.length, "file")}, but those changes are not staged.`;
    outOfSync = [{ message, hint: "Look at what goes public, stage it, and commit again." }];
  } else if (processed.ok) {
    const changed = years.flatMap((year) => (changedFiles(year).length > 0 ? year.year : []));
    const checked = await check([...new Set([...touched, ...changed])], { withoutNewDiaries: true });
    const isAboutLeftovers = ({ message }: Problem) => message.startsWith("is a leftover");
    outOfSync = [...checked.errors, ...rest.errors, ...unstagedExports(site, repository, touched)].filter(
      (error) => !isAboutLeftovers(error),
    );
    years = outOfSync.length > 0 ? checked.years : [];
    warnings = withoutRepeats([
      ...warnings.filter((warning) => !isAboutLeftovers(warning)),
      ...checked.warnings.filter(({ file = "" }) => paths.includes(file)),
    ]);
  }
  // No `git add` can stage a file that lies in a submodule.
  const needs = { views: site.settings.views, hook: true };
  const inSubmodules = outOfSync.length > 0 ? submoduleErrors(Site.at(root), repository, needs) : [];
  if (inSubmodules.length > 0) return failedReport([...errors, ...inSubmodules], warnings);
  errors.push(...outOfSync);
  if (errors.length === 0) errors.push(...findStagedLeftovers(site, repository, staged));
  const gitAdd = outOfSync.length > 0 ? gitAddLine(site, repository, all, written) : undefined;
  const siteChanges = outOfSync.length > 0 ? unstagedChanges(site) : [];
  return {
    ok: errors.length === 0,
    dryRun: false,
    years,
    warnings,
    errors,
    siteChanges,
    ...(gitAdd && { gitAdd }),
  };
}

/** What staging the work tree would change for the public. */
function unstagedChanges(staged: Site): SiteChanges {
  const entries = publishedSite(readPublishedYears(Site.at(staged.disk.root)));
  return compareSites(publishedSite(readPublishedYears(staged)), { entries, outcomes: new Map() });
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
