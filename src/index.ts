import { processYears } from "./commands/process.js";
import type { Report } from "./report.js";
import { onSite, type ProcessOptions, toYears } from "./run.js";

export type { Problem } from "./problems.js";
export type { CategoryReport, Changes, EntryName, LeftOut, Report, YearReport } from "./report.js";
export type { ProcessOptions };

export interface CheckOptions {
  /** The site's folder. Default: the current folder. */
  site?: string;
  /** Default: every year of the site. */
  years?: (number | string)[];
  /** Judges what git is about to commit, not the work tree. */
  staged?: boolean;
}

/** Converts one year. A fault in the input is no exception: it is in the report, with `ok` false. */
export function processYear(year: number | string, options: ProcessOptions = {}): Promise<Report> {
  return processYears([year], options);
}

/** Writes nothing. `ok` is false if the outputs are stale, broken or unsafe. */
export function check({ site, years = [], staged = false }: CheckOptions = {}): Promise<Report> {
  return onSite({ site, dryRun: true }, async (root) =>
    (await import("./engine.js")).check(root, toYears(years), staged),
  );
}
