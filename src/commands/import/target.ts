import { isRefusal, Refusal } from "../../base/problems.js";
import type { Member } from "../../dayone/archive.js";
import type { ImportRecord } from "../../dayone/import-record.js";
import { readImportRecord, readRawEntries } from "../../dayone/journal-json.js";
import { type Export, type Journal, openExport } from "../../dayone/journals.js";
import { asEntry, type RawEntry } from "../../dayone/raw-entry.js";
import { findRoute } from "../../dayone/routes.js";
import type { ClassifiedEntry } from "../../dayone/selection.js";
import { entryId } from "../../dayone/selection.js";
import { entryVersion } from "../../dayone/versions.js";
import { type Writer, writtenBy } from "../../dayone/write-export.js";
import { hiddenIds } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import { isFromJournal } from "../../pipeline/read/diaries.js";
import { findExports } from "../../pipeline/read/exports.js";
import { readHistory } from "../../pipeline/read/history.js";
import { fitsSettings } from "../../pipeline/read/settings-digest.js";
import type { SiteMemory } from "../../pipeline/read/site-memory.js";
import { publishedName } from "../../pipeline/read/year-folder.js";
import { readManifest } from "../../site/manifest.js";
import { categoryId } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { readModifier } from "../../site/site.js";
import type { Diary } from "./diary.js";
import { withPicks } from "./diary.js";

/** What a year's folder holds that matters when a diary is imported into it. */
export interface ImportTarget {
  /** With this year's picks. */
  diary: Diary;
  year: number;
  /** The path of the export to write. */
  file: string;
  earlier?: EarlierExport;
  /** An export of the same journal that the author put there, which we never replace. */
  inTheWay?: string;
  /** Exports of other journals. */
  others: FoundExport[];
  /** By the category's label. */
  modifiers: Map<string, Modifier>;
  /** Whether `process` needs an export even without entries, to unpublish them or apply `add` rules. */
  needsExport: boolean;
  /** Whether the manifest has a category from this journal. */
  isPublished: boolean;

  /** The ids of this journal's entries that the year publishes. */
  published: string[];
  /** The ids of all entries that the year publishes or hides, or ever has. */
  known: Set<string>;
  /** Finds those of these entries that a newer export has changed or taken away. */
  findOutdated(entries: ClassifiedEntry[]): ClassifiedEntry[];
}

interface FoundExport extends Export {
  by: Writer | undefined;
  /** Empty if the export doesn't open. `process` reports that. */
  journals: Journal[];
}

export async function readTarget(
  site: Site,
  whole: Diary,
  year: number,
  memory: SiteMemory,
): Promise<ImportTarget> {
  const diary = withPicks(whole, site, year);
  const { exports, exportsFolder } = findExports(site, year);
  const found = await Promise.all(exports.map((one) => tryOpen(site, one)));
  const isSame = ({ name, journals }: FoundExport) =>
    journals.some(({ route }) => route === diary.route) ||
    findRoute(name, site.config.routes) === diary.route;
  const same = found.filter(isSame);
  const ours = same.find(({ by, journals }) => by && journals.length > 0);
  const [journal] = ours?.journals ?? [];

  const modifiers = readDiaryModifiers(site, diary, year);
  const previous = readManifest(site, year);
  const history = readHistory(site, year, previous, memory);
  const own = previous.categories.filter((record) => isFromJournal(record, diary.categories[0]));
  const isPublished = own.length > 0;
  const hiddenHere = [...modifiers.values()].flatMap(({ rules }) => hiddenIds(rules));

  const findOutdated = (entries: ClassifiedEntry[]) =>
    diary.categories.flatMap(({ label }) => {
      const category = publishedName(previous, label);
      const record = own.find(({ name }) => name === category);
      const isHidden = (id: string) => memory.hides.has(id) || history.find(id, category)?.hiddenBy;
      const chosen = entries.filter((entry) => entry.label === label && !isHidden(entryId(entry.uuid)));
      const versions = new Map(
        chosen.map((entry) => [entryId(entry.uuid), entryVersion(entry, diary.selection)]),
      );
      const hasNewSettings = record !== undefined && !fitsSettings(site.config, record, modifiers.get(label));
      const ids = new Set(versions.keys());
      const outdated = history.outdated({
        category,
        versions,
        taken: ids,
        published: ids,
        hidden: new Map(),
        hasNewSettings,
      });
      return chosen.filter(({ uuid }) => outdated.has(entryId(uuid)));
    });

  const isAnothers = (label: string) =>
    previous.categories.some(({ name }) => categoryId(name) === categoryId(label));
  const addsEntries = ([label, { rules }]: [string, Modifier]) =>
    !isAnothers(label) && rules.some(({ add }) => add);
  return {
    diary,
    year,
    file: ours?.file ?? `${exportsFolder}/${diary.name}.zip`,
    earlier: journal && ours?.by && (await readEarlierExport(journal, ours.by)),
    inTheWay: same.find((one) => one !== ours)?.file,
    others: found.filter((one) => !isSame(one)),
    modifiers,
    isPublished,
    published: own
      .flatMap(({ name }) => history.inCategory(name))
      .flatMap(({ id, state, hiddenBy }) => (state || hiddenBy ? [] : id)),
    known: new Set([...history.ids, ...hiddenHere]),
    findOutdated,
    needsExport: isPublished || [...modifiers].some(addsEntries),
  };
}

async function tryOpen({ disk, config }: Site, from: Export): Promise<FoundExport> {
  const by = from.kind === "zip" ? writtenBy(disk.locate(from.file)) : undefined;
  try {
    return { ...from, by, journals: await openExport(disk, from, config.routes) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { ...from, by, journals: [] };
  }
}

function readDiaryModifiers(site: Site, { categories }: Diary, year: number): Map<string, Modifier> {
  const files = site.categoryFiles(year, "modifier");
  const modifiers = new Map<string, Modifier>();
  for (const { label } of categories) {
    const modifier = readModifier(site.files, files, label);
    if (modifier) modifiers.set(label, modifier);
  }
  return modifiers;
}

/** An export of ours that an import replaces. */
export interface EarlierExport {
  by: Writer;
  entries: RawEntry[];
  importRecord: ImportRecord | undefined;
  json: Member;
  photos: Member[];
}

async function readEarlierExport(journal: Journal, by: Writer): Promise<EarlierExport> {
  const { json, members } = journal;
  try {
    const entries = (await readRawEntries(journal, [])).map(asEntry);
    const photos = members.filter((member) => member !== json);
    return { by, entries, importRecord: await readImportRecord(journal), json, photos };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const hint = "Move it out of the site, and import again.";
    throw new Refusal(error.problems.map((problem) => ({ ...problem, hint })));
  }
}
