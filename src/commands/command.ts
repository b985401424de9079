import { publicReport, type Report, type RunReport } from "../base/report.js";
import { type ProcessOptions, runOnSite } from "../pipeline/run.js";
import { printAnnotations, printProblems } from "../print/problems.js";
import { print, progressBar, STDERR, STDOUT, writeText } from "../print/terminal.js";

export const FLAGS = {
  "dry-run": { type: "boolean", help: "show what would change, and change nothing" },
  category: { type: "string", value: "NAME", help: "use only this category" },
  strict: { type: "boolean", help: "fail on warnings, and write nothing" },
  accept: {
    type: "boolean",
    help: "go ahead despite an older export, or a changed setting that needs a lost export",
  },
  unpack: { type: "boolean", help: "also write each zip's files to DayOne exports/.unpacked/" },
  watch: { type: "boolean", help: "run again when an export, a modifier or a setting changes" },
  diff: { type: "boolean", help: "print the public text that changes" },
  app: { type: "boolean", help: "read the Mac app's own database" },
  merge: { type: "boolean", help: "keep entries from earlier imports that this export lacks" },
  port: { type: "string", value: "N", help: "listen on this port (default: a free one)" },
  "no-open": { type: "boolean", help: "print the address instead of opening a browser" },
  staged: { type: "boolean", help: "check the files that are staged for the next commit" },
  update: { type: "boolean", help: "upgrade the views, the workflow and the site's copy of this tool" },
  "no-views": { type: "boolean", help: "set up only the converter, for a site with its own templates" },
  "hook-only": { type: "boolean", help: "only install the git hook, as a new clone needs" },
  "no-hook": { type: "boolean", help: "don't install the git hook" },
  "no-workflow": { type: "boolean", help: "don't add a GitHub Pages workflow" },
  site: { type: "string", value: "DIR", help: "the site's folder (default: the current folder)" },
  json: { type: "boolean", help: "print the report as JSON" },
  quiet: { type: "boolean", short: "q", help: "print only warnings and errors" },
  help: { type: "boolean", short: "h", help: "show this help" },
  version: { type: "boolean", help: "show the version" },
} as const;

export type Flag = keyof typeof FLAGS;

export const COMMON: Flag[] = ["site", "json", "quiet", "help", "version"];

export type Flags = { [F in Flag]?: (typeof FLAGS)[F]["type"] extends "string" ? string : boolean };

export interface Call {
  /** The diary that `import` or `curate` reads. */
  path?: string;
  years: number[];
  flags: Flags;
}

export type Progress = Pick<ProcessOptions, "onProgress" | "onWait">;

export interface Outcome {
  report: RunReport;
  /** What to print for the report. */
  lines: string[];
  /** The problems to print, if not all of the report's. */
  shown?: Pick<Report, "errors" | "warnings">;
  /** Printed after the problems. */
  last?: string[];
}

export type Command = (root: string, call: Call, progress: Progress) => Promise<Outcome>;

/** Runs a command, and resolves to whether it succeeded. Problems go to standard error. */
export async function runCommand(run: Command, call: Call): Promise<boolean> {
  const { flags } = call;
  const bar = progressBar();
  const onWait = () => print(STDERR, ["Waiting for another run on this site to end."]);
  const progress = flags.quiet ? {} : { onProgress: bar.update, onWait };
  const place = { site: flags.site, dryRun: flags["dry-run"] };
  const outcome = await runOnSite(place, (root) => run(root, call, progress)).finally(bar.clear);
  const {
    report,
    lines,
    shown = report,
    last = [],
  }: Outcome = "report" in outcome ? outcome : { report: outcome, lines: [] };

  if (flags.json) writeText(STDOUT, `${JSON.stringify(publicReport(report), null, flags.watch ? 0 : 2)}\n`);
  else if (!flags.quiet) print(STDOUT, lines);
  printProblems(shown);
  if (process.env.GITHUB_ACTIONS === "true")
    printAnnotations(flags.json ? STDERR : STDOUT, report, flags.site);
  print(STDERR, last);
  return report.ok;
}
