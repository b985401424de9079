import { type Problem, refuseIfAny } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import { selectionDigest } from "../../dayone/import-record.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { namesSubject } from "../../dayone/journal-names.js";
import { type Journal, journalName, wholeLabel } from "../../dayone/journals.js";
import { hasAnyTag, readTags } from "../../dayone/raw-entry.js";
import { bareName } from "../../dayone/routes.js";
import type { Selection } from "../../dayone/selection.js";
import type { Manifest } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import type { ReadExport } from "./copies.js";
import { diaryNames, isFromJournal, nameDigest } from "./settings-digest.js";
import { findByName, type YearFolder } from "./year-folder.js";

// Keeps a diary from being published whole by accident.

const tagListExample = ({ own }: Journal) =>
  `  dayone:\n    categories:\n      ${JSON.stringify(own)}:\n        film: Films`;

const wholeJournalLine = ({ own }: Journal) => `${JSON.stringify(own)}: ${JSON.stringify(own)}`;

/** The names by which a manifest may remember a journal. */
export const nameDigests = ({ own, names, json }: Journal) =>
  [own, ...names, journalName(json)].map(nameDigest);

/** Refuses journals that would be published whole, and may be diaries that have lost their settings. */
export function checkWholeJournals(
  site: Site,
  { folder, choice, accept }: { folder: YearFolder; choice: { selection: Selection }; accept?: boolean },
  journals: LoadedJournal[],
  all: { folder: YearFolder }[],
): void {
  const manifests = all.flatMap((one) => one.folder.previous.sides.map(({ manifest }) => manifest));
  const findError = (journal: LoadedJournal, label: string) =>
    filedDiaryError(site, journal, choice.selection) ??
    (accept && journal.route ? undefined : formerDiaryError(site, folder.year, journal, manifests)) ??
    (all.some((one) => findByName(one.folder.processed, label))
      ? undefined
      : (misreadTagListError(site, journal) ??
        unnamedJournalError(site, journal) ??
        tagAsNameError(site, journal, journals)));
  refuseIfAny(
    journals.flatMap((journal) => {
      const label = wholeLabel(journal);
      return (label !== undefined && findError(journal, label)) || [];
    }),
  );
}

const RENAMED =
  "If you have renamed the journal, this file is out of date: delete it, and import the journal again.";

function filedDiaryError(site: Site, journal: LoadedJournal, selection: Selection): Problem | undefined {
  const { importRecord: record, raws } = journal;
  // Version 0.2.0 recorded only a digest of the settings.
  const wasChosenByTag = () =>
    record?.chosenBy !== selectionDigest(undefined, selection) &&
    raws.every((entry) => readTags(entry).length > 0);
  if (!record || !(record.isDiary ?? wasChosenByTag())) return undefined;
  return {
    file: journal.file,
    message: `was imported from a diary, but ${site.config.file} no longer says which of its entries to publish.`,
    hint: `Restore the diary's settings, such as:\n${tagListExample(journal)}\n${RENAMED}`,
  };
}

function formerDiaryError(
  site: Site,
  year: number,
  journal: Journal,
  manifests: Manifest[],
): Problem | undefined {
  const names = nameDigests(journal);
  const remembers = (manifest: Manifest) => diaryNames(site, manifest).some((name) => names.includes(name));
  const isPublishedWhole = (manifest: Manifest) =>
    manifest.year === year &&
    !remembers(manifest) &&
    manifest.categories.some((record) => isFromJournal(record, journal));
  if (manifests.some(isPublishedWhole) || !manifests.some(remembers)) return undefined;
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

function unnamedJournalError({ config }: Site, journal: LoadedJournal): Problem | undefined {
  if (journal.route || !config.routes.some(({ tags }) => tags)) return undefined;
  return {
    file: journal.file,
    message: `is not named in "categories". On a site that chooses entries by tag, it may be the diary.`,
    hint: journal.importRecord
      ? `${RENAMED} Otherwise, restore its line in ${config.file}.`
      : `To publish all of it, add this line to categories in ${config.file}:\n  ${wholeJournalLine(journal)}\n` +
        `If it is the diary, name it in "diaries", or put its tags below ${JSON.stringify(journal.own)}.`,
  };
}

/** `film: Films` directly below `categories` names no journal, and chooses nothing. */
function tagAsNameError({ config }: Site, journal: LoadedJournal, all: Journal[]): Problem | undefined {
  const unused = config.routes.filter((route) => !all.some((other) => other.route === route));
  if (journal.route || unused.length === 0) return undefined;
  const tags = [...new Set(journal.raws.flatMap(readTags))];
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
export function looksLikeDiary({ source, entries }: ReadExport): boolean {
  const chosen = entries.filter(({ leftOut }) => !leftOut);
  if (source.route || chosen.every(({ raw }) => raw.adopted)) return false;
  return chosen.length > MOST_ENTRIES || !source.names.some(namesSubject);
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
