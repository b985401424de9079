import { posix } from "node:path";
import { md5 } from "../../base/digest.js";
import { relativePath } from "../../base/files.js";
import { isRefusal, type Problem, refuse } from "../../base/problems.js";
import { countNoun, listSome, quote } from "../../base/words.js";
import {
  type Card,
  choosePhoto,
  describeCard,
  hasText,
  type IsPublished,
  makeCard,
} from "../../cards/card.js";
import {
  type Entry,
  type JournalEntries,
  readEntries,
  type SkippedEntry,
  showUuid,
  withinLimits,
} from "../../dayone/entries.js";
import type { Journal } from "../../dayone/journals.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { Adopted } from "../../dayone/raw-entry.js";
import { likenesses, readVersions } from "../../dayone/versions.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import type { RuleContext } from "../../modifiers/apply.js";
import { applyModifier, type Modified } from "../../modifiers/apply.js";
import type { Modifier } from "../../modifiers/parse.js";
import { detectFormat } from "../../photos/format.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { entryParts } from "../../site/manifest-schema.js";
import { type CategoryFile, SAFE_PHOTO_NAME } from "../../site/names.js";
import type { Settings } from "../../site/settings.js";
import type { Site } from "../../site/site.js";
import { entrySelection } from "./diaries.js";
import type { YearContext } from "./hiding.js";
import { findHiddenElsewhere, findHiddenHere } from "./hiding.js";
import type { ExportedEntries } from "./history.js";
import { fitsSettings } from "./settings-digest.js";

/** A category that is made from its export. Its photos are chosen, but not yet read. */
export interface CategoryWithExport extends CategoryFile, Modified {
  journal: Journal;
  modifier: Modifier | undefined;
  read: JournalEntries;
  /** The cards before any rule, without those that are hidden elsewhere. */
  originals: Card[];
  /** The cards that a rule of another category or year hides. */
  hiddenElsewhere: Card[];
  context: RuleContext;
  exported: ExportedEntries;
  /** The cards of entries that have nothing public. */
  empty: Card[];
  findPhoto: FindPhoto;
  /** The error for an export that has no entry of the year. */
  wrongYear: Problem | undefined;
}

export async function readWithExport(
  around: YearContext,
  name: string,
  journal: Journal,
  modifier: Modifier | undefined,
): Promise<CategoryWithExport> {
  const { site, year, previous, published, history, known } = around;
  const selection = entrySelection(site, year, modifier?.allDates);
  const read = await readEntries(journal, selection);
  const cards = makeCards(journal.file, read.entries, site.settings, published.has);
  // A card whose only content is a missing photo stays for now, so that a rule can give it another.
  const isEmpty = (card: Card) => !isShown(card) && !card.photoMissing;
  const elsewhere = findHiddenElsewhere(
    around,
    name,
    modifier,
    cards.filter((card) => !isEmpty(card)),
  );
  const isHiddenElsewhere = ({ sources }: Card) => sources.some((id) => elsewhere.has(id));
  const originals = cards.filter((card) => !isEmpty(card) && !isHiddenElsewhere(card));

  const record = previous.categories.find((one) => one.name === name);
  const context = { known, ...findLosses(record, originals, read.skipped) };
  const findPhoto = rulePhotoFinder(site, year, read.photos, published.has);
  const modified = applyModifier(originals, modifier, findPhoto, context);

  const taken = new Set(cards.flatMap(({ sources }) => sources));
  const exported: ExportedEntries = {
    category: name,
    versions: await readVersions(journal, selection, new Set([...taken, ...history.ids])),
    taken,
    published: new Set(modified.cards.flatMap((card) => (isShown(card) ? card.sources : []))),
    hidden: new Map([...elsewhere, ...findHiddenHere(originals, modified, modifier)]),
    likenesses: new Map(cards.map((card) => [card.id, likenesses(card)])),
    adopted: new Set(cards.flatMap((card) => (card.adopted ? card.id : []))),
    hasNewSettings: record !== undefined && !fitsSettings(site.config, record, modifier),
  };

  const category = { name, file: journal.file };
  // An export without entries is no mistake if those that the category had have moved, or were all hidden.
  const isExplained = record && (record.entries.length === 0 || exported.versions.size > 0);
  const isBare = read.entries.length === 0 && !journal.route?.tags && !read.isFiled && !isExplained;
  const wrongYear = isBare ? wrongYearError(category, year, read.skipped) : undefined;
  return {
    ...category,
    hiddenElsewhere: cards.filter(isHiddenElsewhere),
    context,
    exported,
    journal,
    modifier,
    read,
    originals,
    empty: cards.filter(isEmpty),
    findPhoto,
    ...modified,
    wrongYear,
    errors: wrongYear ? [wrongYear] : modified.errors,
    warnings: [...read.warnings, ...modified.warnings, ...missingPickWarnings(modifier, taken)],
  };
}

export function missingPickWarnings(modifier: Modifier | undefined, taken: Set<string>): Problem[] {
  const missing = modifier?.pick?.filter((id) => !taken.has(id)).length ?? 0;
  if (!modifier || missing === 0) return [];
  return [
    {
      file: modifier.file,
      message: `picks ${countNoun(missing, "entry that is", "entries that are")} private, of another year or category, or not in the export.`,
      hint: 'Import the diary again if the entry should be there. Otherwise, take its uuid out of "pick".',
    },
  ];
}

function findLosses(record: CategoryRecord | undefined, cards: Card[], skipped: SkippedEntry[]): RuleContext {
  const present = new Set(cards.flatMap(({ id, sources }) => [id, ...sources]));
  const incomplete = (record?.entries ?? [])
    .map(entryParts)
    .filter((parts) => parts.some((id) => !present.has(id)));
  return {
    lostPart: new Set(incomplete.flat()),
    hasLosses: incomplete.length > 0 || skipped.some(({ reason }) => reason === "private"),
  };
}

function makeCards(file: string, entries: Entry[], settings: Settings, isPublished: IsPublished): Card[] {
  const { favourites, ratings, full_entries: fullEntries } = settings;
  return entries.map((entry) => {
    const name = () => `the entry of ${entry.day} ${showUuid(entry.uuid)}`.trim();
    const card = withinLimits(file, name, () =>
      makeCard(entry, isPublished, { favourites, ratings, fullEntries }),
    );
    return entry.adopted ? asAdopted(card, entry.adopted) : card;
  });
}

function asAdopted(card: Card, { year: _, photo: name = "", ...fields }: Adopted): Card {
  const photo = card.photo && { ...card.photo, keptName: SAFE_PHOTO_NAME.test(name) ? name : undefined };
  return { ...card, ...fields, photo, body: undefined };
}

/** An adopted entry keeps its place even if it is blank. */
export const isShown = (card: Card, photo: unknown = card.photo) =>
  Boolean(hasText(card) || photo || card.adopted);

/** An export with no entry of the year is misplaced or broken, unless its entries are all private. */
function wrongYearError(
  { file, name }: CategoryFile,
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
    message: `has no entry from ${year}, only from ${listSome(years, 30)}.`,
    hint:
      "Move it to that year's folder. To publish them here anyway, put " +
      `"allDates": true in ${name}-modifier.json, or set all_dates: true in _config.yml.`,
  };
}

/** Warns about the final cards, with one warning for each kind of fault. What a rule has fixed gets none. */
export function cardWarnings(file: string, cards: Card[]): Problem[] {
  const about = (fault: string, hint: string, isAffected: (card: Card) => unknown) => {
    const found = cards.filter(isAffected);
    const message = `${fault} in ${countNoun(found.length, "entry", "entries")}: ${listSome(found.map(describeCard))}.`;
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

const HINT =
  'Give "", the file name of a photo in the export, or the path of an image in the site, from the modifier.';

/** Finds what a rule's `photo` names: a photo in the export, or else an image in the site. */
function rulePhotoFinder(
  site: Site,
  year: number,
  photos: JournalEntries["photos"],
  isPublished: IsPublished,
): FindPhoto {
  return (name) => {
    const fail = (why: string, hint = HINT) => refuse({ message: `the photo ${quote(name)} ${why}`, hint });
    const inExport = /^(photos\/)?[^/\\]+$/i.test(name) ? photos.named(name) : undefined;
    if (inExport?.isPrivate) {
      const hint = "Choose another, or move it above the rule.";
      fail("is private: a private note or a private entry shows it.", hint);
    }
    return choosePhoto([inExport?.photo ?? siteImage(site, year, name, fail)], isPublished);
  };
}

function siteImage(site: Site, year: number, name: string, fail: (why: string, hint?: string) => never) {
  const path = posix.join(site.data.of(year), name.replaceAll("\\", "/"));
  let bytes: Buffer | undefined;
  try {
    if (!/^([\\/]|[a-z]:)|\0/i.test(name)) bytes = site.files.read(path);
  } catch (error) {
    if (isRefusal(error)) fail(error.message);
    throw error;
  }
  if (!bytes) fail("is neither in the export nor in the site.");
  if (!detectFormat(bytes)) fail("is not an image.");

  const { kind } = site.classify(relativePath(site.disk.root, site.disk.resolve(path)));
  if (kind === "export") {
    fail("is inside an export, so it may be private.", "Name it by its file name alone.");
  }
  if (kind === "photo") {
    const hint = "Name it by its file name alone, or keep a copy elsewhere.";
    fail("is a generated file, which a later run may delete.", hint);
  }
  const read = async () => site.files.read(path) ?? fail("went missing during the run.");
  const file = { origin: path, name: posix.basename(path), size: bytes.length, read };
  return { md5: md5(bytes), recorded: true, file } satisfies Photo;
}
