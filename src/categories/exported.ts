import { type Card, hasText, makeCard, nameOf } from "../cards/card.js";
import type { Adopted } from "../dayone/adopted.js";
import {
  type JournalEntries,
  readEntries,
  type SkippedEntry,
  showUuid,
  withinLimits,
} from "../dayone/entries.js";
import type { Journal } from "../dayone/journals.js";
import { selectionOf } from "../inputs/diary.js";
import type { Inputs } from "../inputs/inputs.js";
import type { Modified } from "../modifiers/apply.js";
import type { Modifier } from "../modifiers/parse.js";
import type { Problem } from "../problems.js";
import { categoryName, type Named, PHOTO_NAME } from "../site/names.js";
import { count, someOf } from "../text/words.js";

/** A category as its export has it, before any rule. */
interface Unmodified {
  journal: Journal;
  modifier: Modifier | undefined;
  read: JournalEntries;
  originals: Card[];
  /** Entries with nothing public. */
  empty: Card[];
}

/** A category made from its export. Its photos are chosen, and not yet read. */
export type Exported = Named & Unmodified & Modified;

export function readExport({ site, year }: Inputs, journal: Journal, modifier: Modifier | undefined) {
  return readEntries(journal, selectionOf(site, year, modifier?.allDates));
}

export function makeCards({ site, published }: Inputs, { file }: Journal, { entries }: JournalEntries) {
  const { favourites, ratings, full_entries: fullEntries } = site.settings;
  const all = entries.map((entry) => {
    const name = () => `the entry of ${entry.day} ${showUuid(entry.uuid)}`.trim();
    const card = withinLimits(file, name, () =>
      makeCard(entry, published.has, { favourites, ratings, fullEntries }),
    );
    return entry.adopted ? asAdopted(card, entry.adopted) : card;
  });
  // A card whose only content is a missing photo stays for now, so that a rule can mend it.
  const isEmpty = (card: Card) => !isShown(card) && !card.photoMissing;
  return { originals: all.filter((card) => !isEmpty(card)), empty: all.filter(isEmpty) };
}

function asAdopted(card: Card, { year: _, photo: name = "", ...fields }: Adopted): Card {
  const photo = card.photo && { ...card.photo, keptName: PHOTO_NAME.test(name) ? name : undefined };
  return { ...card, ...fields, photo, body: undefined };
}

/** An adopted entry keeps its place even if it is blank. */
export const isShown = (card: Card, photo: unknown = card.photo) =>
  Boolean(hasText(card) || photo || card.adopted);

export function exportedOf({ year }: Inputs, unmodified: Unmodified, modified: Modified): Exported {
  const { journal, read } = unmodified;
  const named = { name: categoryName(journal.label), file: journal.file };
  const misplaced =
    read.entries.length === 0 &&
    !journal.route?.tags &&
    !read.isFiled &&
    noneOfThisYear(named, year, read.skipped);
  const errors = misplaced ? [misplaced] : modified.errors;
  return { ...named, ...unmodified, ...modified, errors, warnings: [...read.warnings, ...modified.warnings] };
}

/** An export that would publish nothing is in the wrong folder or broken, unless it is all private. */
function noneOfThisYear({ file, name }: Named, year: number, skipped: SkippedEntry[]): Problem | undefined {
  const of = (reason: SkippedEntry["reason"]) => skipped.filter((entry) => entry.reason === reason);
  if (of("private").length > 0) return undefined;
  const years = [...new Set(of("otherYears").map(({ roughDay }) => roughDay.slice(0, 4)))].sort();
  if (years.length === 0) {
    const message = skipped.length > 0 ? "holds no entry that can be read." : "holds no entries.";
    return { file, message, hint: "Export the journal from Day One again, with its entries." };
  }
  return {
    file,
    message: `has no entry from ${year}, only from ${someOf(years, 30)}.`,
    hint:
      "Move it to that year's folder. To publish them here anyway, put " +
      `"allDates": true in ${name}-modifier.json, or set all_dates: true in _config.yml.`,
  };
}

/** About the final cards: what a rule has mended or removed gives none. One warning for each kind. */
export function cardWarnings(file: string, cards: Card[]): Problem[] {
  const about = (fault: string, hint: string, isAffected: (card: Card) => unknown) => {
    const found = cards.filter(isAffected);
    const message = `${fault} in ${count(found.length, "entry", "entries")}: ${someOf(found.map(nameOf))}.`;
    return found.length > 0 ? [{ file, message, hint }] : [];
  };
  const addTitle =
    'Start the entry with a heading or a line of at most 100 characters, or "set" a title in the modifier.';
  const download =
    "Open the entry in Day One so that its photo downloads, then export again with media included.";
  const setDate = 'If the day is wrong, "set" its creationDate in the modifier.';
  return [
    ...about("no title", addTitle, (card) => !card.title && (hasText(card) || card.photo)),
    ...about("a photo is missing from the export", download, (card) => card.photoMissing),
    ...about("unknown time zone, taken as UTC,", setDate, (card) => card.unknownZone),
  ];
}
