import { OverLimit } from "../../base/limits.js";
import { refuse } from "../../base/problems.js";
import { compare } from "../../base/words.js";
import { markdownParts } from "../../cards/body.js";
import type { Card } from "../../cards/card.js";
import { isShown, shownPhotos } from "../../cards/card.js";
import type { TextPart } from "../../cards/html.js";
import type { Photo } from "../../dayone/photo-index.js";
import { publicText } from "../../dayone/private-notes.js";
import type { Modifier } from "../../modifiers/parse.js";
import { cardRulesDigest } from "../../modifiers/recorded.js";
import type { PublishedCategory } from "../../site/data-files.js";
import { dataDigests, processedEntry, storedBody } from "../../site/data-files.js";
import type { CategoryRecord, EntryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { dataKey, spellings } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import type { Category } from "../read/category.js";
import {
  acceptanceDigest,
  fittingDigest,
  nameDigest,
  RECORDED_SETTINGS,
  routeMeaning,
  settingsDigest,
} from "../read/settings-digest.js";

/** A category as it goes public. `cards` correspond to `entries`. */
export interface CategoryToPublish extends PublishedCategory {
  category: Category;
  cards: Card[];
}

/** The record of a photo that is published; undefined for one that can't be. */
type FindPhotoRecord = (photo: Photo | undefined) => PhotoRecord | undefined;

export function categoryToPublish(
  site: Site,
  year: number,
  category: Category,
  recordOf: FindPhotoRecord,
): CategoryToPublish {
  const { name, from, modifier, record: old, isAsked, isPartial } = category;
  const { settings } = site;
  const cards = category.modified.cards.filter((card) => isShown(card, recordOf(card.photo) ?? null));
  const fileOf = (photo: Photo | undefined) => recordOf(photo)?.file ?? "";
  const entries = cards.map((card) => processedEntry(card, fileOf(card.photo)));
  const hasBodies = settings.full_entries && Boolean(from ?? old?.digests.full);
  const bodies = hasBodies ? cards.map((card) => storedBody(card, fileOf)) : undefined;

  // While any committed card is kept, the record says what those cards were made with.
  const keeps = old && (!from || cards.some(({ committed }) => committed)) ? old : undefined;
  const journal = old && isPartial ? undefined : from?.source;
  // An earlier script's file name has hyphens for spaces, as in TV-shows-processed.json.
  const isAdopted = journal && !journal.route && cards.some(({ adopted }) => adopted);
  const label = journal
    ? isAdopted
      ? category.label.replaceAll("-", " ")
      : category.label
    : (old?.label ?? name);
  const extras = keeps ? (keeps.with ?? []) : RECORDED_SETTINGS.filter((setting) => settings[setting]);
  const rules = cards.flatMap((card) => {
    const digest = isAsked ? cardRulesDigest(card, modifier?.rules ?? []) : card.committed?.rules;
    return digest ? [[card.id, digest]] : [];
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
      ...(keeps
        ? keptSettings(site, keeps, category)
        : { settings: settingsDigest(settings, modifier, routeMeaning(from?.source.route, name)) }),
    },
    rules:
      rules.length > 0 || (isAsked ? modifier?.digest : old?.rules) ? Object.fromEntries(rules) : undefined,
    entries: cards.map((card) => entryRecord(card, hasBodies)),
    photosDir: site.photosDir(year),
    photos: photoRecords(cards, recordOf),
  };
  return { record, entries, bodies, category, cards };
}

/** If today's settings don't fit the cards that are kept, the run has got this far only because the author accepts that. */
function keptSettings({ config }: Site, record: CategoryRecord, { modifier, isAsked }: Category) {
  const { settings, accepted } = record.digests;
  if (!isAsked) return { settings, accepted };
  const fitting = fittingDigest(config, record, modifier);
  return fitting ? { settings: fitting } : { settings, accepted: acceptanceDigest(config, record) };
}

/** It is read as an entry's text is, so a comment or a note below a rule stays private. */
function introOf({ settings }: Site, modifier: Modifier | undefined): TextPart[] | undefined {
  if (!modifier?.intro) return undefined;
  try {
    const parts = markdownParts(publicText(modifier.intro, settings.private_notes));
    return parts.length > 0 ? parts : undefined;
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    return refuse({ file: modifier.file, message: `"intro" ${error.message}`, hint: "Shorten it." });
  }
}

function entryRecord({ id, day, favourite, rating, sources }: Card, isLinkable: boolean): EntryRecord {
  const aliases = isLinkable ? sources.filter((other) => other !== id) : [];
  return {
    id,
    day,
    ...(favourite && { favourite }),
    ...(rating !== null && { rating }),
    ...(sources.join() !== id && { parts: sources }),
    ...(aliases.length > 0 && { aliases }),
  };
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
