import * as z from "zod";
import { digest } from "../base/digest.js";
import type { Problem } from "../base/problems.js";
import { foldText } from "../base/words.js";
import type { Journal } from "./journals.js";
import { readPhotoRecords } from "./raw-entry.js";
import type { Route } from "./routes.js";
import type { Selection } from "./selection.js";

const importRecordSchema = z.object({
  /** A digest of the settings that chose the entries. */
  chosenBy: z.string(),
  /** The categories whose entries of other years are here too. */
  allDates: z.array(z.string()),
  /** Records of photos that a modifier names, whose own entries are not here. */
  photos: z.array(z.unknown()).transform((photos) => readPhotoRecords({ photos })),
  /** Photos here that a private note or an entry that was left out shows too, by md5 or identifier. */
  privatePhotos: z.array(z.string()),
  /** Whether the entries were chosen from a diary. Version 0.2.0 did not record this. */
  isDiary: z.boolean().optional(),
  /** Entries that the site has published or hidden, and that the source held but this export doesn't. */
  leftOut: z.array(z.object({ id: z.string(), edited: z.string().optional() })).optional(),
});

/** What `import` records in `metadata.filed` about the part of the diary that it left out. */
export type ImportRecord = z.output<typeof importRecordSchema>;

const metadata = z.object({ filed: importRecordSchema });

export const parseImportRecord = (value: unknown): ImportRecord | undefined =>
  metadata.safeParse(value).data?.filed;

/** This ignores the tags' order and categories, because `process` applies those again. */
export function selectionDigest(route: Route | undefined, selection: Omit<Selection, "year">): string {
  const asSet = (tags: string[]) => [...new Set(tags.map((tag) => foldText(tag).replace(/^#/, "")))].sort();
  const listed = route?.tags ? asSet(route.tags.map(([tag]) => tag)) : null;
  return digest(JSON.stringify([listed, asSet(selection.privateTags), selection.privateNotes]));
}

/** Warns if the settings have changed since the import, which may then lack entries or hold too many. */
export function staleImportWarnings(
  journal: Journal,
  filed: ImportRecord | undefined,
  selection: Selection,
): Problem[] {
  if (!filed) return [];
  const lacksYears = selection.year === undefined && !filed.allDates.includes(journal.label);
  if (!lacksYears && filed.chosenBy === selectionDigest(journal.route, selection)) return [];
  const what = lacksYears ? "all dates were asked for" : "the tags, private_tags or private_notes changed";
  const message = `was imported before ${what}, and holds only what was chosen then.`;
  return [{ file: journal.file, message, hint: "Import the diary again, without --merge." }];
}
