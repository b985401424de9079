import { digest } from "../base/digest.js";
import type { Report } from "../base/report.js";
import { DiskFiles } from "../site/files.js";
import { Site } from "../site/site.js";
import { StampedFiles } from "../site/stamped-files.js";
import { readStamp, type Stamps } from "../site/stamps.js";
import { Transaction } from "../site/transaction.js";
import {
  CACHE_FILE,
  type Cache,
  type CachedYear,
  readCache,
  serializeCache,
  unchangedYear,
  usesCache,
} from "./cache.js";
import { convert } from "./convert.js";
import { type YearPlan, yearResult } from "./outputs/plan.js";
import { readHides } from "./read/site-memory.js";
import { yearsToConvert } from "./read/year-folder.js";
import type { RunOptions } from "./run.js";

/** Converts those years that have changed since the last run, and remembers the results. */
export function convertChanged(root: string, named: number[], options: RunOptions): Promise<Report> {
  return Transaction.during(root, options, async (transaction) => {
    const settings = new StampedFiles(root);
    const { config } = new Site(settings);
    const siteOn = (disk: DiskFiles) => new Site(disk, disk, config);
    const site = siteOn(new DiskFiles(root));
    const survey = new StampedFiles(root, { ...settings.stamps });
    const years = await yearsToConvert(siteOn(survey), named, options.category);

    const modifiers = new StampedFiles(root, { ...settings.stamps });
    const hides = readHides(siteOn(modifiers));
    const shared = [[...hides], site.data.years(modifiers)];
    const stored = readCache(root);
    const cache = {
      ...stored,
      addresses: site.addresses,
      hides: { stamps: modifiers.stamps, digest: digest(JSON.stringify(shared)) },
    };
    if (cache.hides.digest !== stored.hides?.digest) cache.years = {};
    const known = years.flatMap((year) => (usesCache(options) && unchangedYear(root, cache, year)) || []);
    const changed = years.filter((year) => !known.some(({ report }) => report.year === year));
    const disks = new Map<number, StampedFiles>();
    const siteFor = (year: number) => {
      const disk = new StampedFiles(root, { ...settings.stamps }, verifiedStamps(site, stored, year));
      disks.set(year, disk);
      return siteOn(disk);
    };

    const { report, plans } = await convert(site, changed, known, {
      ...options,
      transaction,
      siteFor,
      hides,
    });
    if (!report.ok || !transaction || !usesCache(options) || years.length === 0) return report;
    const written = plans.flatMap(({ changes }) => changes.map(({ path }) => path));
    for (const plan of plans) {
      if (plan.isPartial) delete cache.years[plan.year];
      else cache.years[plan.year] = toCachedYear(plan, disks.get(plan.year) as StampedFiles, written);
      for (const { path } of plan.changes) for (const listed of [survey, modifiers]) listed.relist(path);
    }
    if (named.length === 0) cache.all = { stamps: survey.stamps, years, layout: site.layout };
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

/** What the next run would say of a year that has just been written, if nothing changes. */
function toCachedYear(plan: YearPlan, disk: StampedFiles, written: string[]): CachedYear {
  // Another year's plan may hold the change to a page that this year shares.
  const shared = written.filter((path) => path in disk.stamps && /\/index\.(html|md)$/.test(path));
  for (const path of [...plan.changes.map((change) => change.path), ...shared]) disk.restamp(path);
  const { report, ...rest } = yearResult({ ...plan, changes: [], oneTimeWarnings: [] });
  const categories = report.categories.map((category) => ({
    ...category,
    isNew: false,
    leftOut: category.export ? category.leftOut : { ...category.leftOut, removed: 0 },
    came: [],
    went: [],
    changed: [],
  }));
  const photos = { ...report.photos, new: 0, locationRemoved: 0 };
  return { ...rest, stamps: disk.stamps, report: { ...report, categories, photos } };
}
