import { OverLimit } from "../limits.js";
import { type Problem, refuse } from "../problems.js";
import { dayIn } from "../text/dates.js";
import { count, someOf } from "../text/words.js";
import { type Adopted, adoptedOf } from "./adopted.js";
import { isPrivate, type Judged, judge, labelOf, type Refused, type Selection, zoneOf } from "./choice.js";
import { markdownOf, rulesIn, safestMarkdownOf, withoutTagLines } from "./entry-text.js";
import { staleFiling } from "./filing.js";
import { readFiling, readRawEntries } from "./journal-json.js";
import type { Journal } from "./journals.js";
import { type HiddenPart, type Photo, PhotoIndex } from "./photo-index.js";
import { publicText, splitPrivate } from "./private-notes.js";
import { asEntry, bodyOf, dateOf, type RawEntry, stringOf } from "./raw-entry.js";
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
  /** Whether there was such a rule. */
  wasCut: boolean;
  photos: Photo[];
  adopted?: Adopted;
}

export interface SkippedEntry {
  reason: Refused | "unreadable";
  uuid: string;
  /** Near enough to tell the year; "" without a date. */
  roughDay: string;
  /** A diary's entry without a listed tag, whatever the reason. Not even `list` shows its words. */
  isUntagged: boolean;
  /** The exact day and the first lines, for `list` alone. */
  peek(): { day: string; text: string };
}

export interface JournalEntries {
  entries: Entry[];
  skipped: SkippedEntry[];
  photos: Pick<PhotoIndex, "named">;
  /** Whether `import` chose the entries, and so may have left none. */
  isFiled: boolean;
  warnings: Problem[];
}

/** A uuid goes into a message only if it is one, and so can say nothing. */
export const showUuid = (uuid: string) => (/^[0-9A-F-]{1,36}$/i.test(uuid) ? `uuid ${uuid}` : "");

export async function readEntries(journal: Journal, selection: Selection): Promise<JournalEntries> {
  const warnings: Problem[] = [];
  const raws = (await readRawEntries(journal, warnings)).map(asEntry);
  const filing = await readFiling(journal);
  warnings.push(...staleFiling(journal, filing, selection));
  const photos = new PhotoIndex(journal, raws, hiddenPart(journal, selection), filing);
  const entries: Entry[] = [];
  const skipped: SkippedEntry[] = [];
  const [faults, inDoubt]: [string[], string[]] = [[], []];

  for (const [index, judged] of judge(raws, journal, selection).entries()) {
    const { raw, uuid, roughDay, label, refused } = judged;
    if (!isCountedIn(journal, label)) continue;
    const name = () =>
      [`entry ${index + 1}`, roughDay && `of ${roughDay}`, showUuid(uuid)].filter(Boolean).join(" ");
    // What is only counted here is never read, even where this category takes every year.
    const whyNot = refused ?? (label === journal.label ? undefined : "otherYears");
    const read = whyNot ?? withinLimits(journal.file, name, () => entryOf(judged, photos, selection));
    if (typeof read === "object" && "uuid" in read) {
      entries.push(read);
      continue;
    }
    const reason = typeof read === "string" ? read : "unreadable";
    const isUntagged = label === undefined;
    skipped.push({ reason, uuid, roughDay, isUntagged, peek: () => peek(raw, isUntagged) });
    if (typeof read === "object") faults.push(`${name()} (its "${read.unreadable}")`);
    if (reason === "otherYears" && !isUntagged && mayBeOfYear(judged, selection)) inDoubt.push(name());
  }
  return {
    entries,
    skipped,
    photos,
    isFiled: filing !== undefined,
    warnings: [...warnings, ...leftOutWarnings(journal.file, faults, inDoubt)],
  };
}

/** A diary's entry is counted once: in its own category, or in the one that counts the rest. */
const isCountedIn = ({ label: own, countsRest }: Journal, label: string | undefined) =>
  label === own || (countsRest !== undefined && (label === undefined || !countsRest.beside.includes(label)));

function entryOf(judged: Judged, photos: PhotoIndex, selection: Selection): Entry | { unreadable: string } {
  const { raw, uuid, creationDate, roughDay } = judged;
  const body = bodyOf(raw);
  const markdown = safestMarkdownOf(raw, selection.privateNotes);
  if (!creationDate) return { unreadable: "creationDate" };
  if (typeof body === "string") return { unreadable: body };
  if (markdown === undefined) return { unreadable: "richText" };
  const text = withoutTagLines(publicText(markdown, selection.privateNotes), body.tags);
  const day = dayIn(creationDate, zoneOf(raw));
  const adopted = adoptedOf(raw);
  return {
    uuid,
    creationDate,
    day: day ?? roughDay,
    unknownZone: day === undefined,
    tags: body.tags,
    starred: body.starred,
    text,
    wasCut: selection.privateNotes && rulesIn(markdown) > 0,
    photos: photos.candidates(raw, text),
    ...(adopted && { adopted }),
  };
}

/** Whether a time zone that we don't know could put an entry in the year. */
function mayBeOfYear({ raw, creationDate = "" }: Judged, selection: Selection): boolean {
  if (!/^\d{4}-(12-31|01-01)/.test(creationDate) || dayIn(creationDate, zoneOf(raw))) return false;
  const isOfYear = (zone: string) => dayIn(creationDate, zone)?.startsWith(`${selection.year}-`);
  return ["GMT-12", "GMT+14"].some(isOfYear) && !isPrivate(raw, selection);
}

function leftOutWarnings(file: string, unreadable: string[], inDoubt: string[]): Problem[] {
  const about = (names: string[], why: string, more: Partial<Problem>) => {
    const message = `${count(names.length, "entry is", "entries are")} left out ${why}: ${someOf(names)}.`;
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

export function hiddenPart(journal: Pick<Journal, "label" | "route">, selection: Selection): HiddenPart {
  return (raw) => {
    // Both spellings of the text count here, where more can only hide more.
    const texts = [stringOf(raw.text), richTextToMarkdown(raw.richText) ?? ""];
    const all =
      isPrivate(raw, selection) ||
      labelOf(raw, journal) === undefined ||
      typeof bodyOf(raw) === "string" ||
      markdownOf(raw) === undefined;
    const hidden = all ? texts : texts.map((text) => splitPrivate(text, selection.privateNotes).hidden);
    return { all, text: hidden.join("\n") };
  };
}

function peek(raw: RawEntry, isUntagged: boolean): { day: string; text: string } {
  const utc = dateOf(raw.creationDate);
  return {
    day: utc ? (dayIn(utc, zoneOf(raw)) ?? utc.slice(0, 10)) : "",
    text: isUntagged ? "" : publicText((safestMarkdownOf(raw, true) ?? "").slice(0, 1000), true),
  };
}
