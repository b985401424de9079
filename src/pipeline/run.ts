import { realpathSync } from "node:fs";
import { isYear } from "../base/dates.js";
import { isFolder } from "../base/files.js";
import { refuse, toProblems } from "../base/problems.js";
import { failedReport, type Report } from "../base/report.js";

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
  /** Goes ahead where the run would hold back because it can't be sure. It uses the exports as they are. */
  accept?: boolean;
  /** Called after each photo. The total grows while exports are still being read. */
  onProgress?: (done: number, total: number) => void;
  /** Called once if another run keeps this one waiting. */
  onWait?: () => void;
}

export interface RunOptions extends ProcessOptions {
  /** For the hook: leaves out a journal that looks like a diary and has never been converted. */
  withoutNewDiaries?: boolean;
}

export function toYears(years: (number | string)[]): number[] {
  const wrong = years.filter((year) => !isYear(year));
  if (wrong.length > 0)
    refuse({ message: `"${wrong[0]}" is not a year.`, hint: "Give four digits, such as 2022." });
  return [...new Set(years.map(Number))].sort();
}

/** Runs a job on a site, and turns whatever goes wrong into a failed report. */
export async function runOnSite<T>(
  { site, dryRun }: { site?: string; dryRun?: boolean },
  job: (root: string) => Promise<T>,
): Promise<T | Report> {
  let root = ".";
  try {
    root = siteRoot(site);
    return await job(root);
  } catch (error) {
    return failedReport(toProblems(error, root), [], dryRun);
  }
}

/** The site's folder, with links followed. */
function siteRoot(site = "."): string {
  if (isFolder(site)) return realpathSync.native(site);
  const message = "is not a folder.";
  return refuse({ file: site, message, hint: "Give --site the folder of a Jekyll site." });
}
