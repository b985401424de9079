import { isDeepStrictEqual } from "node:util";
import { digest } from "../base/digest.js";
import { readTextOrEmpty } from "../base/files.js";
import { tryJson } from "../base/json.js";
import { unlessRefused } from "../base/problems.js";
import { failedReport, type Report, type YearResult } from "../base/report.js";
import type { Export } from "../dayone/journals.js";
import { STATE_DIR } from "../site/names.js";
import { Site } from "../site/site.js";
import { StampedFiles } from "../site/stamped-files.js";
import { areStampsCurrent, readStamp, type Stamps } from "../site/stamps.js";
import { Transaction } from "../site/transaction.js";
import { CACHE_FILE, type Cache, readCache, serializeCache, usesCache } from "./cache.js";
import { planSite, type SitePlan, yearResults } from "./convert.js";
import { orderedSteps } from "./outputs/changes.js";
import { findExports } from "./read/exports.js";
import { buildReport } from "./report.js";
import type { RunOptions } from "./run.js";

/** Converts those years that have changed since the last run, and remembers the results. All are written, or none. */
export function convertChanged(root: string, years: number[], options: RunOptions): Promise<Report> {
  return Transaction.during(root, options, async (transaction) => {
    const shared = new StampedFiles(root);
    const site = new Site(shared);
    const settings = { ...shared.stamps };
    const stamped = exportStamps(site);
    const stored = readCache(root);
    const cached: YearResult[] = [];
    const disks = new Map<number, StampedFiles>();
    const outside = new Map<number, string>();

    const plan = await planSite(site, {
      ...options,
      years,
      transaction,
      isCached(year, digested) {
        const result = stored.years[year];
        outside.set(year, digested);
        const isCurrent =
          usesCache(options) && result?.outside === digested && areStampsCurrent(root, result.stamps);
        if (isCurrent) cached.push(result);
        return isCurrent;
      },
      siteFor(year) {
        const inputs = Object.entries(shared.stamps).filter(([path]) =>
          path.startsWith(`${site.data.of(year)}/`),
        );
        const disk = new StampedFiles(
          root,
          { ...settings, ...Object.fromEntries(inputs) },
          verifiedStamps(site, stored, year),
        );
        disks.set(year, disk);
        return new Site(disk, disk, site.config);
      },
    });
    if (plan.errors.length > 0) return failedReport(plan.errors, [], options.dryRun);
    const report = buildReport(root, yearResults(plan, cached), plan.shared.warnings, options);
    if (!report.ok || !transaction || plan.asked.length === 0) return report;
    const changes = [...plan.years, plan.shared].map((one) => one.changes);
    transaction.commit(changes.flatMap(orderedSteps));

    const converted = plan.asked.flatMap(({ exports }) =>
      options.category ? [] : exports.map(({ file }) => file),
    );
    const seenBefore = readSeenExports(root);
    const seen = {
      ...seenBefore,
      ...Object.fromEntries(converted.map((file) => [file, stamped.get(file)?.stamp])),
    };
    if (!isDeepStrictEqual(seen, seenBefore)) await transaction.tryToWrite(SEEN_FILE, JSON.stringify(seen));
    if (!usesCache(options)) return report;

    for (const { path } of changes.flat()) shared.restamp(path);
    const cache: Cache = {
      years: stored.years,
      site: {
        stamps: shared.stamps,
        layout: site.layout,
        addresses: site.settings.views ? site.addresses : undefined,
        years: plan.asked.map(({ year }) => year),
        hasAllYears: years.length === 0,
        warnings: plan.shared.warnings,
        hasNewExports: [...stamped].some(([file, { stamp }]) => seen[file] !== stamp),
      },
    };
    for (const { year, changes, summary, warnings } of plan.years) {
      const disk = disks.get(year) as StampedFiles;
      for (const { path } of changes) disk.restamp(path);
      cache.years[year] = {
        ...unchangedResult({ summary, warnings }),
        stamps: disk.stamps,
        outside: outside.get(year) ?? "",
      };
    }
    // The hook has left out a journal that `process` would convert.
    for (const { year } of plan.asked.filter(({ skipped }) => skipped.length > 0)) delete cache.years[year];
    await transaction.tryToWrite(CACHE_FILE, serializeCache(cache));
    return report;
  });
}

/** The last run's stamps prove that a year's photos are intact, as long as its manifest is unchanged. */
function verifiedStamps(site: Site, cache: Cache, year: number): Stamps {
  const stamps = cache.years[year]?.stamps ?? {};
  const manifest = site.manifestFile(year);
  return stamps[manifest] && stamps[manifest] === readStamp(site.disk.root, manifest) ? stamps : {};
}

/** A year's result without the changes that this run has made. */
function unchangedResult({
  summary,
  warnings,
}: Pick<SitePlan["years"][number], "summary" | "warnings">): YearResult {
  const categories = summary.categories.map((category) => ({
    ...category,
    isNew: false,
    leftOut: category.export ? category.leftOut : { ...category.leftOut, removed: 0 },
    came: [],
    went: [],
    changed: [],
  }));
  const photos = { ...summary.photos, new: 0, locationRemoved: 0 };
  return {
    report: { ...summary, categories, photos, changes: { added: [], changed: [], removed: [] } },
    warnings: warnings.filter(({ only }) => only !== "once"),
  };
}

/** By path, a stamp of each export as this computer last converted it. Unlike the cache, it outlasts an upgrade. */
const SEEN_FILE = `${STATE_DIR}/exports`;

const readSeenExports = (root: string): Record<string, string | undefined> =>
  Object(tryJson(readTextOrEmpty(`${root}/${SEEN_FILE}`)));

function exportStamps(site: Site): Map<string, { year: number; stamp: string }> {
  const { disk } = site;
  // Only the size and the modification time count, so that a site that was moved or restored has no new exports.
  const stampOf = ({ file, kind }: Export) =>
    digest(
      (kind === "zip" ? [file] : disk.walk(file).map((path) => `${file}/${path}`))
        .map((path) => readStamp(disk.root, path).split(" ", 2))
        .join(),
    );
  const inYear = (year: number) => unlessRefused(() => findExports(site, year).exports) ?? [];
  return new Map(
    site.data
      .years(disk)
      .flatMap((year) => inYear(year).map((one) => [one.file, { year, stamp: stampOf(one) }])),
  );
}

/** The years with an export that has changed since this computer last converted it. */
export function yearsWithNewExports(site: Site): number[] {
  const seen = readSeenExports(site.disk.root);
  return [...exportStamps(site)].flatMap(([file, { year, stamp }]) => (seen[file] === stamp ? [] : year));
}
