// Works out what one year's imported export should hold, by having the source's entries decided as `process` would.

import { latest } from "../../base/dates.js";
import type { Member } from "../../dayone/archive.js";
import type { ImportRecord, LeftOutRecord } from "../../dayone/import-record.js";
import { selectionDigest } from "../../dayone/import-record.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { findRoute, journalFileName, type Route, routeLabels } from "../../dayone/routes.js";
import { type ClassifiedEntry, idOf } from "../../dayone/selection.js";
import { decide } from "../../decide/decide.js";
import { adoptedFingerprints, LONG_AGO, type Verdict } from "../../decide/facts.js";
import type { Modifier } from "../../modifiers/parse.js";
import { type ReadCopy, type ReadExport, readExport } from "../../pipeline/read/copies.js";
import type { OpenExport } from "../../pipeline/read/exports.js";
import { type ReadYear, readOwnExport } from "../../pipeline/read/site-facts.js";
import type { Site } from "../../site/site.js";

/** A journal of the source that the settings name. */
export interface Diary extends LoadedJournal {
  route: Route;
  /** Its entries of every year. No pick has been applied. */
  entries: ClassifiedEntry[];
  /** The entries that are known to have left the journal, for example to the trash. */
  trashed: string[];
}

/** What becomes of one year's export of one diary. */
export interface ImportPlan {
  diary: Diary;
  year: ReadYear;
  /** The export to write, and the exports of ours that it replaces. */
  file: string;
  earlier: ReadExport[];
  /** An export of the same journal that the author put there, which we never replace. */
  inTheWay: OpenExport | undefined;
  source: ReadExport;
  /** The source's entries of the year, chosen or not. */
  seen: ClassifiedEntry[];
  /** What the source makes of each entry, after the earlier exports. */
  verdicts: Verdict<ReadCopy>[];
  /** The entries that are taken from the source, and those that are kept from an earlier export. */
  fresh: ClassifiedEntry[];
  kept: ClassifiedEntry[];
  /** The modifiers of the categories that the diary fills, or may fill. */
  modifiers: Modifier[];
  record: Omit<ImportRecord, "photos" | "privatePhotos">;
}

/** `others` are the years that are not imported. The export carries what the source says of their entries. */
export function planImport(
  site: Site,
  diary: Diary,
  year: ReadYear,
  others: ReadYear[],
  merge: boolean,
): ImportPlan {
  const { folder, choice, history, hides } = year;
  const { route } = diary;
  const labels = [
    ...new Set([...routeLabels(route), ...(route.tags ? (choice.selection.picks?.values() ?? []) : [])]),
  ];
  const allDates = labels.filter((label) => choice.selection.takesAllDates?.(label));
  const known = new Set([
    ...history.map(({ id }) => id),
    ...folder.modifiers.flatMap((modifier) => modifier.hides),
    ...year.picks.keys(),
  ]);

  // Most of a diary is from other years, and matters here only if the year knows it.
  const inZips = new Set(year.exports.flatMap(({ copies }) => [...copies.keys()]));
  const matters = ({ id, year: own }: ClassifiedEntry) =>
    own === year.year || allDates.length > 0 || known.has(id) || inZips.has(id);
  const ids = new Set(diary.entries.filter(matters).map(({ id }) => id));
  const read = readOwnExport(
    site,
    folder,
    { ...diary, raws: diary.raws.filter((raw) => ids.has(idOf(raw))) },
    choice,
  );
  for (const id of diary.trashed)
    if (known.has(id) || inZips.has(id))
      read.copies.set(id, { id, leftOut: "trashed", digests: () => ({}), fingerprints: () => [] });
  const seen = read.entries.filter(({ leftOut }) => leftOut !== "otherYears" && leftOut !== "olderCopies");

  const { earlier, inTheWay } = findEarlier(site, year, diary, read, merge);
  // If the source has no entry of the year at all, it may just not cover that year.
  const isWhole = !merge && seen.length > 0;
  const categories = [...new Set([read, ...earlier].flatMap((one) => one.categories))];
  const source: ReadExport = { ...read, categories, covers: () => isWhole };

  // The earlier exports come first, so that the source is compared with them too.
  const usable = new Map<string, ReadCopy>();
  const records = new Map<string, LeftOutRecord>();
  let facts = { ...year, otherExports: [], hides: new Map() };
  let verdicts: Verdict<ReadCopy>[] = [];
  for (const from of [...earlier, source]) {
    const decision = decide({ ...facts, exports: [from], accept: from === source && year.accept });
    verdicts = decision.verdicts.filter((verdict) => verdict.from === from);
    for (const verdict of verdicts.filter(({ next, past }) => next !== past || !past)) {
      const { id, copy } = verdict;
      if (verdict.kind === "leftOut") {
        usable.delete(id);
        if (known.has(id)) records.set(id, toRecord(verdict));
      } else if (copy) {
        usable.set(id, copy);
        records.delete(id);
      }
    }
    // An adopted entry gives way to its original, which is found by these fingerprints.
    const history = decision.verdicts.flatMap(({ next, copy }) => {
      const card = copy?.entry?.raw.adopted ? copy.card?.() : undefined;
      return next ? { ...next, ...(card && { likenesses: adoptedFingerprints(card) }) } : [];
    });
    facts = { ...facts, history, exported: decision.exported };
  }
  for (const other of others) {
    const otherIds = new Set(other.history.map(({ id }) => id));
    const otherExports = [...earlier.map((one) => one.source), diary].map((journal) =>
      readExport(journal, other.choice, otherIds),
    );
    for (const { id, contradictedBy } of decide({ ...other, exports: [], otherExports }).verdicts) {
      const copy = otherExports.find(({ file }) => file === contradictedBy)?.copies.get(id);
      if (copy && !usable.has(id)) records.set(id, toRecord({ id, copy }));
    }
  }

  const filed = [...usable.values()].flatMap((copy) => (copy.entry ? { copy, entry: copy.entry } : []));
  const isFresh = ({ copy }: { copy: ReadCopy }) => source.copies.get(copy.id) === copy;
  const kept = filed.filter((one) => !isFresh(one)).map(({ entry }) => entry);
  const before = earlier.find(({ source }) => source.importRecord)?.source.importRecord;
  const dates = earlier.flatMap(({ date }) => (date === LONG_AGO || year.accept ? [] : date));
  const lacksSome = verdicts.some(({ id, kind }) => kind !== "leftOut" && !usable.has(id));
  const isPartial = lacksSome || (seen.length === 0 ? !before || before.isPartial : merge);
  const own = earlier.find(({ source }) => source.route === route);
  return {
    diary,
    year,
    file: own?.file ?? `${folder.exportsFolder}/${zipName(route)}.zip`,
    earlier,
    inTheWay,
    source,
    seen,
    verdicts: verdicts.map((verdict) =>
      verdict.kind === "published" && hides.has(verdict.id)
        ? { ...verdict, kind: "hidden", by: "" }
        : verdict,
    ),
    fresh: filed.filter(isFresh).map(({ entry }) => entry),
    kept,
    modifiers: labels.flatMap((label) => year.category(choice.nameOf(label)).modifier ?? []),
    record: {
      // Kept entries were chosen under the earlier settings, so those stay on record.
      chosenBy: (kept.length > 0 && before?.chosenBy) || selectionDigest(route, choice.selection),
      allDates: allDates
        .filter((label) => kept.length === 0 || (before?.allDates.includes(label) ?? true))
        .sort(),
      leftOut:
        records.size > 0 ? [...records.keys()].sort().flatMap((id) => records.get(id) ?? []) : undefined,
      isDiary: route.tags !== undefined,
      picks: [...year.picks.keys()].sort(),
      exported: latest(...dates, seen.length > 0 || dates.length === 0 ? source.date : undefined),
      isPartial: isPartial || undefined,
    },
  };
}

/** The name of the zips that we write, and of the JSON in them. */
export const zipName = ({ name }: Route) => journalFileName(name.trim().replace(/\.(zip|json)$/i, ""));

function toRecord({ id, copy, next }: Pick<Verdict, "id" | "copy" | "next">): LeftOutRecord {
  const { edited = next?.edited, year, leftOut = copy ? undefined : "absent" } = copy ?? {};
  const reason =
    leftOut === "private" || leftOut === "untagged" || leftOut === "unreadable"
      ? leftOut
      : leftOut && leftOut !== "otherYears"
        ? "absent"
        : undefined;
  return { id, edited, year, reason, text: leftOut ? undefined : copy?.digests().text };
}

/** The exports that an import replaces: this journal's, even under an earlier name, and with `merge` adopted ones of its categories. */
function findEarlier(
  site: Site,
  { folder, exports }: ReadYear,
  { route }: Diary,
  source: ReadExport,
  merge: boolean,
) {
  const writerOf = ({ file }: ReadExport) => folder.exports.find((one) => one.file === file)?.by;
  const earlier = exports.filter((one) => {
    const shared = one.entries.filter(({ id }) => source.copies.get(id)?.entry).length;
    const isRenamed = writerOf(one) === "import" && shared > one.entries.length / 2;
    const isTakenOver =
      merge && writerOf(one) === "adopt" && one.categories.some((name) => source.categories.includes(name));
    return (writerOf(one) && one.source.route === route) || isRenamed || isTakenOver;
  });
  const isSame = ({ name, journals }: OpenExport) =>
    journals.some((one) => one.route === route) || findRoute(name, site.config.routes) === route;
  return {
    earlier,
    inTheWay: folder.exports.find((one) => isSame(one) && !earlier.some(({ file }) => file === one.file)),
  };
}

export const earlierPhotos = ({ earlier }: ImportPlan): Member[] =>
  earlier.flatMap(({ source }) => source.members.filter((member) => member !== source.json));
