import { missingGuardWarnings } from "../guard/installed.js";
import { readCache } from "../pipeline/cache.js";
import { processYears } from "../pipeline/process.js";
import { summaryLines } from "../print/summary.js";
import { print, STDERR } from "../print/terminal.js";
import { bothRoutes, Commands } from "../site/package-manager.js";
import { EXPORTS_FOLDER } from "../site/paths.js";
import { describeReview } from "../site/review-address.js";
import { type Command, runCommand } from "./command.js";

export const processCommand: Command = async (root, call, progress) => {
  if (!call.flags.watch) return once(root, call, progress);
  const { watch } = await import("./watch.js");
  return watch(root, async () => {
    await runCommand(once, call);
    if (!call.flags.quiet) print(STDERR, ["Watching exports, modifiers and settings. Press Ctrl-C to stop."]);
  });
};

const once: Command = async (site, { years, flags }, progress) => {
  const { category, strict, accept, unpack, diff, "dry-run": dryRun } = flags;
  const options = { ...progress, site, category, strict, accept, unpack, diff, dryRun };
  const processed = await processYears(years, options);
  const report = { ...processed, warnings: [...missingGuardWarnings(site), ...processed.warnings] };
  if (report.ok && report.years.length === 0) {
    const routes = bothRoutes(Commands.at(site), `_data/<year>/${EXPORTS_FOLDER}/`, "<year>");
    return { report, lines: ["No exports and no outputs yet.", routes] };
  }
  const latest = report.years.findLast(({ categories }) => categories.length > 0);
  const addresses = latest && !dryRun && readCache(site).site?.addresses;
  const where = addresses ? ["", describeReview(site, addresses, latest.year)] : [];
  return { report, lines: [...summaryLines(report, diff ? Infinity : undefined), ...where] };
};
