import { convert } from "../convert.js";
import { yearsToConvert } from "../inputs/years.js";
import { type Plan, resultOf } from "../outputs/year.js";
import type { Report } from "../report.js";
import type { ProcessOptions } from "../run.js";
import { DiskFiles } from "../site/files.js";
import { MANIFEST } from "../site/names.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import { StampedFiles } from "./stamped-files.js";
import { type Stamps, stampOf } from "./stamps.js";
import {
  CACHE_FILE,
  type Cache,
  type CachedYear,
  readCache,
  serializeCache,
  unchangedYear,
  usesCache,
} from "./store.js";

/** Converts those years that have changed since the last run, and remembers the results. */
export function convertChanged(root: string, named: number[], options: ProcessOptions): Promise<Report> {
  return Transaction.during(root, options, async (transaction) => {
    const settings = new StampedFiles(root);
    const { config } = new Site(settings);
    const siteOn = (disk: DiskFiles) => new Site(disk, disk, config);
    const site = siteOn(new DiskFiles(root));
    const survey = new StampedFiles(root, { ...settings.stamps });
    const years = await yearsToConvert(siteOn(survey), named, options.category);

    const cache = readCache(root);
    const known = years.flatMap((year) => (usesCache(options) && unchangedYear(root, cache, year)) || []);
    const changed = years.filter((year) => !known.some(({ report }) => report.year === year));
    const disks = new Map<number, StampedFiles>();
    const siteFor = (year: number) => {
      const disk = new StampedFiles(root, { ...settings.stamps }, vouched(site, cache, year));
      disks.set(year, disk);
      return siteOn(disk);
    };

    const { report, plans } = await convert(site, changed, { ...options, transaction, known, siteFor });
    if (!report.ok || !transaction || !usesCache(options) || years.length === 0) return report;
    for (const plan of plans) cache.years[plan.year] = remembered(plan, disks.get(plan.year) as StampedFiles);
    for (const { path } of plans.flatMap(({ changes }) => changes)) survey.relist(path);
    if (named.length === 0) cache.all = { stamps: survey.stamps, years };
    await transaction.tryToWrite(CACHE_FILE, serializeCache(cache));
    return report;
  });
}

/** The last run's stamps vouch for a year's photos as long as its manifest is the same. */
function vouched(site: Site, cache: Cache, year: number): Stamps {
  const stamps = cache.years[year]?.stamps ?? {};
  const manifest = `${site.data.of(year)}/${MANIFEST}`;
  return stamps[manifest] && stamps[manifest] === stampOf(site.disk.root, manifest) ? stamps : {};
}

/** What the next run would say of a year that has just been written, if nothing changes. */
function remembered(plan: Plan, disk: StampedFiles): CachedYear {
  for (const { path } of plan.changes) disk.restamp(path);
  const { report, ...rest } = resultOf({ ...plan, changes: [], notices: [] });
  const categories = report.categories.map((category) => ({
    ...category,
    isNew: false,
    came: [],
    went: [],
    changed: [],
  }));
  const photos = { ...report.photos, new: 0, locationRemoved: 0 };
  return { ...rest, stamps: disk.stamps, report: { ...report, categories, photos } };
}
