import type { Report } from "../report.js";
import { onSite, type ProcessOptions } from "../run.js";
import type { Flags } from "./flags.js";
import { printAnnotations, printProblems } from "./problems.js";
import { print, progressBar, STDERR, STDOUT, write } from "./terminal.js";

export interface Call {
  /** What `import` reads. */
  path?: string;
  years: number[];
  flags: Flags;
}

export type Progress = Pick<ProcessOptions, "onProgress" | "onWait">;

/** A command. It gives a report, the `lines` that say the same, and any `last` words after the problems. */
export type Run = (
  root: string,
  call: Call,
  progress: Progress,
) => Promise<{ report: Report; lines: string[]; last?: string[] }>;

/** Runs a command, and resolves to whether it succeeded. Problems go to standard error. */
export async function perform(run: Run, call: Call): Promise<boolean> {
  const { flags } = call;
  const bar = progressBar();
  const onWait = () => print(STDERR, ["Waiting for another run on this site to end."]);
  const progress = flags.quiet ? {} : { onProgress: bar.update, onWait };
  const place = { site: flags.site, dryRun: flags["dry-run"] };
  const outcome = await onSite(place, (root) => run(root, call, progress)).finally(bar.clear);
  const { report, lines, last = [] } = "report" in outcome ? outcome : { report: outcome, lines: [] };

  if (flags.json) write(STDOUT, `${JSON.stringify(report, null, flags.watch ? 0 : 2)}\n`);
  else if (!flags.quiet) print(STDOUT, lines);
  printProblems(report);
  if (process.env.GITHUB_ACTIONS === "true")
    printAnnotations(flags.json ? STDERR : STDOUT, report, flags.site);
  print(STDERR, last);
  return report.ok;
}
