// Works out what one year's imported export should hold, by having the source's entries decided as `process` would.

import { latest } from "../../base/dates.js";
import type { Problem } from "../../base/problems.js";
import { compare } from "../../base/words.js";
import { type ImportRecord, type LeftOutRecord, selectionDigest } from "../../dayone/import-record.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { findRoute, journalFileName, type Route, routeLabels } from "../../dayone/routes.js";
import { type ClassifiedEntry, idOf } from "../../dayone/selection.js";
import type { Modifier } from "../../modifiers/parse.js";
import { identityOf } from "../../pipeline/build/verdict.js";
import { entryOf, textDigestOf, toYearExport } from "../../pipeline/decide/copies.js";
import { decide } from "../../pipeline/decide/decide.js";
import type { ExportAge } from "../../pipeline/decide/rules.js";
import {
  type Copy,
  type Decision,
  LONG_AGO,
  type YearExport,
  type YearInput,
} from "../../pipeline/decide/types.js";
import { categoriesOf, toOwnExport } from "../../pipeline/decide/year-input.js";
import type { Diary } from "./source.js";

/** What becomes of one year's export of one diary. */
export interface ImportPlan {
  diary: Diary;
  year: YearInput;
  /** The export to write, and the exports of ours that it replaces. */
  file: string;
  earlier: YearExport[];
  /** Set if the year has an export of the same journal that we did not write, and so never replace. */
  obstacle: Problem | undefined;
  /** Whether the year publishes a category of this diary. */
  isPublished: boolean;
  source: YearExport;
  /** The source's entries of the year, chosen or not. */
  seen: ClassifiedEntry[];
  /** What the source makes of each entry, after the earlier exports. */
  decisions: Decision[];
  ages: Map<YearExport, ExportAge>;
  /** Whether the source can speak for the year, although it may have no entry of it. */
  coversYear: boolean;
  /** The entries that are taken from the source, and those that are kept from an earlier export. */
  fresh: ClassifiedEntry[];
  kept: ClassifiedEntry[];
  /** The modifiers of the categories that the diary fills, or may fill. */
  modifiers: Modifier[];
  record: Omit<ImportRecord, "photos" | "privatePhotos">;
}

/** `others` are the years that are not imported. The export carries what the source says of their entries. */
export function planImport(diary: Diary, year: YearInput, others: YearInput[], merge = false): ImportPlan {
  const { folder, selection, history } = year;
  const { route } = diary;
  const labels = [...new Set([...routeLabels(route), ...((route.tags && selection.picks?.values()) || [])])];
  const allDates = labels.filter((label) => selection.takesAllDates?.(label));
  const hidden = folder.modifiers.flatMap((modifier) => modifier.hides);
  const known = new Set([...history.map(({ id }) => id), ...hidden, ...year.picks.keys()]);

  // Most of a diary is from other years, and matters here only if the year knows it.
  const isHere = (id: string) => known.has(id) || year.exports.some(({ copies }) => copies.has(id));
  const matters = (entry: ClassifiedEntry) =>
    entry.year === year.year || allDates.length > 0 || isHere(entry.id);
  const ids = new Set(diary.entries.filter(matters).map(({ id }) => id));
  const read = toOwnExport({ ...diary, raws: diary.raws.filter((raw) => ids.has(idOf(raw))) }, year);
  for (const id of diary.trashed.filter(isHere))
    read.copies.set(id, {
      kind: "recorded",
      id,
      reason: "trashed",
      edited: undefined,
      year: undefined,
      textDigest: undefined,
    });
  const seen = read.entries.filter(({ leftOut }) => leftOut !== "otherYears" && leftOut !== "olderCopies");

  const earlier = findEarlier(year, route, read, merge);
  // If the source has no entry of the year at all, it may just not cover that year.
  const hasEntries = (isThere: (other: number) => boolean) =>
    diary.entries.some((one) => one.year > 0 && isThere(one.year));
  const spansYear = hasEntries((other) => other < year.year) && hasEntries((other) => other > year.year);
  const coversYear = seen.length > 0 || spansYear || year.accept;
  const isWhole = !merge && coversYear;
  const categories = [...new Set(categoriesOf([read, ...earlier]))];
  const source: YearExport = { ...read, categories, isWhole, picks: undefined };

  // The earlier exports come first, so that the source is compared with them too.
  const usable = new Map<string, Copy>();
  const records = new Map<string, LeftOutRecord>();
  let input: YearInput = { ...year, otherExports: [], hides: new Map() };
  let decisions: Decision[] = [];
  let ages = new Map<YearExport, ExportAge>();
  for (const from of [...earlier, source]) {
    const decision = decide({ ...input, exports: [from], accept: from === source && year.accept });
    ages = decision.ages;
    decisions = decision.decisions.filter((one) => one.from === from);
    for (const { id, kind, copy, next } of decisions.filter(({ next, past }) => next !== past || !past)) {
      if (kind === "leftOut") {
        usable.delete(id);
        if (known.has(id)) records.set(id, toRecord(id, copy, next?.edited));
      } else if (copy) {
        usable.set(id, copy);
        records.delete(id);
      }
    }
    // An adopted entry gives way to its original, which is found by these fingerprints.
    const history = decision.decisions.flatMap(({ next, copy }) => {
      const isAdopted = copy?.kind === "chosen" && Boolean(copy.content.entry.raw.adopted);
      return next ? { ...next, ...(isAdopted && identityOf(copy.content.card)) } : [];
    });
    input = { ...input, history, exported: decision.exported };
  }
  const journals = [...earlier.map((one) => one.source), diary];
  for (const copy of others.flatMap((other) => contradictingCopies(other, journals)))
    if (!usable.has(copy.id)) records.set(copy.id, toRecord(copy.id, copy));

  const isFresh = (copy: Copy) => source.copies.get(copy.id) === copy;
  const kept = [...usable.values()].flatMap((copy) => (!isFresh(copy) && entryOf(copy)) || []);
  const before = earlier.find(({ source }) => source.importRecord)?.source.importRecord;
  // Kept entries were chosen under the earlier settings, so those stay on record.
  const choseKept = kept.length > 0 ? before : undefined;
  const dates = earlier.flatMap(({ date }) => (date === LONG_AGO || year.accept ? [] : date));
  const lacksSome = decisions.some(({ id, kind }) => kind !== "leftOut" && !usable.has(id));
  const own = earlier.find(({ source }) => source.route === route);
  return {
    diary,
    year,
    file: own?.file ?? `${folder.exportsFolder}/${zipName(route)}.zip`,
    earlier,
    obstacle: findObstacle(year, route, earlier),
    isPublished: categories.some((name) => year.category(name).journal),
    source,
    seen,
    decisions,
    ages,
    coversYear,
    fresh: [...usable.values()].flatMap((copy) => (isFresh(copy) && entryOf(copy)) || []),
    kept,
    modifiers: labels.flatMap((label) => year.category(year.nameOf(label)).modifier ?? []),
    record: {
      chosenBy: choseKept?.chosenBy ?? selectionDigest(route, selection),
      allDates: allDates.filter((label) => choseKept?.allDates.includes(label) ?? true).sort(),
      leftOut: records.size > 0 ? [...records.values()].sort((a, b) => compare(a.id, b.id)) : undefined,
      isDiary: route.tags !== undefined,
      picks: [...year.picks.keys()].sort(),
      exported: latest(...dates, coversYear || dates.length === 0 ? source.date : undefined),
      isPartial: lacksSome || (coversYear ? merge : !before || before.isPartial) || undefined,
    },
  };
}

/** The copies in these journals that take down an entry of a year, or have newer text for it. */
function contradictingCopies(year: YearInput, journals: LoadedJournal[]): Copy[] {
  const ids = new Set(year.history.map(({ id }) => id));
  const otherExports = journals.map((journal) => toYearExport(journal, year, ids));
  return decide({ ...year, exports: [], otherExports }).decisions.flatMap(
    ({ id, contradictedBy }) =>
      otherExports.find(({ file }) => file === contradictedBy)?.copies.get(id) ?? [],
  );
}

/** The name of the zips that we write, and of the JSON in them. */
export const zipName = ({ name }: Route) => journalFileName(name.trim().replace(/\.(zip|json)$/i, ""));

function toRecord(id: string, copy: Copy | undefined, lastEdited?: string): LeftOutRecord {
  const { edited = lastEdited, year, reason } = copy ?? {};
  if (copy && !reason) return { id, edited, year, text: textDigestOf(copy) };
  if (reason === "otherYears") return { id, edited, year };
  const isStored = reason === "private" || reason === "untagged" || reason === "unreadable";
  return { id, edited, year, reason: isStored ? reason : "absent" };
}

/** The exports that an import replaces: this journal's, even under an earlier name, and with `merge` adopted ones of its categories. */
const findEarlier = ({ folder, exports }: YearInput, route: Route, source: YearExport, merge: boolean) =>
  exports.filter((one) => {
    const by = folder.exports.find(({ file }) => file === one.file)?.by;
    const shared = one.entries.filter(({ id }) => entryOf(source.copies.get(id))).length;
    const isRenamed = by === "import" && shared > one.entries.length / 2;
    const isTakenOver =
      merge && by === "adopt" && one.categories.some((name) => source.categories.includes(name));
    return (by && one.source.route === route) || isRenamed || isTakenOver;
  });

function findObstacle(
  { site, year, folder }: YearInput,
  route: Route,
  earlier: YearExport[],
): Problem | undefined {
  const found = folder.exports.find(
    ({ file, name, journals }) =>
      !earlier.some((one) => one.file === file) &&
      (journals.some((one) => one.route === route) || findRoute(name, site.config.routes) === route),
  );
  const fault = found?.by ? "can't be read" : "is an export of the same journal that import did not write";
  const hint = "Move it out of the site, and import again.";
  return found && { file: found.file, message: `${fault}, so ${year} is not imported.`, hint };
}
