import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { PACKAGE_ROOT } from "../base/package.js";
import type { Warning, YearResult } from "../base/report.js";
import { STATE_DIR } from "../site/names.js";
import type { Layout } from "../site/paths.js";
import type { AddressSettings } from "../site/review-address.js";
import { areStampsCurrent, readStamp, type Stamps } from "../site/stamps.js";
import type { ProcessOptions } from "./run.js";

export const CACHE_FILE = `${STATE_DIR}/cache`;

/** A year's result, which stays valid as long as none of the files that the run read has changed. */
export interface CachedYear extends YearResult {
  stamps: Stamps;
  /** A digest of what the other years contribute to it. */
  outside: string;
}

export interface Cache {
  /** The last run. Its stamps cover every year's inputs, the index of years, and the folders that may hold leftovers. */
  site?: {
    stamps: Stamps;
    layout: Layout;
    /** For the line that says where the review is. A site without the views has no such line. */
    addresses?: AddressSettings;
    /** The years that it was asked about, and whether those were all. */
    years: number[];
    hasAllYears: boolean;
    /** Those that belong to no one year. */
    warnings: Warning[];
    /** Whether a run on any year would change nothing, and no leftover would fail the hook. */
    isSettled: boolean;
  };
  years: Record<number, CachedYear>;
}

/** Another build of this tool, or another Node with other time zone data, may give other results. */
const toolStamp = () =>
  [process.version, readStamp(PACKAGE_ROOT, "package.json"), readStamp(PACKAGE_ROOT, "dist/cli.cjs")].join(
    " ",
  );

export function serializeCache(cache: Cache): string {
  const body = JSON.stringify(cache);
  return `${toolStamp()} ${crc32(body)}\n${body}`;
}

/** A run with one of these options neither reads nor writes the cache. */
export const usesCache = ({ category, unpack, accept }: ProcessOptions) =>
  category === undefined && !unpack && !accept;

/** Empty if the file is absent, damaged, or from another version. */
export function readCache(root: string): Cache {
  try {
    if (lstatSync(`${root}/${STATE_DIR}`).isDirectory() && lstatSync(`${root}/${CACHE_FILE}`).isFile()) {
      const bytes = readFileSync(`${root}/${CACHE_FILE}`);
      const body = bytes.subarray(bytes.indexOf("\n") + 1);
      const header = bytes.toString("utf8", 0, bytes.length - body.length);
      if (header === `${toolStamp()} ${crc32(body)}\n`) return JSON.parse(body.toString());
    }
  } catch {
    // A cache that can't be read is treated as empty.
  }
  return { years: {} };
}

/** Whether a run is at work, or was killed and has left something to finish. */
const hasOtherRun = (root: string) =>
  readdirSync(`${root}/${STATE_DIR}`).some((name) => name.startsWith("run-"));

/** The last run, if nothing that all years depend on has changed since. */
export const unchangedSite = (root: string, { site }: Cache) =>
  site && areStampsCurrent(root, site.stamps) && !hasOtherRun(root) ? site : undefined;

/** The results of these years, or of all, if none of them has changed. */
export function readCachedResults(root: string, named: number[]) {
  const cache = readCache(root);
  const site = unchangedSite(root, cache);
  if (!site || !(named.length > 0 ? named.every((year) => site.years.includes(year)) : site.hasAllYears))
    return undefined;
  const years = (named.length > 0 ? named : site.years).map((year) => cache.years[year]);
  const isCurrent = (year?: CachedYear): year is CachedYear =>
    year !== undefined && areStampsCurrent(root, year.stamps);
  return years.every(isCurrent) ? { years, warnings: site.warnings } : undefined;
}
