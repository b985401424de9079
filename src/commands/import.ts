import { realpathSync } from "node:fs";
import type { Run } from "../cli/perform.js";
import type { Selection } from "../dayone/choice.js";
import { appDatabase } from "../dayone/database.js";
import { exposedExports } from "../git/exposed.js";
import { readDiaries } from "../import/diary.js";
import { locate } from "../import/locate.js";
import { overviewLines, overviewOf } from "../import/overview.js";
import { type Plan, planDiary } from "../import/plan.js";
import { type FiledReport, type ImportReport, reportOf } from "../import/report.js";
import { openSource, type Source } from "../import/source.js";
import { importSummary } from "../import/summary.js";
import { inSite, missingPhotos, untried } from "../import/warnings.js";
import { writePlans } from "../import/write.js";
import { selectionOf } from "../inputs/diary.js";
import type { Problem } from "../problems.js";
import { toYears } from "../run.js";
import { isWithin } from "../site/files.js";
import { commandIn, processCommandIn } from "../site/package-manager.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import { compare, quote, someOf } from "../text/words.js";

/** Files the chosen entries of a diary that lies outside the site, as small exports. It publishes nothing. */
export const importCommand: Run = async (root, { path, years, flags }, { onProgress, onWait }) => {
  const { merge = false, "dry-run": dryRun = false } = flags;
  const site = Site.at(root);
  const selection = { ...selectionOf(site, 0), year: undefined };
  const located = locate(path ?? appDatabase());
  const source = await openSource(root, located, site.config.routes);
  const warnings = [...source.warnings];
  if (isWithin(root, realpathSync.native(source.file))) warnings.push(inSite(source.file));
  if (located.kind === "database") warnings.push(untried(source.file, commandIn(root, "list")));
  if (source.named.length === 0) return nothingNamed(site, source, selection, { dryRun, warnings });
  const diaries = await readDiaries(source, selection);

  const plans: Plan[] = [];
  await Transaction.during(root, { dryRun, onWait }, async (transaction) => {
    for (const diary of diaries) {
      const planned = await planDiary(site, diary, { years: toYears(years), merge });
      plans.push(...planned.plans);
      warnings.push(...planned.warnings);
    }
    if (transaction) await writePlans(plans, transaction, onProgress);
  });

  warnings.push(...missingPhotos(source.file, plans));
  const exports = plans.map(reportOf).sort((a, b) => a.year - b.year || compare(a.file, b.file));
  const filed = exports.flatMap(({ file, action }) => (action === "remove" ? [] : file));
  if (!site.settings.commit_exports) warnings.push(...exposedExports(root, filed));
  const report: ImportReport = { ok: true, dryRun, years: [], exports, warnings: once(warnings), errors: [] };
  return { report, lines: [...importSummary(exports, dryRun), ...nextSteps(root, exports, dryRun)] };
};

const once = (problems: Problem[]) => [
  ...new Map(problems.map((one) => [JSON.stringify(one), one])).values(),
];

function nextSteps(root: string, exports: FiledReport[], dryRun: boolean): string[] {
  const years = new Set(exports.flatMap(({ year, action }) => (action === "remove" ? [] : year)));
  const hasAbsent = exports.some(({ went }) => went.some(({ reason }) => reason === "absent"));
  const next = processCommandIn(root, years.size === 1 ? [...years][0] : undefined);
  if (exports.length === 0) return ["Nothing was filed."];
  return [
    "",
    ...(hasAbsent ? ["--merge keeps the filed entries that a source lacks."] : []),
    dryRun ? "Nothing was written." : `Nothing was published.${years.size > 0 ? ` Next: ${next}` : ""}`,
  ];
}

/** A first look at a diary. With settings that name only other journals, it is also a failure. */
async function nothingNamed(
  { config }: Site,
  source: Source,
  selection: Selection,
  rest: Pick<ImportReport, "dryRun" | "warnings">,
) {
  const journals = await overviewOf(source, selection);
  const names = someOf(config.routes.map(({ name }) => quote(name)));
  const unnamed = {
    file: source.file,
    message: `has no journal to read${names && ` of those that "categories" names: ${names}`}.`,
    hint: `Name a journal in ${config.file} as Day One spells it.`,
  };
  const errors = names || journals.length === 0 ? [unnamed] : [];
  const report: ImportReport = { ok: errors.length === 0, years: [], exports: [], journals, ...rest, errors };
  return { report, lines: journals.length > 0 ? overviewLines(journals, config) : [] };
}
