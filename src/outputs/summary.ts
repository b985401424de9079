import type { Card } from "../cards/card.js";
import type { Exported } from "../categories/exported.js";
import { settingsNotApplied } from "../published/settings-digest.js";
import type { CategoryReport, LeftOut, YearReport } from "../report.js";
import { parseFull } from "../site/full.js";
import { parseProcessed } from "../site/processed.js";
import type { Category } from "./category.js";
import type { Edition } from "./edition.js";
import { onSiteNow } from "./processed.js";
import { turnoverOf } from "./turnover.js";

/** What a year publishes and leaves out, for the report. */
export function summaryOf(edition: Edition): Omit<YearReport, "changes"> {
  const photos = edition.photos.all.filter(({ record }) => record);
  return {
    year: edition.year,
    categories: edition.categories.map((category) => categoryReport(edition, category)),
    photos: {
      total: photos.length,
      new: photos.filter(({ isNew }) => isNew).length,
      locationRemoved: photos.filter(({ locationRemoved }) => locationRemoved).length,
    },
  };
}

const NONE: LeftOut = { otherYears: 0, private: 0, empty: 0, olderCopies: 0, unreadable: 0, removed: 0 };

function categoryReport(edition: Edition, category: Category): CategoryReport {
  const { record, entries, made } = category;
  const head = { name: record.name, export: null, isNew: false, published: entries.length };
  if (!made) {
    const waitsFor = settingsNotApplied(edition.site.settings, record, entries);
    const nothing = {
      leftOut: { ...NONE },
      merged: { from: 0, into: 0 },
      added: 0,
      came: [],
      went: [],
      changed: [],
    };
    return { ...head, ...nothing, ...(waitsFor.length > 0 && { waitsFor }) };
  }

  const { old, bytes, wasEdited } = onSiteNow(edition, category);
  const oldEntries = bytes && !wasEdited ? parseProcessed(bytes).data?.entries : undefined;
  const full = old?.digests.full && edition.site.files.read(edition.site.fullFile(edition.year, old.name));
  const before = old && {
    record: old,
    entries: oldEntries ?? [],
    bodies: full ? parseFull(full) : undefined,
  };
  const turnover = turnoverOf(before, category, edition.scope.diff ?? false);
  return {
    ...head,
    export: made.exported.file,
    isNew: !old,
    ...tally(made.exported, made.cards),
    ...turnover,
  };
}

/** Accounts for every entry: it is published alone, merged with others, or left out for a reason. */
function tally({ originals, empty, read, cards: modified }: Exported, cards: Card[]) {
  const leftOut = { ...NONE };
  for (const { reason } of read.skipped) leftOut[reason] = (leftOut[reason] ?? 0) + 1;
  const uuidsOf = (list: Card[]) => new Set(list.flatMap(({ uuids }) => uuids));
  leftOut.removed = originals.length - uuidsOf(modified).size;
  leftOut.empty = empty.length + uuidsOf(modified).size - uuidsOf(cards).size;

  const uses = new Map<string, number>();
  for (const uuid of cards.flatMap(({ uuids }) => uuids)) uses.set(uuid, (uses.get(uuid) ?? 0) + 1);
  const merged = cards.filter(({ uuids }) => uuids.length > 1 || (uses.get(uuids[0] ?? "") ?? 0) > 1);
  return {
    leftOut,
    merged: { from: uuidsOf(merged).size, into: merged.length },
    added: cards.filter(({ uuids }) => uuids.length === 0).length,
  };
}
