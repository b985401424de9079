import { withoutPrivateTitles } from "../../base/changes.js";
import { isYear } from "../../base/dates.js";
import { LIMITS } from "../../base/limits.js";
import { refuse, refuseIfAny } from "../../base/problems.js";
import type { Warning } from "../../base/report.js";
import { listSome, quote, shellWord } from "../../base/words.js";
import type { Member } from "../../dayone/archive.js";
import { appDatabase } from "../../dayone/database.js";
import { leftOutWarnings } from "../../dayone/entries.js";
import { writeExport } from "../../dayone/write-export.js";
import { warnByFile } from "../../pipeline/build/entry-warnings.js";
import { deletedWarnings, heldBackWarnings } from "../../pipeline/build/waiting.js";
import { nothingChosenWarning, pickWarnings } from "../../pipeline/build/warnings.js";
import { wholeJournalErrors } from "../../pipeline/build/whole-journals.js";
import { compareSites, type PublishedSite, publishedSite } from "../../pipeline/changes.js";
import { decide } from "../../pipeline/decide/decide.js";
import { selectionOf, yearInputs } from "../../pipeline/decide/year-input.js";
import { type Forecast, forecast } from "../../pipeline/forecast.js";
import type { SiteFacts } from "../../pipeline/read/facts.js";
import { readSite } from "../../pipeline/read/read-site.js";
import { Site } from "../../site/site.js";
import type { SiteInfo } from "../../site/site-info.js";
import { Transaction, type WriteStep } from "../../site/transaction.js";
import type { Call, Command, Outcome, Progress } from "../command.js";
import { buildImport, type Import, withImports } from "./content.js";
import { DiaryPhotos, importedPhotoName } from "./diary-photos.js";
import { describeSource } from "./overview.js";
import { type ImportPlan, planImport, zipName } from "./plan.js";
import { reportImports } from "./report.js";
import { type Diary, openSource, readDiaries } from "./source.js";

/** Copies the chosen entries of a diary into one small export for each year. It publishes nothing. */
export const importCommand: Command = (root, call, progress) => importDiary(Site.at(root), call, progress);

interface ImportOptions extends Progress {
  /** Files to write in the same transaction. The site must already read as if they were written. */
  alongside?: Map<string, Buffer | undefined>;
  /** For the chooser: the only year to add. The years that the diary fills already are updated too. */
  openYear?: number;
  /** What to compare with, if not the work tree. */
  earlier?: PublishedSite;
}

export interface ImportOutcome extends Outcome {
  /** Its `siteChanges` are what `process` will then do. */
  report: Outcome["report"] & { exports: unknown[] };
  warnings?: Warning[];
  /** The site as it will be, and the ids of all entries that the source or an earlier import has. */
  after?: Forecast & { knownIds: Set<string> };
}

export async function importDiary(
  site: Site,
  call: Call,
  { onProgress, onWait, alongside = new Map(), earlier, openYear }: ImportOptions = {},
): Promise<ImportOutcome> {
  const { "dry-run": dryRun = false } = call.flags;
  const source = await openSource(site, call.path ?? appDatabase(), site.config.routes);
  const warnings: Warning[] = [...source.warnings];
  if (source.named.length === 0) return describeSource(site, source, call.years, dryRun);

  return Transaction.during(site.disk.root, { dryRun, onWait }, async (transaction) => {
    const diaries = await readDiaries(site, source);
    const named = openYear ? [openYear] : call.years;
    const facts = await readSite(site, {
      years: diaries.flatMap((diary) => wantedYears(site, diary, named)),
    });
    const imports = diaries.flatMap((diary) => planDiary(facts, diary, call, named, warnings));
    if (named.length === 0) warnings.push(...newYearWarnings(site, imports));

    // The chooser leads to Finish, which converts the whole site.
    const others = openYear ? facts.years.filter(({ isInUse }) => isInUse) : [];
    const years = [...imports.map(({ year }) => year), ...others].map(({ year }) => year);
    const after = years.length > 0 && (await forecast(site, await withImports(facts, imports), { years }));
    const changes = after ? compareSites(earlier ?? publishedSite(facts.years), after.next) : [];
    if (after) warnings.push(...ruleWarnings(after));
    if (transaction) await writeImports(imports, alongside, transaction, onProgress);
    const known = [...diaries, ...imports.flatMap((one) => one.earlier)].flatMap(({ entries }) => entries);
    return {
      ...reportImports(site, source.file, imports, withoutPrivateTitles(changes), warnings, dryRun),
      warnings,
      ...(after && { after: { ...after, knownIds: new Set(known.map(({ id }) => id)) } }),
    };
  });
}

/** A rule that no longer fits its entry will stop the next run, and so hold up all that the list promises. */
const ruleWarnings = ({ built }: Forecast): Warning[] =>
  built.flatMap(({ input: { site, year }, categories }) =>
    categories
      .flatMap(({ ruled }) => ruled.modified.errors)
      .map((error) => ({
        ...error,
        hint: `Nothing is published until you settle this, in: ${site.command(`curate ${year}`)}`,
        advisory: true as const,
      })),
  );

/** A tag or a journal chooses entries in every year, even in those that the author never meant to publish. */
function newYearWarnings(site: Site, imports: Import[]): Warning[] {
  const isNew = ({ year, entries }: Import) =>
    entries.length > 0 && year.folder.previous.categories.length === 0;
  const years = [...new Set(imports.filter(isNew).map(({ year }) => year.year))].sort();
  const commands = years.map((year) => site.command(`remove ${year}`));
  const warning = {
    message: `the site doesn't publish ${listSome(years.map(String), 30)} yet. After this import, process will.`,
    hint: ["To leave a year out, now and in later imports, run:", ...commands].join("\n  "),
    advisory: true as const,
  };
  return years.length > 0 ? [warning] : [];
}

const wantedYears = ({ settings }: SiteInfo, { entries }: Diary, named: number[]) =>
  named.length > 0 || settings.all_dates
    ? named
    : [...new Set(entries.flatMap(({ leftOut, year }) => (leftOut ? [] : year)))].filter(isYear);

/**
 * Plans the years of the call. Without any, that is each year that has an earlier import or a published category. It is
 * also the `named` years or, if there are none, each year with a chosen entry that `remove` has not removed.
 */
function planDiary(
  facts: SiteFacts,
  diary: Diary,
  call: Call,
  named: number[],
  warnings: Warning[],
): Import[] {
  const { site } = facts;
  const chosen = diary.entries.filter(({ leftOut }) => !leftOut);
  const wanted = wantedYears(site, diary, named);
  const years = yearInputs(facts, { years: call.years, accept: call.flags.accept });
  const others = years.filter(({ isAsked }) => !isAsked);
  const isDue = ({ year, isPublished, earlier, fresh }: ImportPlan) =>
    wanted.includes(year.year) ||
    isPublished ||
    earlier.some(({ source }) => source.importRecord) ||
    (named.length === 0 && fresh.some(({ id }) => year.picks.has(id)));
  const all = years
    .filter(({ year, isAsked, isRemoved }) => isAsked && (!isRemoved || named.includes(year)))
    .map((year) => planImport(diary, year, others, call.flags.merge))
    .filter(isDue);
  if (site.settings.all_dates && all.length === 0) {
    const message = "has all_dates, so every year would get all the entries.";
    refuse({ file: site.config.file, message, hint: "Give import the year that they belong in." });
  }
  refuseIfAny(
    all.flatMap(({ year: { folder } }) => [folder, ...folder.modifiers].flatMap(({ errors }) => errors)),
  );
  // A year that was not asked for by name need not hold up the others.
  const obstacles = all.flatMap(({ obstacle }) => obstacle ?? []);
  refuseIfAny(all.flatMap(({ year, obstacle }) => (named.includes(year.year) && obstacle) || []));
  warnings.push(
    ...diary.warnings,
    ...leftOutWarnings(diary.file, diary.entries, selectionOf(site)),
    ...obstacles,
  );
  const isIdle = chosen.length === 0 && all.every(({ obstacle, fresh }) => !obstacle && fresh.length === 0);
  if (named.length === 0 && isIdle) warnings.push(nothingChosenWarning(diary, diary.entries));

  for (const input of others) {
    const hint = () =>
      `To take them down, run:
  ${site.command(`import ${shellWord(diary.file)} ${input.year}`)}
  ${site.processCommand(input.year)}`;
    warnings.push(...deletedWarnings({ input, verdicts: decide(input).decisions }, [diary], hint));
  }

  const plans = all.filter(({ obstacle }) => !obstacle);
  const withoutPicks = new DiaryPhotos(diary, selectionOf(site), plans);
  return plans.flatMap((plan): Import | [] => {
    const { year, seen, fresh, isPublished } = plan;
    // Picks decide which photos are private, so a year that has some needs an index of its own.
    const photos = year.picks.size > 0 ? new DiaryPhotos(diary, year.selection, plans) : withoutPicks;
    const { action, ...built } = buildImport(plan, photos);
    if (fresh.length > 0) refuseIfAny(wholeJournalErrors(year, [diary]));
    if ((named.includes(year.year) || (isPublished && !action)) && seen.every(({ leftOut }) => leftOut))
      warnings.push(nothingChosenWarning(diary, seen, year.year));
    warnings.push(...built.warnings, ...planWarnings(plan));
    return action ? { ...built, action } : [];
  });
}

function planWarnings(plan: ImportPlan): Warning[] {
  const { year, file, earlier, source, decisions, modifiers, fresh, kept } = plan;
  const { site } = year;
  const again = (...more: string[]) =>
    site.command(["import", shellWord(plan.diary.file), year.year, ...more].join(" "));
  const filled = [...fresh, ...kept].map(({ label = "" }) => year.nameOf(label));
  const others = year.exports.filter((one) => !earlier.includes(one));
  // With several diaries, a modifier may pick from another one.
  const picking = modifiers.filter(
    ({ pick = [] }) => others.length === 0 || pick.some((id) => source.copies.has(id)),
  );
  // `process` takes one export for each category.
  const rivals = others.flatMap((other) => {
    const category = !other.source.route?.tags && other.categories.find((name) => filled.includes(name));
    if (!category) return [];
    const isAdopted = other.entries.some(({ raw }) => raw.adopted);
    const message = `holds the ${isAdopted ? "adopted " : ""}entries of ${quote(category)}, which ${file} now fills too.`;
    const replace = `To publish the imported entries in their place, move this file out of the site and run: ${site.processCommand(year.year)}`;
    const keep = isAdopted
      ? "To keep those that the diary lacks, import with --merge."
      : 'To keep them, give the imported ones another category in the setting "categories".';
    return { file: other.file, message, hint: `${replace}\n${keep}` };
  });
  const decided = { input: year, verdicts: decisions };
  return [
    ...heldBackWarnings(decided, plan.ages, again("--accept")),
    ...warnByFile(
      decided,
      ({ kind, copy }) => !plan.coversYear && kind === "chosen" && !copy && plan.diary.file,
      (count, names) => ({
        message: `has no entry of ${year.year}, so the site keeps its ${count}: ${names}.`,
        hint: `If you have deleted them, run:
  ${again("--accept")}
  ${site.processCommand(year.year)}`,
      }),
    ),
    ...picking.flatMap((one) => pickWarnings(one, decided)),
    ...rivals,
  ];
}

const IN_ONE_PIECE = 32 * 1024 * 1024;

/** All the exports are written, or none. */
async function writeImports(
  imports: Import[],
  alongside: Map<string, Buffer | undefined>,
  transaction: Transaction,
  onProgress: Progress["onProgress"],
): Promise<void> {
  const toWrite = imports.filter(({ action }) => action === "add" || action === "change");
  const total = toWrite.flatMap(({ photos }) => photos).length;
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
  for (const { file, diary, entries, metadata, photos: members } of toWrite) {
    const photos = members.map((photo) => ({
      name: importedPhotoName(photo),
      chunks: () => chunksOf(photo),
    }));
    const zip = writeExport({ by: "import", journal: zipName(diary.route), entries, metadata, photos });
    steps.push({ path: file, staged: await transaction.stage(file, zip) });
  }
  for (const { file } of imports.flatMap(({ action, earlier }) => (action === "keep" ? [] : earlier)))
    if (!steps.some(({ path }) => path === file)) steps.push({ path: file });
  transaction.commit(steps);
}
