import { checkSite } from "../guard/check.js";
import { runOnSite } from "../pipeline/run.js";
import type { Command } from "./command.js";

export const checkCommand: Command = async (root, { years, flags }) => {
  const report = await runOnSite({ site: root, dryRun: true }, () =>
    checkSite(root, years, flags.staged ?? false),
  );
  const checked = report.years.map(({ year }) => year).join(", ");
  const verdict = checked ? `${checked}: up to date.` : "No outputs yet.";
  return { report, lines: report.ok ? [verdict] : [] };
};
