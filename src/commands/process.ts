import { missingGuardWarnings } from "../guard/installed.js";
import { processYears } from "../pipeline/process.js";
import { summaryLines } from "../print/summary.js";
import { print, STDERR } from "../print/terminal.js";
import { type Command, runCommand } from "./command.js";

const NOTHING = "No exports and no outputs yet. Put a Day One export in _data/<year>/DayOne exports/.";

export const processCommand: Command = async (root, call, progress) => {
  if (!call.flags.watch) return once(root, call, progress);
  const { watch } = await import("./watch.js");
  return watch(root, async () => {
    await runCommand(once, call);
    if (!call.flags.quiet) print(STDERR, ["Watching exports, modifiers and settings. Ctrl-C ends it."]);
  });
};

const once: Command = async (site, { years, flags }, progress) => {
  const { category, strict, accept, unpack, diff, "dry-run": dryRun } = flags;
  const options = { ...progress, site, category, strict, accept, unpack, diff, dryRun };
  const processed = await processYears(years, options);
  const report = { ...processed, warnings: [...missingGuardWarnings(site), ...processed.warnings] };
  return {
    report,
    lines:
      report.ok && report.years.length === 0 ? [NOTHING] : summaryLines(report, diff ? Infinity : undefined),
  };
};
