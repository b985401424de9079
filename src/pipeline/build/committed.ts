// Turns a category's committed outputs back into cards. They stand in for the entries that have no usable copy.

import { groupBy, memoized } from "../../base/collections.js";
import type { Problem } from "../../base/problems.js";
import { type Card, oldestFirst } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { Modifier } from "../../modifiers/parse.js";
import { findNextRule } from "../../modifiers/recorded.js";
import { publishedEntries } from "../../site/data-files.js";
import { toRecord } from "../../site/history.js";
import type { HistoryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { originalMd5 } from "../../site/published-photos.js";
import type { YearChoice } from "../decide/types.js";
import type { StoredCategory } from "../read/facts.js";

/** `fault` is set if the files are not as the manifest records. */
export function committedCards(
  { site, folder }: YearChoice,
  name: string,
  modifier: Modifier | undefined,
): { cards: Card[]; fault?: Problem } {
  const { previous, history } = folder;
  const versions = (records: HistoryRecord[] = []) => {
    const byId = groupBy(
      records.filter(({ category }) => category === name),
      ({ id }) => id,
    );
    return (id: string) =>
      byId
        .get(id)
        ?.flatMap(({ text, details, hiddenBy }) => [text, details, hiddenBy])
        .join();
  };
  const sides: Card[][] = [];
  let fault: Problem | undefined;
  for (const { manifest, categories } of previous.sides) {
    const stored = categories.find(({ record }) => record.name === name);
    fault = stored?.fault ?? fault;
    if (!stored || stored.fault) continue;
    const cards = toCards(stored, site.settings.full_entries);
    // In a merge conflict, one side's card of an entry may be out of date.
    const inConflict = previous.damage && manifest.version >= 4;
    const [onThisSide, afterMerge] = inConflict
      ? [manifest.history, history.map(toRecord)].map(versions)
      : [];
    sides.push(cards.filter(({ sources }) => sources.every((id) => onThisSide?.(id) === afterMerge?.(id))));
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

function toCards(stored: StoredCategory, withBodies: boolean): Card[] {
  const { digests, rules, photos } = stored.record;
  const records = new Map(photos.map((photo) => [photo.file, photo]));
  const photoOf = memoized((file: string): Photo => {
    const record = records.get(file) as PhotoRecord;
    return { md5: originalMd5(record), keptName: file, recorded: true, moments: record.moments };
  });
  return publishedEntries(stored).map(({ parts, photo, body, ...fields }) => ({
    ...fields,
    photo: photo ? photoOf(photo) : undefined,
    body: withBodies
      ? body?.map((part) => ("photo" in part ? { photo: photoOf(part.photo) } : part))
      : undefined,
    uuids: [],
    sources: parts,
    tags: [],
    starred: false,
    photoMissing: false,
    unknownZone: false,
    committed: {
      modifier: digests.modifier,
      rules: rules || digests.modifier === null ? (rules?.[fields.id] ?? "") : undefined,
      isBlank: !fields.title && !fields.subtitle && !fields.description && !photo,
    },
  }));
}
