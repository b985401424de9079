import type { SiteChanges } from "../base/changes.js";
import { groupBy } from "../base/collections.js";
import { isRefusal, type Problem, unlessRefused, withoutRepeats } from "../base/problems.js";
import {
  changedFiles,
  failedReport,
  NOTHING_DONE,
  type Report,
  type RunReport,
  STILL_PUBLIC,
} from "../base/report.js";
import { countNoun, describeEntry, listSome } from "../base/words.js";
import type { GitBlob } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { compareSites, type PublishedSite, publishedSite } from "../pipeline/changes.js";
import { type ConvertOptions, convert } from "../pipeline/convert.js";
import { yearsWithNewExports } from "../pipeline/convert-changed.js";
import { processYears } from "../pipeline/process.js";
import { readPublishedYears } from "../pipeline/read/published.js";
import { readSite } from "../pipeline/read/read-site.js";
import { findYears } from "../pipeline/read/year-folder.js";
import { type ProcessOptions, runOnSite } from "../pipeline/run.js";
import { waitingTakeDowns } from "../pipeline/still-public.js";
import { committedSite, stagedSite } from "../site/git-files.js";
import { belongsToYear, classifyPath, type PathInfo } from "../site/paths.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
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
 * exports has changed. So a post on an old branch brings nothing back. In any other year it only takes entries down.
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
  const inCommit = all.filter((year) => infos.some((info) => belongsToYear(info, year)));
  const staging = publishedSite(readPublishedYears(site));
  // Nothing that is wrong with a year's exports may stop a commit that only takes entries down.
  const withdrawing = yearsThatOnlyLose(site, staging, inCommit, infos);
  const touched = inCommit.filter((year) => !withdrawing.includes(year));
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
  const rest = await check(holds("config") ? others : withdrawing, { withoutExports: true });
  let { years, warnings } = processed;
  if (touched.length === 0 && rest.ok) warnings = [...processed.errors, ...warnings];
  else errors.push(...processed.errors);

  const written = years.flatMap(changedFiles);
  let outOfSync: Problem[] = [];
  // A change to manifests alone may be only an export's new date, which the check below lets pass.
  if (written.some((path) => site.classify(path).kind !== "manifest")) {
    const message = `process changed ${countNoun(written.length, "file")}, but those changes are not staged.`;
    outOfSync = [{ message, hint: "Look at what goes public, stage it, and commit again." }];
  } else if (processed.ok || touched.length === 0) {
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
  const takeDowns =
    outOfSync.length === 0 && errors.length === 0 ? await applyTakeDowns(root, staging) : undefined;
  if (takeDowns) {
    outOfSync = takeDowns.errors;
    written.push(...takeDowns.written);
    warnings = warnings.filter(({ message }) => !message.startsWith(STILL_PUBLIC));
  }
  // No `git add` can stage a file that lies in a submodule.
  const needs = { views: site.settings.views, hook: true };
  const inSubmodules = outOfSync.length > 0 ? submoduleErrors(Site.at(root), repository, needs) : [];
  if (inSubmodules.length > 0) return failedReport([...errors, ...inSubmodules], warnings);
  errors.push(...outOfSync);
  if (errors.length === 0) errors.push(...findStagedLeftovers(site, repository, staged));
  const gitAdd = outOfSync.length > 0 ? gitAddLine(site, repository, all, written) : undefined;
  const siteChanges = outOfSync.length > 0 ? unstagedChanges(root, staging) : [];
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

/** The years in which a commit holds only outputs, and changes nothing for the public but take-downs. */
function yearsThatOnlyLose(
  site: Site,
  staging: PublishedSite,
  years: number[],
  staged: PathInfo[],
): number[] {
  const isInput = ({ kind }: PathInfo) => ["modifier", "cover", "export", "config"].includes(kind);
  const candidates = years.filter(
    (year) => !staged.some((info) => isInput(info) && (info.year ?? year) === year),
  );
  if (candidates.length === 0) return [];
  const committed = publishedSite(readPublishedYears(committedSite(site)));
  const byYear = groupBy(
    compareSites(committed, { entries: staging, outcomes: new Map() }),
    ({ year }) => year,
  );
  return candidates.filter((year) => byYear.get(year)?.every(({ kind }) => kind === "takenDown"));
}

/** Makes the take-downs that the commit would leave waiting, and nothing else. Undefined if there are none. */
async function applyTakeDowns(root: string, staging: PublishedSite) {
  const site = unlessRefused(() => Site.at(root));
  const scope = { years: [], withoutNewDiaries: true };
  // If the work tree can't be read, the run before this one has said so.
  const facts = site && (await readSite(site, scope).catch(() => undefined));
  const waiting = site && facts ? await waitingTakeDowns(site, facts, scope, staging) : [];
  if (!site || waiting.length === 0) return undefined;

  const { report } = await Transaction.during(root, {}, (transaction) =>
    convert(Site.at(root), { ...scope, onlyTakeDowns: true, transaction }),
  );
  const names = (changes: SiteChanges) => listSome([...new Set(changes.map(describeEntry))], 20);
  // A rule or a pick that has changed needs a whole run, and so does a merged card.
  const left = await waitingTakeDowns(Site.at(root), await readSite(Site.at(root), scope), scope);
  const years = [...new Set(left.map(({ year }) => year))];
  const error: Problem = {
    message: `this commit would leave ${countNoun(waiting.length, "entry", "entries")} public that you have taken back: ${names(waiting)}.`,
    hint:
      left.length > 0
        ? `Run this, stage the result, and commit again: ${site.processCommand(years.length === 1 ? years[0] : undefined)}`
        : "Stage the take-down, and commit again.",
  };
  return { errors: [...report.errors, error], written: report.years.flatMap(changedFiles) };
}

/** What staging the work tree would change for the public. */
function unstagedChanges(root: string, staging: PublishedSite): SiteChanges {
  const entries = publishedSite(readPublishedYears(Site.at(root)));
  return compareSites(staging, { entries, outcomes: new Map() });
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
