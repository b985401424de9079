import { hook } from "../hook.js";
import { onSite, processYears } from "../process.js";
import { changedFiles, type Report } from "../report.js";
import { count } from "../text/words.js";
import type { Call, Command, Flags } from "./arguments.js";
import { printAnnotations, printProblems } from "./problems.js";
import { fileLines, summary } from "./summary.js";
import { entryTables } from "./table.js";
import { print, progressBar, STDERR, STDOUT, write } from "./terminal.js";

const engine = () => import("../engine.js");

/** Results go to standard output, problems to standard error. */
function show(report: Report, flags: Flags, lines: string[]): boolean {
  if (flags.json) write(STDOUT, `${JSON.stringify(report, null, flags.watch ? 0 : 2)}\n`);
  else if (!flags.quiet) print(STDOUT, lines);
  printProblems(report);
  if (process.env.GITHUB_ACTIONS === "true")
    printAnnotations(flags.json ? STDERR : STDOUT, report, flags.site);
  return report.ok;
}

async function withProgress<T>({ quiet, site }: Flags, job: (options: object) => Promise<T>): Promise<T> {
  const bar = progressBar();
  const onWait = () => print(STDERR, ["Waiting for another run on this site to end."]);
  return job({ site, ...(!quiet && { onProgress: bar.update, onWait }) }).finally(bar.clear);
}

async function processOnce({ years, flags }: Call): Promise<boolean> {
  const { category, strict, unpack, "dry-run": dryRun } = flags;
  const report = await withProgress(flags, (options) =>
    processYears(years, { ...options, category, strict, unpack, dryRun }),
  );
  const nothing = "No exports and no outputs yet. Put a Day One export in _data/<year>/DayOne exports/.";
  return show(report, flags, report.ok && report.years.length === 0 ? [nothing] : summary(report));
}

/** Each resolves to whether it succeeded. */
export const RUN: Record<Command, (call: Call) => Promise<boolean>> = {
  async process(call) {
    const { flags } = call;
    if (!flags.watch) return processOnce(call);
    const again = async () => {
      await processOnce(call);
      if (!flags.quiet) print(STDERR, ["Watching exports, modifiers and settings. Ctrl-C ends it."]);
    };
    return show(await onSite(flags, async (root) => (await engine()).watch(root, again)), flags, []);
  },

  async check({ years, flags }) {
    const job = async (root: string) => (await engine()).check(root, years, flags.staged ?? false);
    const report = await onSite({ site: flags.site, dryRun: true }, job);
    const checked = report.years.map(({ year }) => year).join(", ");
    return show(
      report,
      flags,
      report.ok ? [checked ? `${checked}: up to date and safe to publish.` : "No outputs yet."] : [],
    );
  },

  async list({ years, flags }) {
    const report = await onSite({ site: flags.site }, async (root) =>
      (await engine()).list(root, years, flags.category),
    );
    return show(report, flags, "entries" in report ? entryTables(report.entries) : []);
  },

  async remove({ years: [year = 0], flags }) {
    const { site, category = "", "dry-run": dryRun = false } = flags;
    const report = await onSite({ site, dryRun }, async (root) =>
      (await engine()).remove(root, year, category, dryRun),
    );
    const lines = report.years.flatMap((one) => [
      `${year}  ${category} ${dryRun ? "would be" : "is"} unpublished: ${count(changedFiles(one).length, "file")}`,
      ...fileLines(one),
    ]);
    return show(report, flags, lines);
  },

  async init({ years: [year], flags }) {
    const { site, update, "dry-run": dryRun } = flags;
    const options = { year, update, dryRun, hook: !flags["no-hook"], workflow: !flags["no-workflow"] };
    const report = await onSite({ site, dryRun }, async (root) => (await engine()).init(root, options));
    if (!("done" in report)) return show(report, flags, []);
    const steps = report.done.map(
      ({ file, action, what }) => `${dryRun ? `would ${action}` : `${action}d`}  ${file}  ${what}`,
    );
    const lines = [
      ...(steps.length > 0 ? steps : ["Nothing to add: the site is set up."]),
      ...report.notes.flatMap((note) => ["", note]),
    ];
    return show(report, flags, lines);
  },

  async hook({ flags }) {
    const report = await withProgress(flags, hook);
    const changed = { ...report, years: report.years.filter((year) => changedFiles(year).length > 0) };
    show(report, flags, summary(changed, Infinity));
    if (!report.ok)
      print(STDERR, [
        "",
        "The commit was stopped.",
        ...(report.gitAdd ? ["To publish this:", report.gitAdd] : []),
      ]);
    return report.ok;
  },
};
