// Gathers the facts of each year from the site's folders, and has them decided.

import { groupBy, lazy } from "../../base/collections.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { wholeLabel } from "../../dayone/journals.js";
import { type Picks, routeLabels } from "../../dayone/routes.js";
import type { Selection } from "../../dayone/selection.js";
import { type Decision, decide } from "../../decide/decide.js";
import type { CategoryFacts, YearFacts } from "../../decide/facts.js";
import { type CategoryRecord, entryParts } from "../../site/manifest-schema.js";
import { categoryId } from "../../site/names.js";
import { PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { type ReadCopy, type ReadExport, readExport, type YearChoice } from "./copies.js";
import { diaryNames, fittingDigest, isFromJournal, nameDigest } from "./settings-digest.js";
import { looksLikeDiary } from "./whole-journals.js";
import {
  findByName,
  isInUse,
  type ModifierFile,
  publishedName,
  readFolders,
  type YearFolder,
} from "./year-folder.js";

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

/** A year's folder and facts. */
export interface ReadYear extends YearFacts<ReadCopy> {
  folder: YearFolder;
  choice: YearChoice;
  exports: ReadExport[];
  /** The journals that `withoutNewDiaries` has left out. */
  skipped: ReadExport[];
}

export type DecidedYear = ReadYear & Decision<ReadCopy>;

/** Reads the whole site once, and gives each entry of each year its verdict. */
export async function decideSite(site: Site, scope: Scope): Promise<DecidedYear[]> {
  const folders = await readFolders(site, scope.years, !scope.withoutExports);
  return folders
    .map((folder) => readYear(site, folder, folders, scope))
    .map((year) => ({ ...year, ...decide(year) }));
}

export const isInScope = ({ category }: Pick<Scope, "category">, name: string) =>
  category === undefined || categoryId(name) === categoryId(category);

/** The years that a run reports on: those that were named, or else all that have its category. */
export function askedYears(all: DecidedYear[], scope: Scope): DecidedYear[] {
  if (scope.years.length > 0) return all.filter(({ isAsked }) => isAsked);
  const years = all.filter(({ folder }) => isInUse(folder));
  const having = years.filter(({ folder, exports }) =>
    [
      ...exports.flatMap(({ categories }) => categories),
      ...[...folder.processed, ...folder.exports].map(({ name }) => name),
    ].some((name) => isInScope(scope, name)),
  );
  // If none has the category, each says what it has.
  return scope.category === undefined || having.length === 0 ? years : having;
}

export function readYear(site: Site, folder: YearFolder, all: YearFolder[], scope: Scope): ReadYear {
  const { year, previous, modifiers, history, exported } = folder;
  const isAsked = scope.years.length === 0 || scope.years.includes(year);
  const names = new Map<string, string>();
  const nameOf = (label: string) =>
    names.get(label) ?? (names.set(label, publishedName(previous, label)).get(label) as string);

  const known = new Map<string, CategoryFacts>();
  const category = (name: string): CategoryFacts => {
    const remembered = known.get(name);
    if (remembered) return remembered;
    const record = previous.categories.find((one) => one.name === name);
    const { modifier, errors = [] } = findByName(modifiers, name) ?? {};
    const facts = {
      journal: record && (record.origin?.[0] ?? nameDigest(record.label)),
      modifier,
      takesAllDates: modifier?.allDates ?? (site.settings.all_dates || errors.length > 0),
      hasNewSettings: record !== undefined && !fittingDigest(site.config, record, modifier),
      isAsked: isAsked && isInScope(scope, name),
    };
    known.set(name, facts);
    return facts;
  };

  const picks = readPicks(site, modifiers);
  const takesAllDates = (label?: string) =>
    label === undefined ? site.settings.all_dates : category(nameOf(label)).takesAllDates;
  const { settings } = site;
  const selection = { ...selectionOf(site), year, picks, takesAllDates };
  const published = lazy(() => new PublishedPhotos(site, previous));
  const choice: YearChoice = {
    year,
    settings,
    selection,
    nameOf,
    isPublished: (photo) => published().has(photo),
  };

  const own = journalsIn(folder).map((journal) => readOwnExport(site, folder, journal, choice));
  const isNew = ({ categories }: ReadExport) => !categories.some((name) => category(name).journal);
  const skipped = own.filter((one) => scope.withoutNewDiaries && isNew(one) && looksLikeDiary(one));
  const exports = own.filter((one) => !skipped.includes(one));
  const chosen = exports.flatMap(({ copies }) => [...copies.values()].filter(({ leftOut }) => !leftOut));
  const wanted = new Set([...history, ...chosen].map(({ id }) => id));
  const others = all.filter((other) => other !== folder);
  const hides = groupBy(
    all.flatMap((one) => one.modifiers.flatMap(({ file, hides }) => hides.map((id) => ({ id, file })))),
    ({ id }) => id,
  );
  return {
    year,
    folder,
    choice,
    exports,
    skipped,
    otherExports: others.flatMap(journalsIn).map((journal) => readExport(journal, choice, wanted)),
    history,
    otherHistory: others.flatMap((other) => other.history),
    exported,
    hides: new Map([...hides].map(([id, list]) => [id, list.map(({ file }) => file)])),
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
    const label = labels.find((other) => categoryId(other) === categoryId(name)) ?? name;
    for (const id of modifier?.pick ?? []) picks.set(id, label);
  }
  return picks;
}

/** Reads a journal as the one that fills a year's categories. */
export function readOwnExport(
  site: Site,
  { previous }: YearFolder,
  journal: LoadedJournal,
  choice: YearChoice,
): ReadExport {
  const read = readExport(journal, choice);
  const label = wholeLabel(journal);
  if (label !== undefined) return { ...read, categories: [choice.nameOf(label)] };

  const filled = [...read.copies.values()].flatMap(({ leftOut, category }) =>
    leftOut ? [] : (category ?? []),
  );
  const diaries = previous.sides.flatMap(({ manifest }) => diaryNames(site, manifest));
  const isOwn = (record: CategoryRecord) =>
    isFromJournal(record, journal) ||
    (diaries.includes(record.origin?.[0] ?? "") && isRenamed(site, record, read.copies));
  const before = previous.categories.filter(isOwn).map(({ name }) => name);
  return { ...read, categories: [...new Set([...filled, ...before])] };
}

/** Whether a journal with these entries is a category's own, under a new name. A few shared entries may just have moved. */
export function isRenamed(
  { config }: Site,
  { origin = [], entries }: CategoryRecord,
  ids: { has(id: string): boolean },
): boolean {
  const parts = entries.flatMap(entryParts);
  const isStillNamed = config.routes.some(({ name }) => nameDigest(name) === origin[0]);
  return parts.filter((id) => ids.has(id)).length > (isStillNamed ? parts.length / 2 : 0);
}
