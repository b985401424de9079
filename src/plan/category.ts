import { type Card, hasText, nameOf } from "../cards/card.js";
import type { Problem } from "../problems.js";
import type { CategoryReport, EntryName, LeftOut } from "../report.js";
import type { CategoryRecord, PhotoRecord } from "../site/manifest-schema.js";
import { dataKey, processedName, spellings } from "../site/names.js";
import { type ProcessedEntry, parseProcessed, writeProcessed } from "../site/processed.js";
import { withUnixLines } from "../text/decode.js";
import { digest } from "../text/digest.js";
import { compare, someOf } from "../text/words.js";
import type { Draft } from "./draft.js";
import { cardWarnings, type Exported } from "./exported.js";
import { type Kept, settingsDigest } from "./kept.js";
import type { Outputs } from "./outputs.js";
import type { PlannedPhotos } from "./photos.js";

export interface PlannedCategory {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  report: CategoryReport;
  /** These hold for as long as the input stays the same. */
  warnings: Problem[];
  /** These are about what this run mends. */
  notices: Problem[];
}

export async function planExported(
  { site, year, previous }: Draft,
  category: Exported,
  photos: PlannedPhotos,
  outputs: Outputs,
): Promise<PlannedCategory> {
  const { name, label, modifier } = category;
  const recordOf = (card: Card) => photos.of(card.photo)?.record;
  const cards = category.cards.filter((card) => hasText(card) || recordOf(card));
  const entries = cards.map((card) => ({
    title: card.title,
    subtitle: card.subtitle,
    description: card.description,
    photo: recordOf(card)?.file ?? "",
    creationDate: card.creationDate,
  }));

  const file = `${site.data.of(year)}/${processedName(name)}`;
  const text = writeProcessed(entries);
  const oldBytes = site.files.read(file);
  const old = previous.categories.find((record) => record.name === name);
  const isRewritten = await outputs.put("processed", file, text);
  const wasEdited =
    isRewritten && oldBytes && old && digest(withUnixLines(oldBytes)) !== old.digests.processed;

  const record: CategoryRecord = {
    name,
    label,
    key: dataKey(name),
    spellings: spellings(name, label),
    digests: {
      modifier: modifier?.digest ?? null,
      processed: digest(text),
      settings: settingsDigest(site.settings, name, modifier),
    },
    entries: cards.map(({ id, day }) => ({ id, day })),
    photosDir: site.photosDir(year),
    photos: photoRecords(cards, recordOf),
  };
  const oldEntries = oldBytes && !wasEdited ? parseProcessed(oldBytes).data?.entries : undefined;
  const [before, after] = [namesById(old, oldEntries), namesById(record, entries)];
  const onlyIn = (one: typeof after, other: typeof after) =>
    [...one].flatMap(([id, entry]) => (other.has(id) ? [] : entry));
  return {
    record,
    entries,
    report: {
      ...blankReport(name, cards.length),
      ...tally(category, cards),
      export: category.file,
      isNew: !old,
      came: onlyIn(after, before),
      went: onlyIn(before, after),
    },
    warnings: [...cardWarnings(category.file, category.cards), ...uncleanable(category, photos)],
    notices:
      wasEdited && !previous.damage
        ? [
            {
              file,
              message: "was edited by hand, and is written afresh.",
              hint: `Edits belong in ${name}-modifier.json.`,
            },
          ]
        : [],
  };
}

export function planKept(
  { site, year }: Draft,
  { record, entries }: Kept,
  photos: PlannedPhotos,
): PlannedCategory {
  return {
    record: {
      ...record,
      entries: record.entries.map(({ id, day }) => ({ id, day })),
      photosDir: site.photosDir(year),
      photos: photos.updated(record.photos),
    },
    entries,
    report: blankReport(record.name, entries.length),
    warnings: [],
    notices: [],
  };
}

function blankReport(name: string, published: number): CategoryReport {
  const leftOut = { otherYears: 0, private: 0, empty: 0, olderCopies: 0, unreadable: 0, removed: 0 };
  const merged = { from: 0, into: 0 };
  return { name, export: null, isNew: false, published, leftOut, merged, added: 0, came: [], went: [] };
}

/** Accounts for every entry: it is published alone, merged with others, or left out for a reason. */
function tally({ name, originals, empty, skipped, cards: modified }: Exported, cards: Card[]) {
  const leftOut: LeftOut = blankReport(name, 0).leftOut;
  for (const { reason } of skipped) leftOut[reason]++;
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

function photoRecords(cards: Card[], recordOf: (card: Card) => PhotoRecord | undefined): PhotoRecord[] {
  const moments = new Map<PhotoRecord, Set<string>>();
  for (const card of cards) {
    const record = recordOf(card);
    if (!record) continue;
    const known = moments.get(record) ?? new Set();
    moments.set(record, card.photo?.moment ? known.add(card.photo.moment) : known);
  }
  return [...moments]
    .map(([record, known]) => ({ ...record, moments: [...known].sort() }))
    .sort((a, b) => compare(a.file, b.file));
}

function namesById(
  record: CategoryRecord | undefined,
  entries: ProcessedEntry[] | undefined,
): Map<string, EntryName> {
  return new Map(record?.entries.map(({ id, day }, at) => [id, { title: entries?.[at]?.title ?? "", day }]));
}

function uncleanable({ file, cards }: Exported, photos: PlannedPhotos): Problem[] {
  const faults = cards.flatMap((card) => {
    const fault = photos.of(card.photo)?.fault;
    return fault ? `that of ${nameOf(card)} ${fault}` : [];
  });
  if (faults.length === 0) return [];
  const message = `a photo that can't be cleaned is not published: ${someOf(faults)}.`;
  return [{ file, message, hint: "Replace it in Day One with a JPEG or PNG, and export again." }];
}
