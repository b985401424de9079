import { isYear } from "../../base/dates.js";
import { type Problem, refuse, refuseIfAny } from "../../base/problems.js";
import { SiteMemory } from "../../pipeline/read/site-memory.js";
import { checkWholeJournals } from "../../pipeline/read/whole-journals.js";
import type { Site } from "../../site/site.js";
import { type ChosenEntries, chooseEntries } from "./choose.js";
import { buildContent, type ExportContent, isUnchanged } from "./content.js";
import { type Diary, entryYear } from "./diary.js";
import { DiaryPhotos } from "./diary-photos.js";
import { type ImportTarget, readTarget } from "./target.js";
import {
  blockingExportProblem,
  importWarnings,
  nothingChosen,
  nothingToMergeInto,
  sourceTooOld,
  undatedWarnings,
} from "./warnings.js";

export type ExportAction = "add" | "change" | "remove" | "keep";

/** What becomes of one year's export of one diary. */
export interface ImportPlan {
  diary: Diary;
  choice: ChosenEntries;
  content: ExportContent;
  action: ExportAction;
}

export interface ImportOptions {
  /** Empty for every year. */
  years: number[];
  merge: boolean;
  accept: boolean;
}

export async function planDiary(site: Site, diary: Diary, { years, merge, accept }: ImportOptions) {
  const memory = new SiteMemory(site);
  const warnings: Problem[] = [...diary.warnings, ...undatedWarnings(diary)];
  const targets = await findTargets(site, diary, years, memory);
  const blocked = targets.filter((target) => target.inTheWay);
  // A year that was not asked for by name need not hold up the others.
  if (years.length > 0) refuseIfAny(blocked.map(blockingExportProblem));
  warnings.push(...blocked.map(blockingExportProblem));

  const options = { merge, accept, allDates: site.settings.all_dates };
  const all = targets.flatMap((target) => (target.inTheWay ? [] : chooseEntries(target, options)));
  const tooOld = all.filter(({ outdated }) => outdated.length > 0);
  const incomplete = all.filter(
    (choice) => choice.isCovered && choice.lacking > 0 && !tooOld.includes(choice),
  );
  if (years.length > 0) refuseIfAny(incomplete.map((choice) => nothingToMergeInto(diary, choice)));
  warnings.push(
    ...tooOld.map((choice) => sourceTooOld(diary, choice)),
    ...incomplete.map((choice) => nothingToMergeInto(diary, choice)),
  );

  const choices = all.filter((choice) => !tooOld.includes(choice) && !incomplete.includes(choice));
  const diaryPhotos = new DiaryPhotos(diary, choices);
  const plans: ImportPlan[] = [];
  for (const choice of choices) {
    const own = choice.target.diary;
    // Picks decide which photos are private, so a year that has some needs an index of its own.
    const content = buildContent(own, own === diary ? diaryPhotos : new DiaryPhotos(own, choices), choice);
    const action = await actionFor(diary, choice, content);
    if (action) plans.push({ diary: own, choice, content, action });
    warnings.push(...importWarnings(site, diary, choice, content));
    const isMissed = choice.target.isPublished && !action;
    if ((years.length > 0 || isMissed) && hasNoNewEntries(choice))
      warnings.push(nothingChosen(diary, choice));
    if (choice.fresh.length > 0)
      await checkWholeJournals(site, choice.target.year, diary.categories, memory, accept);
  }
  if (years.length === 0 && blocked.length === 0 && all.every(hasNoNewEntries))
    warnings.push(nothingChosen(diary));
  return { plans, warnings };
}

const hasPicks = ({ modifiers, diary }: ImportTarget) =>
  [...modifiers.values()].some(({ pick }) => pick?.some((id) => diary.byId.has(id)));

const hasNoNewEntries = ({ fresh }: ChosenEntries) => fresh.length === 0;

/** The given years. Without any, each year that has a chosen entry, an earlier import or a published category. */
async function findTargets(
  site: Site,
  diary: Diary,
  given: number[],
  memory: SiteMemory,
): Promise<ImportTarget[]> {
  const { all_dates: allDates } = site.settings;
  const ofEntries = allDates
    ? []
    : diary.classified.flatMap((entry) => (entry.skipReason ? [] : entryYear(entry)));
  const wanted = new Set(given.length > 0 ? given : ofEntries.filter(isYear));
  const targets: ImportTarget[] = [];
  for (const year of new Set([...wanted, ...(given.length > 0 ? [] : site.data.years(site.disk))])) {
    const target = await readTarget(site, diary, year, memory);
    if (wanted.has(year) || target.earlier?.by === "import" || target.isPublished || hasPicks(target))
      targets.push(target);
  }
  if (allDates && targets.length === 0) {
    const message = "has all_dates, so every year would get all the entries.";
    refuse({ file: site.config.file, message, hint: "Give import the year that they belong in." });
  }
  return targets;
}

/** Undefined if there is no export and none is needed. */
async function actionFor(
  { route }: Diary,
  choice: ChosenEntries,
  content: ExportContent,
): Promise<ExportAction | undefined> {
  const { target, seen, kept, before, isCovered } = choice;
  const { earlier } = target;
  const isUntouched = !isCovered && (earlier?.by === "adopt" || kept.length === before.length);
  if (isUntouched) return earlier && "keep";
  // A whole journal whose entries are all private is an empty category.
  if (!isCovered && choice.lacking > 0) return earlier && "keep";
  const isNeeded = content.entries.length > 0 || target.needsExport || (!route.tags && seen.length > 0);
  if (!earlier) return isNeeded ? "add" : undefined;
  if (!isNeeded) return earlier.by === "adopt" ? "keep" : "remove";
  return (await isUnchanged(content, earlier)) ? "keep" : "change";
}
