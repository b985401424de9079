import { withUnixLines } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { refuse } from "../../base/problems.js";
import { shellWord } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import type { Modified, RuleContext } from "../../modifiers/apply.js";
import { applyModifier } from "../../modifiers/apply.js";
import type { Modifier } from "../../modifiers/parse.js";
import { countPublishedRules } from "../../modifiers/parse.js";
import type { PublishedCategory } from "../../site/data-files.js";
import { type ProcessedEntry, parseFull, parseProcessed } from "../../site/data-files.js";
import { isAsRecorded } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import type { YearContext } from "./hiding.js";
import { acceptanceDigest, fitsSettings } from "./settings-digest.js";
import { publishedCards, refusePhoto, WITHOUT_EXPORT, withCards } from "./takedown.js";

/** A category whose export is absent or too old. It is its outputs, with any new rules applied to them. */
export interface CategoryWithoutExport extends PublishedCategory {
  modifier: Modifier | undefined;
  /** The outputs as cards, before the new rules. */
  originals: Card[];
  context: RuleContext;
  modified: Modified;
}

export const removeCommandLine = (site: Site, year: number, category: string) =>
  site.command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

export const needsExportHint = (site: Site, year: number) =>
  `Run "${site.processCommand(year)}" where the export is, and commit the result.`;

interface Options {
  /** Keeps the category as it is, even if the settings have changed. */
  accept?: boolean;
  /** The export that is here, but too old to use. */
  tooOld?: string;
}

export function readWithoutExport(
  { site, year, known }: YearContext,
  record: CategoryRecord,
  modifier: Modifier | undefined,
  { accept, tooOld }: Options,
): CategoryWithoutExport {
  const { name, digests } = record;
  const stale: Stale = (file, what, more = "") => {
    const message = `${what}, and the export of ${name} is ${tooOld ? "too old" : "not here"}.`;
    const exportAgain = `Replace ${tooOld} with a new export from Day One, and run again.`;
    return refuse({ file, message, hint: tooOld ? exportAgain : needsExportHint(site, year) + more });
  };
  const stored = verifyOutputs(site, year, record, stale);

  const applied = countPublishedRules(modifier, digests.modifier);
  if (applied === undefined) {
    const file = modifier?.file ?? `${site.data.of(year)}/${name}-modifier.json`;
    return stale(file, `${modifier ? "has changed" : "is gone"} since the last run`, `\n${WITHOUT_EXPORT}`);
  }

  const accepted = fitsSettings(site.config, record, modifier)
    ? undefined
    : acceptanceDigest(site.config, record);
  if (accepted && accepted !== digests.accepted && !accept) {
    const command = site.command(`process ${year} --accept --category ${shellWord(name)}`);
    const more = `\nIf the export is lost, keep ${name} as it is published now with: ${command}`;
    stale(site.config.file, "has settings for entries that changed since the last run", more);
  }

  const originals = publishedCards(stored);
  const context = { applied, known };
  const modified = applyModifier(originals, modifier, refusePhoto, context);
  const now = applied < (modifier?.rules.length ?? 0) ? withCards(stored, modified.cards) : stored;
  const renewed = { ...now.record.digests, modifier: modifier?.digest ?? null, accepted };
  return { ...now, record: { ...now.record, digests: renewed }, modifier, originals, context, modified };
}

type Stale = (file: string, what: string, more?: string) => never;

/** Reads a category's outputs, and refuses them unless they are as the manifest records. */
function verifyOutputs(site: Site, year: number, record: CategoryRecord, stale: Stale): PublishedCategory {
  const { name, digests } = record;
  const file = site.processedFile(year, name);
  const bytes =
    site.files.read(file) ??
    stale(file, "is gone", ` To unpublish it: ${removeCommandLine(site, year, name)}`);
  const entries = parseProcessed(bytes).data?.entries;
  if (!isAsRecorded(bytes, record) || entries?.length !== record.entries.length) {
    return stale(file, "is not what the manifest records", " Edits belong in the modifier.");
  }
  const kept = site.settings.full_entries ? record : withoutBodies(record, entries);
  const shown = [
    ...entries.map(({ photo }) => photo).filter(Boolean),
    ...kept.photos.map((photo) => photo.file),
  ];
  for (const photo of new Set(shown)) {
    const path = site.inSource(record.photosDir, photo);
    if (!record.photos.some((known) => known.file === photo) || !site.files.has(path)) {
      stale(path, "is a published photo that is missing");
    }
  }
  if (!kept.digests.full) return { record: kept, entries };

  const fullFile = site.fullFile(year, name);
  const full = site.files.read(fullFile) ?? stale(fullFile, "is gone");
  if (digest(withUnixLines(full)) !== digests.full) stale(fullFile, "is not what the manifest records");
  return { record, entries, bodies: parseFull(full) };
}

/** Drops the whole entries. That publishes less, so it needs no export. */
function withoutBodies(record: CategoryRecord, entries: ProcessedEntry[]): CategoryRecord {
  const { full, ...digests } = record.digests;
  if (!full) return record;
  const photos = record.photos.filter(({ file }) => entries.some(({ photo }) => photo === file));
  return { ...record, digests, photos, entries: record.entries.map(({ aliases: _, ...entry }) => entry) };
}
