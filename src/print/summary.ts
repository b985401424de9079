import { describeCounts, REASONS, type Reason } from "../base/reasons.js";
import {
  type CategoryReport,
  type ChangedEntry,
  changedFiles,
  type EntryName,
  type Report,
  type YearReport,
} from "../base/report.js";
import { countNoun, shorten } from "../base/words.js";
import { oneLine } from "./terminal.js";

const INDENT = " ".repeat(6);

/** A run's result, to take in at a glance. `shown` bounds the entries named for each category. */
export function summaryLines(report: Report, shown = 12): string[] {
  return report.years.flatMap((year) => {
    const nameWidth = Math.max(0, ...year.categories.map(({ name }) => name.length));
    const countWidth = Math.max(0, ...year.categories.map(({ published }) => String(published).length));
    const lines = year.categories.flatMap((category) => [
      `${category.name.padEnd(nameWidth)}  ${String(category.published).padStart(countWidth)} published  ${categoryRemarks(category)}`,
      ...entryLines("+", category.came, shown),
      ...entryLines("~", category.changed, shown),
      ...entryLines("-", category.went, shown),
    ]);
    lines.push(yearTotals(year, report.dryRun), ...(report.dryRun ? fileLines(year) : []));
    return lines.map((line, at) => (at === 0 ? `${year.year}  ${line}` : INDENT + line).trimEnd());
  });
}

function categoryRemarks({ isNew, leftOut, merged, added, export: from, waitsFor }: CategoryReport): string {
  const some = (n: number, text: string) => n > 0 && `${n} ${text}`;
  return [
    isNew && "new category",
    from === null && "verified; its export is not here",
    waitsFor && `and is needed for ${new Intl.ListFormat("en-GB").format(waitsFor)}`,
    ...describeCounts(leftOut),
    some(merged.from, `${merged.into < merged.from ? "merged into" : "replaced by"} ${merged.into}`),
    some(added, "added"),
  ]
    .filter(Boolean)
    .join(", ");
}

type Listed = EntryName & Partial<ChangedEntry> & { why?: Reason };

/** An entry that has a reason `why` may have had its title withheld, so it is not called "(no title)". */
export function entryLines(sign: string, entries: Listed[], shown: number): string[] {
  const lines = entries.slice(0, shown).flatMap(({ day, title, what, why, diff = [] }) => {
    const remark = why ? REASONS[why].one : what?.join(", ");
    const parts = [day, shorten(oneLine(title), 60) || (!why && "(no title)"), remark && `(${remark})`];
    return [`  ${sign} ${parts.filter(Boolean).join("  ")}`, ...diff.map((line) => INDENT + line)];
  });
  return entries.length > shown ? [...lines, `  ${sign} and ${entries.length - shown} more`] : lines;
}

function yearTotals(year: YearReport, dryRun: boolean): string {
  const { total, new: fresh, locationRemoved } = year.photos;
  const details = [
    fresh > 0 && `${fresh} new`,
    locationRemoved > 0 && `location removed from ${locationRemoved}`,
  ];
  const photos =
    countNoun(total, "photo") + (details.some(Boolean) ? ` (${details.filter(Boolean).join(", ")})` : "");
  const files = changedFiles(year).length;
  return `${photos}, ${files > 0 ? countNoun(files, "file") : "nothing"} ${dryRun ? "would change" : "changed"}`;
}

export function fileLines({ changes }: YearReport): string[] {
  const of = (verb: string, paths: string[]) => paths.map((path) => `  ${verb.padEnd(6)}  ${oneLine(path)}`);
  return [...of("add", changes.added), ...of("change", changes.changed), ...of("remove", changes.removed)];
}
