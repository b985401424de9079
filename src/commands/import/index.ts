import { realpathSync } from "node:fs";
import { isWithin } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { withoutRepeats } from "../../base/problems.js";
import { compare, listSome, quote, shellWord } from "../../base/words.js";
import type { Member } from "../../dayone/archive.js";
import { appDatabase } from "../../dayone/database.js";
import type { Selection } from "../../dayone/selection.js";
import { writeExport } from "../../dayone/write-export.js";
import { entrySelection } from "../../pipeline/read/diaries.js";
import { unignoredExportWarnings } from "../../pipeline/report.js";
import { type ProcessOptions, toYears } from "../../pipeline/run.js";
import { commandIn, processCommandIn } from "../../site/package-manager.js";
import { Site } from "../../site/site.js";
import { Transaction, type WriteStep } from "../../site/transaction.js";
import type { Call, Command, Outcome, Progress } from "../command.js";
import { readDiaries } from "./diary.js";
import { importedPhotoName } from "./diary-photos.js";
import { overviewLines, summarizeJournals } from "./overview.js";
import { type ImportPlan, planDiary } from "./plan.js";
import { type ImportedExport, type ImportReport, importSummary, reportExport } from "./report.js";
import { locate, openSource, type Source } from "./source.js";
import { missingPhotos, sourceInSiteWarning, untestedDatabaseWarning } from "./warnings.js";

/** Copies the chosen entries of a diary into one small export for each year. It publishes nothing. */
export const importCommand: Command = (root, call, progress) => importDiary(Site.at(root), call, progress);

/** `alongside` are files to write in the same transaction. The site must already read as if they were written. */
export async function importDiary(
  site: Site,
  { path, years, flags }: Call,
  { onProgress, onWait }: Progress = {},
  alongside = new Map<string, Buffer | undefined>(),
): Promise<Outcome & { report: ImportReport }> {
  const { merge = false, accept = false, "dry-run": dryRun = false } = flags;
  const { root } = site.disk;
  const selection = { ...entrySelection(site, 0), year: undefined };
  const located = locate(path ?? appDatabase());
  const source = await openSource(root, located, site.config.routes);
  const warnings = [...source.warnings];
  if (isWithin(root, realpathSync.native(source.file))) warnings.push(sourceInSiteWarning(source.file));
  if (located.kind === "database")
    warnings.push(untestedDatabaseWarning(source.file, commandIn(root, "list")));
  if (source.named.length === 0) return describeSource(site, source, selection, years, { dryRun, warnings });
  const diaries = await readDiaries(source, selection);

  const plans: ImportPlan[] = [];
  await Transaction.during(root, { dryRun, onWait }, async (transaction) => {
    for (const diary of diaries) {
      const planned = await planDiary(site, diary, { years: toYears(years), merge, accept });
      plans.push(...planned.plans);
      warnings.push(...planned.warnings);
    }
    if (transaction) await writePlans(plans, alongside, transaction, onProgress);
  });

  warnings.push(...missingPhotos(source.file, plans));
  const exports = plans.map(reportExport).sort((a, b) => a.year - b.year || compare(a.file, b.file));
  const filed = exports.flatMap(({ file, action }) => (action === "remove" ? [] : file));
  if (!site.settings.commit_exports) warnings.push(...unignoredExportWarnings(root, filed));
  const report: ImportReport = {
    ok: true,
    dryRun,
    years: [],
    exports,
    warnings: withoutRepeats(warnings),
    errors: [],
  };
  return { report, lines: [...importSummary(exports, dryRun), ...nextSteps(root, exports, dryRun)] };
}

function nextSteps(root: string, exports: ImportedExport[], dryRun: boolean): string[] {
  const years = new Set(exports.flatMap(({ year, action }) => (action === "remove" ? [] : year)));
  const hasAbsent = exports.some(({ went }) => went.some(({ reason }) => reason === "absent"));
  const next = processCommandIn(root, years.size === 1 ? [...years][0] : undefined);
  if (exports.length === 0) return ["Nothing was imported."];
  return [
    "",
    ...(hasAbsent ? ["To keep the entries that this export lacks, import with --merge."] : []),
    dryRun ? "Nothing was written." : `Nothing was published.${years.size > 0 ? ` Next: ${next}` : ""}`,
  ];
}

/** Lists the source's journals and tags. This is also an error if the settings name only other journals. */
async function describeSource(
  site: Site,
  source: Source,
  selection: Selection,
  years: number[],
  rest: Pick<ImportReport, "dryRun" | "warnings">,
) {
  const { config } = site;
  const journals = await summarizeJournals(source, selection, years);
  const curate = site.command(["curate", shellWord(source.file), ...years.slice(0, 1)].join(" "));
  const names = listSome(config.routes.map(({ name }) => quote(name)));
  const unnamed = {
    file: source.file,
    message: `has no journal to read${names && ` of those that "categories" names: ${names}`}.`,
    hint: `Name a journal in ${config.file} as Day One spells it.`,
  };
  const errors = names || journals.length === 0 ? [unnamed] : [];
  const report: ImportReport = { ok: errors.length === 0, years: [], exports: [], journals, ...rest, errors };
  return { report, lines: journals.length > 0 ? overviewLines(journals, config, curate) : [] };
}

/** All the exports are written, or none. */
async function writePlans(
  plans: ImportPlan[],
  alongside: Map<string, Buffer | undefined>,
  transaction: Transaction,
  onProgress: ProcessOptions["onProgress"],
): Promise<void> {
  const toWrite = plans.filter(({ action }) => action === "add" || action === "change");
  const total = toWrite.reduce((sum, { content }) => sum + content.photos.length, 0);
  let done = 0;
  async function* chunksOf(photo: Member) {
    // Reading in one piece is much faster. `process` checks the size limit later.
    if (photo.size <= IN_ONE_PIECE) yield await photo.read(LIMITS.photo);
    else yield* photo.chunks();
    onProgress?.(++done, total);
  }

  const steps: WriteStep[] = [];
  for (const [path, bytes] of alongside)
    steps.push({ path, staged: bytes && (await transaction.stage(path, bytes)) });
  for (const { diary, choice, content } of toWrite) {
    const path = choice.target.file;
    const photos = content.photos.map((photo) => ({
      name: importedPhotoName(photo),
      chunks: () => chunksOf(photo),
    }));
    const zip = writeExport({ ...content, by: "import", journal: diary.name, photos });
    steps.push({ path, staged: await transaction.stage(path, zip) });
  }
  const removals = plans.flatMap(({ action, choice }) =>
    action === "remove" ? { path: choice.target.file } : [],
  );
  transaction.commit([...steps, ...removals]);
}

const IN_ONE_PIECE = 32 * 1024 * 1024;
