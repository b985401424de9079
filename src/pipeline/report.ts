import { type Problem, withoutRepeats } from "../base/problems.js";
import type { UntilCommitted } from "../base/report.js";
import { changedFiles, failedReport, type Report, STRICT_FAILURE, type YearResult } from "../base/report.js";
import { alsoAffects } from "../base/words.js";
import { Repository } from "../git/repository.js";
import { commandIn } from "../site/package-manager.js";

/** Puts together the report of a run from the results of its years, whether converted or cached. */
export function buildReport(
  root: string,
  results: YearResult[],
  options: { dryRun?: boolean; strict?: boolean; onlyNews?: boolean },
): Report {
  const years = results.toSorted((a, b) => a.report.year - b.report.year);
  const warnings = withoutRepeats([
    ...uncommittedWarnings(root, years, options.onlyNews),
    ...unignoredExportWarnings(
      root,
      years.flatMap((year) => year.exports),
    ),
    ...years.flatMap((year) =>
      options.onlyNews && changedFiles(year.report).length === 0 ? year.urgent : year.warnings,
    ),
  ]);
  const dryRun = options.dryRun ?? false;
  if (options.strict && warnings.some(({ advisory }) => !advisory))
    return failedReport([STRICT_FAILURE], warnings, dryRun);
  return { ok: true, dryRun, years: years.map(({ report }) => report), warnings, errors: [] };
}

/** The warnings that depend on what is committed. A committed file that looks like a leftover is an earlier script's. */
export function uncommittedWarnings(
  root: string,
  years: Pick<YearResult, "foreign" | "unconfirmed">[],
  onlyNews = false,
): Problem[] {
  const repository = Repository.around(root);
  const foreign = years.flatMap((year) => year.foreign);
  const isOpen = ({ path }: UntilCommitted) =>
    repository ? !repository.hasCommitted(path) : !foreign.includes(path);
  const open = years.flatMap((year) => year.unconfirmed).filter(isOpen);
  const others = foreign.filter((file) => !onlyNews && !open.some(({ path }) => path === file));
  return [...foreignFileWarnings(root, others), ...open.map(({ warning }) => warning)];
}

/** One warning for all the processed files of an earlier script. */
function foreignFileWarnings(root: string, [file, ...others]: string[]): Problem[] {
  if (!file) return [];
  const fault =
    others.length > 0
      ? `and ${others.length} more have no export and are in no manifest, so they are left alone.`
      : "has no export and is in no manifest, so it is left alone.";
  return [
    {
      file,
      message: `${fault} To take over an earlier script's files: ${commandIn(root, "adopt")}`,
      advisory: true,
    },
  ];
}

/** Warns of exports that `git add` would pick up. */
export function unignoredExportWarnings(root: string, exports: string[]): Problem[] {
  const repository = exports.length > 0 ? Repository.around(root) : undefined;
  const [file, ...others] = repository?.notIgnored(exports) ?? [];
  if (!file) return [];
  const distrust = repository?.distrust();
  if (distrust) return [distrust];
  return [
    {
      file,
      message: `is not ignored by git, and contains your locations and private notes.${alsoAffects(others)}`,
      hint:
        `Ignore zips and "DayOne exports" with: ${commandIn(root, "init")}\n` +
        "Move anything else out of the site. If git already tracks it, use git rm --cached as well.",
    },
  ];
}
