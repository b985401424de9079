import { withUnixLines } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { refuse } from "../../base/problems.js";
import { shellWord } from "../../base/words.js";
import type { Modifier } from "../../modifiers/parse.js";
import { type Bodies, type ProcessedEntry, parseFull, parseProcessed } from "../../site/data-files.js";
import { isAsRecorded } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { fitsSettings } from "./settings-digest.js";

/** A category whose export is absent, and whose outputs still fit the manifest. */
export interface CategoryWithoutExport {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  bodies?: Bodies;
  modifier: Modifier | undefined;
}

export const removeCommandLine = (site: Site, year: number, category: string) =>
  site.command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

export const needsExportHint = (site: Site, year: number) =>
  `Run "${site.processCommand(year)}" where the export is, and commit the result.`;

export function verifyWithoutExport(
  site: Site,
  year: number,
  record: CategoryRecord,
  modifier: Modifier | undefined,
): CategoryWithoutExport {
  const { name, digests } = record;
  const file = site.processedFile(year, name);
  const stale = (where: string, what: string, more = "") => {
    const message = `${what}, and the export of ${name} is not here.`;
    return refuse({ file: where, message, hint: needsExportHint(site, year) + more });
  };

  const bytes =
    site.files.read(file) ??
    stale(file, "is gone", ` To unpublish it: ${removeCommandLine(site, year, name)}`);
  const entries = parseProcessed(bytes).data?.entries;
  if (!isAsRecorded(bytes, record) || entries?.length !== record.entries.length) {
    return stale(file, "is not what the manifest records", " Edits belong in the modifier.");
  }
  if ((modifier?.digest ?? null) !== digests.modifier) {
    const where = modifier?.file ?? `${site.data.of(year)}/${name}-modifier.json`;
    stale(where, `${modifier ? "has changed" : "is gone"} since the last run`);
  }
  if (!fitsSettings(site.config, record, modifier)) {
    stale(site.config.file, "has settings for entries that changed since the last run");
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
  if (!kept.digests.full) return { record: kept, entries, modifier };

  const fullFile = site.fullFile(year, name);
  const full = site.files.read(fullFile) ?? stale(fullFile, "is gone");
  if (digest(withUnixLines(full)) !== digests.full) stale(fullFile, "is not what the manifest records");
  return { record, entries, bodies: parseFull(full), modifier };
}

/** Drops the whole entries. That publishes less, so it needs no export. */
function withoutBodies(record: CategoryRecord, entries: ProcessedEntry[]): CategoryRecord {
  const { full, ...digests } = record.digests;
  if (!full) return record;
  const photos = record.photos.filter(({ file }) => entries.some(({ photo }) => photo === file));
  return { ...record, digests, photos, entries: record.entries.map(({ aliases: _, ...entry }) => entry) };
}
