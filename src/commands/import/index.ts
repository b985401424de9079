import { realpathSync } from "node:fs";
import { isYear } from "../../base/dates.js";
import { isWithin } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { type Problem, refuse, refuseIfAny } from "../../base/problems.js";
import { NOTHING_DONE, type Warning } from "../../base/report.js";
import { compare, countNoun, listSome, quote } from "../../base/words.js";
import type { Member } from "../../dayone/archive.js";
import { appDatabase } from "../../dayone/database.js";
import { leftOutWarnings } from "../../dayone/entries.js";
import { writeExport } from "../../dayone/write-export.js";
import type { Verdict } from "../../decide/facts.js";
import { readYear, selectionOf } from "../../pipeline/read/site-facts.js";
import {
  doubtWarnings,
  nothingChosenWarning,
  pickWarnings,
  unignoredWarning,
} from "../../pipeline/read/warnings.js";
import { checkWholeJournals } from "../../pipeline/read/whole-journals.js";
import { readFolders } from "../../pipeline/read/year-folder.js";
import { dueWarnings } from "../../pipeline/report.js";
import type { ProcessOptions } from "../../pipeline/run.js";
import { Site } from "../../site/site.js";
import { Transaction, type WriteStep } from "../../site/transaction.js";
import type { Call, Command, Outcome, Progress } from "../command.js";
import { buildContent, type ExportContent, isUnchanged } from "./content.js";
import { DiaryPhotos, importedPhotoName } from "./diary-photos.js";
import { describeSource } from "./overview.js";
import { type Diary, type ImportPlan, planImport, zipName } from "./plan.js";
import { type ExportAction, type ImportReport, reportExport } from "./report.js";
import { locate, openSource, readDiaries } from "./source.js";

/** Copies the chosen entries of a diary into one small export for each year. It publishes nothing. */
export const importCommand: Command = (root, call, progress) => importDiary(Site.at(root), call, progress);

interface Import {
  plan: ImportPlan;
  content: ExportContent;
  action: ExportAction;
}

/** `alongside` are files to write in the same transaction. The site must already read as if they were written. */
export async function importDiary(
  site: Site,
  call: Call,
  { onProgress, onWait }: Progress = {},
  alongside = new Map<string, Buffer | undefined>(),
): Promise<Outcome & { report: ImportReport; verdicts?: Verdict[]; warnings?: Warning[] }> {
  const { "dry-run": dryRun = false } = call.flags;
  const { root } = site.disk;
  const located = locate(call.path ?? appDatabase());
  const source = await openSource(root, located, site.config.routes);
  const { file } = source;
  const warnings: Warning[] = [...source.warnings];
  if (isWithin(root, realpathSync.native(file))) {
    const message =
      "is inside the site, so git could commit it and Jekyll could publish it, including everything private.";
    warnings.push({ file, message, hint: "Move it out of the site. It is not needed there." });
  }
  if (located.kind === "database") {
    const message = "was read with code that has never been tested on a real Day One database.";
    warnings.push({
      file,
      message,
      hint: `Look at what it found before you publish: ${site.command("list")}`,
    });
  }
  if (source.named.length === 0) return describeSource(site, source, call.years, { dryRun, warnings });

  const imports: Import[] = [];
  await Transaction.during(root, { dryRun, onWait }, async (transaction) => {
    for (const diary of await readDiaries(source, selectionOf(site)))
      imports.push(...(await planDiary(site, diary, call, warnings)));
    if (transaction) await writeImports(imports, alongside, transaction, onProgress);
  });

  // One warning covers all years, because one download fixes them all.
  const lacking = imports.filter(({ content }) => content.missing > 0);
  if (lacking.length > 0) {
    const photos = countNoun(
      lacking.reduce((sum, { content }) => sum + content.missing, 0),
      "photo",
    );
    const message = `lacks ${photos} of the chosen entries, in ${listSome([...new Set(lacking.map(({ plan }) => `${plan.year.year}`))].sort())}.`;
    warnings.push({
      file,
      message,
      hint: "In Day One choose Settings > Sync > Download All Media. Then import again, with media.",
    });
  }
  const reported = imports
    .sort((a, b) => a.plan.year.year - b.plan.year.year || compare(a.plan.file, b.plan.file))
    // Many years must fit on a screen too.
    .map(({ plan, action, content }) =>
      reportExport(plan, action, content.photos.length, dryRun, imports.length > 3 ? 3 : 12),
    );
  const exports = reported.map(({ exported }) => exported);
  const filed = exports.filter(({ action }) => action !== "remove");
  if (!site.settings.commit_exports) warnings.push(...filed.map((one) => unignoredWarning(site, one.file)));

  const [year, another] = new Set(filed.map((one) => one.year));
  const next = year ? ` Next: ${site.processCommand(another ? undefined : year)}` : "";
  const hasAbsent = exports.some(({ went }) => went.some(({ reason }) => reason === "absent"));
  const last = [
    "",
    ...(hasAbsent ? ["To keep the entries that this export lacks, import with --merge."] : []),
    dryRun ? "Nothing was written." : `Nothing was published.${next}`,
  ];
  return {
    report: { ...NOTHING_DONE, dryRun, exports, warnings: dueWarnings(root, warnings) },
    verdicts: imports.flatMap(({ plan }) => plan.verdicts),
    warnings,
    lines:
      exports.length > 0 ? [...reported.flatMap(({ lines }) => lines), ...last] : ["Nothing was imported."],
  };
}

/** The given years. Without any, each year that has a chosen entry, an earlier import or a published category. */
async function planDiary(
  site: Site,
  diary: Diary,
  { years: given, flags }: Call,
  warnings: Warning[],
): Promise<Import[]> {
  const { merge = false, accept } = flags;
  const chosen = diary.entries.filter(({ leftOut }) => !leftOut);
  const wanted =
    given.length > 0
      ? given
      : site.settings.all_dates
        ? []
        : [...new Set(chosen.map(({ year }) => year))].filter(isYear);
  const folders = await readFolders(site, wanted);
  const years = folders.map((folder) => readYear(site, folder, folders, { years: given, accept }));
  const others = years.filter(({ isAsked }) => !isAsked);

  const all = years
    .filter(({ isAsked }) => isAsked)
    .map((year) => planImport(site, diary, year, others, merge))
    .filter(
      (plan) =>
        wanted.includes(plan.year.year) ||
        isPublished(plan) ||
        plan.earlier.some(({ source }) => source.importRecord) ||
        plan.fresh.some(({ id }) => plan.year.picks.has(id)),
    );
  if (site.settings.all_dates && all.length === 0) {
    const message = "has all_dates, so every year would get all the entries.";
    refuse({ file: site.config.file, message, hint: "Give import the year that they belong in." });
  }
  refuseIfAny(
    all.flatMap(({ year: { folder } }) => [
      ...folder.errors,
      ...folder.modifiers.flatMap(({ errors }) => errors),
    ]),
  );
  const blocked = all.flatMap(({ inTheWay, year }): Problem | [] => {
    const fault = inTheWay?.by
      ? "can't be read"
      : "is an export of the same journal that import did not write";
    return inTheWay
      ? {
          file: inTheWay.file,
          message: `${fault}, so ${year.year} is not imported.`,
          hint: "Move it out of the site, and import again.",
        }
      : [];
  });
  // A year that was not asked for by name need not hold up the others.
  if (given.length > 0) refuseIfAny(blocked);
  warnings.push(
    ...diary.warnings,
    ...leftOutWarnings(diary.file, diary.entries, selectionOf(site)),
    ...blocked,
  );

  const plans = all.filter(({ inTheWay }) => !inTheWay);
  const withoutPicks = new DiaryPhotos(diary, selectionOf(site), plans);
  if (
    given.length === 0 &&
    blocked.length === 0 &&
    plans.every(({ fresh }) => fresh.length === 0) &&
    chosen.length === 0
  )
    warnings.push(nothingChosenWarning(diary, diary.entries));
  return plans.flatMap((plan): Import | [] => {
    const { year, source } = plan;
    // Picks decide which photos are private, so a year that has some needs an index of its own.
    const content = buildContent(
      plan,
      year.picks.size > 0 ? new DiaryPhotos(diary, year.choice.selection, plans) : withoutPicks,
    );
    const action = actionFor(plan, content);
    if (plan.fresh.length > 0) checkWholeJournals(site, year, [diary], years);
    if ((given.length > 0 || (isPublished(plan) && !action)) && plan.seen.every(({ leftOut }) => leftOut))
      warnings.push(nothingChosenWarning(source.source, plan.seen, year.year));
    warnings.push(...content.warnings, ...planWarnings(site, plan));
    return action ? { plan, content, action } : [];
  });
}

const isPublished = ({ source, year }: ImportPlan) =>
  source.categories.some((name) => year.category(name).journal);

/** Undefined if there is no export and none is needed. */
function actionFor(plan: ImportPlan, content: ExportContent): ExportAction | undefined {
  const { diary, earlier, seen, verdicts, modifiers, record } = plan;
  const hasNews = seen.length > 0 || verdicts.some(({ past, next }) => past !== next);
  const speaksOfOtherYears = record.leftOut?.some(({ id }) => !verdicts.some((verdict) => verdict.id === id));
  const wasAdopted = earlier.length > 0 && earlier.every(({ source }) => !source.importRecord);
  if (!hasNews && !speaksOfOtherYears && (earlier.length === 0 || wasAdopted))
    return wasAdopted ? "keep" : undefined;
  // `process` needs an export even without entries, to unpublish them or to apply `add` rules.
  const addsEntries = modifiers.some(({ rules }) => rules.some(({ add }) => add));
  const isNeeded =
    content.entries.length > 0 ||
    isPublished(plan) ||
    addsEntries ||
    speaksOfOtherYears ||
    (!diary.route.tags && seen.length > 0);
  if (earlier.length === 0) return isNeeded ? "add" : undefined;
  if (!isNeeded) return wasAdopted ? "keep" : "remove";
  return isUnchanged(content, plan) ? "keep" : "change";
}

function planWarnings(
  site: Site,
  { year, file, earlier, source, verdicts, modifiers, fresh, kept }: ImportPlan,
): Warning[] {
  const accept = `import only ${year.year} with --accept, and then run: ${site.command(`process ${year.year} --accept`)}`;
  const filled = new Set([...fresh, ...kept].map(({ label = "" }) => year.choice.nameOf(label)));
  const others = year.exports.filter((one) => !earlier.includes(one));
  // With several diaries, a modifier may pick from another one.
  const picking = modifiers.filter(
    ({ pick = [] }) => others.length === 0 || pick.some((id) => source.copies.has(id)),
  );
  return [
    ...doubtWarnings(year, verdicts, accept),
    ...picking.flatMap((modifier) => pickWarnings(modifier, verdicts, year.folder)),
    // `process` takes one export for each category.
    ...others.flatMap((other) => {
      const category = other.source.route?.tags
        ? undefined
        : other.categories.find((name) => filled.has(name));
      const isAdopted = other.entries.some(({ raw }) => raw.adopted);
      const keep = isAdopted
        ? "To keep those that the diary lacks, import with --merge."
        : 'To keep them, give the imported ones another category in the setting "categories".';
      return category
        ? {
            file: other.file,
            message: `holds the ${isAdopted ? "adopted " : ""}entries of ${quote(category)}, which ${file} now fills too.`,
            hint: `To publish the imported entries in their place, move this file out of the site and run: ${site.processCommand(year.year)}\n${keep}`,
          }
        : [];
    }),
  ];
}

/** All the exports are written, or none. */
async function writeImports(
  imports: Import[],
  alongside: Map<string, Buffer | undefined>,
  transaction: Transaction,
  onProgress: ProcessOptions["onProgress"],
): Promise<void> {
  const toWrite = imports.filter(({ action }) => action === "add" || action === "change");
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
  for (const { plan, content } of toWrite) {
    const photos = content.photos.map((photo) => ({
      name: importedPhotoName(photo),
      chunks: () => chunksOf(photo),
    }));
    const zip = writeExport({ ...content, by: "import", journal: zipName(plan.diary.route), photos });
    steps.push({ path: plan.file, staged: await transaction.stage(plan.file, zip) });
  }
  const replaced = imports.flatMap(({ action, plan }) =>
    action === "keep" ? [] : plan.earlier.map(({ file }) => file),
  );
  transaction.commit([
    ...steps,
    ...replaced.flatMap((path) => (steps.some((step) => step.path === path) ? [] : { path })),
  ]);
}

const IN_ONE_PIECE = 32 * 1024 * 1024;
