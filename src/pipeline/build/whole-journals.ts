// Keeps a diary from being published whole by accident.

import type { Problem } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import { selectionDigest } from "../../dayone/import-record.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { type Journal, journalName, wholeLabel } from "../../dayone/journals.js";
import { hasAnyTag, readTags } from "../../dayone/raw-entry.js";
import { bareName, findRoute } from "../../dayone/routes.js";
import { idOf } from "../../dayone/selection.js";
import { entryParts, type Manifest } from "../../site/manifest-schema.js";
import { findByName } from "../../site/names.js";
import type { SiteInfo } from "../../site/site-info.js";
import { diaryNames, isFromJournal, nameDigest } from "../decide/settings-digest.js";
import type { YearInput } from "../decide/types.js";

const tagListExample = ({ own }: Journal) =>
  `  dayone:\n    categories:\n      ${JSON.stringify(own)}:\n        film: Films`;

const wholeJournalLine = ({ own }: Journal) => `${JSON.stringify(own)}: ${JSON.stringify(own)}`;

/** The names by which a manifest may remember a journal. */
export const nameDigests = ({ own, names, json }: Journal) =>
  [own, ...names, journalName(json)].map(nameDigest);

const RENAMED =
  "If you have renamed the journal, this file is out of date: delete it, and import the journal again.";

/** The errors for journals that would be published whole, and may be diaries that have lost their settings. */
export const wholeJournalErrors = (year: YearInput, journals: LoadedJournal[]) =>
  journals.flatMap((journal) => {
    const label = wholeLabel(journal);
    if (label === undefined) return [];
    const isNew = !year.facts.years.some(({ previous }) => findByName(previous.processed, label));
    const diary = diaryUnderOtherName(year, journal);
    if (diary && !diary.isPublished) return diary.problem;
    return (
      formerDiaryError(year, journal) || (isNew && misnamedDiaryError(year.site, journal, journals)) || []
    );
  });

/** Finds a journal that the settings call a diary, but that its zip's name would publish whole. */
export function diaryUnderOtherName({ site, folder, nameOf }: YearInput, journal: LoadedJournal) {
  const label = wholeLabel(journal);
  const diary = findRoute(journalName(journal.json), site.config.routes);
  if (label === undefined || !diary?.tags) return undefined;
  const parts = findByName(folder.previous.categories, nameOf(label))?.entries.flatMap(entryParts) ?? [];
  const ids = new Set(journal.raws.map(idOf));
  const isPublished = parts.filter((id) => ids.has(id)).length > parts.length / 2;
  const problem: Problem = {
    file: journal.file,
    message: `holds the journal ${quote(diary.name)}, which ${site.config.file} calls a diary. But the zip's name ${isPublished ? "publishes" : "would publish"} all of it as ${quote(label)}.`,
    hint: `If it is your diary, move it out of the site, and choose from it with: ${site.command("curate <path>")}\nIf it is another journal of the same name, rename that in Day One, and export it again.`,
  };
  return { problem, isPublished };
}

function formerDiaryError(year: YearInput, journal: LoadedJournal): Problem | undefined {
  const { facts, site, folder, selection } = year;
  const { file, route, importRecord: record, raws } = journal;
  const restore = `Restore the diary's settings, such as:\n${tagListExample(journal)}`;
  // Version 0.2.0 recorded only a digest of the settings.
  const wasChosenByTag = () =>
    record?.chosenBy !== selectionDigest(undefined, selection) &&
    raws.every((raw) => readTags(raw).length > 0);
  if (record && (record.isDiary ?? wasChosenByTag())) {
    const message = `was imported from a diary, but ${site.config.file} no longer says which of its entries to publish.`;
    return { file, message, hint: `${restore}\n${RENAMED}` };
  }

  const names = nameDigests(journal);
  const remembers = (manifest: Manifest) => diaryNames(site, manifest).some((name) => names.includes(name));
  const wasDiary = facts.years.some(({ previous }) =>
    previous.sides.some(({ manifest }) => remembers(manifest)),
  );
  const isPublishedWhole = folder.previous.sides.some(
    ({ manifest }) => !remembers(manifest) && manifest.categories.some((one) => isFromJournal(one, journal)),
  );
  if (!wasDiary || isPublishedWhole || (year.accept && route)) return undefined;
  const addLine = route ? "" : `add ${wholeJournalLine(journal)} to categories and `;
  return {
    file,
    message: `was read as a diary before, but ${site.config.file} no longer says so. All of it would go public.`,
    hint: `${restore}\nIf you really want to publish all of it, ${addLine}run: ${site.command(`process ${folder.year} --accept`)}`,
  };
}

/** Finds settings that were probably meant to make this journal a diary. */
function misnamedDiaryError(
  { config }: SiteInfo,
  journal: LoadedJournal,
  all: Journal[],
): Problem | undefined {
  const { file, own, route, importRecord } = journal;
  const names = [own, ...journal.names].map(bareName);
  const list = config.misreadTagLists().find(({ name }) => names.includes(bareName(name)));
  if (list) {
    const message = `seems to list tags for ${quote(list.name)}, or to call it a diary, but is not read that way. All of ${file} would go public.`;
    const hint = `Write one dayone block, with its settings indented and a space after each colon:\n${tagListExample(journal)}`;
    return { file: config.file, line: list.line, message, hint };
  }
  if (route) return undefined;
  if (config.routes.some(({ tags }) => tags)) {
    const message = `is not named in "categories". On a site that chooses entries by tag, it may be the diary.`;
    const hint = importRecord
      ? `${RENAMED} Otherwise, restore its line in ${config.file}.`
      : `To publish all of it, add this line to categories in ${config.file}:\n  ${wholeJournalLine(journal)}\n` +
        `If it is the diary, name it in "diaries", or put its tags below ${JSON.stringify(own)}.`;
    return { file, message, hint };
  }
  // `film: Films` directly below `categories` names no journal, and chooses nothing.
  const unused = config.routes.filter((one) => !all.some((other) => other.route === one));
  const tag = unused.find(({ name }) => journal.raws.some((raw) => hasAnyTag(readTags(raw), [name])));
  if (!tag) return undefined;
  const message = `has the tag ${quote(tag.name)} where a journal's name belongs. All of ${file} would go public.`;
  const hint = `Put the tags below the journal's name:\n${tagListExample(journal)}\nOr, to publish all of it, add: ${wholeJournalLine(journal)}`;
  return { file: config.file, message, hint };
}

export const wholeJournalWarning = (site: SiteInfo, journal: Journal): Problem => ({
  file: journal.file,
  message:
    "looks like a diary, and is published whole: each of its entries of this year goes public, unless it is tagged private.",
  hint:
    `If it is your diary, do this before you commit: move it out of the site, and run ${site.command("curate <path>")}\n` +
    `Or choose entries by tag in ${site.config.file}:\n${tagListExample(journal)}\n` +
    `If all of it is meant to be public, commit it, or add ${wholeJournalLine(journal)} to categories.`,
  advisory: true,
});
