import type { Problem } from "../../base/problems.js";
import { refuseIfAny } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import type { ImportRecord } from "../../dayone/import-record.js";
import { selectionDigest } from "../../dayone/import-record.js";
import { readImportRecord, readRawEntries } from "../../dayone/journal-json.js";
import { namesSubject } from "../../dayone/journal-names.js";
import type { Journal } from "../../dayone/journals.js";
import { journalName } from "../../dayone/journals.js";
import { asEntry, hasAnyTag, readTags } from "../../dayone/raw-entry.js";
import { bareName } from "../../dayone/routes.js";
import type { Manifest } from "../../site/manifest-schema.js";
import { categoryName } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { diaryNames, entrySelection, isFromJournal } from "./diaries.js";
import { nameDigest } from "./settings-digest.js";
import type { SiteMemory } from "./site-memory.js";
import type { CategoryWithExport } from "./with-export.js";

// Keeps a diary from being published whole by accident.

const tagListExample = ({ own }: Journal) =>
  `  dayone:\n    categories:\n      ${JSON.stringify(own)}:\n        film: Films`;

const wholeJournalLine = ({ own }: Journal) => `${JSON.stringify(own)}: ${JSON.stringify(own)}`;

/** The names by which a manifest may remember a journal. */
export const nameDigests = ({ own, names, json }: Journal) =>
  [own, ...names, journalName(json)].map(nameDigest);

/** Refuses journals that would be published whole, and may be diaries that have lost their settings. */
export async function checkWholeJournals(
  site: Site,
  year: number,
  journals: Journal[],
  memory: SiteMemory,
  accept = false,
): Promise<void> {
  const errors: Problem[] = [];
  for (const journal of journals.filter(({ route }) => !route?.tags)) {
    const isPublishedIn = (other: number) =>
      site.files.has(site.processedFile(other, categoryName(journal.label)));
    const mistake = async () => {
      if (isPublishedIn(year)) return undefined;
      const found =
        misreadTagListError(site, journal) ??
        (await unnamedJournalError(site, journal)) ??
        (await tagAsNameError(site, journal, journals));
      return found && !site.data.years(site.files).some(isPublishedIn) ? found : undefined;
    };
    const error =
      (await filedDiaryError(site, journal)) ??
      (accept && journal.route ? undefined : formerDiaryError(site, year, journal, memory)) ??
      (await mistake());
    if (error) errors.push(error);
  }
  refuseIfAny(errors);
}

const RENAMED =
  "If you have renamed the journal, this file is out of date: delete it, and import the journal again.";

async function filedDiaryError(site: Site, journal: Journal): Promise<Problem | undefined> {
  const record = await readImportRecord(journal).catch(() => undefined);
  if (!record || !(record.isDiary ?? (await wasFiledByTag(site, journal, record)))) return undefined;
  return {
    file: journal.file,
    message: `was imported from a diary, but ${site.config.file} no longer says which of its entries to publish.`,
    hint: `Restore the diary's settings, such as:\n${tagListExample(journal)}\n${RENAMED}`,
  };
}

/** Version 0.2.0 recorded only a digest of the settings. */
async function wasFiledByTag(site: Site, journal: Journal, { chosenBy }: ImportRecord): Promise<boolean> {
  const entries = (await readRawEntries(journal, [])).map(asEntry);
  const isWhole = chosenBy === selectionDigest(undefined, entrySelection(site, 0));
  return !isWhole && entries.every((entry) => readTags(entry).length > 0);
}

function formerDiaryError(
  site: Site,
  year: number,
  journal: Journal,
  memory: SiteMemory,
): Problem | undefined {
  const names = nameDigests(journal);
  const remembers = (manifest: Manifest) => diaryNames(site, manifest).some((name) => names.includes(name));
  const isPublishedWhole = (manifest: Manifest) =>
    !remembers(manifest) && manifest.categories.some((record) => isFromJournal(record, journal));
  if (memory.manifestsOf(year).some(isPublishedWhole) || !memory.allManifests().some(remembers))
    return undefined;
  const addLine = journal.route ? "" : `add ${wholeJournalLine(journal)} to categories and `;
  return {
    file: journal.file,
    message: `was read as a diary before, but ${site.config.file} no longer says so. All of it would go public.`,
    hint:
      `Restore the diary's settings, such as:\n${tagListExample(journal)}\n` +
      `If you really want to publish all of it, ${addLine}run: ${site.command(`process ${year} --accept`)}`,
  };
}

function misreadTagListError({ config }: Site, journal: Journal): Problem | undefined {
  const names = [journal.own, ...journal.names].map(bareName);
  const list = config.misreadTagLists().find(({ name }) => names.includes(bareName(name)));
  if (!list) return undefined;
  return {
    file: config.file,
    line: list.line,
    message: `seems to list tags for ${quote(list.name)}, or to call it a diary, but is not read that way. All of ${journal.file} would go public.`,
    hint: `Write one dayone block, with its settings indented and a space after each colon:\n${tagListExample(journal)}`,
  };
}

async function unnamedJournalError({ config }: Site, journal: Journal): Promise<Problem | undefined> {
  if (journal.route || !config.routes.some(({ tags }) => tags)) return undefined;
  const isFiled = await readImportRecord(journal).catch(() => undefined);
  return {
    file: journal.file,
    message: `is not named in "categories". On a site that chooses entries by tag, it may be the diary.`,
    hint: isFiled
      ? `${RENAMED} Otherwise, restore its line in ${config.file}.`
      : `To publish all of it, add this line to categories in ${config.file}:\n  ${wholeJournalLine(journal)}\n` +
        `If it is the diary, name it in "diaries", or put its tags below ${JSON.stringify(journal.own)}.`,
  };
}

/** `film: Films` directly below `categories` names no journal, and chooses nothing. */
async function tagAsNameError(
  { config }: Site,
  journal: Journal,
  all: Journal[],
): Promise<Problem | undefined> {
  const unused = config.routes.filter((route) => !all.some((other) => other.route === route));
  if (journal.route || unused.length === 0) return undefined;
  const raws = await readRawEntries(journal, []).catch(() => []);
  const tags = [...new Set(raws.map(asEntry).flatMap(readTags))];
  const tag = unused.find(({ name }) => hasAnyTag(tags, [name]))?.name;
  if (tag === undefined) return undefined;
  return {
    file: config.file,
    message: `has the tag ${quote(tag)} where a journal's name belongs. All of ${journal.file} would go public.`,
    hint: `Put the tags below the journal's name:\n${tagListExample(journal)}\nOr, to publish all of it, add: ${wholeJournalLine(journal)}`,
  };
}

/** Few people log more books or films than this in a year. */
const MOST_ENTRIES = 150;

/** Whether a category that the settings don't name may be someone's whole diary. */
export function looksLikeDiary({ journal, originals }: CategoryWithExport): boolean {
  if (journal.route || originals.every(({ adopted }) => adopted)) return false;
  return originals.length > MOST_ENTRIES || !journal.names.some(namesSubject);
}

export const wholeJournalWarning = (site: Site, journal: Journal): Problem => ({
  file: journal.file,
  message:
    "looks like a diary, and is published whole: each of its entries of this year goes public, unless it is tagged private.",
  hint:
    `If it is your diary, do this before you commit: move it out of the site, and run ${site.command("curate <path>")}\n` +
    `Or choose entries by tag in ${site.config.file}:\n${tagListExample(journal)}\n` +
    `If all of it is meant to be public, commit it, or add ${wholeJournalLine(journal)} to categories.`,
  advisory: true,
});

export const notConvertedWarning = (site: Site, year: number, { file }: Journal): Problem => ({
  file,
  message: "looks like a diary, so the hook has left it out.",
  hint: `If all of it is meant to be public, run: ${site.processCommand(year)}`,
  advisory: true,
});
