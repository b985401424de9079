import type { EntryName, Report } from "../../base/report.js";
import { compare, countNoun, shorten } from "../../base/words.js";
import type { ClassifiedEntry } from "../../dayone/selection.js";
import { oneLine } from "../../print/terminal.js";
import type { Diary } from "./diary.js";
import { entryName, exactDay } from "./diary.js";
import type { JournalOverview } from "./overview.js";
import type { ExportAction, ImportPlan } from "./plan.js";

/** `years` is empty, since nothing is published. */
export interface ImportReport extends Report {
  exports: ImportedExport[];
  /** What the source holds, where `categories` names none of it. */
  journals?: JournalOverview[];
}

export interface ImportedExport {
  year: number;
  journal: string;
  file: string;
  action: ExportAction;
  entries: number;
  /** Of `entries`, those that the earlier export had and the source lacks. */
  kept: number;
  photos: number;
  leftOut: { private: number; untagged: number; unreadable: number };
  came: EntryName[];
  went: RemovedEntry[];
}

/** `title` is "" for an entry that is now private, or has no listed tag. */
export interface RemovedEntry extends EntryName {
  reason: "private" | "untagged" | "absent" | "moved" | "unreadable" | "replaced";
}

export function reportExport({ diary, choice, content, action }: ImportPlan): ImportedExport {
  const { target, seen, fresh, before, unreadable } = choice;
  const isAdoptedKept = action === "keep" && target.earlier?.by === "adopt";
  const kept = isAdoptedKept ? before : choice.kept;
  const [old, now] = [before, [...fresh, ...kept]].map((list) => new Set(list.map(({ uuid }) => uuid)));
  const skipReason = (reason: ClassifiedEntry["skipReason"]) =>
    seen.filter((entry) => entry.skipReason === reason).length;
  return {
    year: target.year,
    journal: diary.route.name,
    file: target.file,
    action,
    entries: fresh.length + kept.length,
    kept: kept.length,
    photos: (isAdoptedKept ? (target.earlier?.photos ?? []) : content.photos).length,
    leftOut: {
      private: skipReason("private"),
      untagged: skipReason("untagged"),
      unreadable: unreadable.length,
    },
    came: byDay(fresh.filter(({ uuid }) => !old?.has(uuid)).map((entry) => entryName(entry, diary))),
    went: byDay(
      before.filter(({ uuid }) => !now?.has(uuid)).map((entry) => removedEntry(entry, diary, unreadable)),
    ),
  };
}

function removedEntry(old: ClassifiedEntry, diary: Diary, unreadable: ClassifiedEntry[]): RemovedEntry {
  const now = diary.byUuid.get(old.uuid);
  const { skipReason } = now ?? old;
  if (old.raw.adopted) return { ...entryName(old, diary), reason: "replaced" };
  if (skipReason === "private" || skipReason === "untagged")
    return { title: "", day: exactDay(old), reason: skipReason };
  if (now && unreadable.includes(now)) return { ...entryName(old, diary), reason: "unreadable" };
  return { ...entryName(old, diary), reason: now || diary.elsewhere.has(old.uuid) ? "moved" : "absent" };
}

const byDay = <T extends EntryName>(names: T[]) =>
  names.sort((a, b) => compare(a.day, b.day) || compare(a.title, b.title));

const INDENT = " ".repeat(6);

const ACTIONS = {
  add: ["wrote", "would write"],
  change: ["replaced", "would replace"],
  remove: ["removed", "would remove"],
  keep: ["unchanged:", "unchanged:"],
};

const REASONS: Record<RemovedEntry["reason"], string> = {
  private: "now private",
  untagged: "no listed tag",
  absent: "not in the source",
  moved: "trashed, or moved to another year or journal",
  unreadable: "unreadable",
  replaced: "adopted",
};

export function importSummary(exports: ImportedExport[], dryRun: boolean): string[] {
  // Many years must fit on a screen too.
  const shown = exports.length > 3 ? 3 : 12;
  return exports.flatMap((filed) => [
    `${filed.year}  ${oneLine(filed.journal)}  ${totals(filed)}`,
    ...someLines("+", filed.came.map(entryLine), shown),
    ...someLines("-", filed.went.map(removedLine), 12),
    `${INDENT}${ACTIONS[filed.action][Number(dryRun)]} ${oneLine(filed.file)}`,
  ]);
}

function totals({ entries, photos, kept, leftOut }: ImportedExport): string {
  const some = (n: number, text: string) => n > 0 && `${n} ${text}`;
  const remarks = [
    some(kept, "kept from before"),
    some(leftOut.untagged, "without a listed tag"),
    some(leftOut.private, "private"),
    some(leftOut.unreadable, "unreadable"),
  ].filter(Boolean);
  return `${countNoun(entries, "entry", "entries")}, ${countNoun(photos, "photo")}  ${remarks.join(", ")}`.trimEnd();
}

const entryLine = ({ day, title }: EntryName) => `${day}  ${shorten(oneLine(title), 60) || "(no title)"}`;

const removedLine = (went: RemovedEntry) =>
  `${went.title ? entryLine(went) : went.day}  (${REASONS[went.reason]})`;

function someLines(sign: string, lines: string[], shown: number): string[] {
  const more = lines.length > shown ? [`and ${lines.length - shown} more`] : [];
  return [...lines.slice(0, shown), ...more].map((line) => `${INDENT}  ${sign} ${line}`);
}
