import { doubtsAbout } from "../inputs/whole-journals.js";
import { type Problem, refuse, refuseIfAny } from "../problems.js";
import { isYear } from "../run.js";
import type { Site } from "../site/site.js";
import { Album } from "./album.js";
import { type Choice, choose } from "./choose.js";
import { type Content, contentOf, isUnchanged } from "./content.js";
import { type Diary, yearOf } from "./diary.js";
import { readShelf, type Shelf } from "./shelf.js";
import { inTheWay, nothingChosen, undated, warningsOf } from "./warnings.js";

export type Action = "add" | "change" | "remove" | "keep";

/** What becomes of one year's export of one diary. */
export interface Plan {
  diary: Diary;
  choice: Choice;
  content: Content;
  action: Action;
}

export interface Wish {
  /** None for every year. */
  years: number[];
  merge: boolean;
}

export async function planDiary(site: Site, diary: Diary, { years, merge }: Wish) {
  const warnings: Problem[] = [...diary.warnings, ...undated(diary)];
  const shelves = await shelvesFor(site, diary, years);
  const blocked = shelves.filter((shelf) => shelf.inTheWay);
  // A year that was not asked for by name need not hold up the others.
  if (years.length > 0) refuseIfAny(blocked.map(inTheWay));
  warnings.push(...blocked.map(inTheWay));

  const options = { merge, allDates: site.settings.all_dates };
  const choices = shelves.flatMap((shelf) => (shelf.inTheWay ? [] : choose(diary, shelf, options)));
  const album = new Album(diary, choices);
  const plans: Plan[] = [];
  for (const choice of choices) {
    const content = contentOf(diary, album, choice);
    const action = await actionFor(diary, choice, content);
    if (action) plans.push({ diary, choice, content, action });
    warnings.push(...warningsOf(site, diary, choice, content));
    if (years.length > 0 && isBare(choice)) warnings.push(nothingChosen(diary, choice));
    if (choice.fresh.length === 0) continue;
    const doubts = await doubtsAbout(site, choice.shelf.year, diary.categories);
    refuseIfAny(doubts.errors);
    warnings.push(...doubts.notices);
  }
  if (years.length === 0 && blocked.length === 0 && choices.every(isBare))
    warnings.push(nothingChosen(diary));
  return { plans, warnings };
}

const isBare = ({ fresh }: Choice) => fresh.length === 0;

/** The years given; or else each with a chosen entry, and each that was filed before and may lose one. */
async function shelvesFor(site: Site, diary: Diary, given: number[]): Promise<Shelf[]> {
  const { all_dates: allDates } = site.settings;
  const ofEntries = allDates ? [] : diary.judged.flatMap((entry) => (entry.refused ? [] : yearOf(entry)));
  const wanted = new Set(given.length > 0 ? given : ofEntries.filter(isYear));
  const shelves: Shelf[] = [];
  for (const year of new Set([...wanted, ...(given.length > 0 ? [] : site.data.years(site.disk))])) {
    const shelf = await readShelf(site, diary, year);
    if (wanted.has(year) || shelf.earlier?.by === "import") shelves.push(shelf);
  }
  if (allDates && shelves.length === 0) {
    const message = "has all_dates, so every year would get all the entries.";
    refuse({ file: site.config.file, message, hint: "Give import the year to file them in." });
  }
  return shelves;
}

/** Undefined where there is no export, and need be none. */
async function actionFor({ route }: Diary, choice: Choice, content: Content): Promise<Action | undefined> {
  const { shelf, seen, kept, before } = choice;
  const { earlier } = shelf;
  const isUntouched = seen.length === 0 && (earlier?.by === "adopt" || kept.length === before.length);
  if (isUntouched) return earlier && "keep";
  // A whole journal whose entries are all private is an empty category.
  const isNeeded = content.entries.length > 0 || shelf.needsExport || (!route.tags && seen.length > 0);
  if (!earlier) return isNeeded ? "add" : undefined;
  if (!isNeeded) return earlier.by === "adopt" ? "keep" : "remove";
  return (await isUnchanged(content, earlier)) ? "keep" : "change";
}
