// The whole job, from top to bottom. `convert-changed.ts` wraps it in the cache.

import { setImmediate } from "node:timers/promises";
import { type Problem, refuseIfAny, toProblems } from "../base/problems.js";
import type { Queue } from "../base/queue.js";
import { failedReport, type RunReport, type YearResult } from "../base/report.js";
import type { Site } from "../site/site.js";
import type { Transaction } from "../site/transaction.js";
import { cardWarnings } from "./build/card-warnings.js";
import { idleHabitWarnings } from "./build/clashes.js";
import { waitingWarnings } from "./build/waiting.js";
import { yearWarnings } from "./build/warnings.js";
import { buildYear, type RuledYear, ruleYear } from "./build/year.js";
import { compareSites, nextSite, publishedSite } from "./changes.js";
import type { Scope } from "./decide/types.js";
import { type DecidedYear, decideSite, isDue } from "./decide/years.js";
import { makeShareImage } from "./photos/share.js";
import { makePhotos, photoQueue } from "./photos/year-photos.js";
import { planYear } from "./plan/plan.js";
import type { SiteFacts } from "./read/facts.js";
import { type ReadOptions, readSite } from "./read/read-site.js";
import { buildReport } from "./report.js";
import type { ProcessOptions } from "./run.js";
import { stillPublicWarnings, waitingTakeDowns } from "./still-public.js";
import { yearResults } from "./summary.js";
import { type Staged, type StagedYear, stageShared, stageYear } from "./write/stage.js";
import { orderedSteps, Stager } from "./write/stager.js";
import { stageUnpacking } from "./write/unpacked.js";

export interface ConvertOptions extends ProcessOptions, Scope, ReadOptions {
  /** Without one, nothing is written. */
  transaction?: Transaction;
  /** The site, if the caller has read it already. */
  facts?: SiteFacts;
  /** A year's result from an earlier run, if that still holds. The year is then skipped. */
  cachedResult?(year: DecidedYear): YearResult | undefined;
}

export interface Conversion {
  report: RunReport;
  /** After an error, the rest is empty. */
  decided: DecidedYear[];
  /** The years that were converted, and their results. */
  years: StagedYear[];
  results: YearResult[];
  /** What belongs to no one year: the index of years, and leftovers. */
  shared: Staged;
}

export async function convert(site: Site, options: ConvertOptions): Promise<Conversion> {
  // 1. Read the exports, the modifiers, the settings and what is published.
  const facts = options.facts ?? (await readSite(site, options));
  const conversion = await convertFacts(site, facts, options).catch((error): Conversion => {
    const report = failedReport(toProblems(error, site.disk.root), [], options.dryRun);
    return { report, decided: [], years: [], results: [], shared: { changes: [], warnings: [] } };
  });
  if (conversion.report.ok) return conversion;

  // A run that fails changes nothing, so it must say which take-downs have to wait.
  const hint = `Correct that, and run again: ${site.processCommand(options.years.length === 1 ? options.years[0] : undefined)}`;
  conversion.report.warnings.push(...stillPublicWarnings(await waitingTakeDowns(site, facts, options), hint));
  conversion.report.warnings.push(...conflictWarnings(facts));
  return conversion;
}

/** Two sides of a merge can't always be joined from what they published. */
const conflictWarnings = ({ years }: SiteFacts): Problem[] =>
  years
    .filter(({ previous, exports }) => previous.sides.length > 1 && exports.length === 0)
    .map(({ year, previous }) => ({
      file: previous.file,
      message: `has a merge conflict, and the exports of ${year} are not here. That may be the cause of these errors.`,
      hint: "Put the exports back, or abort the merge and repeat it on the computer that has them.",
    }));

async function convertFacts(site: Site, facts: SiteFacts, options: ConvertOptions): Promise<Conversion> {
  // 2. Decide which copy of each entry counts.
  const decided = decideSite(facts, options);
  const reported = decided.filter(({ isReported }) => isReported);
  // A year is converted if the run is about it or it must lose an entry, unless the cache has its result.
  const cached = reported.flatMap((year) => options.cachedResult?.(year) ?? []);
  const due = decided.filter(
    (year) => isDue(year) && !cached.some(({ report }) => report.year === year.input.year),
  );

  // 3. Convert each of those years, as `convertYears` and `convertYear` below show.
  const stager = new Stager(site.files, facts.contents, options.transaction);
  const years = await convertYears(site, due, stager, options);
  // The index page and the files to delete depend on all years.
  const shared = await stageShared(
    site,
    facts,
    years,
    reported.map(({ input }) => input.year),
    stager,
  );
  shared.warnings.unshift(...decided.flatMap(waitingWarnings), ...idleHabitWarnings(decided));

  // 4. Work out what changes for the public.
  const next = nextSite(
    decided,
    years.map(({ built }) => built),
  );
  const siteChanges = compareSites(publishedSite(facts.years), next, options.diff);
  const results = yearResults(years, cached, shared, siteChanges);
  const report = buildReport(site.disk.root, results, shared.warnings, options);

  // 5. Write all the files, or none.
  if (report.ok)
    options.transaction?.commit([...years, shared].flatMap(({ changes }) => orderedSteps(changes)));
  return { report: report.ok ? { ...report, siteChanges } : report, decided, years, results, shared };
}

/** An error in one year stops the work on photos, but the other years are still checked for errors of their own. */
async function convertYears(site: Site, due: DecidedYear[], stager: Stager, options: ConvertOptions) {
  const queue = photoQueue(options.onProgress);
  const errors: Problem[] = [];
  const fail = (error: unknown): undefined => {
    errors.push(...toProblems(error, site.disk.root));
    queue.cancel();
  };
  const pending: Promise<StagedYear | undefined>[] = [];
  for (const year of due) {
    try {
      // a. Make the cards, and apply the rules.
      const ruled = ruleYear(year);
      refuseIfAny(ruled.errors);
      if (errors.length === 0)
        pending.push(convertYear(site, ruled, queue, stager, options.unpack).catch(fail));
    } catch (error) {
      fail(error);
    }
    // This year's photos are started before the next year's cards are made.
    await setImmediate();
  }
  const years = await Promise.all(pending);
  refuseIfAny(errors);
  return years.filter((year) => year !== undefined);
}

async function convertYear(
  site: Site,
  ruled: RuledYear,
  queue: Queue,
  stager: Stager,
  unpack = false,
): Promise<StagedYear> {
  const { facts, folder } = ruled.decided.input;
  refuseIfAny(facts.templates.errors);
  // b. Clean and scale the photos.
  const { photos, changes } = await makePhotos(site, ruled, queue, stager);
  // c. Give each entry its verdict.
  const built = buildYear(ruled, photos);
  // d. Work out the files, and stage those that differ from the site.
  const share = await makeShareImage(site, built, stager);
  const plan = planYear(built, share.record);
  const files = await stageYear(site, plan, stager);

  // e. With --unpack, also stage the contents of the zips.
  const journals = ruled.categories.flatMap(({ from, label }) =>
    unpack && from ? { ...from.source, label } : [],
  );
  const unpacked = await stageUnpacking(site.disk, folder.exportsFolder, journals, stager);
  return {
    built,
    manifest: plan.manifest,
    changes: [...changes, ...share.changes, ...files, ...unpacked.changes],
    warnings: [
      ...yearWarnings(built),
      ...cardWarnings(built),
      ...share.warnings,
      ...plan.warnings,
      ...unpacked.warnings,
    ],
  };
}
