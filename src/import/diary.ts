import { type Judged, judge, type Selection } from "../dayone/choice.js";
import { fileNameOf } from "../dayone/file-name.js";
import { readRawEntries } from "../dayone/journal-json.js";
import type { Journal } from "../dayone/journals.js";
import { asEntry } from "../dayone/raw-entry.js";
import type { Route } from "../dayone/routes.js";
import { type Problem, refuse } from "../problems.js";
import { quote } from "../text/words.js";
import type { Source } from "./source.js";

/** A journal that `categories` names, with all its years. */
export interface Diary {
  /** Of its filed exports, and of the JSON in them. */
  name: string;
  route: Route;
  /** One for each category that it may fill. */
  categories: [Journal, ...Journal[]];
  selection: Selection;
  judged: Judged[];
  /** The newest copy of each entry. */
  byUuid: Map<string, Judged>;
  /** Entries that are known to have left it, such as for the trash. */
  elsewhere: Set<string>;
  warnings: Problem[];
}

export async function readDiaries(source: Source, selection: Selection): Promise<Diary[]> {
  const diaries: Diary[] = [];
  for (const route of new Set(source.named.flatMap((journal) => journal.route ?? []))) {
    const categories = source.named.filter((journal) => journal.route === route) as Diary["categories"];
    const [journal] = categories;
    if (categories.some(({ json }) => json !== journal.json)) {
      const message = `has several journals called ${quote(route.name)}.`;
      refuse({ file: source.file, message, hint: "Import one export at a time." });
    }
    const warnings: Problem[] = [];
    const judged = judge((await readRawEntries(journal, warnings)).map(asEntry), journal, selection);
    const newest = judged.filter(({ refused }) => refused !== "olderCopies");
    diaries.push({
      name: fileNameOf(route.name.trim().replace(/\.(zip|json)$/i, "")),
      route,
      categories,
      selection,
      judged,
      byUuid: new Map(newest.map((entry) => [entry.uuid, entry])),
      elsewhere: new Set(source.elsewhere?.get(journal.json)?.map((uuid) => uuid.trim().toUpperCase())),
      warnings,
    });
  }
  return diaries;
}

/** 0 without a date. */
export const yearOf = ({ roughDay }: Judged) => Number(roughDay.slice(0, 4));
