import { OverLimit } from "../limits.js";
import { type Problem, refuse } from "../problems.js";
import { dayIn } from "../text/dates.js";
import { digest } from "../text/digest.js";
import { compare, count, someOf } from "../text/words.js";
import { readRawEntries } from "./journal-json.js";
import type { Journal } from "./journals.js";
import { type HiddenPart, type Photo, PhotoIndex } from "./photo-index.js";
import { publicText, splitPrivate } from "./private-notes.js";
import { asEntry, bodyOf, dateOf, hasAnyTag, type RawEntry, stringOf } from "./raw-entry.js";
import { richTextToMarkdown } from "./rich-text.js";

/** All that leaves this folder of an entry: it has no field for a location or a private note. */
export interface Entry {
  uuid: string;
  creationDate: string;
  /** In the entry's own time zone. */
  day: string;
  unknownZone: boolean;
  tags: string[];
  starred: boolean;
  /** Markdown, from above the first rule. */
  text: string;
  photos: Photo[];
}

export interface SkippedEntry {
  reason: "otherYears" | "private" | "olderCopies" | "unreadable";
  uuid: string;
  /** Near enough to tell the year; "" without a date. */
  roughDay: string;
  /** The exact day and the first lines, for `list` alone. */
  peek(): { day: string; text: string };
}

export interface Selection {
  /** Undefined takes every year. */
  year: number | undefined;
  privateTags: string[];
  privateNotes: boolean;
}

export interface JournalEntries {
  entries: Entry[];
  skipped: SkippedEntry[];
  photos: Pick<PhotoIndex, "named">;
  warnings: Problem[];
}

/** A uuid goes into a message only if it is one, and so can say nothing. */
export const showUuid = (uuid: string) => (/^[0-9A-F-]{1,36}$/i.test(uuid) ? `uuid ${uuid}` : "");

export async function readEntries(journal: Journal, selection: Selection): Promise<JournalEntries> {
  const warnings: Problem[] = [];
  const raws = (await readRawEntries(journal, warnings)).map(asEntry);
  const photos = new PhotoIndex(journal, raws, hiddenPart(selection));
  const newest = newestCopies(raws, selection);
  const entries: Entry[] = [];
  const skipped: SkippedEntry[] = [];
  const faults: string[] = [];

  for (const [index, raw] of raws.entries()) {
    const uuid = uuidOf(raw);
    const creationDate = dateOf(raw.creationDate);
    const roughDay = creationDate ? roughDayOf(raw, creationDate) : "";
    const name = () =>
      [`entry ${index + 1}`, roughDay && `of ${roughDay}`, showUuid(uuid)].filter(Boolean).join(" ");
    const skip = (reason: SkippedEntry["reason"]) =>
      skipped.push({ reason, uuid, roughDay, peek: () => peek(raw) });
    const unreadable = (field: string) => {
      skip("unreadable");
      faults.push(`${name()} (its "${field}")`);
    };

    // The date comes first: most of a diary is from other years, and needs no closer look.
    const isOtherYear = roughDay && selection.year && Number(roughDay.slice(0, 4)) !== selection.year;
    if (newest.get(uuid) !== index) skip("olderCopies");
    else if (isOtherYear) skip("otherYears");
    else if (isTaggedPrivate(raw, selection)) skip("private");
    else {
      const body = bodyOf(raw);
      const markdown = markdownOf(raw);
      if (!creationDate) unreadable("creationDate");
      else if (typeof body === "string") unreadable(body);
      else if (markdown === undefined) unreadable("richText");
      else {
        const text = withinLimits(journal.file, name, () => publicText(markdown, selection.privateNotes));
        const day = dayIn(creationDate, zoneOf(raw));
        entries.push({
          uuid,
          creationDate,
          day: day ?? roughDay,
          unknownZone: day === undefined,
          tags: body.tags,
          starred: body.starred,
          text,
          photos: photos.candidates(raw, text),
        });
      }
    }
  }
  if (faults.length > 0) {
    warnings.push({
      file: journal.file,
      message: `${count(faults.length, "entry is", "entries are")} left out as unreadable: ${someOf(faults)}.`,
      hint: "Open each in Day One, save it, and export again.",
    });
  }
  return { entries, skipped, photos, warnings };
}

/** Names the entry in the error for a limit that `work` runs into. */
export function withinLimits<T>(file: string, name: () => string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    const hint = "Shorten it in Day One, move the excess below a horizontal rule, or tag the entry private.";
    return refuse({ file, message: `${name()} ${error.message}`, hint });
  }
}

function uuidOf(raw: RawEntry): string {
  const uuid = typeof raw.uuid === "number" ? String(raw.uuid) : stringOf(raw.uuid).trim();
  return (uuid || digest([raw.creationDate, raw.text, raw.richText].map(stringOf).join("\n"))).toUpperCase();
}

const zoneOf = (raw: RawEntry) =>
  typeof raw.timeZone === "string" ? raw.timeZone.trim() : raw.timeZone ? "?" : "";

/** Looking up a time zone is slow, and changes the year only around New Year. */
function roughDayOf(raw: RawEntry, utc: string): string {
  const nearNewYear = /^\d{4}-(12-31|01-01)/.test(utc);
  return (nearNewYear && dayIn(utc, zoneOf(raw))) || utc.slice(0, 10);
}

function markdownOf(raw: RawEntry): string | undefined {
  const text = typeof raw.text === "number" ? String(raw.text) : stringOf(raw.text);
  return /[^\s\u200b\ufffc]/.test(text) ? text : richTextToMarkdown(raw.richText);
}

function isTaggedPrivate(raw: RawEntry, { privateTags }: Selection): boolean {
  const tags = typeof raw.tags === "string" ? raw.tags.split(",") : [raw.tags].flat().map(stringOf);
  return hasAnyTag(tags, privateTags);
}

/** The place of each uuid's newest copy. Ties go to a private copy, then by content, never by order. */
function newestCopies(raws: RawEntry[], selection: Selection): Map<string, number> {
  const rank = (raw: RawEntry) =>
    JSON.stringify([
      dateOf(raw.modifiedDate) ?? dateOf(raw.creationDate) ?? "",
      isTaggedPrivate(raw, selection),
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

function hiddenPart(selection: Selection): HiddenPart {
  return (raw) => {
    // Both spellings of the text count here, where more can only hide more.
    const texts = [stringOf(raw.text), richTextToMarkdown(raw.richText) ?? ""];
    const all =
      isTaggedPrivate(raw, selection) || typeof bodyOf(raw) === "string" || markdownOf(raw) === undefined;
    const hidden = all ? texts : texts.map((text) => splitPrivate(text, selection.privateNotes).hidden);
    return { all, text: hidden.join("\n") };
  };
}

function peek(raw: RawEntry): { day: string; text: string } {
  const utc = dateOf(raw.creationDate);
  return {
    day: utc ? (dayIn(utc, zoneOf(raw)) ?? utc.slice(0, 10)) : "",
    text: publicText((markdownOf(raw) ?? "").slice(0, 1000), true),
  };
}
