import { oneLine } from "../cli/terminal.js";
import type { EntryName } from "../report.js";
import { count, shorten } from "../text/words.js";
import type { FiledReport, Went } from "./report.js";

const INDENT = " ".repeat(6);

const ACTIONS = {
  add: ["wrote", "would write"],
  change: ["replaced", "would replace"],
  remove: ["removed", "would remove"],
  keep: ["unchanged:", "unchanged:"],
};

const REASONS: Record<Went["reason"], string> = {
  private: "now private",
  untagged: "no listed tag",
  absent: "not in the source",
  moved: "trashed, or moved to another year or journal",
  unreadable: "unreadable",
  replaced: "adopted",
};

export function importSummary(exports: FiledReport[], dryRun: boolean): string[] {
  // Many years must fit on a screen too.
  const shown = exports.length > 3 ? 3 : 12;
  return exports.flatMap((filed) => [
    `${filed.year}  ${oneLine(filed.journal)}  ${totals(filed)}`,
    ...someLines("+", filed.came.map(nameOf), shown),
    ...someLines("-", filed.went.map(wentLine), 12),
    `${INDENT}${ACTIONS[filed.action][Number(dryRun)]} ${oneLine(filed.file)}`,
  ]);
}

function totals({ entries, photos, kept, leftOut }: FiledReport): string {
  const some = (n: number, text: string) => n > 0 && `${n} ${text}`;
  const remarks = [
    some(kept, "kept from before"),
    some(leftOut.untagged, "without a listed tag"),
    some(leftOut.private, "private"),
    some(leftOut.unreadable, "unreadable"),
  ].filter(Boolean);
  return `${count(entries, "entry", "entries")}, ${count(photos, "photo")}  ${remarks.join(", ")}`.trimEnd();
}

const nameOf = ({ day, title }: EntryName) => `${day}  ${shorten(oneLine(title), 60) || "(no title)"}`;

const wentLine = (went: Went) => `${went.title ? nameOf(went) : went.day}  (${REASONS[went.reason]})`;

function someLines(sign: string, lines: string[], shown: number): string[] {
  const more = lines.length > shown ? [`and ${lines.length - shown} more`] : [];
  return [...lines.slice(0, shown), ...more].map((line) => `${INDENT}  ${sign} ${line}`);
}
