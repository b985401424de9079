// The rules of docs/privacy.md, one function each. The model test switches each one off, and on for good, in turn.

import { isLater, latest } from "../../base/dates.js";
import { compare } from "../../base/words.js";
import { isLive, type Past, type TakenDown } from "../../site/history.js";
import { textDigestOf } from "./copies.js";
import type { ChosenEntry, Copy, Decision, SettingReason, YearExport, YearInput } from "./types.js";
import { hasVersion3Text, wasRetracted } from "./version-3.js";

/** By entry: its records for any journal and year. */
export type Records = Map<string, Past[]>;

export interface ExportAge {
  /** The latest date that the site has seen of this journal. */
  lastSeen: string | undefined;
  /** If it is neither older nor newer, we can't tell. */
  isOlder: boolean;
  isNewer: boolean;
  /** It is older, or may come from a device that had not synced. */
  isOutdated: boolean;
}

/** Each of these makes an export out of date. */
export const OUTDATED = {
  isOlder: (from: YearExport, lastSeen: string | undefined) => isLater(lastSeen, from.date),
  /** It has an earlier copy of some entry than the site has seen. */
  isUnsynced: (from: YearExport, records: Records) =>
    [...from.copies.values()].some((copy) => isEarlierThan(records.get(copy.id), copy)),
};

/** One entry, as an export in its year's folder and the site's manifests have it. */
export interface Case {
  id: string;
  from: YearExport;
  age: ExportAge;
  copy: Copy | undefined;
  /** Its record for this journal and year. */
  past: Past | undefined;
  /** The record that it had under another uuid. */
  underOldUuid: Past | undefined;
  /** Its records for any journal and year. */
  records: Past[];
}

/** Each of these keeps an export from changing an entry, so that it stays as the site has it. `--accept` lifts them. */
export const DOUBTS = {
  isEarlierCopy: ({ copy, past, records, age }) =>
    copy !== undefined && (isEarlierThan(records, copy) || (!age.isNewer && wasRetracted(copy, past))),

  isAbsentFromOutdatedExport: ({ copy, age }) => !copy && age.isOutdated,

  /** A later copy is always used. So is one whose difference may come from a setting or a pick that has changed. */
  differsInOutdatedExport({ copy, past, records, age }, input) {
    if (!copy || !isLive(past) || !age.isOutdated || isLaterThan(records, copy) || isSame(copy, past))
      return false;
    const hasNewChoice =
      input.category(past.category).hasNewSettings || input.picks.has(copy.id) !== past.isPicked;
    return !(hasNewChoice && (!age.isOlder || copy.kind !== "chosen" || hasSameText(copy, past)));
  },

  isNewInOlderExport: ({ copy, past, age, underOldUuid }) =>
    copy !== undefined && !isLive(past) && (age.isOlder || (underOldUuid !== undefined && age.isOutdated)),

  /**
   * A later export alone brings nothing back, since it may be from a device that had not synced, or be an old one that
   * was zipped again. An entry returns with a later edit, or when the author changes what took it down.
   */
  staysDown(entry, input) {
    const { from, age, copy, past, records } = entry;
    const down = takeDownOf(entry);
    if (!down || copy?.kind !== "chosen" || isLaterThan(records, copy)) return false;
    if (down.cause.kind === "setting") return isStillInForce(down.cause.digest, entry, input);
    if (age.isOutdated || down.cause.kind === "withdrawn") return age.isOutdated;
    // It had only moved, and now moves back.
    if (records.some((other) => isLive(other) && other.category !== down.category)) return false;
    // An entry that has left one journal and is new to another has moved, if this export is the later one.
    const hasMoved = !past && down.category !== copy.category && !isLater(down.exported, from.date);
    return !(hasMoved && (age.isNewer || (!age.lastSeen && isLater(from.date, down.exported))));
  },
} satisfies Record<string, (entry: Case, input: YearInput) => boolean>;

/** An entry's last take-down, unless it is in a category. Another year or journal may know of a later edit than this one. */
function takeDownOf({ past, records }: Case): TakenDown | undefined {
  if (past ? isLive(past) : records.some(isLive)) return undefined;
  const known = past ? [past, ...records.filter(({ edited }) => isLater(edited, past.edited))] : records;
  const takeDowns = known.filter((one) => one.state === "takenDown");
  return takeDowns.sort(
    (a, b) => compare(b.edited ?? "", a.edited ?? "") || compare(b.exported ?? "", a.exported ?? ""),
  )[0];
}

/** Whether the setting that took an entry down is unchanged, and nothing overrides it. */
const isStillInForce = (setting: string, { id, from, copy }: Case, input: YearInput) =>
  setting === from.settings.private ||
  (setting === from.settings.untagged && !input.picks.has(id)) ||
  (setting === from.settings.otherYears && !input.category(copy?.category ?? "").takesAllDates);

/** An entry that is to be published, and the copy that an export in another year's folder has of it. */
export interface OtherCopy {
  decision: Decision;
  category: string;
  from: YearExport;
  copy: Copy;
  /** Whether that export is of the journal that the entry comes from. */
  isSameJournal: boolean;
  /** Whether the copy is a later edit, or the export is newer than the year's own. */
  isNewer: boolean;
}

/** An export in one year's folder can also take down an entry of another year, for these reasons. */
export const TAKE_DOWNS = {
  private: ({ copy }) => copy.reason === "private",

  /** Another journal may hold the same entry without choosing it. */
  untagged: ({ copy, isSameJournal, decision }) =>
    copy.reason === "untagged" && isSameJournal && !decision.next?.isPicked,

  otherYears({ decision, category, copy, isNewer }, input) {
    if ((copy.year ?? input.year) === input.year || input.category(category).takesAllDates) return false;
    // Two exports of the same age may put an entry in different years. If each year believed the other's export,
    // neither would publish it. So it leaves this year only if the other year has not taken it down or seen it before.
    const elsewhere = isNewer ? [] : input.otherHistory.filter(({ id }) => id === decision.id);
    return (
      isNewer || (isLive(decision.past) && (decision.copy ? elsewhere.length === 0 : elsewhere.every(isLive)))
    );
  },
} satisfies Record<SettingReason, (other: OtherCopy, input: YearInput) => boolean>;

export const LIMITS_OF_A_RUN = {
  /**
   * A category that the run was not asked about gains nothing. Only `TAKE_DOWNS` change it, and the hook
   * also takes down what its export lacks.
   */
  isOutsideScope: ({ past, copy }: Case, input: YearInput) =>
    !(input.scope.onlyTakeDowns && (!copy || copy.reason === "absent")) &&
    [past?.category, copy?.kind === "chosen" ? copy.category : undefined].some(
      (name) => name !== undefined && !input.category(name).isAsked,
    ),

  /** An export in another year's folder doesn't count if it is older than what the year has seen, or had not synced. */
  ignoresOtherExport: ({ from, isNewer }: OtherCopy, yearDate: string | undefined, unsynced: YearExport[]) =>
    !isNewer && (isLater(yearDate, from.date) || unsynced.includes(from)),
};

export const HIDING = {
  /**
   * A `remove` rule that matches by uuid or id applies to the whole site. But some sites split a journal in two with
   * such rules, so another category's rule spares an entry where it was published first.
   */
  isHiddenBy(
    modifier: string,
    { category, past, next }: ChosenEntry,
    records: Past[],
    input: YearInput,
  ): boolean {
    const wasHereFirst =
      past?.state === "published" && past.category === category && !isEarlierThan(records, next);
    const own = input.category(category);
    return own.isAsked && (modifier === own.modifier?.file || !wasHereFirst);
  },
};

type Edited = { edited: string | undefined };

export const isEarlierThan = (others: Edited[] | undefined, copy: Edited) =>
  others?.some(({ edited }) => isLater(edited, copy.edited)) ?? false;

export const isLaterThan = (records: Past[] | undefined, copy: Copy) =>
  isLater(copy.edited, latest(...(records ?? []).flatMap(({ edited, version3 }) => [edited, version3.asOf])));

export const hasSameText = (copy: Copy, past: Past) =>
  past.content ? textDigestOf(copy) === past.content.text : hasVersion3Text(copy, past);

/** Whether a copy would be published exactly as the entry is now. */
export const isSame = (copy: Copy, past: Past) =>
  copy.kind === "chosen" &&
  copy.category === past.category &&
  hasSameText(copy, past) &&
  (!past.content?.details || copy.content.detailsDigest === past.content.details);
