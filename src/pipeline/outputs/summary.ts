import { diffArrays } from "diff";
import { groupBy } from "../../base/collections.js";
import { countReasons, type Reason } from "../../base/reasons.js";
import type { CategoryReport, ChangedEntry, EntryName, YearReport } from "../../base/report.js";
import { type Card, isShown } from "../../cards/card.js";
import { parseRating, splitStars } from "../../cards/rating.js";
import { isTakenDown } from "../../decide/decide.js";
import type { PublishedCategory } from "../../site/data-files.js";
import { type ProcessedEntry, parseFull, parseProcessed, type StoredPart } from "../../site/data-files.js";
import type { CategoryRecord, EntryRecord } from "../../site/manifest-schema.js";
import type { Settings } from "../../site/settings.js";
import type { Category } from "../read/category.js";
import type { RECORDED_SETTINGS } from "../read/settings-digest.js";
import { verdictsOf, type YearCards } from "../read/year-cards.js";
import type { CategoryToPublish } from "./category.js";
import type { YearToPublish } from "./output.js";
import { readCurrentOutput } from "./processed.js";

/** What a year publishes and leaves out, for the report. */
export function summarizeYear(
  toPublish: YearToPublish,
  cards: YearCards,
  withDiff: boolean,
): Omit<YearReport, "changes"> {
  const photos = toPublish.photos.all.filter(({ record }) => record);
  return {
    year: toPublish.year,
    categories: toPublish.categories.map((category) => categoryReport(toPublish, cards, category, withDiff)),
    photos: {
      total: photos.length,
      new: photos.filter(({ isNew }) => isNew).length,
      locationRemoved: photos.filter(({ locationRemoved }) => locationRemoved).length,
    },
  };
}

function categoryReport(
  { site, year, previous }: YearToPublish,
  cards: YearCards,
  category: CategoryToPublish,
  withDiff: boolean,
): CategoryReport {
  const {
    record,
    entries,
    category: { from },
  } = category;
  const { old, bytes, wasEdited } = readCurrentOutput(site, year, previous, record);
  const oldEntries = bytes && !wasEdited ? parseProcessed(bytes).data?.entries : undefined;
  const full = old?.digests.full && site.files.read(site.fullFile(year, old.name));
  const before = old && {
    record: old,
    entries: oldEntries ?? [],
    bodies: full ? parseFull(full) : undefined,
  };
  // In a year that only loses entries, the export is here but is not used.
  const unused = cards.exports.find(({ categories }) => categories.includes(record.name));
  const waitsFor = from ? [] : settingsNotApplied(site.settings, record, entries);
  return {
    name: record.name,
    export: (from ?? unused)?.file ?? null,
    isNew: !old,
    published: entries.length,
    ...countEntries(cards, category),
    ...diffEntries(before, category, withDiff),
    ...(waitsFor.length > 0 && { waitsFor }),
  };
}

/** Accounts for every entry of the export: it is published alone, merged with others, or left out for a reason. */
function countEntries(year: YearCards, { category, cards }: CategoryToPublish) {
  const uuidsOf = (list: Card[]) => new Set(list.flatMap(({ uuids }) => uuids));
  const leftOut = countReasons(leftOutOf(year, category));
  // An entry whose only photo can't be cleaned turns out to be empty only now.
  leftOut.empty +=
    uuidsOf(category.modified.cards.filter((card) => isShown(card))).size - uuidsOf(cards).size;

  const uses = groupBy(
    cards.flatMap(({ uuids }) => uuids),
    (uuid) => uuid,
  );
  const merged = cards.filter(({ uuids }) => uuids.length > 1 || (uses.get(uuids[0] ?? "")?.length ?? 0) > 1);
  return {
    leftOut,
    merged: { from: uuidsOf(merged).size, into: merged.length },
    added: category.from ? cards.filter(({ sources }) => sources.length === 0).length : 0,
  };
}

/** The reason for each entry of a category's export that is not published. */
export function leftOutOf(year: YearCards, category: Category): Reason[] {
  return verdictsOf(year, category).flatMap((verdict) => {
    const { kind, reason, copy, past } = verdict;
    if (kind === "published" || (!copy?.entry && (reason || past?.hiddenBy))) return [];
    return category.isAsked || isTakenDown(verdict) ? (reason ?? "removed") : [];
  });
}

/** The settings that would publish more of a category if its export were here. */
function settingsNotApplied(settings: Settings, record: CategoryRecord, entries: ProcessedEntry[]) {
  const isNew = (setting: (typeof RECORDED_SETTINGS)[number]) =>
    settings[setting] && !record.with?.includes(setting);
  const hasRating = ({ title, subtitle, description }: ProcessedEntry) =>
    splitStars(title) ||
    splitStars(subtitle) ||
    [title, subtitle, ...description.split("\n")].some(parseRating);
  return [
    ...(isNew("favourites") ? ["favourites"] : []),
    ...(isNew("ratings") && entries.some(hasRating) ? ["ratings"] : []),
    ...(settings.full_entries && !record.digests.full ? ["full_entries"] : []),
  ];
}

/** Everything that the public sees of an entry, as lines to compare. */
type PublicLines = Record<ChangedEntry["what"][number], string[]>;

interface NamedEntry extends EntryName {
  /** Undefined where the processed file can't tell. */
  shown?: PublicLines;
}

/** Works out which of a category's entries are added, removed and changed. */
function diffEntries(before: PublishedCategory | undefined, after: PublishedCategory, withDiff: boolean) {
  const [old, now] = [entriesById(before), entriesById(after)];
  const named = ({ title, day }: NamedEntry, from?: PublicLines, to?: PublicLines) => ({
    title,
    day,
    ...(withDiff && { diff: changedLines(from, to) }),
  });
  const changed = [...now].flatMap(([id, entry]): ChangedEntry[] => {
    const [from, to] = [old.get(id)?.shown, entry.shown];
    const what = ASPECTS.filter((aspect) => from && to && from[aspect].join("\n") !== to[aspect].join("\n"));
    return what.length > 0 ? [{ ...named(entry, from, to), what }] : [];
  });
  return {
    came: [...now].flatMap(([id, entry]) => (old.has(id) ? [] : named(entry, undefined, entry.shown))),
    went: [...old].flatMap(([id, entry]) => (now.has(id) ? [] : named(entry, entry.shown))),
    changed,
  };
}

const ASPECTS = ["text", "photo", "date", "rating", "favourite"] as const;

function entriesById(category: PublishedCategory | undefined): Map<string, NamedEntry> {
  const seen = category?.record.entries.map((record, at): [string, NamedEntry] => {
    const entry = category.entries[at];
    const shown = entry && publicLines(record, entry, category.bodies?.[at] ?? undefined);
    return [record.id, { title: entry?.title ?? "", day: record.day, shown }];
  });
  return new Map(seen);
}

function publicLines(
  { rating, favourite }: EntryRecord,
  entry: ProcessedEntry,
  body?: StoredPart[],
): PublicLines {
  const labelled = (label: string, value: unknown) => (value ? [`${label}: ${value}`] : []);
  const photos = new Set([
    entry.photo,
    ...(body ?? []).flatMap((part) => ("photo" in part ? part.photo : [])),
  ]);
  // A whole entry shows more than its description, such as where its links lead.
  const text = body?.map((part) => ("html" in part ? part.html : "\n")).join("") ?? entry.description;
  return {
    text: [
      ...labelled("title", entry.title),
      ...labelled("subtitle", entry.subtitle),
      ...text.split("\n").filter(Boolean),
    ],
    photo: [...photos].flatMap((file) => labelled("photo", file)),
    date: labelled("date", entry.creationDate),
    rating: labelled("rating", rating),
    favourite: labelled("favourite", favourite),
  };
}

function changedLines(from: PublicLines | undefined, to: PublicLines | undefined): string[] {
  const linesOf = (shown?: PublicLines) => ASPECTS.flatMap((aspect) => shown?.[aspect] ?? []);
  return diffArrays(linesOf(from), linesOf(to)).flatMap(({ added, removed, value }) =>
    added || removed ? value.map((line) => `${added ? "+" : "-"} ${line}`) : [],
  );
}
