import { textFields } from "../cards/fields.js";
import { type Judged, zoneOf } from "../dayone/choice.js";
import { withoutTagLines } from "../dayone/entry-text.js";
import { tagsOf } from "../dayone/raw-entry.js";
import { OverLimit } from "../limits.js";
import type { EntryName, Report } from "../report.js";
import { dayIn } from "../text/dates.js";
import { compare } from "../text/words.js";
import type { Diary } from "./diary.js";
import { publicPart } from "./filed-entry.js";
import type { JournalOverview } from "./overview.js";
import type { Action, Plan } from "./plan.js";

/** `years` is empty, since nothing is published. */
export interface ImportReport extends Report {
  exports: FiledReport[];
  /** What the source holds, where `categories` names none of it. */
  journals?: JournalOverview[];
}

export interface FiledReport {
  year: number;
  journal: string;
  file: string;
  action: Action;
  entries: number;
  /** Of `entries`, those that the earlier export had and the source lacks. */
  kept: number;
  photos: number;
  leftOut: { private: number; untagged: number; unreadable: number };
  came: EntryName[];
  went: Went[];
}

/** `title` is "" for an entry that is now private, or has no listed tag. */
export interface Went extends EntryName {
  reason: "private" | "untagged" | "absent" | "moved" | "unreadable" | "replaced";
}

export function reportOf({ diary, choice, content, action }: Plan): FiledReport {
  const { shelf, seen, fresh, before, unreadable } = choice;
  const isAdoptedKept = action === "keep" && shelf.earlier?.by === "adopt";
  const kept = isAdoptedKept ? before : choice.kept;
  const [old, now] = [before, [...fresh, ...kept]].map((list) => new Set(list.map(({ uuid }) => uuid)));
  const refused = (reason: Judged["refused"]) => seen.filter((entry) => entry.refused === reason).length;
  return {
    year: shelf.year,
    journal: diary.route.name,
    file: shelf.file,
    action,
    entries: fresh.length + kept.length,
    kept: kept.length,
    photos: (isAdoptedKept ? (shelf.earlier?.photos ?? []) : content.photos).length,
    leftOut: { private: refused("private"), untagged: refused("untagged"), unreadable: unreadable.length },
    came: byDay(fresh.filter(({ uuid }) => !old?.has(uuid)).map((entry) => nameOf(entry, diary))),
    went: byDay(before.filter(({ uuid }) => !now?.has(uuid)).map((entry) => went(entry, diary, unreadable))),
  };
}

function went(old: Judged, diary: Diary, unreadable: Judged[]): Went {
  const now = diary.byUuid.get(old.uuid);
  const { refused } = now ?? old;
  if (old.raw.adopted) return { ...nameOf(old, diary), reason: "replaced" };
  if (refused === "private" || refused === "untagged") return { title: "", day: dayOf(old), reason: refused };
  if (now && unreadable.includes(now)) return { ...nameOf(old, diary), reason: "unreadable" };
  return { ...nameOf(old, diary), reason: now || diary.elsewhere.has(old.uuid) ? "moved" : "absent" };
}

const dayOf = ({ raw, creationDate, roughDay }: Judged) =>
  (creationDate && dayIn(creationDate, zoneOf(raw))) || roughDay;

function nameOf(entry: Judged, { selection }: Diary): EntryName {
  const start = publicPart(entry.raw, selection.privateNotes).shown.slice(0, 500).replace(/\r\n?/g, "\n");
  try {
    return { title: textFields(withoutTagLines(start, tagsOf(entry.raw))).title, day: dayOf(entry) };
  } catch (error) {
    if (error instanceof OverLimit) return { title: "", day: dayOf(entry) };
    throw error;
  }
}

const byDay = <T extends EntryName>(names: T[]) =>
  names.sort((a, b) => compare(a.day, b.day) || compare(a.title, b.title));
