import type { Problem } from "../../base/problems.js";
import type { Warning } from "../../base/report.js";
import { countNoun, listSome, quote } from "../../base/words.js";
import { type Card, describeCard, hasText, shownPhotos } from "../../cards/card.js";
import { findSensitiveText, listKinds, publicWords } from "../../cards/second-look.js";
import {
  type ProcessedEntry,
  parseFull,
  parseProcessed,
  writeFull,
  writeProcessed,
} from "../../site/data-files.js";
import { isAsRecorded, type StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import type { CategoryToPublish } from "./category.js";
import type { Change } from "./changes.js";

import type { Output, YearPhotos } from "./output.js";

/** `<category>-processed.json`, and any `-full.json` beside it. */
export const processedFiles: Output = async ({ site, year, previous, categories, photos, stager }) => {
  const changes: Change[] = [];
  const warnings: Warning[] = [];
  for (const one of categories) {
    const { record, entries, bodies, category } = one;
    const file = site.processedFile(year, record.name);
    changes.push(...(await stager.put(file, writeProcessed(entries))));
    if (bodies) changes.push(...(await stager.put(site.fullFile(year, record.name), writeFull(bodies))));
    warnings.push(...secondLookWarnings(site, year, one));
    if (!category.from) continue;

    const cards = category.modified.cards.filter(({ committed }) => !committed);
    warnings.push(
      ...untitledWarnings(
        category.from.file,
        cards,
        parseProcessed(site.files.read(file) ?? Buffer.alloc(0)).data?.entries,
      ),
      ...cardWarnings(category.from.file, cards),
      ...uncleanablePhotoWarnings(category.from.file, cards, photos),
    );
    if (previous.damage || !readCurrentOutput(site, year, previous, record).wasEdited) continue;
    const hint = `Edits belong in ${record.name}-modifier.json.`;
    warnings.push({ file, message: "was edited by hand, and is overwritten.", hint, only: "once" });
  }
  return { changes, warnings };
};

/** One warning about all the cards that have a fault. */
function aboutCards(file: string, fault: string, hint: string, found: Card[]): Problem[] {
  const message = `${fault} in ${countNoun(found.length, "entry", "entries")}: ${listSome(found.map(describeCard))}.`;
  return found.length > 0 ? [{ file, message, hint }] : [];
}

/** A diary may have many entries without a title, so only the new and changed ones are named. `--strict` fails on all. */
function untitledWarnings(file: string, cards: Card[], before: ProcessedEntry[] = []): Warning[] {
  const hint =
    'Start the entry with a heading or a line of at most 100 characters, give it a title in curate, or "set" one in the modifier.';
  const textOf = (entry: Card | ProcessedEntry) =>
    JSON.stringify([entry.title, entry.subtitle, entry.description, entry.creationDate]);
  const old = new Set(before.map(textOf));
  const untitled = cards.filter((card) => !card.title && (hasText(card) || card.photo));
  const about = (only: Warning["only"], found: Card[]) =>
    aboutCards(file, "no title", hint, found).map((warning) => ({ ...warning, only }));
  return [
    ...about(
      "once",
      untitled.filter((card) => !old.has(textOf(card))),
    ),
    ...about("strict", untitled),
  ];
}

/** Warns about the final cards, with one warning for each kind of fault. What a rule has fixed gets none. */
function cardWarnings(file: string, cards: Card[]): Problem[] {
  const about = (fault: string, hint: string, isAffected: (card: Card) => unknown) =>
    aboutCards(file, fault, hint, cards.filter(isAffected));
  const download =
    "Open the entry in Day One so that its photo downloads, then export again with media included. If you deleted it, choose another in curate.";
  const setDate = 'If the day is wrong, "set" its creationDate in the modifier.';
  return [
    ...about("a photo is missing from the export", download, (card) => card.photoMissing),
    ...about("unknown time zone, taken as UTC,", setDate, (card) => card.unknownZone),
  ];
}

/** Warns once about each new or changed entry that seems to hold something private. It never quotes that. */
function secondLookWarnings(
  site: Site,
  year: number,
  { record, entries, bodies }: CategoryToPublish,
): Warning[] {
  const file = site.processedFile(year, record.name);
  const read = (path: string) => site.files.read(path) ?? Buffer.alloc(0);
  const oldBodies = bodies && parseFull(read(site.fullFile(year, record.name)));
  const old = new Set(
    parseProcessed(read(file)).data?.entries.map((entry, at) => publicWords(entry, oldBodies?.[at])),
  );
  return entries.flatMap((entry, at) => {
    const words = publicWords(entry, bodies?.[at]);
    const findings = old.has(words) ? [] : findSensitiveText(words);
    if (findings.length === 0) return [];
    const day = record.entries[at]?.day;
    const canName = entry.title && !findings.some(({ text }) => entry.title.includes(text));
    return {
      file,
      message: `${canName ? `${quote(entry.title)} (${day})` : `the entry of ${day}`} deserves a second look: it seems to hold ${listKinds(findings)}.`,
      hint: "If that is private, move it below a horizontal rule in Day One, or edit the entry in curate.",
      advisory: true,
      only: "once",
    };
  });
}

/** A category's record and processed file before this run. */
export function readCurrentOutput(
  site: Site,
  year: number,
  previous: StoredManifest,
  record: CategoryRecord,
) {
  const bytes = site.files.read(site.processedFile(year, record.name));
  const old = previous.categories.find(({ name }) => name === record.name);
  const wasEdited = bytes && old && !isAsRecorded(bytes, old) && !isAsRecorded(bytes, record);
  return { old, bytes, wasEdited };
}

function uncleanablePhotoWarnings(file: string, cards: Card[], photos: YearPhotos): Problem[] {
  const faults = cards.flatMap((card) =>
    shownPhotos(card).flatMap((photo) => {
      const fault = photos.of(photo)?.fault;
      return fault ? `that of ${describeCard(card)} ${fault}` : [];
    }),
  );
  if (faults.length === 0) return [];
  const message = `a photo that can't be cleaned is not published: ${listSome(faults)}.`;
  return [{ file, message, hint: "Replace it in Day One with a JPEG or PNG, and export again." }];
}
