// Puts each year's counts and changes into the form of the report.

import { changesOfKind, type PlacedEntry, type SiteChanges } from "../base/changes.js";
import { groupBy } from "../base/collections.js";
import { countReasons, type Reason } from "../base/reasons.js";
import type { CategoryReport, EntryName, YearReport, YearResult } from "../base/report.js";
import { compare } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { RECORDED_SETTINGS } from "../cards/published-fields.js";
import { parseRating, splitStars } from "../cards/rating.js";
import type { ProcessedEntry } from "../site/data-files.js";
import type { Settings } from "../site/settings.js";
import type { RuledCategory } from "./build/category.js";
import { type BuiltCategory, habitsDigest } from "./build/records.js";
import { type BuiltYear, olderCopiesOf, verdictsOf } from "./build/year.js";
import { entryOf } from "./decide/copies.js";
import { isTakenDown } from "./decide/decide.js";
import type { Staged, StagedYear } from "./write/stage.js";
import { changedPaths } from "./write/stager.js";

/** The results of the converted years and the cached ones, in order. The first year also lists the shared changes. */
export function yearResults(
  years: StagedYear[],
  cached: YearResult[],
  shared: Staged,
  siteChanges: SiteChanges,
): YearResult[] {
  const all = [
    ...years.map(({ built, warnings, changes }) => ({
      report: summarizeYear(built, siteChanges),
      warnings,
      changes,
    })),
    ...cached.map((result) => ({ ...result, changes: [] })),
  ];
  return all
    .sort((a, b) => a.report.year - b.report.year)
    .map(({ report, warnings, changes }, at) => ({
      report: { ...report, changes: changedPaths([...changes, ...(at === 0 ? shared.changes : [])]) },
      warnings,
    }));
}

function summarizeYear(built: BuiltYear, siteChanges: SiteChanges): Omit<YearReport, "changes"> {
  const { year, folder, exports, site } = built.input;
  const exportOf = (name: string) =>
    exports.find(({ categories }) => categories.includes(name))?.file ?? null;
  const categories = built.categories.map((category): CategoryReport => {
    const { record, entries, ruled } = category;
    const waitsFor = ruled.from ? [] : settingsNotApplied(site.settings, category);
    return {
      name: record.name,
      // In a year that only loses entries, the export is here but is not used.
      export: ruled.from?.file ?? exportOf(record.name),
      isNew: !folder.previous.categories.some(({ name }) => name === record.name),
      published: entries.length,
      ...countEntries(built, category),
      ...entryLists(siteChanges, year, record.name),
      ...(waitsFor.length > 0 && { waitsFor }),
    };
  });
  const photos = [...built.photos.results.values()].filter(({ record }) => record);
  return {
    year,
    categories: categories.sort((a, b) => compare(a.name, b.name)),
    photos: {
      total: photos.length,
      new: photos.filter(({ isNew }) => isNew).length,
      locationRemoved: photos.filter(({ locationRemoved }) => locationRemoved).length,
    },
  };
}

/** The report looks at each category by itself, so a card that moves has left one list and joined another. */
function entryLists(changes: SiteChanges, year: number, category: string) {
  const isHere = (entry: PlacedEntry) => entry.year === year && entry.category === category;
  const named =
    (sign: string) =>
    ({ title, day, lines }: PlacedEntry): EntryName => ({
      title,
      day,
      ...(lines && { diff: lines.map((line) => `${sign} ${line}`) }),
    });
  const came = changes.filter(
    (one) => one.kind === "goesPublic" || (one.kind === "moves" && one.how !== "merged"),
  );
  const went = changes.flatMap((one): PlacedEntry | [] => {
    if (one.kind === "moves") return one.how === "split" ? [] : one.from;
    return one.kind === "takenDown" && !one.isPart ? one : [];
  });
  return {
    came: came.filter(isHere).map(named("+")),
    went: went
      .filter(isHere)
      .sort((a, b) => compare(a.day, b.day))
      .map(named("-")),
    changed: changesOfKind(changes, "updated")
      .filter(isHere)
      .map(({ title, day, diff, what }) => ({ title, day, ...(diff && { diff }), what })),
  };
}

/** Accounts for every entry of the export: it is published alone, merged with others, or left out for a reason. */
function countEntries(year: BuiltYear, { ruled, cards }: BuiltCategory) {
  const uses = groupBy(
    cards.flatMap(({ uuids }) => uuids),
    (uuid) => uuid,
  );
  const isMerged = ({ uuids }: Card) => uuids.length > 1 || (uses.get(uuids[0] ?? "")?.length ?? 0) > 1;
  const merged = cards.filter(isMerged);
  return {
    leftOut: countReasons(leftOutOf(year, ruled)),
    merged: { from: new Set(merged.flatMap(({ uuids }) => uuids)).size, into: merged.length },
    added: ruled.from ? cards.filter(({ sources }) => sources.length === 0).length : 0,
  };
}

/** The reason for each entry of a category's export that is not published. */
export function leftOutOf(year: BuiltYear, category: RuledCategory): Reason[] {
  const reasons = verdictsOf(year, category).flatMap((verdict) => {
    const { kind, reason, copy, past } = verdict;
    if (kind === "published" || (!entryOf(copy) && (reason || past?.hiding))) return [];
    return category.isAsked || isTakenDown(verdict) ? (reason ?? "removed") : [];
  });
  return reasons.concat(olderCopiesOf(year, category).map(() => "olderCopies"));
}

/** The settings that would publish more of a category if its export were here. */
function settingsNotApplied(settings: Settings, { record, entries, ruled }: BuiltCategory): string[] {
  const hasRating = ({ title, subtitle, description }: ProcessedEntry) =>
    splitStars(title) ||
    splitStars(subtitle) ||
    [title, subtitle, ...description.split("\n")].some(parseRating);
  const waiting = RECORDED_SETTINGS.map(({ setting }) => setting).filter(
    (setting) =>
      settings[setting] &&
      !record.with?.includes(setting) &&
      (setting !== "ratings" || entries.some(hasRating)),
  );
  return [
    ...waiting,
    ...(settings.full_entries && !record.digests.full ? ["full_entries"] : []),
    ...(habitsDigest(ruled.habits) === record.digests.habits ? [] : ["habits"]),
  ];
}
