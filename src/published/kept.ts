import { renamed } from "../dayone/journals.js";
import type { Modifier } from "../modifiers/parse.js";
import { command } from "../package.js";
import { refuse } from "../problems.js";
import { categoryId } from "../site/names.js";
import { type ProcessedEntry, parseProcessed } from "../site/processed.js";
import type { Settings } from "../site/settings.js";
import type { Site } from "../site/site.js";
import { digest } from "../text/digest.js";
import { fold, shellWord } from "../text/words.js";
import { isAsRecorded } from "./manifest.js";
import type { CategoryRecord } from "./manifest-schema.js";

/** A category whose export is absent, and whose outputs still fit the manifest. */
export interface Kept {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  modifier: Modifier | undefined;
}

/** Of the settings that decide what a category's processed file holds. */
export function settingsDigest(settings: Settings, category: string, modifier: Modifier | undefined): string {
  const id = categoryId(category);
  const renames = Object.entries(settings.categories)
    .filter(([from, to]) => categoryId(to) === id || categoryId(from) === id)
    .map(([from]) => `${fold(from)}\n${renamed(from, settings.categories)}`);
  const tags = [...new Set(settings.private_tags.map(fold))];
  const allDates = modifier?.allDates ?? settings.all_dates;
  return digest(JSON.stringify([tags.sort(), settings.private_notes, allDates, renames.sort()]));
}

export const howToRemove = (year: number, category: string) =>
  command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

export const runWhereTheExportIs = (year: number) =>
  `Run "npm run dayone:process ${year}" where the export is, and commit the result.`;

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
    return refuse({ file: where, message, hint: runWhereTheExportIs(year) + more });
  };

  const bytes =
    site.files.read(file) ?? stale(file, "is gone", ` To unpublish it: ${howToRemove(year, name)}`);
  const entries = parseProcessed(bytes).data?.entries;
  if (!isAsRecorded(bytes, record) || entries?.length !== record.entries.length) {
    return stale(file, "is not what the manifest records", " Edits belong in the modifier.");
  }
  if ((modifier?.digest ?? null) !== digests.modifier) {
    const where = modifier?.file ?? `${site.data.of(year)}/${name}-modifier.json`;
    stale(where, `${modifier ? "has changed" : "is gone"} since the last run`);
  }
  if (settingsDigest(site.settings, name, modifier) !== digests.settings) {
    stale(site.config.file, "has settings for entries that changed since the last run");
  }
  for (const { photo } of entries.filter((entry) => entry.photo)) {
    const path = site.inSource(record.photosDir, photo);
    if (!record.photos.some((known) => known.file === photo) || !site.files.has(path)) {
      stale(path, "is a published photo that is missing");
    }
  }
  return { record, entries, modifier };
}
