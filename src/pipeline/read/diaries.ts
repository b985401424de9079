import type { Problem } from "../../base/problems.js";
import { listSome, quote } from "../../base/words.js";
import { readRawEntries } from "../../dayone/journal-json.js";
import type { Journal } from "../../dayone/journals.js";
import { asEntry, hasAnyTag, readTags } from "../../dayone/raw-entry.js";
import { bareName } from "../../dayone/routes.js";
import {
  type ClassifiedEntry,
  classifyEntries,
  type Selection,
  type SkipReason,
} from "../../dayone/selection.js";
import type { StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId, categoryName } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { nameDigest } from "./settings-digest.js";

interface DiaryContext {
  site: Site;
  year: number;
  modifiers: CategoryFile[];
  previous: StoredManifest;
}

/** Keeps the journals that are published whole, and a diary's categories that have entries this year. */
export async function chooseByTag(journals: Journal[], place: DiaryContext) {
  const chosen = journals.filter(({ route }) => !route?.tags);
  const warnings: Problem[] = [];
  const tagged = journals.filter(({ route }) => route?.tags);
  for (const json of new Set(tagged.map((journal) => journal.json))) {
    const candidates = tagged.filter((journal) => journal.json === json);
    const diary = candidates[0] as Journal;
    const classified = classifyEntries(
      (await readRawEntries(diary, [])).map(asEntry),
      diary,
      entrySelection(place.site, place.year),
    );
    const filled = new Set(classified.flatMap(({ label, skipReason }) => (skipReason ? [] : label)));
    const [first, ...others] = candidates.filter(
      (journal) => filled.has(journal.label) || hasOwnModifier(journal, chosen, place),
    );
    if (first) chosen.push({ ...first, countsRest: { beside: others.map(({ label }) => label) } }, ...others);
    else warnings.push(noneChosen(diary, classified, place.year));
  }
  return { chosen, warnings };
}

export const entrySelection = (
  { settings }: Site,
  year: number,
  allDates = settings.all_dates,
): Selection => ({
  year: allDates ? undefined : year,
  privateTags: settings.private_tags,
  privateNotes: settings.private_notes,
});

/**
 * A category with a modifier is kept even without entries, because rules can add some. But the modifier may
 * belong to another export.
 */
function hasOwnModifier(journal: Journal, others: Journal[], { modifiers, previous }: DiaryContext): boolean {
  const isIt = (name: string) => categoryId(name) === categoryId(journal.label);
  const isAnothers =
    others.some(({ label }) => isIt(label)) ||
    previous.categories.some((record) => isIt(record.name) && !isFromJournal(record, journal));
  return !isAnothers && modifiers.some(({ name }) => isIt(name));
}

/** Whether a published category was made from this journal, either by tag or as a whole. */
export function isFromJournal({ name, origin }: CategoryRecord, { own, names }: Journal): boolean {
  return [own, ...names].some((known) =>
    origin ? origin[0] === nameDigest(known) : categoryId(known) === categoryId(name),
  );
}

function noneChosen({ file, route }: Journal, classified: ClassifiedEntry[], year: number): Problem {
  const of = (reason: SkipReason) => classified.filter(({ skipReason }) => skipReason === reason).length;
  const counts = `${of("untagged")} without one, ${of("private")} private, ${of("otherYears")} from other years`;
  const tags = listSome(route?.tags?.map(([tag]) => quote(tag)) ?? []);
  return {
    file,
    message: `has no entry of ${year} with a listed tag (${counts}), so nothing of it is published.`,
    hint: `The listed tags are ${tags}. Tag entries in Day One and export again, or correct the list.`,
  };
}

const namedAs = (name: string) => `  dayone:\n    categories:\n      ${JSON.stringify(name)}:`;

const tagListExample = ({ own }: Journal) => `${namedAs(own)}\n        film: Films`;

/**
 * Checks journals that would be published whole for the first time. One may be a diary that has lost its
 * tag list through a mistake in the settings. A journal that was published before is not questioned.
 */
export async function checkWholeJournals(site: Site, year: number, journals: Journal[]) {
  const isPublishedIn = (other: number, { label }: Journal) =>
    site.files.has(site.processedFile(other, categoryName(label)));
  const [errors, warnings]: [Problem[], Problem[]] = [[], []];
  for (const journal of journals.filter((one) => !one.route?.tags && !isPublishedIn(year, one))) {
    const error =
      misreadTagListError(site, journal) ??
      unnamedJournalError(site, journal) ??
      (await tagAsNameError(site, journal, journals));
    const isKnown = () => site.data.years(site.files).some((other) => isPublishedIn(other, journal));
    if (error && !isKnown()) errors.push(error);
    else if (categoryId(journal.label) === "journal") warnings.push(wholeJournalWarning(site, journal));
  }
  return { errors, warnings };
}

function misreadTagListError({ config }: Site, journal: Journal): Problem | undefined {
  const names = [journal.own, ...journal.names].map(bareName);
  const list = config.misreadTagLists().find(({ name }) => names.includes(bareName(name)));
  if (!list) return undefined;
  return {
    file: config.file,
    line: list.line,
    message: `seems to list tags for ${quote(list.name)}, but is not read that way. All of ${journal.file} would go public.`,
    hint: `Write each block once, with a space after each colon:\n${tagListExample(journal)}`,
  };
}

function unnamedJournalError({ config }: Site, journal: Journal): Problem | undefined {
  if (journal.route || !config.routes.some(({ tags }) => tags)) return undefined;
  const label = JSON.stringify(journal.own);
  return {
    file: journal.file,
    message: `is not named in "categories". On a site that chooses entries by tag, it may be the diary.`,
    hint:
      `To publish all of it, add this line to categories in ${config.file}:\n  ${label}: ${label}\n` +
      `If it is the diary, its tags belong below ${label}.`,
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
  const label = JSON.stringify(journal.own);
  return {
    file: config.file,
    message: `has the tag ${quote(tag)} where a journal's name belongs. All of ${journal.file} would go public.`,
    hint: `Put the tags below the journal's name:\n${tagListExample(journal)}\nOr, to publish all of it, add: ${label}: ${label}`,
  };
}

const wholeJournalWarning = ({ config }: Site, journal: Journal): Problem => ({
  file: journal.file,
  message: "is published whole: each of its entries of this year goes public, unless it is tagged private.",
  hint: `If it is your diary, choose entries by tag in ${config.file} before you commit:\n${tagListExample(journal)}`,
  advisory: true,
});
