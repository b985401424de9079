import type { Modifier } from "../modifiers/parse.js";
import { refuse } from "../problems.js";
import { type Bodies, parseFull } from "../site/full.js";
import { type ProcessedEntry, parseProcessed } from "../site/processed.js";
import type { Site } from "../site/site.js";
import { withUnixLines } from "../text/decode.js";
import { digest } from "../text/digest.js";
import { shellWord } from "../text/words.js";
import { isAsRecorded } from "./manifest.js";
import type { CategoryRecord } from "./manifest-schema.js";
import { fitsSettings } from "./settings-digest.js";

/** A category whose export is absent, and whose outputs still fit the manifest. */
export interface Kept {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  bodies?: Bodies;
  modifier: Modifier | undefined;
}

export const howToRemove = (site: Site, year: number, category: string) =>
  site.command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

export const runWhereTheExportIs = (site: Site, year: number) =>
  `Run "${site.processCommand(year)}" where the export is, and commit the result.`;

export function verifyKept(
  site: Site,
  year: number,
  record: CategoryRecord,
  modifier: Modifier | undefined,
): Kept {
  const { name, digests } = record;
  const file = site.processedFile(year, name);
  const stale = (where: string, what: string, more = "") => {
    const message = `${what}, and the export of ${name} is not here.`;
    return refuse({ file: where, message, hint: runWhereTheExportIs(site, year) + more });
  };

  const bytes =
    site.files.read(file) ?? stale(file, "is gone", ` To unpublish it: ${howToRemove(site, year, name)}`);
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

/** Publishing less needs no export. */
function withoutBodies(record: CategoryRecord, entries: ProcessedEntry[]): CategoryRecord {
  const { full, ...digests } = record.digests;
  if (!full) return record;
  const photos = record.photos.filter(({ file }) => entries.some(({ photo }) => photo === file));
  return { ...record, digests, photos, entries: record.entries.map(({ aliases: _, ...entry }) => entry) };
}
