import { countReasons, describeCounts, REASONS, type Reason } from "../../base/reasons.js";
import type { EntryName, Report } from "../../base/report.js";
import { compare, countNoun, shorten } from "../../base/words.js";
import { exactDay } from "../../dayone/entries.js";
import { headings } from "../../pipeline/read/copies.js";
import { dayOf } from "../../pipeline/read/warnings.js";
import { oneLine } from "../../print/terminal.js";
import type { JournalOverview } from "./overview.js";
import type { ImportPlan } from "./plan.js";

export type ExportAction = "add" | "change" | "remove" | "keep";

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
  reason: (typeof REASONS)[Reason]["inImport"];
}

/** One export's part of the report, and its lines for the terminal. `shown` bounds the new entries that are named. */
export function reportExport(
  plan: ImportPlan,
  action: ExportAction,
  photos: number,
  dryRun: boolean,
  shown: number,
) {
  const { diary, year, file, earlier, verdicts, fresh, kept } = plan;
  const before = new Map(
    earlier.flatMap(({ entries }) => entries.map((entry) => [entry.id, entry] as const)),
  );
  const filed = new Set([...fresh, ...kept].map(({ id }) => id));
  const verdictOf = new Map(verdicts.map((verdict) => [verdict.id, verdict]));
  const came = fresh
    .filter(({ id }) => !before.has(id) && verdictOf.get(id)?.kind === "published")
    .map((entry) => ({ title: headings(entry).title, day: exactDay(entry) }));

  const wasPublic = verdicts.filter(
    ({ kind, past }) => kind === "leftOut" && past && !past.state && !past.hiddenBy,
  );
  const went = [...new Set([...before.keys(), ...wasPublic.map(({ id }) => id)])].flatMap((id) => {
    const [old, verdict] = [before.get(id), verdictOf.get(id)];
    const why: Reason =
      (verdict?.kind === "leftOut" && verdict.copy && verdict.reason) ||
      old?.leftOut ||
      (old?.raw.adopted ? "replaced" : "absent");
    const title = old && why !== "private" && why !== "untagged" ? headings(old).title : "";
    return filed.has(id) || verdict?.kind === "published"
      ? []
      : { title, day: old ? exactDay(old) : dayOf({ id }, year.folder), why };
  });

  const counts = countReasons(plan.seen.flatMap(({ leftOut }) => leftOut ?? []));
  const leftOut = { private: counts.private, untagged: counts.untagged ?? 0, unreadable: counts.unreadable };
  const exported: ImportedExport = {
    year: year.year,
    journal: diary.route.name,
    file,
    action,
    entries: filed.size,
    kept: kept.length,
    photos,
    leftOut,
    came: came.sort(byDay),
    went: went.sort(byDay).map(({ why, ...name }) => ({ ...name, reason: REASONS[why].inImport })),
  };
  const remarks = [
    ...(kept.length > 0 ? [`${kept.length} kept from before`] : []),
    ...describeCounts(leftOut),
  ];
  const totals = `${countNoun(filed.size, "entry", "entries")}, ${countNoun(photos, "photo")}  ${remarks.join(", ")}`;
  const lines = [
    `${year.year}  ${oneLine(diary.route.name)}  ${totals}`.trimEnd(),
    ...someLines("+", came.map(entryLine), shown),
    ...someLines(
      "-",
      went.map((one) => `${one.title ? entryLine(one) : one.day}  (${REASONS[one.why].one})`),
      12,
    ),
    `${INDENT}${ACTIONS[action][Number(dryRun)]} ${oneLine(file)}`,
  ];
  return { exported, lines };
}

const byDay = (a: EntryName, b: EntryName) => compare(a.day, b.day) || compare(a.title, b.title);

const INDENT = " ".repeat(6);

const ACTIONS = {
  add: ["wrote", "would write"],
  change: ["replaced", "would replace"],
  remove: ["removed", "would remove"],
  keep: ["unchanged:", "unchanged:"],
};

const entryLine = ({ day, title }: EntryName) => `${day}  ${shorten(oneLine(title), 60) || "(no title)"}`;

function someLines(sign: string, lines: string[], shown: number): string[] {
  const more = lines.length > shown ? [`and ${lines.length - shown} more`] : [];
  return [...lines.slice(0, shown), ...more].map((line) => `${INDENT}  ${sign} ${line}`);
}
