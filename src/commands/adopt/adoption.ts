import { decode } from "../../base/decode.js";
import { md5 } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { type Problem, refuse } from "../../base/problems.js";
import { countNoun, listSome, quote } from "../../base/words.js";
import type { Adopted } from "../../dayone/raw-entry.js";
import { findRoute, routeLabels } from "../../dayone/routes.js";
import type { NewExport } from "../../dayone/write-export.js";
import type { YearFolder } from "../../pipeline/read/facts.js";
import { readManifest } from "../../site/manifest.js";
import { type CategoryFile, categoryName, isSameCategory } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { foreignEntries } from "../../site/strays.js";
import { droppedKeys, findOldPhotos, type OldEntry, type OldPhoto, readOldEntries } from "./old-files.js";

/** What becomes of one processed file of an earlier script. */
export interface Adoption {
  year: number;
  category: string;
  file: string;
  export: string;
  entries: number;
  photos: number;
  /** Keys that the new processed file won't have. */
  droppedKeys: string[];
  /** The new processed file, where its name differs from the old one's. */
  renamedTo?: string;
}

/** Plans an export that reproduces an earlier script's entries, and keeps a copy of its files. */
export function planAdoption(
  site: Site,
  folder: YearFolder,
  all: CategoryFile[],
  { name, file }: CategoryFile,
) {
  const { year } = folder;
  const bytes = site.files.read(file, LIMITS.journal) ?? Buffer.alloc(0);
  const given = requireEntries(file, bytes);
  const journal = labelFor(site, name);
  const category = requireFreeCategory(site, folder.modifiers, all, { name, file }, journal);
  const entries = readOldEntries(given, year);
  const photos = findOldPhotos(site, year, entries);
  const files = new Map([...photos.values()].map((photo) => [photo.member, photo]));

  const content: NewExport = {
    by: "adopt",
    journal,
    metadata: { adoptedFrom: decode(bytes).text },
    entries: entries.map((entry, at) =>
      exportEntry(entry, uuidFor(year, name, at), year, photos.get(entry.photo)),
    ),
    photos: [...files].map(([name, { path }]) => ({
      name,
      chunks: () => [site.disk.read(path) ?? Buffer.alloc(0)],
    })),
  };
  const processed = site.processedFile(year, category);
  const adoption: Adoption = {
    year,
    category,
    file,
    export: `${folder.exportsFolder}/${journal}.zip`,
    entries: entries.length,
    photos: files.size,
    droppedKeys: droppedKeys(given),
    ...(processed !== file.normalize("NFC") && { renamedTo: processed }),
  };
  if (site.disk.has(adoption.export)) {
    refuse({ file: adoption.export, message: `is in the way of an export for ${file}.`, hint: "Rename it." });
  }
  return { adoption, content, warnings: lossWarnings(file, entries, photos) };
}

function requireEntries(file: string, bytes: Buffer): Record<string, unknown>[] {
  const entries = foreignEntries(bytes);
  if (entries?.length) return entries;
  const message = entries ? "has no entries." : 'is not a JSON list of entries, alone or under "entries".';
  return refuse({
    file,
    message,
    hint: "Correct it, delete it, or give it a name that doesn't end in -processed.json.",
  });
}

/** The heading of "TV-shows" is "TV shows" if the settings or another year spell it that way. */
function labelFor(site: Site, name: string): string {
  const inYears = site.data.years(site.files).flatMap((year) => readManifest(site, year).categories);
  const known = [...site.config.routes.flatMap(routeLabels), ...inYears.map(({ label }) => label), name];
  return known.find((label) => label.replaceAll(" ", "-") === categoryName(name)) ?? categoryName(name);
}

/**
 * The category that the export will fill. Refuses if a tag list, a modifier or another file would change
 * its entries.
 */
function requireFreeCategory(
  site: Site,
  modifiers: CategoryFile[],
  all: CategoryFile[],
  old: CategoryFile,
  journal: string,
): string {
  const route = findRoute(journal, site.config.routes);
  if (route?.tags) {
    const message = `has the name of a journal that is read by tag, and its entries have no tags.`;
    refuse({ file: old.file, message, hint: "Rename it after what it holds, such as Films-processed.json." });
  }
  const category = categoryName(route?.label ?? journal);
  const isIt = ({ name }: CategoryFile) => [category, old.name].some((one) => isSameCategory(one, name));
  const twin = all.find((other) => other.file !== old.file && isIt(other));
  if (twin)
    refuse({
      file: old.file,
      message: `is of the same category as ${twin.file}.`,
      hint: "Keep one of them.",
    });
  const modifier = modifiers.find(isIt);
  if (modifier) {
    const message = `would be applied to ${old.file}, which an earlier script has corrected already.`;
    refuse({ file: modifier.file, message, hint: "Move it out of the data folder, and run adopt again." });
  }
  return category;
}

/** The position comes first, because entries of the same date are sorted by uuid. */
const uuidFor = (year: number, name: string, at: number) =>
  (at.toString(16).padStart(8, "0") + md5(Buffer.from(`${year} ${name} ${at}`)).slice(8)).toUpperCase();

function exportEntry(entry: OldEntry, uuid: string, year: number, photo: OldPhoto | undefined): object {
  const { title, subtitle, description, creationDate, sortedAt } = entry;
  const adopted: Adopted = { year, sortedAt, title, subtitle, description, photo: photo?.keptName };
  return { uuid, creationDate, timeZone: "UTC", adopted, photos: photo ? [{ md5: photo.md5 }] : [] };
}

function lossWarnings(file: string, entries: OldEntry[], photos: Map<string, OldPhoto>): Problem[] {
  const about = (fault: string, hint: string, isAffected: (entry: OldEntry) => unknown) => {
    const names = entries
      .filter(isAffected)
      .map((one) => `${quote(one.title)} (${one.creationDate.slice(0, 10)})`);
    const message = `${fault} in ${countNoun(names.length, "entry", "entries")}: ${listSome(names)}.`;
    return names.length > 0 ? [{ file, message, hint }] : [];
  };
  const isRenamed = ({ photo }: OldEntry) => photos.has(photo) && photos.get(photo)?.keptName !== photo;
  return [
    ...about(
      "the photo is gone",
      'They are kept without one. A rule can "set" another.',
      ({ photo }) => photo && !photos.has(photo),
    ),
    ...about(
      "the photo gets a new name",
      "It is published in the year's photo folder. The old file stays where it is.",
      isRenamed,
    ),
    ...about(
      "no date can be read",
      'Each gets the date of the entry before it. A rule can "set" its creationDate.',
      ({ lacksDate }) => lacksDate,
    ),
  ];
}
