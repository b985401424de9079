import type { RunReport } from "../base/report.js";
import { readCachedResults, usesCache } from "./cache.js";
import { buildReport } from "./report.js";
import type { RunOptions } from "./run.js";
import { runOnSite, toYears } from "./run.js";

/** Converts these years, or all of the site's years. The converter is loaded only if something has changed. */
export function processYears(given: (number | string)[], options: RunOptions = {}): Promise<RunReport> {
  return runOnSite(options, async (root) => {
    const years = toYears(given);
    const cached = usesCache(options) && readCachedResults(root, years);
    if (cached) return buildReport(root, cached.years, cached.warnings, options);
    const { convertChanged } = await import("./convert-changed.js");
    return convertChanged(root, years, options);
  });
}
