// Arranges the site's facts for deciding each year.

import { cachedFor, groupBy, memoized } from "../../base/collections.js";
import { isAfterExport, isLater, latest } from "../../base/dates.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { namesSubject } from "../../dayone/journal-names.js";
import { journalName, wholeLabel } from "../../dayone/journals.js";
import { type Picks, routeLabels } from "../../dayone/routes.js";
import type { Selection } from "../../dayone/selection.js";
import type { Past } from "../../site/history.js";
import { type CategoryRecord, entryParts } from "../../site/manifest-schema.js";
import { categoryName, findByName, isSameCategory } from "../../site/names.js";
import type { SiteInfo } from "../../site/site-info.js";
import type { ModifierFile, SiteFacts, YearFolder } from "../read/facts.js";
import { chosenCopies, toYearExport } from "./copies.js";
import { diaryNames, fittingDigest, isFromJournal, nameDigest } from "./settings-digest.js";
import type { CategoryInput, Scope, YearChoice, YearExport, YearInput } from "./types.js";

export const isInScope = ({ category }: Scope, name: string) => isSameCategory(name, category ?? name);

export const categoriesOf = (exports: YearExport[]) => exports.flatMap(({ categories }) => categories);

export function yearInputs(facts: SiteFacts, scope: Scope): YearInput[] {
  const hidden = facts.years.flatMap(({ modifiers }) =>
    modifiers.flatMap(({ file, hides }) => hides.map((id) => ({ id, file }))),
  );
  const hides = new Map(
    [...groupBy(hidden, ({ id }) => id)].map(([id, rules]) => [id, rules.map(({ file }) => file)]),
  );
  return facts.years.map((folder) => yearInput(facts, folder, scope, hides));
}

/**
 * A year's history. Earlier releases recorded edit times that were wrong, and no later edit could pass those. One shows
 * when a newer export of the year's journals is still dated before it.
 */
const historyOf = cachedFor(({ history, exported, exports }: YearFolder): Past[] => {
  const lastSeen = latest(...Object.values(exported));
  const newest = latest(
    ...journalsIn({ exports }).map(({ importRecord, json }) =>
      importRecord ? importRecord.exported : json.date,
    ),
  );
  if (!isLater(newest, lastSeen)) return history;
  // An export in another year's folder may have taken an entry down after that date.
  const limitFor = (past: Past) => latest(newest, past.state === "takenDown" ? past.exported : undefined);
  return history.map((past) =>
    isAfterExport(past.edited, limitFor(past)) ? { ...past, edited: undefined } : past,
  );
});

function yearInput(facts: SiteFacts, folder: YearFolder, scope: Scope, hides: YearInput["hides"]): YearInput {
  const { site } = facts;
  const { year, previous, modifiers, exported } = folder;
  const history = historyOf(folder);
  const isAsked = !scope.onlyTakeDowns && (scope.years.length === 0 || scope.years.includes(year));
  const nameOf = memoized(
    (label: string) => findByName(previous.categories, label)?.name ?? categoryName(label),
  );
  const category = memoized((name: string): CategoryInput => {
    const record = previous.categories.find((one) => one.name === name);
    const { modifier, errors = [] } = findByName(modifiers, name) ?? {};
    return {
      journal: record && (record.origin?.[0] ?? nameDigest(record.label)),
      modifier,
      takesAllDates: modifier?.allDates ?? (site.settings.all_dates || errors.length > 0),
      hasNewSettings: record !== undefined && !fittingDigest(site.config, record, modifier),
      isAsked: isAsked && isInScope(scope, name),
    };
  });

  const picks = picksOf(site, modifiers);
  const takesAllDates = (label?: string) =>
    label === undefined ? site.settings.all_dates : category(nameOf(label)).takesAllDates;
  const selection = { ...selectionOf(site), year, picks, takesAllDates };
  const choice: YearChoice = { facts, site, year, folder, selection, nameOf };

  const accept = isAsked && Boolean(scope.accept);
  const own = journalsIn(folder)
    .map((journal) => toOwnExport(journal, choice))
    .map((from) => ({ ...from, misfit: findMisfit(from, folder, accept) }));
  const isNew = ({ categories }: YearExport) => !categories.some((name) => category(name).journal);
  const skipped = own.filter((one) => scope.withoutNewDiaries && isNew(one) && looksLikeDiary(one));
  const exports = own.filter((one) => !skipped.includes(one));
  const wanted = new Set([...history, ...exports.flatMap(chosenCopies)].map(({ id }) => id));
  const others = facts.years.filter((other) => other !== folder);
  return {
    ...choice,
    scope,
    exports,
    skipped,
    otherExports: withoutRepeats(
      [...others.flatMap(journalsIn), ...facts.years.flatMap(({ unused }) => unused)],
      folder,
    ).map((journal) => toYearExport(journal, choice, wanted)),
    history,
    otherHistory: others.flatMap(historyOf),
    exported,
    hides,
    picks: new Map([...picks].map(([id, label]) => [id, nameOf(label)])),
    category,
    isAsked,
    isRemoved:
      folder.exports.length === 0 &&
      (previous.sides.some(({ manifest }) => manifest.removed) ||
        Boolean(isAsked && scope.removes && scope.category === undefined)),
    accept,
  };
}

/** One zip is often put in every year's folder. A copy of it has no news for a year that has seen another. */
function withoutRepeats(journals: LoadedJournal[], folder: YearFolder): LoadedJournal[] {
  const own = journalsIn(folder);
  const isSame = (a: LoadedJournal, b: LoadedJournal) =>
    a.raws === b.raws && a.json.date === b.json.date && a.route === b.route && a.own === b.own;
  return journals.filter(
    (journal, at) => ![...own, ...journals.slice(0, at)].some((one) => isSame(one, journal)),
  );
}

/** Whether the export of a whole journal seems to be in the wrong year's folder, or saved over another journal's. */
function findMisfit(
  from: YearExport,
  { previous, history }: YearFolder,
  accept: boolean,
): YearExport["misfit"] {
  const { source, copies, categories } = from;
  if (source.route?.tags || source.importRecord) return undefined;
  const record = previous.categories.find(({ name }) => name === categories[0]);
  const own = history.filter(({ category }) => category === categories[0]);
  if (record?.entries.length === 0 || own.some(({ id }) => copies.has(id))) return undefined;
  if (![...copies.values()].some(({ reason }) => !reason || reason === "private")) return "noEntryOfYear";

  const names = record?.origin ?? [nameDigest(record?.label ?? "")];
  const isOtherJournal =
    record !== undefined &&
    !names.includes(nameDigest(journalName(source.json))) &&
    own.some(({ state }) => state === "published") &&
    !own.some(({ isAdopted }) => isAdopted) &&
    !source.raws.some(({ adopted }) => adopted);
  return isOtherJournal && !accept ? "otherJournal" : undefined;
}

/** What the settings alone say of any journal's entries, whatever their year. */
export const selectionOf = ({ settings }: SiteInfo): Selection => ({
  privateTags: settings.private_tags,
  privateNotes: settings.private_notes,
});

const journalsIn = ({ exports }: Pick<YearFolder, "exports">) => exports.flatMap(({ journals }) => journals);

/** A file name can't hold every character, so a category of picks may have its true name only as its heading. */
export const headingsOf = ({ config }: SiteInfo) => config.sections.flatMap(([, heading]) => heading ?? []);

/** The label of the category that picks each entry. If two modifiers pick one entry, the first by name has it. */
export function picksOf(site: SiteInfo, modifiers: ModifierFile[]): Picks {
  const byTag = site.config.routes.flatMap((route) => (route.tags ? routeLabels(route) : []));
  const labels = [...byTag, ...headingsOf(site)];
  const picks: Picks = new Map();
  for (const { name, modifier } of modifiers.toReversed()) {
    const label = labels.find((other) => isSameCategory(other, name)) ?? name;
    for (const id of modifier?.pick ?? []) picks.set(id, label);
  }
  return picks;
}

/** Takes a journal as the one that fills a year's categories. */
export function toOwnExport(journal: LoadedJournal, choice: YearChoice): YearExport {
  const { site, folder, nameOf } = choice;
  const read = toYearExport(journal, choice);
  const label = wholeLabel(journal);
  if (label !== undefined) {
    // If the settings have renamed its category, its entries move there from the old one.
    const origin = journal.route && nameDigest(journal.route.name);
    const before = folder.previous.categories.filter((record) => origin && record.origin?.[0] === origin);
    return { ...read, categories: [...new Set([nameOf(label), ...before.map(({ name }) => name)])] };
  }

  const diaries = folder.previous.sides.flatMap(({ manifest }) => diaryNames(site, manifest));
  const isOwn = (record: CategoryRecord) =>
    isFromJournal(record, journal) ||
    (diaries.includes(record.origin?.[0] ?? "") && isRenamed(site, record, read.copies));
  const filled = chosenCopies(read).flatMap(({ category }) => category ?? []);
  const before = folder.previous.categories.filter(isOwn).map(({ name }) => name);
  return { ...read, categories: [...new Set([...filled, ...before])] };
}

/** Whether a journal with these entries is a category's own, under a new name. A few shared entries may just have moved. */
export function isRenamed(
  site: SiteInfo,
  record: CategoryRecord,
  ids: { has(id: string): boolean },
): boolean {
  const parts = record.entries.flatMap(entryParts);
  const isStillNamed = site.config.routes.some(({ name }) => nameDigest(name) === record.origin?.[0]);
  return parts.filter((id) => ids.has(id)).length > (isStillNamed ? parts.length / 2 : 0);
}

/** Few people log more books or films than this in a year. */
const MOST_ENTRIES = 150;

/** Whether a category that the settings don't name may be someone's whole diary. */
export function looksLikeDiary({ source, entries }: YearExport): boolean {
  const chosen = entries.filter(({ leftOut }) => !leftOut);
  if (source.route || chosen.every(({ raw }) => raw.adopted)) return false;
  return chosen.length > MOST_ENTRIES || !source.names.some(namesSubject);
}
