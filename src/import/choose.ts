import { type Judged, judge } from "../dayone/choice.js";
import { safestMarkdownOf } from "../dayone/entry-text.js";
import { bodyOf, dateOf } from "../dayone/raw-entry.js";
import { type Diary, yearOf } from "./diary.js";
import type { Shelf } from "./shelf.js";

export interface ChoiceOptions {
  merge: boolean;
  /** The setting `all_dates`. */
  allDates: boolean;
}

/** The entries of one filed export. */
export interface Choice {
  shelf: Shelf;
  /** The categories that take entries of every year. */
  allDates: string[];
  /** The source's entries of the year, chosen or not. */
  seen: Judged[];
  /** From the source. */
  fresh: Judged[];
  /** From the earlier export. */
  kept: Judged[];
  /** All that the earlier export has, judged by today's settings. */
  before: Judged[];
  /** Chosen by their tags, and yet left out, as `process` would. */
  unreadable: Judged[];
}

export function choose(diary: Diary, shelf: Shelf, options: ChoiceOptions): Choice {
  const labels = diary.categories.map(({ label }) => label);
  const allDates = labels.filter((label) => shelf.modifiers.get(label)?.allDates ?? options.allDates);
  const belongs = (entry: Judged) => yearOf(entry) === shelf.year || allDates.includes(entry.label ?? "");
  const seen = [...diary.byUuid.values()].filter(belongs);
  const wanted = seen.filter(({ refused }) => !refused);

  const before = judge(shelf.earlier?.entries ?? [], diary.categories[0], diary.selection);
  const dates = new Set(wanted.map(({ creationDate }) => creationDate));
  const stays = (old: Judged) => {
    if (old.refused || diary.elsewhere.has(old.uuid)) return false;
    const now = diary.byUuid.get(old.uuid);
    if (now) return options.merge && changedAt(old) > changedAt(now);
    // An adopted entry has no uuid of Day One's, and is known again by its time.
    if (old.raw.adopted && dates.has(old.creationDate)) return false;
    // A source with no entry at all of the year says nothing about it.
    return options.merge || seen.length === 0;
  };
  const kept = before.filter(stays);
  const keptUuids = new Set(kept.map(({ uuid }) => uuid));
  const fresh = wanted.filter((entry) => !keptUuids.has(entry.uuid) && isReadable(entry, diary));
  const unreadable = wanted.filter((entry) => !isReadable(entry, diary));
  return { shelf, allDates, seen, fresh, kept, before, unreadable };
}

const changedAt = ({ raw, creationDate }: Judged) => dateOf(raw.modifiedDate) ?? creationDate ?? "";

const isReadable = ({ raw, creationDate }: Judged, { selection }: Diary) =>
  creationDate !== undefined &&
  typeof bodyOf(raw) !== "string" &&
  safestMarkdownOf(raw, selection.privateNotes) !== undefined;
