import { readSafestMarkdown } from "../../dayone/entry-text.js";
import { asDate, readBody } from "../../dayone/raw-entry.js";
import { type ClassifiedEntry, classifyEntries } from "../../dayone/selection.js";
import { type Diary, entryYear } from "./diary.js";
import type { ImportTarget } from "./target.js";

export interface ChoiceOptions {
  merge: boolean;
  /** The setting `all_dates`. */
  allDates: boolean;
}

/** The entries of one export that `import` writes. */
export interface ChosenEntries {
  target: ImportTarget;
  /** The categories that take entries of every year. */
  allDates: string[];
  /** The source's entries of the year, chosen or not. */
  seen: ClassifiedEntry[];
  /** The entries that are taken from the source. */
  fresh: ClassifiedEntry[];
  /** The entries that are kept from the earlier export. */
  kept: ClassifiedEntry[];
  /** All that the earlier export has, classified by today's settings. */
  before: ClassifiedEntry[];
  /** Entries that were chosen but can't be read. */
  unreadable: ClassifiedEntry[];
}

export function chooseEntries(diary: Diary, target: ImportTarget, options: ChoiceOptions): ChosenEntries {
  const labels = diary.categories.map(({ label }) => label);
  const allDates = labels.filter((label) => target.modifiers.get(label)?.allDates ?? options.allDates);
  const belongs = (entry: ClassifiedEntry) =>
    entryYear(entry) === target.year || allDates.includes(entry.label ?? "");
  const seen = [...diary.byUuid.values()].filter(belongs);
  const wanted = seen.filter(({ skipReason }) => !skipReason);

  const before = classifyEntries(target.earlier?.entries ?? [], diary.categories[0], diary.selection);
  const dates = new Set(wanted.map(({ creationDate }) => creationDate));
  const stays = (old: ClassifiedEntry) => {
    if (old.skipReason || diary.elsewhere.has(old.uuid)) return false;
    const now = diary.byUuid.get(old.uuid);
    if (now) return options.merge && changedAt(old) > changedAt(now);
    // An adopted entry has no Day One uuid, so it is recognised by its time.
    if (old.raw.adopted && dates.has(old.creationDate)) return false;
    // If the source has no entry of the year at all, it may just not cover that year.
    return options.merge || seen.length === 0;
  };
  const kept = before.filter(stays);
  const keptUuids = new Set(kept.map(({ uuid }) => uuid));
  const fresh = wanted.filter((entry) => !keptUuids.has(entry.uuid) && isReadable(entry, diary));
  const unreadable = wanted.filter((entry) => !isReadable(entry, diary));
  return { target, allDates, seen, fresh, kept, before, unreadable };
}

const changedAt = ({ raw, creationDate }: ClassifiedEntry) => asDate(raw.modifiedDate) ?? creationDate ?? "";

const isReadable = ({ raw, creationDate }: ClassifiedEntry, { selection }: Diary) =>
  creationDate !== undefined &&
  typeof readBody(raw) !== "string" &&
  readSafestMarkdown(raw, selection.privateNotes) !== undefined;
