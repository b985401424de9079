import { recall, usesCache } from "../cache/store.js";
import { perform, type Run } from "../cli/perform.js";
import { summary } from "../cli/summary.js";
import { print, STDERR } from "../cli/terminal.js";
import { guardOff } from "../git/reach.js";
import { loadEngine } from "../load-engine.js";
import type { Report } from "../report.js";
import { conclude, onSite, type ProcessOptions, toYears } from "../run.js";

const NOTHING = "No exports and no outputs yet. Put a Day One export in _data/<year>/DayOne exports/.";

export const processCommand: Run = async (root, call, progress) => {
  if (!call.flags.watch) return once(root, call, progress);
  return (await loadEngine(root, "watch")).watch(root, async () => {
    await perform(once, call);
    if (!call.flags.quiet) print(STDERR, ["Watching exports, modifiers and settings. Ctrl-C ends it."]);
  });
};

const once: Run = async (site, { years, flags }, progress) => {
  const { category, strict, unpack, diff, "dry-run": dryRun } = flags;
  const processed = await processYears(years, { ...progress, site, category, strict, unpack, diff, dryRun });
  const report = { ...processed, warnings: [...guardOff(site), ...processed.warnings] };
  return {
    report,
    lines: report.ok && report.years.length === 0 ? [NOTHING] : summary(report, diff ? Infinity : undefined),
  };
};

/** Converts these years, or all of the site's. The converter is loaded only if something changed. */
export function processYears(given: (number | string)[], options: ProcessOptions = {}): Promise<Report> {
  return onSite(options, async (root) => {
    const years = toYears(given);
    const known = usesCache(options) && recall(root, years);
    if (known) return conclude(root, known, options);
    return (await loadEngine(root, "convertChanged")).convertChanged(root, years, options);
  });
}
