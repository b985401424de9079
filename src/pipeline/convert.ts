import { type Problem, Refusal, toProblems } from "../base/problems.js";
import { failedReport, type YearResult } from "../base/report.js";
import type { Site } from "../site/site.js";
import type { Transaction } from "../site/transaction.js";
import { orderedSteps } from "./outputs/changes.js";
import { photoQueue } from "./outputs/photos.js";
import { planOutputs, withSharedChanges, type YearPlan, yearResult } from "./outputs/plan.js";
import type { Hides } from "./read/site-memory.js";
import { SiteMemory } from "./read/site-memory.js";
import { readYearCards } from "./read/year-cards.js";
import type { Scope } from "./read/year-folder.js";
import { buildReport } from "./report.js";
import type { ProcessOptions } from "./run.js";

export interface ConvertOptions extends ProcessOptions, Scope {
  /** Without one, nothing is written. */
  transaction?: Transaction;
  /** Gives each year a site of its own, so that the cache can record which files that year reads. */
  siteFor?(year: number): Site;
  /** The site's hidden entries, if the caller has read them already. */
  hides?: Hides;
}

/**
 * The whole job: read the exports, make cards, apply the modifiers, plan the outputs and write them.
 * All years are written, or none. `cached` holds the results of the years that have not changed.
 */
export async function convert(site: Site, years: number[], cached: YearResult[], options: ConvertOptions) {
  const { plans, errors } = await planYears(site, years, options);
  if (errors.length > 0) return { plans, report: failedReport(errors, [], options.dryRun) };
  const report = buildReport(site.disk.root, [...cached, ...plans.map(yearResult)], options);
  if (report.ok) options.transaction?.commit(plans.flatMap(orderedSteps));
  return { plans, report };
}

/** Everything but the writing, which is also what `check` needs. After any error there are no plans. */
export async function planYears(site: Site, years: number[], options: ConvertOptions) {
  const queue = photoQueue(options.onProgress);
  const errors: Problem[] = [];
  const fail = (error: unknown): undefined => {
    errors.push(...toProblems(error, site.disk.root));
    queue.cancel();
  };

  const memory = new SiteMemory(site, options.hides);
  const pending: Promise<YearPlan | undefined>[] = [];
  for (const year of years) {
    const siteOfYear = options.siteFor?.(year) ?? site;
    const cards = await readYearCards(siteOfYear, year, options, memory).catch(fail);
    if (cards?.errors.length) fail(new Refusal(cards.errors));
    // This is not awaited, so that a year's photos are worked on while the next year's entries are read.
    if (cards && errors.length === 0)
      pending.push(planOutputs(siteOfYear, cards, queue, options).catch(fail));
  }
  const plans = (await Promise.all(pending)).filter((plan) => plan !== undefined);
  return {
    plans: errors.length > 0 ? [] : await withSharedChanges(site, plans, options.transaction),
    errors,
  };
}
