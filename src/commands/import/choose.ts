import { foldText } from "../../base/words.js";
import { readSafestMarkdown } from "../../dayone/entry-text.js";
import { asDate, readAdopted, readBody } from "../../dayone/raw-entry.js";
import { type ClassifiedEntry, classifyEntries, entryId } from "../../dayone/selection.js";

import { type Diary, entryName, entryYear, exactDay } from "./diary.js";
import type { ImportTarget } from "./target.js";

export interface ChoiceOptions {
  merge: boolean;
  /** Takes the source even if it is too old. */
  accept: boolean;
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
  /** For each adopted entry that the source has too, by `entryId`: the source's entry. */
  originals: Map<string, ClassifiedEntry>;
  /** Whether the source has anything to say about this year. */
  isCovered: boolean;
  /** Of `fresh`, those that a newer export has changed or taken away. */
  outdated: ClassifiedEntry[];
  /** How many published entries would be lost, although the source is not meant to replace them. */
  lacking: number;
}

export function chooseEntries(target: ImportTarget, options: ChoiceOptions): ChosenEntries {
  const { diary } = target;
  const labels = diary.categories.map(({ label }) => label);
  const allDates = labels.filter((label) => target.modifiers.get(label)?.allDates ?? options.allDates);
  const belongs = (entry: ClassifiedEntry) =>
    entryYear(entry) === target.year || allDates.includes(entry.label ?? "");
  const seen = [...diary.byUuid.values()].filter(belongs);
  const wanted = seen.filter(({ skipReason }) => !skipReason);

  const before = classifyEntries(target.earlier?.entries ?? [], diary.categories[0], diary.selection);
  // If the source has no entry of the year at all, it may just not cover that year.
  const keepsAbsent = options.merge || seen.length === 0;
  const originals = new Map<string, ClassifiedEntry>();
  for (const old of before) {
    const original = findOriginal(old, diary);
    if (original) originals.set(entryId(old.uuid), original);
  }
  const stays = (old: ClassifiedEntry) => {
    if (old.skipReason || diary.elsewhere.has(old.uuid) || originals.has(entryId(old.uuid))) return false;
    const now = diary.byUuid.get(old.uuid);
    return now ? options.merge && changedAt(old) > changedAt(now) : keepsAbsent;
  };
  // On a second computer, the earlier export may itself be too old.
  const findOutdated = options.accept ? () => [] : target.findOutdated;
  const stale: ClassifiedEntry[] = findOutdated(before.filter(stays));
  const kept = before.filter((old) => stays(old) && !stale.includes(old));
  const keptUuids = new Set(kept.map(({ uuid }) => uuid));
  const fresh = wanted.filter((entry) => !keptUuids.has(entry.uuid) && isReadable(entry, diary));
  const unreadable = wanted.filter((entry) => !isReadable(entry, diary));
  const accounted = new Set(
    [...before.filter((old) => !stale.includes(old)).map(({ uuid }) => uuid), ...diary.elsewhere].map(
      entryId,
    ),
  );
  const lacking = keepsAbsent
    ? target.published.filter((id) => !diary.byId.has(id) && !accounted.has(id)).length
    : 0;
  const isCovered = seen.length + originals.size > 0 || target.published.some((id) => diary.byId.has(id));
  return {
    target,
    allDates,
    seen,
    fresh,
    kept,
    before,
    unreadable,
    originals,
    isCovered,
    outdated: findOutdated(fresh),
    lacking,
  };
}

/** The source's real entry for an adopted one, if the source has chosen it or made it private. */
function findOriginal({ raw, creationDate }: ClassifiedEntry, diary: Diary): ClassifiedEntry | undefined {
  const adopted = readAdopted(raw);
  if (!adopted) return undefined;
  const day = creationDate?.slice(0, 10) ?? "";
  const isSame = (entry: ClassifiedEntry) => {
    if (entry.creationDate === creationDate) return true;
    // A time zone moves the day by one at most, and is slow to look up.
    if (!adopted.title || Math.abs(Date.parse(entry.roughDay) - Date.parse(day)) > 86_400_000) return false;
    return (
      [entry.roughDay, exactDay(entry)].includes(day) &&
      foldText(entryName(entry, diary).title) === foldText(adopted.title)
    );
  };
  return diary.classified.find(
    (entry) => (!entry.skipReason || entry.skipReason === "private") && isSame(entry),
  );
}

const changedAt = ({ raw, creationDate }: ClassifiedEntry) => asDate(raw.modifiedDate) ?? creationDate ?? "";

const isReadable = ({ raw, creationDate }: ClassifiedEntry, { selection }: Diary) =>
  creationDate !== undefined &&
  typeof readBody(raw) !== "string" &&
  readSafestMarkdown(raw, selection.privateNotes) !== undefined;
