import { realpathSync, statSync } from "node:fs";
import { exposedExports } from "./git/exposed.js";
import { type Problem, problemsOf, refuse } from "./problems.js";
import { distinctWarnings } from "./published/foreign-notice.js";
import { failed, type Report, STRICT, type YearResult } from "./report.js";

export interface ProcessOptions {
  /** The site's folder. Default: the current folder. */
  site?: string;
  /** Works out the changes and makes none. */
  dryRun?: boolean;
  /** Converts this category alone. */
  category?: string;
  /** Warnings fail the run, and nothing is written. */
  strict?: boolean;
  /** Also writes each zip's files to `DayOne exports/.unpacked/<category>/`. */
  unpack?: boolean;
  /** Adds the public text that changes to the report. */
  diff?: boolean;
  /** Called after each photo. The total grows while exports are still being read. */
  onProgress?: (done: number, total: number) => void;
  /** Called once if another run keeps this one waiting. */
  onWait?: () => void;
}

export const isYear = (year: unknown) => /^[1-9]\d{3}$/.test(String(year));

export function toYears(years: (number | string)[]): number[] {
  const wrong = years.filter((year) => !isYear(year));
  if (wrong.length > 0)
    refuse({ message: `"${wrong[0]}" is not a year.`, hint: "Give four digits, such as 2022." });
  return [...new Set(years.map(Number))].sort();
}

/** Runs a job on a site, and turns whatever goes wrong into a failed report. */
export async function onSite<T>(
  { site, dryRun }: { site?: string; dryRun?: boolean },
  job: (root: string) => Promise<T>,
): Promise<T | Report> {
  let root = ".";
  try {
    root = siteRoot(site);
    return await job(root);
  } catch (error) {
    return failed(problemsOf(error, root), [], dryRun);
  }
}

/** The report of a run whose years, converted or recalled, are all in hand. */
export function conclude(root: string, results: YearResult[], options: ProcessOptions): Report {
  const years = results.toSorted((a, b) => a.report.year - b.report.year);
  const exports = years.flatMap((year) => year.exports);
  const all: Problem[] = [...exposedExports(root, exports), ...years.flatMap((year) => year.warnings)];
  const warnings = distinctWarnings(root, all);
  const dryRun = options.dryRun ?? false;
  if (options.strict && warnings.some(({ advisory }) => !advisory)) return failed([STRICT], warnings, dryRun);
  return { ok: true, dryRun, years: years.map(({ report }) => report), warnings, errors: [] };
}

/** The site's folder, with links followed. */
function siteRoot(site = "."): string {
  if (statSync(site, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(site);
  const message = "is not a folder.";
  return refuse({ file: site, message, hint: "Give --site the folder of a Jekyll site." });
}
