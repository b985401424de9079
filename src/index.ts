import { publicReport, type Report } from "./base/report.js";
import { processYears } from "./pipeline/process.js";
import { type ProcessOptions, runOnSite, toYears } from "./pipeline/run.js";

export type { Problem } from "./base/problems.js";
export type { LeftOut } from "./base/reasons.js";
export type { CategoryReport, Changes, EntryName, Report, YearReport } from "./base/report.js";
export type { ProcessOptions };

export interface CheckOptions {
  /** The site's folder. Default: the current folder. */
  site?: string;
  /** Default: every year of the site. */
  years?: (number | string)[];
  /** Judges what git is about to commit, not the work tree. */
  staged?: boolean;
}

/** Converts one year. Bad input doesn't throw: it is described in the report, with `ok` false. */
export function processYear(year: number | string, options: ProcessOptions = {}): Promise<Report> {
  return processYears([year], options).then(publicReport);
}

/** Writes nothing. `ok` is false if the outputs are stale, broken or unsafe. */
export function check({ site, years = [], staged = false }: CheckOptions = {}): Promise<Report> {
  return runOnSite({ site, dryRun: true }, async (root) =>
    (await import("./guard/check.js")).checkSite(root, toYears(years), staged),
  );
}
