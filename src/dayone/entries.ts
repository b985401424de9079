import { dayInZone } from "../base/dates.js";
import { OverLimit } from "../base/limits.js";
import { type Problem, refuse } from "../base/problems.js";
import { countNoun, listSome } from "../base/words.js";
import { countRules, readMarkdown, readSafestMarkdown, withoutTagLines } from "./entry-text.js";
import type { LoadedJournal } from "./journal-json.js";
import type { Journal } from "./journals.js";
import { type HiddenPart, type Photo, PhotoIndex } from "./photo-index.js";
import { publicText, splitPrivate } from "./private-notes.js";
import { type Adopted, asDate, asString, readAdopted, readBody, readTags } from "./raw-entry.js";
import { richTextToMarkdown } from "./rich-text.js";
import {
  type ClassifiedEntry,
  categoryLabel,
  isPrivate,
  readZone,
  type Selection,
  unreadableField,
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

/** Names a uuid in a message, but only if it looks like one and so can't hold private text. */
export const showUuid = (uuid: string) => (/^[0-9A-F-]{1,36}$/i.test(uuid) ? `uuid ${uuid}` : "");

export const exactDay = ({ raw, creationDate, roughDay }: ClassifiedEntry) =>
  (creationDate && dayInZone(creationDate, readZone(raw))) || roughDay;

/** The public part of an entry that is chosen and readable. */
export function toEntry(classified: ClassifiedEntry, photos: PhotoIndex, selection: Selection): Entry {
  const { raw, uuid, creationDate = "", roughDay } = classified;
  const body = readBody(raw);
  const { tags = [], starred = false } = typeof body === "string" ? {} : body;
  const markdown = readSafestMarkdown(raw, selection.privateNotes) ?? "";
  const text = withoutTagLines(publicText(markdown, selection.privateNotes), tags);
  const day = dayInZone(creationDate, readZone(raw));
  const adopted = readAdopted(raw);
  return {
    uuid,
    creationDate,
    edited: asDate(raw.modifiedDate),
    day: day ?? roughDay,
    unknownZone: day === undefined,
    tags,
    starred,
    text,
    wasCut: selection.privateNotes && countRules(markdown) > 0,
    photos: photos.candidates(raw, text),
    ...(adopted && { adopted }),
  };
}

export const indexPhotos = (journal: LoadedJournal, selection: Selection) =>
  new PhotoIndex(journal, journal.raws, hiddenPart(journal, selection), journal.importRecord);

/** The first lines of an entry's public text, even if the entry is private. */
export const textStart = ({ raw }: ClassifiedEntry) =>
  withoutTagLines(publicText((readSafestMarkdown(raw, true) ?? "").slice(0, 1000), true), readTags(raw));

/** Warns of entries that may be left out by mistake. */
export function leftOutWarnings(file: string, entries: ClassifiedEntry[], selection: Selection): Problem[] {
  const about = (why: string, more: Partial<Problem>, remark: (entry: ClassifiedEntry) => string | false) => {
    const names = entries.flatMap((entry, at) => {
      const said = remark(entry);
      const name = [`entry ${at + 1}`, entry.roughDay && `of ${entry.roughDay}`, showUuid(entry.uuid), said];
      return said === false ? [] : name.filter(Boolean).join(" ");
    });
    const message = `${countNoun(names.length, "entry is", "entries are")} left out ${why}: ${listSome(names)}.`;
    return names.length > 0 ? [{ file, message, ...more }] : [];
  };
  const setZone = "If it belongs here, set its time zone in Day One and export again.";
  return [
    ...about("as unreadable", { hint: "Open each in Day One, save it, and export again." }, (entry) => {
      return entry.leftOut === "unreadable" && `(its "${unreadableField(entry.raw, selection)}")`;
    }),
    ...about(
      "as of another year, by an unknown time zone taken as UTC",
      { hint: setZone, advisory: true },
      (entry) =>
        entry.leftOut === "otherYears" && entry.label !== undefined && mayBeOfYear(entry, selection) && "",
    ),
  ];
}

/** Whether a time zone that we don't know could put an entry in the year. */
function mayBeOfYear({ raw, creationDate = "" }: ClassifiedEntry, selection: Selection): boolean {
  if (!/^\d{4}-(12-31|01-01)/.test(creationDate) || dayInZone(creationDate, readZone(raw))) return false;
  const isOfYear = (zone: string) => dayInZone(creationDate, zone)?.startsWith(`${selection.year}-`);
  return ["GMT-12", "GMT+14"].some(isOfYear) && !isPrivate(raw, selection);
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

export function hiddenPart(journal: Pick<Journal, "own" | "route">, selection: Selection): HiddenPart {
  return (raw) => {
    // Use both `text` and `richText` here, because considering more text can only hide more.
    const texts = [asString(raw.text), richTextToMarkdown(raw.richText, true) ?? ""];
    const all =
      isPrivate(raw, selection) ||
      categoryLabel(raw, journal, selection) === undefined ||
      typeof readBody(raw) === "string" ||
      readMarkdown(raw) === undefined;
    const parts = all ? [] : texts.map((text) => splitPrivate(text, selection.privateNotes));
    const hidden = all ? texts : parts.map((part) => part.hidden);
    return { all, text: hidden.join("\n"), shown: parts.map(({ shown }) => shown).join("\n") };
  };
}
