import { dayInZone } from "../base/dates.js";
import { digest } from "../base/digest.js";
import { compare } from "../base/words.js";
import { hasTypedTag, readMarkdown } from "./entry-text.js";
import type { Journal } from "./journals.js";
import { asDate, asString, hasAnyTag, type RawEntry, readAdopted, readBody, readTags } from "./raw-entry.js";

export interface Selection {
  /** Undefined takes every year. */
  year: number | undefined;
  privateTags: string[];
  privateNotes: boolean;
}

/** What the manifest and links call an entry. It is a digest, so that no uuid is published. */
export const entryId = (uuid: string) => digest(uuid.replace(/[\s\\-]/g, "").toUpperCase());

/** Why an entry is left out. */
export type SkipReason = "olderCopies" | "otherYears" | "private" | "untagged";

export interface ClassifiedEntry {
  raw: RawEntry;
  uuid: string;
  creationDate: string | undefined;
  /** The day, exact enough to tell the year. "" without a date. */
  roughDay: string;
  /** Its category; undefined for a diary's entry without a listed tag. */
  label: string | undefined;
  skipReason: SkipReason | undefined;
}

/** Decides for each of a journal's entries whether it is taken, and into which category. */
export function classifyEntries(
  raws: RawEntry[],
  journal: Pick<Journal, "label" | "route" | "picks">,
  selection: Selection,
): ClassifiedEntry[] {
  const newest = newestCopies(raws, journal, selection);
  return raws.map((raw, index) => {
    const uuid = readUuid(raw);
    const creationDate = asDate(raw.creationDate);
    const roughDay = creationDate ? approximateDay(raw, creationDate) : "";
    const label = categoryLabel(raw, journal);
    const whyNot = () => {
      if (newest.get(uuid) !== index) return "olderCopies";
      // The date comes first: most of a diary is from other years, and needs no closer look.
      const year = readAdopted(raw)?.year ?? Number(roughDay.slice(0, 4));
      if (roughDay && selection.year && year !== selection.year) return "otherYears";
      if (isPrivate(raw, selection)) return "private";
      return label === undefined ? "untagged" : undefined;
    };
    return { raw, uuid, creationDate, roughDay, label, skipReason: whyNot() };
  });
}

export function categoryLabel(
  raw: RawEntry,
  { label, route, picks }: Pick<Journal, "label" | "route" | "picks">,
): string | undefined {
  if (!route?.tags) return label;
  const picked = picks?.size ? picks.get(entryId(readUuid(raw))) : undefined;
  if (picked !== undefined) return picked;
  const own = readTags(raw);
  return own.length > 0 ? route.tags.find(([tag]) => hasAnyTag(own, [tag]))?.[1] : undefined;
}

export function isPrivate(raw: RawEntry, { privateTags, privateNotes }: Omit<Selection, "year">): boolean {
  return (
    hasAnyTag(readTags(raw), privateTags) || hasTypedTag(readMarkdown(raw) ?? "", privateTags, privateNotes)
  );
}

export function readUuid(raw: RawEntry): string {
  const uuid = typeof raw.uuid === "number" ? String(raw.uuid) : asString(raw.uuid).trim();
  return (uuid || digest([raw.creationDate, raw.text, raw.richText].map(asString).join("\n"))).toUpperCase();
}

export const readZone = (raw: RawEntry) =>
  typeof raw.timeZone === "string" ? raw.timeZone.trim() : raw.timeZone ? "?" : "";

/** Looking up a time zone is slow, and changes the year only around New Year. */
function approximateDay(raw: RawEntry, utc: string): string {
  const nearNewYear = /^\d{4}-(12-31|01-01)/.test(utc);
  return (nearNewYear && dayInZone(utc, readZone(raw))) || utc.slice(0, 10);
}

/** The index of each uuid's newest copy. In a tie, a private copy wins, and then the content decides. */
function newestCopies(
  raws: RawEntry[],
  journal: Pick<Journal, "label" | "route" | "picks">,
  selection: Selection,
) {
  const rank = (raw: RawEntry) =>
    JSON.stringify([
      asDate(raw.modifiedDate) ?? asDate(raw.creationDate) ?? "",
      isPrivate(raw, selection) || categoryLabel(raw, journal) === undefined,
      [raw.creationDate, raw.text, raw.richText, raw.timeZone].map(asString),
      readBody(raw),
    ]);
  const newest = new Map<string, number>();
  raws.forEach((raw, index) => {
    const uuid = readUuid(raw);
    const rival = raws[newest.get(uuid) ?? -1];
    if (!rival || compare(rank(raw), rank(rival)) > 0) newest.set(uuid, index);
  });
  return newest;
}
