import { dayInZone } from "../base/dates.js";
import { digest } from "../base/digest.js";
import { isRecord } from "../base/json.js";
import type { Reason } from "../base/reasons.js";
import { compare } from "../base/words.js";
import { hasTypedTag, readMarkdown, readSafestMarkdown } from "./entry-text.js";
import { type Journal, wholeLabel } from "./journals.js";
import {
  asDate,
  asString,
  hasAnyTag,
  type RawEntry,
  readAdopted,
  readBody,
  readPhotoRecords,
  readTags,
} from "./raw-entry.js";
import type { Picks } from "./routes.js";

/** The settings and modifiers that choose among a journal's entries. */
export interface Selection {
  /** Undefined takes every year. That is how one year reads the exports in another year's folder. */
  year?: number;
  /** Whether a category takes entries of other years too. It gets undefined for an entry that has none. */
  takesAllDates?(label: string | undefined): boolean;
  picks?: Picks;
  privateTags: string[];
  privateNotes: boolean;
}

/** What a journal's entries are chosen by. */
type Chooser = Pick<Journal, "own" | "route">;

/** What the manifest and links call an entry. It is a digest, so that no uuid is published. */
export const entryId = (uuid: string) => digest(uuid.replace(/[\s\\-]/g, "").toUpperCase());

export interface ClassifiedEntry {
  raw: RawEntry;
  uuid: string;
  id: string;
  creationDate: string | undefined;
  /** The day, exact enough to tell the year. "" without a date. */
  roughDay: string;
  /** The year that it belongs to. 0 without a date. */
  year: number;
  /** Its category; undefined for a diary's entry without a listed tag. */
  label: string | undefined;
  /** Why this copy can't be published, whatever other exports and the modifiers say. */
  leftOut: Reason | undefined;
}

/** Says for each of a journal's entries whether the settings choose it, and for which category. */
export function classifyEntries(raws: RawEntry[], journal: Chooser, selection: Selection): ClassifiedEntry[] {
  const newest = newestCopies(raws, journal, selection);
  return raws.map((raw, index) => {
    const uuid = readUuid(raw);
    const creationDate = asDate(raw.creationDate);
    const roughDay = creationDate ? approximateDay(raw, creationDate) : "";
    const year = readAdopted(raw)?.year ?? Number(roughDay.slice(0, 4));
    const label = categoryLabel(raw, journal, selection);
    const whyNot = (): Reason | undefined => {
      if (newest.get(uuid) !== index) return "olderCopies";
      // The date comes first: most of a diary is from other years, and needs no closer look.
      if (year && year !== (selection.year ?? year) && !selection.takesAllDates?.(label)) return "otherYears";
      if (isPrivate(raw, selection)) return "private";
      if (label === undefined) return "untagged";
      return unreadableField(raw, selection) ? "unreadable" : undefined;
    };
    return { raw, uuid, id: idOf(raw), creationDate, roughDay, year, label, leftOut: whyNot() };
  });
}

const ids = new WeakMap<RawEntry, string>();

/** Each year looks for its entries in every export, so an entry's id is worked out only once. */
export function idOf(raw: RawEntry): string {
  if (!ids.has(raw)) ids.set(raw, entryId(readUuid(raw)));
  return ids.get(raw) as string;
}

export function categoryLabel(raw: RawEntry, journal: Chooser, { picks }: Selection): string | undefined {
  const { route } = journal;
  if (!route?.tags) return wholeLabel(journal);
  const picked = picks?.get(idOf(raw)) ?? readAdopted(raw)?.category;
  if (picked !== undefined) return picked;
  const own = readTags(raw);
  return own.length > 0 ? route.tags.find(([tag]) => hasAnyTag(own, [tag]))?.[1] : undefined;
}

/** The name of a field that can't be read, if an entry has one. */
export function unreadableField(raw: RawEntry, { privateNotes }: Selection): string | undefined {
  const body = readBody(raw);
  if (!asDate(raw.creationDate)) return "creationDate";
  if (typeof body === "string") return body;
  return readSafestMarkdown(raw, privateNotes) === undefined ? "richText" : undefined;
}

/** Whether an entry has one of the setting `private_tags`, as a tag or typed as a hashtag. */
export function isPrivate(raw: RawEntry, { privateTags, privateNotes }: Selection): boolean {
  return (
    hasAnyTag(readTags(raw), privateTags) || hasTypedTag(readMarkdown(raw) ?? "", privateTags, privateNotes)
  );
}

export function readUuid(raw: RawEntry): string {
  const uuid = typeof raw.uuid === "number" ? String(raw.uuid) : asString(raw.uuid).trim();
  return (uuid || digest([raw.creationDate, raw.text, raw.richText].map(asString).join("\n"))).toUpperCase();
}

/** The entry's time zone, or else that of its place, or else the offset that its date is written with. */
export function readZone({ timeZone, location, creationDate }: RawEntry): string {
  const named = timeZone || (isRecord(location) && location.timeZoneName);
  if (named) return typeof named === "string" ? named.trim() : "?";
  return /:\d\d(?:[.,]\d+)? ?([+-]\d\d:?(?:\d\d)?)$/.exec(asString(creationDate).trim())?.[1] ?? "";
}

/** Looking up a time zone is slow, and changes the year only around New Year. */
function approximateDay(raw: RawEntry, utc: string): string {
  const nearNewYear = /^\d{4}-(12-31|01-01)/.test(utc);
  return (nearNewYear && dayInZone(utc, readZone(raw))) || utc.slice(0, 10);
}

/** The index of each uuid's newest copy. In a tie, a private copy wins, and then the content decides. */
function newestCopies(raws: RawEntry[], journal: Chooser, selection: Selection) {
  const rank = (raw: RawEntry) =>
    JSON.stringify([
      asDate(raw.modifiedDate) ?? asDate(raw.creationDate) ?? "",
      isPrivate(raw, selection) || categoryLabel(raw, journal, selection) === undefined,
      [raw.creationDate, raw.text, raw.richText, raw.timeZone].map(asString),
      readBody(raw),
      readPhotoRecords(raw),
    ]);
  const newest = new Map<string, number>();
  raws.forEach((raw, index) => {
    const uuid = readUuid(raw);
    const rival = raws[newest.get(uuid) ?? -1];
    if (!rival || compare(rank(raw), rank(rival)) > 0) newest.set(uuid, index);
  });
  return newest;
}
