import { dayInZone } from "../../base/dates.js";
import { OverLimit } from "../../base/limits.js";
import { type Problem, refuse } from "../../base/problems.js";
import type { EntryName } from "../../base/report.js";
import { quote } from "../../base/words.js";
import { textFields } from "../../cards/fields.js";
import { publicPart, withoutTagLines } from "../../dayone/entry-text.js";
import { readRawEntries } from "../../dayone/journal-json.js";
import type { Journal } from "../../dayone/journals.js";
import { withPhotoNames } from "../../dayone/photo-names.js";
import { asEntry, readTags } from "../../dayone/raw-entry.js";
import { journalFileName, type Route } from "../../dayone/routes.js";
import {
  type ClassifiedEntry,
  classifyEntries,
  entryId,
  readZone,
  type Selection,
} from "../../dayone/selection.js";
import { diaryCategories, readPicks } from "../../pipeline/read/diaries.js";
import type { Site } from "../../site/site.js";

import type { Source } from "./source.js";

/** A journal that `categories` names, with all its years. */
export interface Diary {
  /** The name of the zips that we write, and of the JSON in them. */
  name: string;
  route: Route;
  /** One for each category that it may fill. */
  categories: [Journal, ...Journal[]];
  selection: Selection;
  classified: ClassifiedEntry[];
  /** The newest copy of each entry. */
  byUuid: Map<string, ClassifiedEntry>;
  /** The same by `entryId`. */
  byId: Map<string, ClassifiedEntry>;
  /** Entries that are known to have left the journal, for example to the trash. */
  elsewhere: Set<string>;
  warnings: Problem[];
}

export async function readDiaries(source: Source, selection: Selection): Promise<Diary[]> {
  const diaries: Diary[] = [];
  for (const route of new Set(source.named.flatMap((journal) => journal.route ?? []))) {
    const named = source.named.filter((journal) => journal.route === route);
    const categories = (await Promise.all(named.map(withPhotoNames))) as Diary["categories"];
    const [journal] = categories;
    if (categories.some(({ json }) => json !== journal.json)) {
      const message = `has several journals called ${quote(route.name)}.`;
      refuse({ file: source.file, message, hint: "Import one export at a time." });
    }
    const warnings: Problem[] = [];
    const classified = classifyEntries(
      (await readRawEntries(journal, warnings)).map(asEntry),
      journal,
      selection,
    );
    diaries.push({
      name: journalFileName(route.name.trim().replace(/\.(zip|json)$/i, "")),
      route,
      categories,
      selection,
      ...indexed(classified),
      elsewhere: new Set(source.elsewhere?.get(journal.json)?.map((uuid) => uuid.trim().toUpperCase())),
      warnings,
    });
  }
  return diaries;
}

/** The diary as one year sees it, with the entries that the year's modifiers pick. */
export function withPicks(diary: Diary, site: Site, year: number): Diary {
  const picked = readPicks(site, diary.route.tags ? site.categoryFiles(year, "modifier") : []);
  const [first, ...others] = diaryCategories(diary.categories[0], picked);
  if (!first || picked.labels.length === 0) return diary;
  const repicked = (entry: ClassifiedEntry): ClassifiedEntry => {
    const label = picked.picks.get(entryId(entry.uuid));
    return label === undefined
      ? entry
      : { ...entry, label, skipReason: entry.skipReason === "untagged" ? undefined : entry.skipReason };
  };
  return { ...diary, categories: [first, ...others], ...indexed(diary.classified.map(repicked)) };
}

function indexed(classified: ClassifiedEntry[]): Pick<Diary, "classified" | "byUuid" | "byId"> {
  const newest = classified.filter(({ skipReason }) => skipReason !== "olderCopies");
  return {
    classified,
    byUuid: new Map(newest.map((entry) => [entry.uuid, entry])),
    byId: new Map(newest.map((entry) => [entryId(entry.uuid), entry])),
  };
}

/** 0 without a date. */
export const entryYear = ({ roughDay }: ClassifiedEntry) => Number(roughDay.slice(0, 4));

export const exactDay = ({ raw, creationDate, roughDay }: ClassifiedEntry) =>
  (creationDate && dayInZone(creationDate, readZone(raw))) || roughDay;

export function entryName(entry: ClassifiedEntry, { selection }: Diary): EntryName {
  const start = publicPart(entry.raw, selection.privateNotes).shown.slice(0, 500).replace(/\r\n?/g, "\n");
  try {
    return { title: textFields(withoutTagLines(start, readTags(entry.raw))).title, day: exactDay(entry) };
  } catch (error) {
    if (error instanceof OverLimit) return { title: "", day: exactDay(entry) };
    throw error;
  }
}
