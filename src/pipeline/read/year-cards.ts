import type { Problem } from "../../base/problems.js";
import { isRefusal, refuse, refuseIfAny, unlessRefused } from "../../base/problems.js";
import type { UntilCommitted } from "../../base/report.js";
import type { Journal } from "../../dayone/journals.js";
import type { EntryVersion } from "../../dayone/versions.js";
import { readVersions } from "../../dayone/versions.js";
import { hiddenIds } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { CategoryRecord, PastEntry } from "../../site/manifest-schema.js";
import type { CategoryFile } from "../../site/names.js";
import { categoryId } from "../../site/names.js";
import { bothRoutes, Commands } from "../../site/package-manager.js";
import { PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { readModifier } from "../../site/site.js";
import { isOurOutput } from "../../site/strays.js";
import { datedExportClashes, keyClashes, modifierClashes, onlyHides, renameClashes } from "./clashes.js";
import { diaryNames, entrySelection, isFromJournal } from "./diaries.js";
import type { YearContext } from "./hiding.js";
import { findHiddenHere, findKnownEntries, returnedWarnings, stillPublishedWarnings } from "./hiding.js";
import { readHistory, tooOldWarning } from "./history.js";
import { fitsSettings, nameDigest } from "./settings-digest.js";
import { SiteMemory } from "./site-memory.js";
import {
  checkWholeJournals,
  looksLikeDiary,
  nameDigests,
  notConvertedWarning,
  wholeJournalWarning,
} from "./whole-journals.js";
import type { CategoryWithExport } from "./with-export.js";
import { readWithExport } from "./with-export.js";
import type { CategoryWithoutExport } from "./without-export.js";
import { needsExportHint, readWithoutExport } from "./without-export.js";
import type { Scope, YearFolder } from "./year-folder.js";
import {
  hasName,
  isInScope,
  listCategories,
  noSuchCategory,
  publishedName,
  readYearFolder,
} from "./year-folder.js";

/** A year's categories, with their modifiers applied. If there are `errors`, some categories may be missing. */
export interface YearCards {
  folder: YearFolder;
  published: PublishedPhotos;
  withExport: CategoryWithExport[];
  withoutExport: CategoryWithoutExport[];
  /** Categories that this run doesn't convert. Their records stay as they are. */
  outOfScope: CategoryRecord[];
  /** What the manifest is to remember, under the same names. */
  history: PastEntry[];
  diaries: string[];
  /** The processed files of an earlier script. */
  foreign: string[];
  unconfirmed: UntilCommitted[];
  /** Those of `warnings` that the hook prints even if it has nothing to do. */
  urgent: Problem[];
  /** Whether the hook has left out a journal that `process` would convert. */
  isPartial: boolean;
  errors: Problem[];
  warnings: Problem[];
  /** Warnings about a change that this run makes. The next run doesn't repeat them. */
  oneTimeWarnings: Problem[];
}

/** Reads a year's exports and applies its modifiers, without opening a photo. Throws if the whole year is at fault. */
export async function readYearCards(
  site: Site,
  year: number,
  scope: Scope,
  memory = new SiteMemory(site),
): Promise<YearCards> {
  const found = await readYearFolder(site, year, scope);
  const { previous } = found;
  refuseIfAny(found.errors);
  const history = readHistory(site, year, previous, memory);
  const nameOf = (label: string) => publishedName(previous, label);
  const known = await findKnownEntries(site, found, history, memory, nameOf);
  requireSomethingToDo(site, found, known, scope);
  await checkWholeJournals(site, year, found.journals, memory, scope.accept);
  const published = new PublishedPhotos(site, previous);
  const around: YearContext = { site, year, previous, published, hides: memory.hides, history, known };

  // An error in one category doesn't hide those of the others.
  const errors: Problem[] = [];
  async function forEach<C extends { label: string }, T>(
    list: C[],
    read: (category: C, modifier?: Modifier) => T | Promise<T>,
  ) {
    const results: T[] = [];
    for (const category of list.filter(({ label }) => isInScope(scope, label))) {
      try {
        const modifiers = scope.withoutModifiers ? [] : found.modifiers;
        results.push(await read(category, readModifier(site.files, modifiers, category.label)));
      } catch (error) {
        if (!isRefusal(error)) throw error;
        errors.push(...error.problems);
      }
    }
    return results;
  }

  const exported = await forEach(found.journals, (journal, modifier) =>
    readWithExport(around, nameOf(journal.label), journal, modifier),
  );
  const unused = findUnusedExports(around, exported, scope);
  const folder = withoutJournals(found, unused);
  const withExport = exported.filter(({ journal }) => folder.journals.includes(journal));
  const categories = listCategories(site, folder);
  const withoutExport = await forEach(categories.withoutExport, (record, modifier) => {
    const tooOld = unused.find(({ journal }) => isFromJournal(record, journal))?.journal.file;
    return readWithoutExport(around, record, modifier, { accept: scope.accept, tooOld });
  });
  const unverified = categories.withoutExport.filter(
    ({ name }) => isInScope(scope, name) && !withoutExport.some(({ record }) => record.name === name),
  );
  requireRebuildable(site, folder, [
    ...unverified,
    ...(previous.versions.length < 2 ? categories.foreign : []),
  ]);

  // A renamed export explains everything else that is wrong with its two categories, so it is reported alone.
  const added = withExport.filter(({ name }) => !hasName(previous.categories, name));
  refuseIfAny(renameClashes(site, year, categories.withoutExport, added));
  const unmatched = modifierClashes(needingCategory(site, folder, known), categories.all, added);
  // A modifier may lack its category only because an export is not used.
  const reasons = unmatched.length > 0 ? unused.map(({ warning }) => warning) : [];
  errors.push(
    ...datedExportClashes(site, year, withExport),
    ...keyClashes(categories.all),
    ...reasons,
    ...unmatched,
  );

  const emptied = categories.emptied.filter(({ name }) => isInScope(scope, name));
  return {
    folder,
    published,
    withExport,
    withoutExport,
    outOfScope: previous.categories.filter(({ name }) => !isInScope(scope, name)),
    history: await nextHistory(around, folder, withExport, withoutExport, scope),
    diaries: nextDiaries(site, folder, withExport),
    foreign: categories.foreign.map(({ file }) => file),
    unconfirmed: [
      ...withExport.filter(looksLikeDiary).map(({ name, journal }) => {
        return { path: site.processedFile(year, name), warning: wholeJournalWarning(site, journal) };
      }),
      ...categories.foreign.flatMap(({ file }) =>
        isOurOutput(site, file) ? leftoverWarning(site, file) : [],
      ),
    ],
    urgent: unused.map(({ warning }) => warning),
    isPartial: unused.some(({ isNewDiary }) => isNewDiary),
    errors: [
      ...errors,
      ...[...withExport, ...withoutExport.map(({ modified }) => modified)].flatMap((one) => one.errors),
    ],
    warnings: [
      ...folder.warnings,
      ...unused.map(({ warning }) => warning),
      ...(folder.raw.length > 0 && site.servesData ? [servedExportsWarning(site, year)] : []),
      ...withExport.flatMap(({ warnings, name, modifier, cards }) => [
        ...warnings,
        ...stillPublishedWarnings(around, name, modifier, cards),
      ]),
      ...withoutExport.flatMap(({ record, modifier, modified }) => [
        ...modified.warnings,
        ...stillPublishedWarnings(around, record.name, modifier, modified.cards),
      ]),
    ],
    oneTimeWarnings: [
      ...withExport.flatMap((category) => returnedWarnings(around, category.exported)),
      ...emptied.map(({ name }) => emptiedWarning(site.processedFile(year, name))),
    ],
  };
}

interface UnusedExport {
  journal: Journal;
  warning: Problem;
  isNewDiary?: boolean;
}

/** The journals that are treated as absent: those that are too old, and for the hook those that look like new diaries. */
function findUnusedExports(
  { site, year, previous, history }: YearContext,
  categories: CategoryWithExport[],
  { accept, withoutNewDiaries }: Scope,
): UnusedExport[] {
  return categories.flatMap((category): UnusedExport | [] => {
    const { name, journal, exported } = category;
    if (withoutNewDiaries && !hasName(previous.categories, name) && looksLikeDiary(category))
      return { journal, warning: notConvertedWarning(site, year, journal), isNewDiary: true };
    const count = accept
      ? 0
      : [...history.outdated(exported)].filter((id) => exported.published.has(id)).length;
    const command = site.command(`process ${year} --accept`);
    return count > 0 ? { journal, warning: tooOldWarning(journal.file, count, command) } : [];
  });
}

/** A diary's categories stand or fall together, because entries move between them. */
function withoutJournals(folder: YearFolder, unused: UnusedExport[]): YearFolder {
  const isUsed = ({ json }: Journal) => !unused.some(({ journal }) => journal.json === json);
  const diaries = folder.diaries.filter(isUsed);
  const fromDiaries = folder.fromDiaries.filter(
    (record) => diaries.length > 0 && !unused.some(({ journal }) => isFromJournal(record, journal)),
  );
  return { ...folder, journals: folder.journals.filter(isUsed), diaries, fromDiaries };
}

/** The folder without the modifiers that only hide real entries and have no category of their own. */
function needingCategory(site: Site, folder: YearFolder, known: Set<string>): YearFolder {
  const names = listCategories(site, folder).all.map(({ name }) => categoryId(name));
  const standsAlone = ({ name }: CategoryFile) => {
    const modifier = unlessRefused(() => readModifier(site.files, folder.modifiers, name));
    const ids = hiddenIds(modifier?.rules ?? []);
    return onlyHides(modifier) && ids.length > 0 && ids.every((id) => known.has(id));
  };
  const modifiers = folder.modifiers.filter(
    (one) => names.includes(categoryId(one.name)) || !standsAlone(one),
  );
  return { ...folder, modifiers };
}

/** The year's history after this run. */
async function nextHistory(
  { site, year, previous, history }: YearContext,
  folder: YearFolder,
  withExport: CategoryWithExport[],
  withoutExport: CategoryWithoutExport[],
  scope: Scope,
): Promise<PastEntry[]> {
  const entries = withExport.flatMap(({ exported }) => history.after(exported));
  for (const category of new Set(history.entries.map((entry) => entry.category))) {
    if (hasName(withExport, category)) continue;
    const past = history.inCategory(category);
    const kept = withoutExport.find(({ record }) => record.name === category);
    if (kept || !isInScope(scope, category)) {
      const hidden = kept && findHiddenHere(kept.originals, kept.modified, kept.modifier);
      entries.push(...past.map((entry) => ({ ...entry, ...hidden?.get(entry.id) })));
      continue;
    }

    // The category is no longer published. A diary can still tell what has become of its entries.
    const versions = new Map<string, EntryVersion>();
    for (const diary of folder.diaries) {
      const ids = new Set(past.map(({ id }) => id));
      for (const [id, version] of await readVersions(diary, entrySelection(site, year), ids))
        versions.set(id, version);
    }
    const record = previous.categories.find(({ name }) => name === category);
    const hasNewSettings = record !== undefined && !fitsSettings(site.config, record, undefined);
    const none = { taken: new Set<string>(), published: new Set<string>(), hidden: new Map() };
    const after = history.after({ category, versions, hasNewSettings, ...none });
    const isNews = ({ id }: PastEntry) => record !== undefined || versions.has(id);
    // An entry that another category has now needs no second record.
    const isElsewhere = ({ id }: PastEntry) => withExport.some(({ exported }) => exported.published.has(id));
    entries.push(...after.filter(isNews), ...past.filter((entry) => !isNews(entry) && !isElsewhere(entry)));
  }
  return entries;
}

/** The manifest forgets a diary only when the author has accepted that it is published whole. */
function nextDiaries(site: Site, { previous }: YearFolder, withExport: CategoryWithExport[]): string[] {
  const journals = withExport.map(({ journal }) => journal);
  const whole = journals.flatMap((journal) => (journal.route?.tags ? [] : nameDigests(journal)));
  const remembered = previous.versions.flatMap((manifest) => diaryNames(site, manifest));
  return [
    ...remembered.filter((name) => !whole.includes(name)),
    ...journals.flatMap(({ route }) => (route?.tags ? nameDigest(route.name) : [])),
  ];
}

/** Refuses a year that has nothing in it, or that lacks the category that was asked for. */
function requireSomethingToDo(site: Site, folder: YearFolder, known: Set<string>, scope: Scope): void {
  const { year, diaries, previous } = folder;
  const categories = listCategories(site, folder).all;
  const file = site.data.of(year);
  if (categories.length + diaries.length + previous.versions.length + known.size === 0 && !previous.damage) {
    refuseIfAny([...modifierClashes(folder, []), ...folder.warnings]);
    const others = site.data.years(site.disk).filter((other) => other !== year);
    const elsewhere = others.length > 0 ? `Other years here: ${others.join(", ")}. ` : "";
    const hint = elsewhere + bothRoutes(Commands.at(site.disk.root), folder.exportsFolder, year);
    refuse({ file, message: `has no exports and no outputs for ${year}.`, hint });
  }
  if (scope.category !== undefined && !categories.some(({ name }) => isInScope(scope, name))) {
    refuse(noSuchCategory(file, scope.category, categories));
  }
}

/** A damaged manifest can be rebuilt only if an export, or one side of a merge conflict, accounts for each category. */
function requireRebuildable(
  site: Site,
  { year, previous }: YearFolder,
  unaccounted: { name: string }[],
): void {
  if (!previous.damage || unaccounted.length === 0) return;
  const names = unaccounted.map(({ name }) => name).join(", ");
  const message = `${previous.damage}, and can't be rebuilt without the export of ${names}.`;
  const hint = `${needsExportHint(site, year)} Or restore the year's files from git.`;
  refuse({ file: previous.file, message, hint });
}

const servedExportsWarning = (site: Site, year: number): Problem => ({
  file: site.data.of(year),
  message: "holds exports, and Jekyll copies this folder into the built site.",
  hint: `Add "${site.data.base}" to exclude: in ${site.config.file}, or use a folder that starts with "_".`,
});

const emptiedWarning = (file: string): Problem => ({
  file,
  message: "is no longer published: its journal is a diary, and no entry of this year goes here.",
  hint: 'If that is not what you want, correct its picks, or the tags in the setting "categories".',
  advisory: true,
});

const leftoverWarning = (site: Site, file: string): UntilCommitted => ({
  path: file,
  warning: {
    file,
    message:
      "is in no manifest, and seems to be left over from a run that was undone. It may hold entries that you took back.",
    hint: `Delete it. If a script of your own wrote it, run: ${site.command("adopt")}`,
    advisory: true,
  },
});
