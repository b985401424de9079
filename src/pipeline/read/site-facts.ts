// Gathers the facts of each year from the site's folders, and has them decided.

import { lazy, memoized } from "../../base/collections.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { wholeLabel } from "../../dayone/journals.js";
import { type Picks, routeLabels } from "../../dayone/routes.js";
import type { Selection } from "../../dayone/selection.js";
import { type Decision, decide } from "../../decide/decide.js";
import type { CategoryFacts, YearFacts } from "../../decide/facts.js";
import { type CategoryRecord, entryParts } from "../../site/manifest-schema.js";
import { categoryName, isSameCategory } from "../../site/names.js";
import { PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { chosenCopies, type ReadExport, readExport, type YearChoice } from "./copies.js";
import { diaryNames, fittingDigest, isFromJournal, nameDigest } from "./settings-digest.js";
import { type Surroundings, surroundingsOf } from "./surroundings.js";
import { looksLikeDiary } from "./whole-journals.js";
import { findByName, findYears, type ModifierFile, readFolders, type YearFolder } from "./year-folder.js";

/** What a run is about. Anything else in the site can only lose entries. */
export interface Scope {
  /** Empty for every year. */
  years: number[];
  category?: string;
  /** Unpublishes that category. */
  removes?: boolean;
  accept?: boolean;
  /** Treats the site as a clone without exports would see it. */
  withoutExports?: boolean;
  /** For the hook: leaves out a journal that looks like a diary and has never been converted. */
  withoutNewDiaries?: boolean;
}

/** All that a run has read for one year. */
export interface ReadYear extends YearFacts, YearChoice {
  scope: Scope;
  exports: ReadExport[];
  /** The journals that `withoutNewDiaries` has left out. */
  skipped: ReadExport[];
}

export interface DecidedYear extends ReadYear, Decision {
  surroundings(): Surroundings;
}

/** Reads the whole site once, and gives each entry of each year its verdict. */
export async function decideSite(site: Site, scope: Scope): Promise<DecidedYear[]> {
  const all = (await readYears(site, scope)).map((year) => ({ ...year, ...decide(year) }));
  return all.map((year) => ({ ...year, surroundings: lazy(() => surroundingsOf(year, all)) }));
}

export const isInScope = ({ category }: Scope, name: string) => isSameCategory(name, category ?? name);

export const categoriesOf = (exports: ReadExport[]) => exports.flatMap(({ categories }) => categories);

/** The years that a run reports on: those that were named, or else all that have its category. */
export function askedYears(site: Site, all: DecidedYear[], scope: Scope): DecidedYear[] {
  if (scope.years.length > 0) return all.filter(({ year }) => scope.years.includes(year));
  const inUse = findYears(site);
  const years = all.filter(({ year }) => inUse.includes(year));
  if (scope.category === undefined) return years;
  const namesIn = ({ folder, exports }: DecidedYear) =>
    categoriesOf(exports).concat([...folder.processed, ...folder.exports].map(({ name }) => name));
  const having = years.filter((year) => namesIn(year).some((name) => isInScope(scope, name)));
  // If none has the category, each says what it has.
  return having.length === 0 ? years : having;
}

/** Reads every year of the site, and those in `more`. An export or a rule of one year can affect the rest. */
export async function readYears(site: Site, scope: Scope, more = scope.years): Promise<ReadYear[]> {
  const folders = await readFolders(site, more, !scope.withoutExports);
  return folders.map((folder) => readYear(site, folder, folders, scope));
}

function readYear(site: Site, folder: YearFolder, folders: YearFolder[], scope: Scope): ReadYear {
  const { year, previous, modifiers, history, exported } = folder;
  const isAsked = scope.years.length === 0 || scope.years.includes(year);
  const nameOf = memoized(
    (label: string) => findByName(previous.categories, label)?.name ?? categoryName(label),
  );
  const category = memoized((name: string): CategoryFacts => {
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

  const picks = readPicks(site, modifiers);
  const takesAllDates = (label?: string) =>
    label === undefined ? site.settings.all_dates : category(nameOf(label)).takesAllDates;
  const selection = { ...selectionOf(site), year, picks, takesAllDates };
  const published = lazy(() => new PublishedPhotos(site, previous));
  const isPublished: YearChoice["isPublished"] = (photo) => published().has(photo);
  const choice: YearChoice = { site, folder, folders, selection, nameOf, isPublished };

  const own = journalsIn(folder).map((journal) => readOwnExport(journal, choice));
  const isNew = ({ categories }: ReadExport) => !categories.some((name) => category(name).journal);
  const skipped = own.filter((one) => scope.withoutNewDiaries && isNew(one) && looksLikeDiary(one));
  const exports = own.filter((one) => !skipped.includes(one));
  const wanted = new Set([...history, ...exports.flatMap(chosenCopies)].map(({ id }) => id));
  const others = folders.filter((other) => other !== folder);
  const hides = new Map<string, string[]>();
  for (const { file, hides: ids } of folders.flatMap((one) => one.modifiers))
    for (const id of ids) hides.set(id, [...(hides.get(id) ?? []), file]);
  return {
    ...choice,
    scope,
    year,
    exports,
    skipped,
    otherExports: others.flatMap(journalsIn).map((journal) => readExport(journal, choice, wanted)),
    history,
    otherHistory: others.flatMap((other) => other.history),
    exported,
    hides,
    picks: new Map([...picks].map(([id, label]) => [id, nameOf(label)])),
    category,
    isAsked,
    accept: isAsked && scope.accept,
  };
}

/** What the settings alone say of any journal's entries, whatever their year. */
export const selectionOf = ({ settings }: Site): Selection => ({
  privateTags: settings.private_tags,
  privateNotes: settings.private_notes,
});

const journalsIn = ({ exports }: YearFolder) => exports.flatMap(({ journals }) => journals);

/** The label of the category that picks each entry. If two modifiers pick one entry, the first by name has it. */
export function readPicks(site: Site, modifiers: ModifierFile[]): Picks {
  const labels = site.config.routes.flatMap((route) => (route.tags ? routeLabels(route) : []));
  const picks: Picks = new Map();
  for (const { name, modifier } of modifiers.toReversed()) {
    const label = labels.find((other) => isSameCategory(other, name)) ?? name;
    for (const id of modifier?.pick ?? []) picks.set(id, label);
  }
  return picks;
}

/** Reads a journal as the one that fills a year's categories. */
export function readOwnExport(journal: LoadedJournal, choice: YearChoice): ReadExport {
  const { site, folder, nameOf } = choice;
  const read = readExport(journal, choice);
  const label = wholeLabel(journal);
  if (label !== undefined) return { ...read, categories: [nameOf(label)] };

  const diaries = folder.previous.sides.flatMap(({ manifest }) => diaryNames(site, manifest));
  const isOwn = (record: CategoryRecord) =>
    isFromJournal(record, journal) ||
    (diaries.includes(record.origin?.[0] ?? "") && isRenamed(site, record, read.copies));
  const filled = chosenCopies(read).flatMap(({ category }) => category ?? []);
  const before = folder.previous.categories.filter(isOwn).map(({ name }) => name);
  return { ...read, categories: [...new Set([...filled, ...before])] };
}

/** Whether a journal with these entries is a category's own, under a new name. A few shared entries may just have moved. */
export function isRenamed(site: Site, record: CategoryRecord, ids: { has(id: string): boolean }): boolean {
  const parts = record.entries.flatMap(entryParts);
  const isStillNamed = site.config.routes.some(({ name }) => nameDigest(name) === record.origin?.[0]);
  return parts.filter((id) => ids.has(id)).length > (isStillNamed ? parts.length / 2 : 0);
}
