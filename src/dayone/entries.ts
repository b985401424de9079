import { dayInZone } from "../base/dates.js";
import { OverLimit } from "../base/limits.js";
import { type Problem, refuse } from "../base/problems.js";
import { countNoun, listSome } from "../base/words.js";
import { countRules, readMarkdown, readSafestMarkdown, withoutTagLines } from "./entry-text.js";
import { staleImportWarnings } from "./import-record.js";
import { readImportRecord, readRawEntries } from "./journal-json.js";
import type { Journal } from "./journals.js";
import { type HiddenPart, type Photo, PhotoIndex } from "./photo-index.js";
import { withPhotoNames } from "./photo-names.js";
import { publicText, splitPrivate } from "./private-notes.js";
import {
  type Adopted,
  asDate,
  asEntry,
  asString,
  type RawEntry,
  readAdopted,
  readBody,
} from "./raw-entry.js";
import { richTextToMarkdown } from "./rich-text.js";
import {
  type ClassifiedEntry,
  categoryLabel,
  classifyEntries,
  isPrivate,
  readZone,
  type Selection,
  type SkipReason,
} from "./selection.js";

/** An entry as the other layers see it. It has no field for a location or a private note. */
export interface Entry {
  uuid: string;
  creationDate: string;
  /** When it was last edited, if the export says so. */
  edited?: string;
  /** In the entry's own time zone. */
  day: string;
  unknownZone: boolean;
  tags: string[];
  starred: boolean;
  /** Markdown, from above the first rule. */
  text: string;
  /** Whether there was such a rule. */
  wasCut: boolean;
  photos: Photo[];
  adopted?: Adopted;
}

export interface SkippedEntry {
  reason: SkipReason | "unreadable";
  uuid: string;
  /** The day, exact enough to tell the year. "" without a date. */
  roughDay: string;
  /** Set for a diary entry without a listed tag. Not even `list` shows its text. */
  isUntagged: boolean;
  /** The exact day and the first lines, for `list` alone. */
  peek(): { day: string; text: string };
}

export interface JournalEntries {
  entries: Entry[];
  skipped: SkippedEntry[];
  photos: Pick<PhotoIndex, "named">;
  /** Whether `import` wrote the export. It may then be empty on purpose. */
  isFiled: boolean;
  warnings: Problem[];
}

/** Names a uuid in a message, but only if it looks like one and so can't hold private text. */
export const showUuid = (uuid: string) => (/^[0-9A-F-]{1,36}$/i.test(uuid) ? `uuid ${uuid}` : "");

export async function readEntries(journal: Journal, selection: Selection): Promise<JournalEntries> {
  const warnings: Problem[] = [];
  const raws = (await readRawEntries(journal, warnings)).map(asEntry);
  const filing = await readImportRecord(journal);
  warnings.push(...staleImportWarnings(journal, filing, selection));
  const photos = new PhotoIndex(await withPhotoNames(journal), raws, hiddenPart(journal, selection), filing);
  const entries: Entry[] = [];
  const skipped: SkippedEntry[] = [];
  const [faults, inDoubt]: [string[], string[]] = [[], []];

  for (const [index, classified] of classifyEntries(raws, journal, selection).entries()) {
    const { raw, uuid, roughDay, label, skipReason } = classified;
    if (!isCountedIn(journal, label)) continue;
    const name = () =>
      [`entry ${index + 1}`, roughDay && `of ${roughDay}`, showUuid(uuid)].filter(Boolean).join(" ");
    // An entry of another category is only counted here, and never read.
    const whyNot = skipReason ?? (label === journal.label ? undefined : "otherYears");
    const read = whyNot ?? withinLimits(journal.file, name, () => toEntry(classified, photos, selection));
    if (typeof read === "object" && "uuid" in read) {
      entries.push(read);
      continue;
    }
    const reason = typeof read === "string" ? read : "unreadable";
    const isUntagged = label === undefined;
    skipped.push({ reason, uuid, roughDay, isUntagged, peek: () => peek(raw, isUntagged) });
    if (typeof read === "object") faults.push(`${name()} (its "${read.unreadable}")`);
    if (reason === "otherYears" && !isUntagged && mayBeOfYear(classified, selection)) inDoubt.push(name());
  }
  return {
    entries,
    skipped,
    photos,
    isFiled: filing !== undefined,
    warnings: [...warnings, ...leftOutWarnings(journal.file, faults, inDoubt)],
  };
}

/** Each diary entry is counted once: in its own category, or else in the category that counts the rest. */
const isCountedIn = ({ label: own, countsRest }: Journal, label: string | undefined) =>
  label === own || (countsRest !== undefined && (label === undefined || !countsRest.beside.includes(label)));

function toEntry(
  classified: ClassifiedEntry,
  photos: PhotoIndex,
  selection: Selection,
): Entry | { unreadable: string } {
  const { raw, uuid, creationDate, roughDay } = classified;
  const body = readBody(raw);
  const markdown = readSafestMarkdown(raw, selection.privateNotes);
  if (!creationDate) return { unreadable: "creationDate" };
  if (typeof body === "string") return { unreadable: body };
  if (markdown === undefined) return { unreadable: "richText" };
  const text = withoutTagLines(publicText(markdown, selection.privateNotes), body.tags);
  const day = dayInZone(creationDate, readZone(raw));
  const adopted = readAdopted(raw);
  return {
    uuid,
    creationDate,
    edited: asDate(raw.modifiedDate),
    day: day ?? roughDay,
    unknownZone: day === undefined,
    tags: body.tags,
    starred: body.starred,
    text,
    wasCut: selection.privateNotes && countRules(markdown) > 0,
    photos: photos.candidates(raw, text),
    ...(adopted && { adopted }),
  };
}

/** Whether a time zone that we don't know could put an entry in the year. */
function mayBeOfYear({ raw, creationDate = "" }: ClassifiedEntry, selection: Selection): boolean {
  if (!/^\d{4}-(12-31|01-01)/.test(creationDate) || dayInZone(creationDate, readZone(raw))) return false;
  const isOfYear = (zone: string) => dayInZone(creationDate, zone)?.startsWith(`${selection.year}-`);
  return ["GMT-12", "GMT+14"].some(isOfYear) && !isPrivate(raw, selection);
}

function leftOutWarnings(file: string, unreadable: string[], inDoubt: string[]): Problem[] {
  const about = (names: string[], why: string, more: Partial<Problem>) => {
    const message = `${countNoun(names.length, "entry is", "entries are")} left out ${why}: ${listSome(names)}.`;
    return names.length > 0 ? [{ file, message, ...more }] : [];
  };
  const setZone = "If it belongs here, set its time zone in Day One and export again.";
  return [
    ...about(unreadable, "as unreadable", { hint: "Open each in Day One, save it, and export again." }),
    ...about(inDoubt, "as of another year, by an unknown time zone taken as UTC", {
      hint: setZone,
      advisory: true,
    }),
  ];
}

/** Runs `work`. If that exceeds a limit, the error names the entry. */
export function withinLimits<T>(file: string, name: () => string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    const hint = "Shorten it in Day One, move the excess below a horizontal rule, or tag the entry private.";
    return refuse({ file, message: `${name()} ${error.message}`, hint });
  }
}

export function hiddenPart(
  journal: Pick<Journal, "label" | "route" | "picks">,
  selection: Selection,
): HiddenPart {
  return (raw) => {
    // Use both `text` and `richText` here, because considering more text can only hide more.
    const texts = [asString(raw.text), richTextToMarkdown(raw.richText) ?? ""];
    const all =
      isPrivate(raw, selection) ||
      categoryLabel(raw, journal) === undefined ||
      typeof readBody(raw) === "string" ||
      readMarkdown(raw) === undefined;
    const hidden = all ? texts : texts.map((text) => splitPrivate(text, selection.privateNotes).hidden);
    return { all, text: hidden.join("\n") };
  };
}

function peek(raw: RawEntry, isUntagged: boolean): { day: string; text: string } {
  const utc = asDate(raw.creationDate);
  return {
    day: utc ? (dayInZone(utc, readZone(raw)) ?? utc.slice(0, 10)) : "",
    text: isUntagged ? "" : publicText((readSafestMarkdown(raw, true) ?? "").slice(0, 1000), true),
  };
}
