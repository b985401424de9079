import { changesOfKind, type SiteChanges } from "../../base/changes.js";
import { countReasons, describeCounts, REASONS, type Reason } from "../../base/reasons.js";
import { type EntryName, NOTHING_DONE, type Warning } from "../../base/report.js";
import { compare, countNoun, listSome } from "../../base/words.js";
import { exactDay } from "../../dayone/entries.js";
import { acceptCommandLine } from "../../pipeline/build/category.js";
import { dayOf } from "../../pipeline/build/entry-warnings.js";
import { unignoredWarnings } from "../../pipeline/build/warnings.js";
import { headings } from "../../pipeline/decide/content.js";
import { dueWarnings } from "../../pipeline/report.js";
import { changeLines } from "../../print/summary.js";
import { oneLine } from "../../print/terminal.js";
import type { Site } from "../../site/site.js";
import type { Import } from "./content.js";

/** The report and the lines for the terminal. `file` is the source. */
export function reportImports(
  site: Site,
  file: string,
  all: Import[],
  siteChanges: SiteChanges,
  given: Warning[],
  dryRun: boolean,
) {
  const imports = all.toSorted((a, b) => a.year.year - b.year.year || compare(a.file, b.file));
  const reported = imports.map((one) => reportExport(one, dryRun));
  const exports = reported.map(({ exported }) => exported);
  const filed = exports.filter(({ action }) => action !== "remove");
  const files = filed.map((one) => one.file);
  const warnings = [...given, ...missingPhotosWarning(file, imports), ...unignoredWarnings(site, files)];

  const [year, another] = new Set(filed.map((one) => one.year));
  const next = year ? ` Next: ${site.processCommand(another ? undefined : year)}` : "";
  const lines = [...reported.flatMap((one) => one.lines), ""];
  // Many years must fit on a screen too.
  const changes = changeLines(siteChanges, imports.length > 3 ? 3 : 12);
  if (changes.length > 0) lines.push("The next run of process will make these changes:", ...changes, "");
  // After `import --accept`, the run must accept these entries too.
  const toAccept = changesOfKind(siteChanges, "heldBack").filter(() => all.some(({ year }) => year.accept));
  for (const command of new Set(
    toAccept.map(({ year, category }) => acceptCommandLine(site, year, category)),
  ))
    lines.push(`To publish what was held back, run: ${command}`);
  if (exports.some(({ went }) => went.some(({ reason }) => reason === "absent")))
    lines.push("To keep the entries that this export lacks, import with --merge.");
  lines.push(dryRun ? "Nothing was written." : `Nothing was published.${next}`);
  return {
    report: {
      ...NOTHING_DONE,
      dryRun,
      exports,
      siteChanges,
      warnings: dueWarnings(site.disk.root, warnings),
    },
    lines: exports.length > 0 ? lines : ["Nothing was imported."],
  };
}

/** One warning covers all years, because one download fixes them all. */
function missingPhotosWarning(file: string, imports: Import[]): Warning[] {
  const count = imports.reduce((sum, { missing }) => sum + missing, 0);
  const years = new Set(imports.flatMap(({ missing, year }) => (missing > 0 ? `${year.year}` : [])));
  const message = `lacks ${countNoun(count, "photo")} of the chosen entries, in ${listSome([...years])}.`;
  const hint = "In Day One choose Settings > Sync > Download All Media. Then import again, with media.";
  return count > 0 ? [{ file, message, hint }] : [];
}

const ACTIONS = {
  add: ["wrote", "would write"],
  change: ["replaced", "would replace"],
  remove: ["removed", "would remove"],
  keep: ["unchanged:", "unchanged:"],
};

/** One export's part of the report, and its lines. */
function reportExport(imported: Import, dryRun: boolean) {
  const { diary, year, file, action, seen, kept, entries, photos } = imported;
  const { came, went } = changedEntries(imported);
  const counts = countReasons(seen.flatMap(({ leftOut }) => leftOut ?? []));
  const leftOut = { private: counts.private, untagged: counts.untagged ?? 0, unreadable: counts.unreadable };
  const exported = {
    year: year.year,
    journal: diary.route.name,
    file,
    action,
    entries: entries.length,
    /** Of `entries`, those that the earlier export had and the source lacks. */
    kept: kept.length,
    photos: photos.length,
    leftOut,
    came,
    went: went.map(({ why, ...name }) => ({ ...name, reason: REASONS[why].inImport })),
  };
  const totals = `${countNoun(entries.length, "entry", "entries")}, ${countNoun(photos.length, "photo")}`;
  const remarks = [
    ...(kept.length > 0 ? [`${kept.length} kept from before`] : []),
    ...describeCounts(leftOut),
  ];
  const heading = `${year.year}  ${oneLine(diary.route.name)}  ${totals}  ${remarks.join(", ")}`.trimEnd();
  return { exported, lines: [heading, `      ${ACTIONS[action][Number(dryRun)]} ${oneLine(file)}`] };
}

/** The entries that the zip gains and loses. One that has left as private, or without a listed tag, gets no title. */
function changedEntries({ year, earlier, decisions, fresh, kept }: Import) {
  const before = new Map(earlier.flatMap(({ entries }) => entries).map((entry) => [entry.id, entry]));
  const filed = new Set([...fresh, ...kept].map(({ id }) => id));
  const decisionOf = new Map(decisions.map((decision) => [decision.id, decision]));
  const isChosen = (id: string) => decisionOf.get(id)?.kind === "chosen" && !year.hides.has(id);
  const came = fresh
    .filter(({ id }) => !before.has(id) && isChosen(id))
    .map((entry) => ({ title: headings(entry).title, day: exactDay(entry) }));
  const wasPublic = decisions.flatMap(({ id, reason, past }) =>
    reason && past?.state === "published" ? id : [],
  );
  const went = [...new Set([...before.keys(), ...wasPublic])].flatMap((id) => {
    const [old, decision] = [before.get(id), decisionOf.get(id)];
    if (filed.has(id) || isChosen(id)) return [];
    const why: Reason =
      (decision?.copy && decision.reason) || old?.leftOut || (old?.raw.adopted ? "replaced" : "absent");
    const title = old && why !== "private" && why !== "untagged" ? headings(old).title : "";
    return { title, day: old ? exactDay(old) : dayOf({ id }, year.folder), why };
  });
  const byDay = (a: EntryName, b: EntryName) => compare(a.day, b.day) || compare(a.title, b.title);
  return { came: came.sort(byDay), went: went.sort(byDay) };
}
