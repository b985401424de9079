import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import type { Problem } from "../../base/problems.js";
import { unlessRefused } from "../../base/problems.js";
import { listSome, quote } from "../../base/words.js";
import { readRawEntries } from "../../dayone/journal-json.js";
import type { Journal } from "../../dayone/journals.js";
import { asEntry } from "../../dayone/raw-entry.js";
import type { Picks } from "../../dayone/routes.js";
import { routeLabels } from "../../dayone/routes.js";
import {
  type ClassifiedEntry,
  classifyEntries,
  type Selection,
  type SkipReason,
} from "../../dayone/selection.js";
import { readVersions } from "../../dayone/versions.js";
import type { StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord, Manifest } from "../../site/manifest-schema.js";
import { entryParts } from "../../site/manifest-schema.js";
import { type CategoryFile, categoryId } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { readModifier } from "../../site/site.js";
import { nameDigest, wasChosenByTag } from "./settings-digest.js";

interface DiaryContext {
  site: Site;
  year: number;
  modifiers: CategoryFile[];
  previous: StoredManifest;
}

/** What a year's modifiers pick. If two pick one entry, the first by name has it. */
export function readPicks(site: Site, modifiers: CategoryFile[]): { labels: string[]; picks: Picks } {
  const tagLabels = site.config.routes.flatMap((route) => (route.tags ? routeLabels(route) : []));
  const labels: string[] = [];
  const picks: Picks = new Map();
  for (const { name, file } of modifiers) {
    // A modifier that can't be read keeps its category, which reports the error.
    const bytes = unlessRefused(() => site.files.read(file, LIMITS.modifier));
    if (!bytes || !decode(bytes).text.includes("pick")) continue;
    const modifier = unlessRefused(() => readModifier(site.files, modifiers, name));
    if (modifier && !modifier.pick) continue;
    const label = tagLabels.find((other) => categoryId(other) === categoryId(name)) ?? name;
    labels.push(label);
    for (const id of modifier?.pick ?? []) if (!picks.has(id)) picks.set(id, label);
  }
  return { labels, picks };
}

/** A diary's possible categories: those of its tags, and those that pick entries. */
export function diaryCategories(diary: Journal, { labels, picks }: ReturnType<typeof readPicks>): Journal[] {
  const all = new Set([...(diary.route ? routeLabels(diary.route) : []), ...labels]);
  return [...all].map((label) => ({ ...diary, label, picks }));
}

/** Keeps the journals that are published whole, and a diary's categories that have entries this year. */
export async function chooseFromDiaries(journals: Journal[], place: DiaryContext) {
  const chosen = journals.filter(({ route }) => !route?.tags);
  const warnings: Problem[] = [];
  const tagged = journals.filter(({ route }) => route?.tags);
  const picked = readPicks(place.site, tagged.length > 0 ? place.modifiers : []);
  const diaries = tagged
    .filter((journal, at) => journal.json !== tagged[at - 1]?.json)
    .map((journal) => ({ ...journal, picks: picked.picks }));

  const filledBy = new Map<Journal, { classified: ClassifiedEntry[]; filled: Set<string | undefined> }>();
  for (const diary of diaries) {
    const raws = (await readRawEntries(diary, [])).map(asEntry);
    const classified = classifyEntries(raws, diary, entrySelection(place.site, place.year));
    filledBy.set(diary, {
      classified,
      filled: new Set(classified.flatMap(({ label, skipReason }) => (skipReason ? [] : label))),
    });
  }
  const isFilled = (label: string) => [...filledBy.values()].some(({ filled }) => filled.has(label));

  for (const [diary, { classified, filled }] of filledBy) {
    const candidates = diaryCategories(diary, picked);
    const [first, ...others] = candidates.filter(
      (journal) =>
        filled.has(journal.label) || (!isFilled(journal.label) && hasOwnModifier(journal, chosen, place)),
    );
    if (first) chosen.push({ ...first, countsRest: { beside: others.map(({ label }) => label) } }, ...others);
    else warnings.push(noneChosen(diary, classified, place.year));
  }
  return { chosen, diaries, warnings };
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

/** The same for a diary's category whose journal has since been renamed, going by the entries that it holds. */
export async function isFromRenamedDiary(
  site: Site,
  previous: StoredManifest,
  record: CategoryRecord,
  diaries: Journal[],
) {
  const [origin = ""] = record.origin ?? [];
  const wasDiary = previous.versions.some((manifest) => diaryNames(site, manifest).includes(origin));
  if (!wasDiary || site.config.routes.some(({ name }) => nameDigest(name) === origin)) return false;
  return (await findInJournals(site, diaries, new Set(record.entries.flatMap(entryParts)))).length > 0;
}

/** Digests of the names of the journals that a manifest's year has read as diaries. */
export function diaryNames({ settings }: Site, { version, diaries = [], categories }: Manifest): string[] {
  if (version >= 3) return diaries;
  return categories.flatMap((record) =>
    record.origin && wasChosenByTag(settings, record) ? record.origin : [],
  );
}

function noneChosen({ file, route }: Journal, classified: ClassifiedEntry[], year: number): Problem {
  if (route?.tags?.length === 0) {
    const hint = "Choose entries with the curate command, giving it the path of the diary.";
    return {
      file,
      message: `is a diary, and no entry of ${year} is picked, so nothing of it is published.`,
      hint,
    };
  }
  const of = (reason: SkipReason) => classified.filter(({ skipReason }) => skipReason === reason).length;
  const counts = `${of("untagged")} without one, ${of("private")} private, ${of("otherYears")} from other years`;
  const tags = listSome(route?.tags?.map(([tag]) => quote(tag)) ?? []);
  return {
    file,
    message: `has no entry of ${year} with a listed tag (${counts}), so nothing of it is published.`,
    hint: `The listed tags are ${tags}. Tag entries in Day One and export again, or correct the list.`,
  };
}

/** Those of these ids that the journals have, whether or not they would publish them. */
export async function findInJournals(site: Site, journals: Journal[], ids: Set<string>): Promise<string[]> {
  const found: string[] = [];
  for (const journal of ids.size > 0 ? journals : []) {
    // A journal that can't be read is reported when it is converted.
    const versions = await readVersions(journal, entrySelection(site, 0), ids).catch(() => undefined);
    found.push(...(versions?.keys() ?? []));
  }
  return found;
}
