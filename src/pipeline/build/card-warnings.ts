// Warns about what a year's final cards show, and about their photos.

import type { Problem } from "../../base/problems.js";
import type { Warning } from "../../base/report.js";
import { countNoun, listSome, quote } from "../../base/words.js";
import { type Card, describeCard, hasText, shownPhotos } from "../../cards/card.js";
import { READERS } from "../../cards/habits.js";
import { publicWords } from "../../cards/published-fields.js";
import { findSensitiveText, listKinds } from "../../cards/second-look.js";
import { type ProcessedEntry, publishedEntries } from "../../site/data-files.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { yamlText } from "../../site/yaml-edit.js";
import { needsExportHint, type RuledCategory } from "./category.js";
import { type BuiltCategory, resultOf, type YearPhotos } from "./records.js";
import type { BuiltYear } from "./year.js";

export function cardWarnings({ input, categories, photos }: BuiltYear): Warning[] {
  const { site, year, folder } = input;
  const { processed, published, damage } = folder.previous;
  const ofCategories = categories.flatMap((category): Warning[] => {
    const { record, ruled } = category;
    const file = site.processedFile(year, record.name);
    const old = published.find((one) => one.record.name === record.name);
    const onDisk = processed.find(({ name }) => name === record.name);
    const secondLooks = secondLookWarnings(
      file,
      category,
      new Set(old && publishedEntries(old).map(publicWords)),
    );
    if (!ruled.from) return secondLooks;

    const cards = ruled.cards.filter(({ committed }) => !committed);
    const wasEdited =
      !damage &&
      old &&
      onDisk &&
      ![old.record, record].some(({ digests }) => digests.processed === onDisk.digest);
    const hint = `Edits belong in ${record.name}-modifier.json.`;
    return [
      ...secondLooks,
      ...untitledWarnings(ruled.from.file, cards, onDisk?.entries),
      ...(site.settings.views ? unreadScoresWarning(site.config.file, ruled, old?.record) : []),
      ...missingDataWarnings(ruled.from.file, cards),
      ...uncleanablePhotoWarnings(ruled.from.file, cards, photos),
      ...(wasEdited
        ? [{ file, message: "was edited by hand, and is overwritten.", hint, only: "once" as const }]
        : []),
    ];
  });
  const results = [...photos.results.values()];
  const tooSmall = results.filter((photo) => photo.tooSmall).length;
  const message = `has ${countNoun(tooSmall, "photo")} below max_photo_size, which only the export can enlarge.`;
  return [
    ...ofCategories,
    ...(tooSmall > 0 ? [{ file: site.photos.of(year), message, hint: needsExportHint(site, year) }] : []),
    ...results.flatMap(({ warning }): Warning | [] => (warning ? { ...warning, only: "once" } : [])),
  ];
}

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

/** Fewer scores than this are no habit. */
const MANY_SCORES = 5;

function unreadScoresWarning(
  file: string,
  { label, habits, cards }: RuledCategory,
  old?: CategoryRecord,
): Warning[] {
  const known = new Set(old?.entries.map(({ id }) => id));
  const isUnread = (card: Card) =>
    !known.has(card.id) && card.habits?.ratings === undefined && READERS.ratings(card, false);
  const { length } = habits.ratings === undefined ? cards.filter(isUnread) : [];
  const setting = `habits: { ${yamlText(label)}: { ratings: true } }`;
  const message = `${length} new entries of ${label} have a score in their text. To read it as a rating, add "${setting}" below dayone in ${file}.`;
  return length >= MANY_SCORES ? [{ message, advisory: true, only: "once" }] : [];
}

/** Warns about the final cards, with one warning for each kind of fault. What a rule has fixed gets none. */
function missingDataWarnings(file: string, cards: Card[]): Problem[] {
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
function secondLookWarnings(file: string, category: BuiltCategory, oldWords: Set<string>): Warning[] {
  return publishedEntries(category).flatMap((entry) => {
    const words = publicWords(entry);
    const findings = oldWords.has(words) ? [] : findSensitiveText(words);
    if (findings.length === 0) return [];
    const { day } = entry;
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

function uncleanablePhotoWarnings(file: string, cards: Card[], photos: YearPhotos): Problem[] {
  const faults = cards.flatMap((card) =>
    shownPhotos(card).flatMap((photo) => {
      const fault = resultOf(photos, photo)?.fault;
      return fault ? `that of ${describeCard(card)} ${fault}` : [];
    }),
  );
  if (faults.length === 0) return [];
  const message = `a photo that can't be cleaned is not published: ${listSome(faults)}.`;
  return [{ file, message, hint: "Replace it in Day One with a JPEG or PNG, and export again." }];
}
