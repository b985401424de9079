import { describeMove, type EntryChange, type SiteChanges } from "../base/changes.js";
import { groupBy } from "../base/collections.js";
import { describeCounts, REASONS } from "../base/reasons.js";
import { type CategoryReport, changedFiles, type RunReport, type YearReport } from "../base/report.js";
import { compare, countNoun, shorten } from "../base/words.js";
import { oneLine } from "./terminal.js";

const INDENT = " ".repeat(6);

const underYear = (year: number, lines: string[]) =>
  lines.map((line, at) => (at === 0 ? `${year}  ${line}` : INDENT + line).trimEnd());

/** A run's result, to take in at a glance. `shown` bounds the entries of each kind that are named for a category. */
export function summaryLines({ years, dryRun, siteChanges = [] }: RunReport, shown = 12): string[] {
  return years.flatMap((year) => {
    const changes = byCategory(siteChanges.filter((change) => change.year === year.year));
    const names = [...new Set([...year.categories.map(({ name }) => name), ...changes.keys()])].sort(compare);
    const nameWidth = Math.max(0, ...names.map((name) => name.length));
    const countWidth = Math.max(1, ...year.categories.map(({ published }) => String(published).length));
    const lines = names.flatMap((name) => {
      const category = year.categories.find((one) => one.name === name);
      const count = String(category?.published ?? 0).padStart(countWidth);
      const heading = `${name.padEnd(nameWidth)}  ${count} published  ${category ? categoryRemarks(category) : ""}`;
      return [heading, ...entryLines(changes.get(name) ?? [], shown)];
    });
    return underYear(year.year, [...lines, yearTotals(year, dryRun), ...(dryRun ? fileLines(year) : [])]);
  });
}

/** Only the entries that change, by year and category. */
export function changeLines(changes: SiteChanges, shown = 12): string[] {
  return [...groupBy(changes, ({ year }) => year)].flatMap(([year, own]) =>
    underYear(
      year,
      [...byCategory(own)].flatMap(([name, list]) => [oneLine(name), ...entryLines(list, shown)]),
    ),
  );
}

/** Entries that are held back are left out, because a warning names them and says what to do. */
const byCategory = (changes: SiteChanges) =>
  groupBy(
    changes.filter(({ kind }) => kind !== "heldBack"),
    ({ category }) => category,
  );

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

const SIGNS = { goesPublic: "+", updated: "~", moves: ">", takenDown: "-" };

function entryLines(changes: SiteChanges, shown: number): string[] {
  return Object.entries(SIGNS).flatMap(([kind, sign]) => {
    const own = changes.filter((change) => change.kind === kind);
    const lines = own.slice(0, shown).flatMap((change) => {
      const remark = remarkOn(change);
      // The title of an entry that is taken down may have been withheld.
      const title =
        shorten(oneLine(change.title), 60) || (!(change.kind === "takenDown" && remark) && "(no title)");
      const parts = [change.day, title, remark && `(${oneLine(remark)})`];
      return [
        `  ${sign} ${parts.filter(Boolean).join("  ")}`,
        ...(change.diff ?? []).map((line) => INDENT + line),
      ];
    });
    return own.length > shown ? [...lines, `  ${sign} and ${own.length - shown} more`] : lines;
  });
}

function remarkOn(change: EntryChange): string {
  if (change.kind === "updated") return change.what.join(", ");
  if (change.kind === "moves") return describeMove(change);
  if (change.kind !== "takenDown") return "";
  return [change.isPart && "one of its merged entries", change.why && REASONS[change.why].one]
    .filter(Boolean)
    .join(": ");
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
