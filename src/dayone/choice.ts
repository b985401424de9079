import { dayIn } from "../text/dates.js";
import { digest } from "../text/digest.js";
import { compare } from "../text/words.js";
import { adoptedOf } from "./adopted.js";
import { hasTypedTag, markdownOf } from "./entry-text.js";
import type { Journal } from "./journals.js";
import { bodyOf, dateOf, hasAnyTag, type RawEntry, stringOf, tagsOf } from "./raw-entry.js";

export interface Selection {
  /** Undefined takes every year. */
  year: number | undefined;
  privateTags: string[];
  privateNotes: boolean;
}

/** Why an entry is not taken, whatever it says. */
export type Refused = "olderCopies" | "otherYears" | "private" | "untagged";

export interface Judged {
  raw: RawEntry;
  uuid: string;
  creationDate: string | undefined;
  /** Near enough to tell the year; "" without a date. */
  roughDay: string;
  /** Its category; undefined for a diary's entry without a listed tag. */
  label: string | undefined;
  refused: Refused | undefined;
}

/** Decides for each of a journal's entries whether it is taken, and into which category. */
export function judge(
  raws: RawEntry[],
  journal: Pick<Journal, "label" | "route">,
  selection: Selection,
): Judged[] {
  const newest = newestCopies(raws, journal, selection);
  return raws.map((raw, index) => {
    const uuid = uuidOf(raw);
    const creationDate = dateOf(raw.creationDate);
    const roughDay = creationDate ? roughDayOf(raw, creationDate) : "";
    const label = labelOf(raw, journal);
    const whyNot = () => {
      if (newest.get(uuid) !== index) return "olderCopies";
      // The date comes first: most of a diary is from other years, and needs no closer look.
      const year = adoptedOf(raw)?.year ?? Number(roughDay.slice(0, 4));
      if (roughDay && selection.year && year !== selection.year) return "otherYears";
      if (isPrivate(raw, selection)) return "private";
      return label === undefined ? "untagged" : undefined;
    };
    return { raw, uuid, creationDate, roughDay, label, refused: whyNot() };
  });
}

export function labelOf(
  raw: RawEntry,
  { label, route }: Pick<Journal, "label" | "route">,
): string | undefined {
  if (!route?.tags) return label;
  const own = tagsOf(raw);
  return own.length > 0 ? route.tags.find(([tag]) => hasAnyTag(own, [tag]))?.[1] : undefined;
}

export function isPrivate(raw: RawEntry, { privateTags }: Pick<Selection, "privateTags">): boolean {
  return hasAnyTag(tagsOf(raw), privateTags) || hasTypedTag(markdownOf(raw) ?? "", privateTags);
}

export function uuidOf(raw: RawEntry): string {
  const uuid = typeof raw.uuid === "number" ? String(raw.uuid) : stringOf(raw.uuid).trim();
  return (uuid || digest([raw.creationDate, raw.text, raw.richText].map(stringOf).join("\n"))).toUpperCase();
}

export const zoneOf = (raw: RawEntry) =>
  typeof raw.timeZone === "string" ? raw.timeZone.trim() : raw.timeZone ? "?" : "";

/** Looking up a time zone is slow, and changes the year only around New Year. */
function roughDayOf(raw: RawEntry, utc: string): string {
  const nearNewYear = /^\d{4}-(12-31|01-01)/.test(utc);
  return (nearNewYear && dayIn(utc, zoneOf(raw))) || utc.slice(0, 10);
}

/** The place of each uuid's newest copy. Ties go to a hidden copy, then by content, never by order. */
function newestCopies(raws: RawEntry[], journal: Pick<Journal, "label" | "route">, selection: Selection) {
  const rank = (raw: RawEntry) =>
    JSON.stringify([
      dateOf(raw.modifiedDate) ?? dateOf(raw.creationDate) ?? "",
      isPrivate(raw, selection) || labelOf(raw, journal) === undefined,
      [raw.creationDate, raw.text, raw.richText, raw.timeZone].map(stringOf),
      bodyOf(raw),
    ]);
  const newest = new Map<string, number>();
  raws.forEach((raw, index) => {
    const uuid = uuidOf(raw);
    const rival = raws[newest.get(uuid) ?? -1];
    if (!rival || compare(rank(raw), rank(rival)) > 0) newest.set(uuid, index);
  });
  return newest;
}
