// Reads a category's committed outputs back into cards. They stand in for the entries that have no usable copy.

import { digest } from "../../base/digest.js";
import { withUnixLines } from "../../base/lines.js";
import { isRefusal, type Problem, refuse } from "../../base/problems.js";
import type { Body } from "../../cards/body.js";
import { type Card, oldestFirst } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { Modifier } from "../../modifiers/parse.js";
import { findNextRule } from "../../modifiers/recorded.js";
import { type ProcessedEntry, parseFull, parseProcessed, type StoredPart } from "../../site/data-files.js";
import { isAsRecorded, type Side } from "../../site/manifest.js";
import { type CategoryRecord, entryParts, type PastEntry } from "../../site/manifest-schema.js";
import { originalMd5 } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import type { YearFolder } from "./year-folder.js";

/** `fault` is set if the files are not as the manifest records. Its message and hint are yet to be finished. */
export function readCommitted(
  site: Site,
  folder: YearFolder,
  name: string,
  modifier: Modifier | undefined,
): { cards: Card[]; fault?: Problem } {
  const { year, previous, history } = folder;
  const sides: Card[][] = [];
  let fault: Problem | undefined;
  for (const side of previous.sides) {
    const record = side.manifest.categories.find((one) => one.name === name);
    // In a merge conflict, one side's card of an entry may be out of date.
    const stateIn = (list: PastEntry[] | undefined, id: string) =>
      list
        ?.flatMap((one) =>
          one.id === id && one.category === name ? [one.text, one.details, one.hiddenBy] : [],
        )
        .join();
    const isCurrent = (id: string) =>
      !previous.damage ||
      side.manifest.version < 4 ||
      stateIn(side.manifest.history, id) === stateIn(history, id);
    try {
      if (record)
        sides.push(readCards(site, year, record, side).filter(({ sources }) => sources.every(isCurrent)));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      fault = error.problems[0];
    }
  }
  if (sides.length < 2) return { cards: sides.flat(), fault };

  const isOutdated = (card: Card) => Number(findNextRule(card, modifier) === undefined);
  const taken = new Set<string>();
  const cards = sides
    .flat()
    .sort((a, b) => isOutdated(a) - isOutdated(b))
    .filter(({ id, sources }) => {
      const isFree = ![id, ...sources].some((part) => taken.has(part));
      for (const part of isFree ? [id, ...sources] : []) taken.add(part);
      return isFree;
    });
  return { cards: cards.sort(oldestFirst) };
}

function readCards(site: Site, year: number, record: CategoryRecord, { files = site.files }: Side): Card[] {
  const { name, digests } = record;
  const file = site.processedFile(year, name);
  const bytes = files.read(file) ?? refuse({ file, message: "is gone" });
  const entries = parseProcessed(bytes).data?.entries;
  if (!isAsRecorded(bytes, record) || entries?.length !== record.entries.length)
    refuse({ file, message: "is not what the manifest records", hint: " Edits belong in the modifier." });

  // Dropping the whole entries publishes less, so it needs no export.
  const fullFile = site.fullFile(year, name);
  const full =
    digests.full && site.settings.full_entries
      ? (files.read(fullFile) ?? refuse({ file: fullFile, message: "is gone" }))
      : undefined;
  if (full && digest(withUnixLines(full)) !== digests.full)
    refuse({ file: fullFile, message: "is not what the manifest records" });
  const bodies = full && parseFull(full);

  const photos = new Map<string, Photo>();
  const photoOf = (photoName: string): Photo => {
    const known = record.photos.find((one) => one.file === photoName);
    const path = site.inSource(record.photosDir, photoName);
    if (!known || !files.has(path)) refuse({ file: path, message: "is a published photo that is missing" });
    if (!photos.has(photoName))
      photos.set(photoName, {
        md5: originalMd5(known),
        keptName: photoName,
        recorded: true,
        moments: known.moments,
      });
    return photos.get(photoName) as Photo;
  };
  const toPart = (part: StoredPart): Body[number] =>
    "photo" in part ? { photo: photoOf(part.photo) } : part;

  return record.entries.map((own, at) => {
    const entry = entries[at] as ProcessedEntry;
    const isBlank = !entry.title && !entry.subtitle && !entry.description && !entry.photo;
    return {
      ...entry,
      id: own.id,
      uuids: [],
      sources: entryParts(own),
      day: own.day,
      photo: entry.photo ? photoOf(entry.photo) : undefined,
      body: bodies?.[at]?.map(toPart),
      favourite: own.favourite ?? false,
      rating: own.rating ?? null,
      tags: [],
      starred: false,
      photoMissing: false,
      unknownZone: false,
      committed: {
        modifier: digests.modifier,
        rules: record.rules || digests.modifier === null ? (record.rules?.[own.id] ?? "") : undefined,
        isBlank,
      },
    };
  });
}
