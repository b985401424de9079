import type { Run } from "../cli/perform.js";
import { init } from "../init/init.js";

export const initCommand: Run = async (root, { years: [year], flags }) => {
  const { update, "dry-run": dryRun } = flags;
  const hook = !flags["no-hook"];
  const report = await init(root, { year, update, dryRun, hook, workflow: !flags["no-workflow"] });
  const steps = report.done.map(
    ({ file, action, what }) => `${dryRun ? `would ${action}` : `${action}d`}  ${file}  ${what}`,
  );
  const notes = report.notes.flatMap((note) => ["", note]);
  return {
    report,
    lines: [...(steps.length > 0 ? steps : ["Nothing to add: the site is set up."]), ...notes],
  };
};
