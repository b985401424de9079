import { groupBy } from "../base/collections.js";
import { type Problem, withoutRepeats } from "../base/problems.js";
import { failedReport, type Report, STRICT_FAILURE, type Warning, type YearResult } from "../base/report.js";
import { alsoAffects } from "../base/words.js";
import { Repository } from "../git/repository.js";

/** Puts together the report of a run from the results of its years, whether converted or cached. */
export function buildReport(
  root: string,
  years: YearResult[],
  shared: Warning[],
  options: { dryRun?: boolean; strict?: boolean },
): Report {
  const warnings = dueWarnings(root, [...years.flatMap((year) => year.warnings), ...shared], options);
  const dryRun = options.dryRun ?? false;
  if (options.strict && warnings.some(({ advisory }) => !advisory))
    return failedReport([STRICT_FAILURE], warnings, dryRun);
  return { ok: true, dryRun, years: years.map(({ report }) => report), warnings, errors: [] };
}

/** The warnings that hold now, going by what git says. */
export function dueWarnings(
  root: string,
  given: Warning[],
  { strict = false, isForPage = false } = {},
): Problem[] {
  const all = given.flatMap(({ forPage, ...warning }): Warning | [] => {
    if (!isForPage || forPage === undefined) return warning;
    return forPage ? { ...forPage, only: warning.only } : [];
  });
  const repository = Repository.around(root);
  const exports = all.flatMap(({ only }) =>
    typeof only === "object" && "untilIgnored" in only ? only.untilIgnored : [],
  );
  const exposed = (exports.length > 0 && repository?.notIgnored(exports)) || [];
  const distrust = exposed.length > 0 ? repository?.distrust() : undefined;
  const isDue = ({ only }: Warning) => {
    if (typeof only !== "object") return only !== "strict" || strict;
    if ("untilIgnored" in only) return !distrust && exposed.includes(only.untilIgnored);
    if ("ifCommitted" in only) return !repository || repository.hasCommitted(only.ifCommitted);
    return !repository?.hasCommitted(only.untilCommitted);
  };
  const kindOf = (warning: Warning) => (warning.folds ? warning.message + warning.hint : warning);
  const folded = [...groupBy(all.filter(isDue), kindOf).values()].map((same) => {
    const [{ only: _, failsCheck: __, folds: ___, ...first }, ...others] = same as [Warning, ...Warning[]];
    return { ...first, message: first.message + alsoAffects(others.flatMap(({ file }) => file ?? [])) };
  });
  return withoutRepeats([...(distrust ? [distrust] : []), ...folded]);
}
