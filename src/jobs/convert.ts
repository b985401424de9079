import { planRun, reportOf } from "../plan/run.js";
import { findYears, yearsWithCategory } from "../plan/sources.js";
import type { YearPlan } from "../plan/year.js";
import { conclude, type ProcessOptions } from "../process.js";
import { failed, noChanges, type Report } from "../report.js";
import { CACHE_FILE, type CachedYear, readCache, serializeCache, unchangedYear } from "../site/cache.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";

/** The whole job: find the years, plan those that changed, and commit all of them or none. */
export async function convert(root: string, named: number[], options: ProcessOptions): Promise<Report> {
  const transaction = options.dryRun ? undefined : await Transaction.begin(root, options.onWait);
  try {
    const site = Site.at(root);
    const survey = site.fork();
    const years =
      named.length > 0 ? named : await yearsWithCategory(site, findYears(survey), options.category);
    const usesCache = options.category === undefined && !options.unpack;
    const cache = readCache(root);
    const unchanged = years.flatMap((year) => (usesCache && unchangedYear(root, cache, year)) || []);
    const changed = years.filter((year) => !unchanged.some(({ report }) => report.year === year));

    const stage = transaction?.stage.bind(transaction);
    const { plans, errors } = await planRun(site, changed, { ...options, stage, cache });
    if (errors.length > 0) return failed(errors, [], options.dryRun);
    const results = [...unchanged, ...plans.map(resultOf)].sort((a, b) => a.report.year - b.report.year);
    const report = conclude(root, results, options);
    if (!report.ok || !transaction) return report;

    const steps = plans.flatMap(({ outputs }) => outputs.steps);
    transaction.commit(steps);
    if (usesCache && years.length > 0) {
      for (const plan of plans) cache.years[plan.draft.year] = remembered(plan);
      for (const { path } of steps) survey.disk.relist(path);
      if (named.length === 0) cache.all = { stamps: survey.disk.stamps, years };
      await transaction.tryToWrite(CACHE_FILE, serializeCache(cache));
    }
    return report;
  } finally {
    transaction?.end();
  }
}

function resultOf(plan: YearPlan): Omit<CachedYear, "stamps"> {
  const { site, sources, hazards } = plan.draft;
  return {
    report: reportOf(plan),
    warnings: [...hazards, ...plan.warnings, ...plan.notices],
    exports: site.settings.commit_exports ? [] : sources.raw,
  };
}

/** What the next run would say of a year that has just been written, if nothing changes. */
function remembered(plan: YearPlan): CachedYear {
  const { site, hazards } = plan.draft;
  const { year, categories, photos } = plan.summary;
  for (const { path } of plan.outputs.steps) site.disk.restamp(path);
  return {
    ...resultOf(plan),
    stamps: site.disk.stamps,
    warnings: [...hazards, ...plan.warnings],
    report: {
      year,
      categories: categories.map((category) => ({ ...category, isNew: false, came: [], went: [] })),
      photos: { total: photos.total, new: 0, locationRemoved: 0 },
      changes: noChanges(),
    },
  };
}
