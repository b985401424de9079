import { type Card, hasText, type IsPublished, makeCard, nameOf } from "../cards/card.js";
import { readEntries, type SkippedEntry, showUuid, withinLimits } from "../dayone/entries.js";
import type { Journal } from "../dayone/journals.js";
import { applyModifier, type Modified } from "../modifiers/apply.js";
import type { Modifier } from "../modifiers/parse.js";
import type { Problem } from "../problems.js";
import { categoryName } from "../site/names.js";
import type { Site } from "../site/site.js";
import { count, someOf } from "../text/words.js";
import { rulePhotos } from "./rule-photo.js";

/** A category made from its export. Its photos are chosen, and not yet read. */
export interface Exported extends Modified {
  name: string;
  label: string;
  file: string;
  modifier: Modifier | undefined;
  /** As the journal has them, before any rule. */
  originals: Card[];
  /** Entries with nothing public. */
  empty: Card[];
  skipped: SkippedEntry[];
}

export async function convertJournal(
  site: Site,
  year: number,
  journal: Journal,
  modifier: Modifier | undefined,
  isPublished: IsPublished,
): Promise<Exported> {
  const { file, label } = journal;
  const { all_dates, private_tags, private_notes } = site.settings;
  const read = await readEntries(journal, {
    year: (modifier?.allDates ?? all_dates) ? undefined : year,
    privateTags: private_tags,
    privateNotes: private_notes,
  });
  const all = read.entries.map((entry) => {
    const name = () => `the entry of ${entry.day} ${showUuid(entry.uuid)}`.trim();
    return withinLimits(file, name, () => makeCard(entry, isPublished));
  });
  // A card whose only content is a missing photo stays for now, so that a rule can mend it.
  const isEmpty = (card: Card) => !hasText(card) && !card.photo && !card.photoMissing;
  const originals = all.filter((card) => !isEmpty(card));
  const modified = applyModifier(originals, modifier, rulePhotos(site, year, read, isPublished));
  const name = categoryName(label);
  const misplaced = all.length === 0 ? noneOfThisYear(file, name, year, read.skipped) : undefined;
  return {
    ...modified,
    name,
    label,
    file,
    modifier,
    originals,
    empty: all.filter(isEmpty),
    skipped: read.skipped,
    errors: misplaced ? [misplaced] : modified.errors,
    warnings: [...read.warnings, ...modified.warnings],
  };
}

/** An export that would publish nothing is in the wrong folder or broken, unless it is all private. */
function noneOfThisYear(
  file: string,
  name: string,
  year: number,
  skipped: SkippedEntry[],
): Problem | undefined {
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
  const about = (found: Card[], fault: string, hint: string) =>
    found.length === 0
      ? []
      : {
          file,
          message: `${fault} in ${count(found.length, "entry", "entries")}: ${someOf(found.map(nameOf))}.`,
          hint,
        };
  return [
    about(
      cards.filter((card) => !card.title && (hasText(card) || card.photo)),
      "no title",
      'Start the entry with a heading or a line of at most 100 characters, or "set" a title in the modifier.',
    ),
    about(
      cards.filter((card) => card.photoMissing),
      "a photo is missing from the export",
      "Open the entry in Day One so that its photo downloads, then export again with media included.",
    ),
    about(
      cards.filter((card) => card.unknownZone),
      "unknown time zone, taken as UTC,",
      'If the day is wrong, "set" its creationDate in the modifier.',
    ),
  ].flat();
}
