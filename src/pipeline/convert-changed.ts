import { isDeepStrictEqual } from "node:util";
import { digest } from "../base/digest.js";
import { readTextOrEmpty } from "../base/files.js";
import { tryJson } from "../base/json.js";
import { unlessRefused } from "../base/problems.js";
import type { RunReport, YearResult } from "../base/report.js";
import type { Export } from "../dayone/journals.js";
import { STATE_DIR } from "../site/names.js";
import { Site } from "../site/site.js";
import { StampedFiles } from "../site/stamped-files.js";
import { areStampsCurrent, readStamp, type Stamps } from "../site/stamps.js";
import { Transaction } from "../site/transaction.js";
import { CACHE_FILE, type Cache, readCache, serializeCache, usesCache } from "./cache.js";
import { type Conversion, convert } from "./convert.js";
import type { DecidedYear } from "./decide/years.js";
import { findExports } from "./read/exports.js";
import type { RunOptions } from "./run.js";
import { mayLoseCards } from "./still-public.js";

/** Converts those years that have changed since the last run, and remembers the results. */
export function convertChanged(root: string, years: number[], options: RunOptions): Promise<RunReport> {
  return Transaction.during(root, options, async (transaction) => {
    const stored = readCache(root);
    const disk = new StampedFiles(root);
    const site = new Site(disk);
    disk.trust(verifiedStamps(site, stored));
    const stamped = exportStamps(site);
    const cachedResult = (year: DecidedYear) => {
      const result = usesCache(options) ? stored.years[year.input.year] : undefined;
      return result?.outside === outsideDigest(year) && areStampsCurrent(root, result.stamps)
        ? result
        : undefined;
    };

    const conversion = await convert(site, { ...options, years, transaction, cachedResult });
    const { report, decided, shared } = conversion;
    const asked = decided.filter(({ isReported }) => isReported).map(({ input }) => input);
    if (!report.ok || !transaction || asked.length === 0) return report;

    const converted = options.category ? [] : asked.flatMap(({ exports }) => exports.map(({ file }) => file));
    const seenBefore = readSeenExports(root);
    const seen = {
      ...seenBefore,
      ...Object.fromEntries(converted.map((file) => [file, stamped.get(file)?.stamp])),
    };
    if (!isDeepStrictEqual(seen, seenBefore)) await transaction.tryToWrite(SEEN_FILE, JSON.stringify(seen));
    if (!usesCache(options)) return report;

    for (const { path } of [...conversion.years, shared].flatMap(({ changes }) => changes))
      disk.restamp(path);
    const stamps = splitStamps(site, disk.stamps, decided);
    const cache: Cache = {
      years: { ...stored.years, ...yearsToCache(conversion, stamps.ofYear) },
      site: {
        stamps: stamps.ofSite,
        layout: site.layout,
        addresses: site.settings.views ? site.addresses : undefined,
        years: asked.map(({ year }) => year),
        hasAllYears: years.length === 0,
        warnings: shared.warnings,
        isSettled:
          [...stamped].every(([file, { stamp }]) => seen[file] === stamp) &&
          !shared.warnings.some(({ failsCheck }) => failsCheck) &&
          decided.every((year) => year.isReported || isUpToDate(root, stored, year)),
      },
    };
    // The hook has left out a journal that `process` would convert.
    for (const { year } of asked.filter(({ skipped }) => skipped.length > 0)) delete cache.years[year];
    await transaction.tryToWrite(CACHE_FILE, serializeCache(cache));
    return report;
  });
}

/** For a year that the run was not about: whether a run on it would have nothing to do. */
function isUpToDate(root: string, cache: Cache, year: DecidedYear): boolean {
  const stamps = cache.years[year.input.year]?.stamps;
  return (
    (stamps !== undefined && areStampsCurrent(root, stamps)) ||
    (year.input.exports.length === 0 && !mayLoseCards(year))
  );
}

/** A digest of all that other years contribute to a year's result. While it stays the same, so does the cached result. */
function outsideDigest({ input, decisions, rules }: DecidedYear): string {
  const outcomes = decisions.flatMap((decision) => {
    const { id, kind, isDoubted = false, contradictedBy } = decision;
    const outcome = decision.reason ?? `${decision.category} ${decision.source}`;
    const isRelevant = decision.next || !decision.copy?.reason;
    return isRelevant ? `${id} ${kind} ${outcome} ${isDoubted} ${contradictedBy} ${input.hides.get(id)}` : [];
  });
  const named = [rules.existing, rules.elsewhere].map((ids) => [...ids].sort());
  return digest(JSON.stringify([input.isAsked, outcomes.sort(), named, rules.byCategory]));
}

/**
 * A year's result depends on its own files, and on those that belong to no year, such as the settings. The run as a
 * whole depends on everything but the photos and pages, which only their own year checks.
 */
function splitStamps(site: Site, stamps: Stamps, decided: DecidedYear[]) {
  const images = decided[0]?.input.facts.ruleImages;
  const all = Object.entries(stamps).map(([path, stamp]) => {
    const { kind, year } = site.classify(path);
    const inFolder = decided.find(({ input }) => path.startsWith(`${site.data.of(input.year)}/`))?.input.year;
    const owner = images?.has(path) ? undefined : (inFolder ?? year);
    return {
      path,
      stamp,
      owner,
      isFolder: path.endsWith("/"),
      isPage: kind === "page",
      isPhoto: kind === "photo",
    };
  });
  const having = (isWanted: (one: (typeof all)[number]) => boolean) =>
    Object.fromEntries(all.filter(isWanted).map(({ path, stamp }) => [path, stamp]));
  return {
    ofYear: (year: number) =>
      having(({ owner, isFolder, isPage }) => (owner ? owner === year : !isFolder && !isPage)),
    ofSite: having(({ owner, isFolder, isPage, isPhoto }) => isFolder || !(isPhoto || (isPage && owner))),
  };
}

function yearsToCache({ years, results }: Conversion, stampsOf: (year: number) => Stamps): Cache["years"] {
  const cached: Cache["years"] = {};
  for (const { built } of years) {
    const { year } = built.input;
    const result = results.find(({ report }) => report.year === year) as YearResult;
    cached[year] = {
      ...withoutChanges(result),
      stamps: stampsOf(year),
      outside: outsideDigest(built.decided),
    };
  }
  return cached;
}

/** The last run's stamps prove that a year's photos are intact, as long as its manifest is unchanged. */
function verifiedStamps(site: Site, cache: Cache): Stamps {
  const intact = Object.entries(cache.years).flatMap(([year, { stamps }]) => {
    const manifest = site.manifestFile(Number(year));
    return stamps[manifest] && stamps[manifest] === readStamp(site.disk.root, manifest) ? [stamps] : [];
  });
  return Object.assign({}, ...intact);
}

/** A year's result as the next run would give it, if nothing changes until then. */
function withoutChanges({ report, warnings }: YearResult): YearResult {
  const categories = report.categories.map((category) => ({
    ...category,
    isNew: false,
    leftOut: category.export ? category.leftOut : { ...category.leftOut, removed: 0 },
    came: [],
    went: [],
    changed: [],
  }));
  const photos = { ...report.photos, new: 0, locationRemoved: 0 };
  return {
    report: { ...report, categories, photos, changes: { added: [], changed: [], removed: [] } },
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
