import * as z from "zod";
import type { Problem } from "../problems.js";
import { digest } from "../text/digest.js";
import { fold } from "../text/words.js";
import type { Selection } from "./choice.js";
import type { Journal } from "./journals.js";
import { photosOf } from "./raw-entry.js";
import type { Route } from "./routes.js";

const filing = z.object({
  /** The settings that chose the entries. */
  chosenBy: z.string(),
  /** The categories whose entries of other years are here too. */
  allDates: z.array(z.string()),
  /** Records of photos that a modifier names, whose own entries are not here. */
  photos: z.array(z.unknown()).transform((photos) => photosOf({ photos })),
  /** Photos here that a private note or an entry that was left out shows too, by md5 or identifier. */
  privatePhotos: z.array(z.string()),
});

/** What a filed export says in `metadata.filed`, in place of the part of the diary that it lacks. */
export type Filing = z.output<typeof filing>;

const metadata = z.object({ filed: filing });

export const filingIn = (value: unknown): Filing | undefined => metadata.safeParse(value).data?.filed;

/** The order of the tags and their categories are left out: `process` decides those anew. */
export function chosenBy(route: Route | undefined, selection: Omit<Selection, "year">): string {
  const asSet = (tags: string[]) => [...new Set(tags.map((tag) => fold(tag).replace(/^#/, "")))].sort();
  const listed = route?.tags ? asSet(route.tags.map(([tag]) => tag)) : null;
  return digest(JSON.stringify([listed, asSet(selection.privateTags), selection.privateNotes]));
}

/** Under other settings the whole diary might give another result than what was filed of it. */
export function staleFiling(journal: Journal, filed: Filing | undefined, selection: Selection): Problem[] {
  if (!filed) return [];
  const lacksYears = selection.year === undefined && !filed.allDates.includes(journal.label);
  if (!lacksYears && filed.chosenBy === chosenBy(journal.route, selection)) return [];
  const what = lacksYears ? "all dates were asked for" : "the tags, private_tags or private_notes changed";
  const message = `was imported before ${what}, and holds only what was chosen then.`;
  return [{ file: journal.file, message, hint: "Import the diary again, without --merge." }];
}
