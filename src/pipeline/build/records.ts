// Turns a category's final cards into what its data files and the manifest hold.

import { digest } from "../../base/digest.js";
import { OverLimit } from "../../base/limits.js";
import { type Problem, refuse } from "../../base/problems.js";
import { compare, withoutControls } from "../../base/words.js";
import { markdownParts } from "../../cards/body.js";
import { type Card, shownPhotos } from "../../cards/card.js";
import { HABITS, type Habits } from "../../cards/habit-names.js";
import type { TextPart } from "../../cards/html.js";
import { type FieldIn, RECORDED_SETTINGS, type WithEvery } from "../../cards/published-fields.js";
import type { Photo } from "../../dayone/photo-index.js";
import { publicText } from "../../dayone/private-notes.js";
import type { Modifier } from "../../modifiers/parse.js";
import { cardRulesDigest } from "../../modifiers/recorded.js";
import { dataDigests, type PublishedCategory, processedEntry, storedBody } from "../../site/data-files.js";
import type { CategoryRecord, EntryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { dataKey, spellings } from "../../site/names.js";
import type { SiteInfo } from "../../site/site-info.js";
import {
  acceptanceDigest,
  fittingDigest,
  nameDigest,
  routeForCategory,
  settingsDigest,
} from "../decide/settings-digest.js";
import type { YearChoice } from "../decide/types.js";
import type { RuledCategory } from "./category.js";

/** A category as it goes public. `cards` correspond to `entries`. */
export interface BuiltCategory extends PublishedCategory {
  ruled: RuledCategory;
  cards: Card[];
}

/** What has become of one photo. */
export interface PhotoResult {
  /** Absent if the photo's metadata can't be removed, so that it is not published. */
  record?: PhotoRecord;
  /** Why it can't. This completes the sentence "The photo …". */
  fault?: string;
  isNew?: boolean;
  locationRemoved?: boolean;
  /** The photo is smaller than the settings allow, and its original is not here. */
  tooSmall?: boolean;
  warning?: Problem;
}

export interface YearPhotos {
  /** By the md5 of their originals. */
  results: Map<string, PhotoResult>;
  md5s: Map<Photo, string | undefined>;
}

export const resultOf = ({ results, md5s }: YearPhotos, photo: Photo | undefined) =>
  results.get((photo && md5s.get(photo)) ?? "");

/** The record of a photo that is published; undefined for one that can't be. */
type FindPhotoRecord = (photo: Photo | undefined) => PhotoRecord | undefined;

export function toPublished(
  { site, year }: YearChoice,
  category: RuledCategory,
  cards: Card[],
  recordOf: FindPhotoRecord,
): BuiltCategory {
  const { name, from, modifier, record: old, isAsked, isPartial } = category;
  const { settings } = site;
  const fileOf = (photo: Photo | undefined) => recordOf(photo)?.file ?? "";
  const entries = cards.map((card) => processedEntry(card, fileOf(card.photo)));
  const hasBodies = settings.full_entries && Boolean(from ?? old?.digests.full);
  const bodies = hasBodies ? cards.map((card) => storedBody(card, fileOf)) : undefined;

  // While any committed card is kept, the record says what those cards were made with.
  const keptRecord = old && (!from || cards.some(({ committed }) => committed)) ? old : undefined;
  const journal = old && isPartial ? undefined : from?.source;
  // An earlier script's file name has hyphens for spaces, as in TV-shows-processed.json.
  const isAdopted = journal && !journal.route && cards.some(({ adopted }) => adopted);
  const label = journal
    ? isAdopted
      ? category.label.replaceAll("-", " ")
      : category.label
    : (old?.label ?? name);
  const extras = keptRecord
    ? (keptRecord.with ?? [])
    : RECORDED_SETTINGS.flatMap(({ setting }) => (settings[setting] ? setting : []));
  const rules = cards.flatMap((card) => {
    const own = isAsked ? modifier && cardRulesDigest(card, modifier.rules) : card.committed?.rules;
    return own ? [[card.id, own]] : [];
  });
  const record: CategoryRecord = {
    name,
    label,
    key: dataKey(name),
    spellings: journal || !old ? spellings(name, category.label) : old.spellings,
    intro: isAsked ? introOf(site, modifier) : old?.intro,
    origin: journal ? journal.names.map(nameDigest) : old?.origin,
    with: extras.length > 0 ? extras : undefined,
    digests: {
      modifier: isAsked ? (modifier?.digest ?? null) : (old?.digests.modifier ?? null),
      ...dataDigests(entries, bodies),
      habits: keptRecord ? keptRecord.digests.habits : habitsDigest(category.habits),
      ...(keptRecord
        ? keptSettings(site, keptRecord, category)
        : { settings: settingsDigest(settings, modifier, routeForCategory(from?.source.route, name)) }),
    },
    rules:
      rules.length > 0 || (isAsked ? modifier?.digest : old?.rules) ? Object.fromEntries(rules) : undefined,
    entries: cards.map((card) => entryRecord(card, hasBodies)),
    photosDir: site.photosDir(year),
    photos: photoRecords(cards, recordOf),
  };
  return { record, entries, bodies, ruled: category, cards };
}

export function habitsDigest({ details = [], ...switches }: Habits): string | undefined {
  const on = [...HABITS.filter((habit) => switches[habit]), ...details];
  return on.length > 0 ? digest(on.join("\n")) : undefined;
}

/** If today's settings don't fit the cards that are kept, the run has got this far only because the author accepts that. */
function keptSettings({ config }: SiteInfo, record: CategoryRecord, { modifier, isAsked }: RuledCategory) {
  const { settings, accepted } = record.digests;
  if (!isAsked) return { settings, accepted };
  const fitting = fittingDigest(config, record, modifier);
  return fitting ? { settings: fitting } : { settings, accepted: acceptanceDigest(config, record) };
}

/** It is read as an entry's text is, so a comment or a note below a rule stays private. */
function introOf({ settings }: SiteInfo, modifier: Modifier | undefined): TextPart[] | undefined {
  if (!modifier?.intro) return undefined;
  try {
    const parts = markdownParts(publicText(modifier.intro, settings.private_notes));
    return parts.length > 0 ? parts : undefined;
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    return refuse({ file: modifier.file, message: `"intro" ${error.message}`, hint: "Shorten it." });
  }
}

function entryRecord(
  { id, day, favourite, rating, details, sources }: Card,
  isLinkable: boolean,
): EntryRecord {
  const aliases = isLinkable ? sources.filter((other) => other !== id) : [];
  return {
    id,
    day,
    favourite: favourite || undefined,
    rating: rating ?? undefined,
    details: details?.map(({ label, value }) => ({ label, value: withoutControls(value) })),
    parts: sources.join() === id ? undefined : sources,
    aliases: aliases.length > 0 ? aliases : undefined,
  } satisfies WithEvery<FieldIn<"manifest">>;
}

function photoRecords(cards: Card[], recordOf: FindPhotoRecord): PhotoRecord[] {
  const moments = new Map<PhotoRecord, Set<string>>();
  for (const photo of cards.flatMap(shownPhotos)) {
    const record = recordOf(photo);
    if (!record) continue;
    const own = photo.moment ? [photo.moment] : (photo.moments ?? []);
    moments.set(record, new Set([...(moments.get(record) ?? []), ...own]));
  }
  return [...moments]
    .map(([record, known]) => ({ ...record, moments: [...known].sort() }))
    .sort((a, b) => compare(a.file, b.file));
}
