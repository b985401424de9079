import * as z from "zod";
import { digest } from "../base/digest.js";
import { foldText } from "../base/words.js";
import { readPhotoRecords } from "./raw-entry.js";
import type { Route } from "./routes.js";
import type { Selection } from "./selection.js";

/** What the source said of an entry that the site has published or hidden, and that this export doesn't hold. */
const leftOutSchema = z.object({
  id: z.string(),
  edited: z.string().optional(),
  /** Version 0.3.0 recorded neither the year nor the reason. With only a year, the entry is chosen there. */
  year: z.int().optional(),
  reason: z.enum(["private", "untagged", "unreadable", "absent"]).optional(),
  /** A digest of its public text, if it is chosen. */
  text: z.string().optional(),
});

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
  leftOut: z.array(leftOutSchema).optional(),
  /** The ids of the entries that the site picked. Only versions before 0.4.0 did not record this. */
  picks: z.array(z.string()).optional(),
  /** The source's date. */
  exported: z.string().optional(),
  /** Set if the source was not the whole year, so that the lack of an entry means nothing. */
  isPartial: z.literal(true).optional(),
});

/** What `import` records in `metadata.filed` about the part of the diary that it left out. */
export type ImportRecord = z.output<typeof importRecordSchema>;
export type LeftOutRecord = z.output<typeof leftOutSchema>;

const metadata = z.object({ filed: importRecordSchema });

export const parseImportRecord = (value: unknown): ImportRecord | undefined =>
  metadata.safeParse(value).data?.filed;

export const tagSet = (tags: string[]) =>
  [...new Set(tags.map((tag) => foldText(tag).replace(/^#/, "")))].sort();

/** This ignores the tags' order and categories, because `process` applies those again. */
export function selectionDigest(route: Route | undefined, selection: Selection): string {
  const listed = route?.tags ? tagSet(route.tags.map(([tag]) => tag)) : null;
  return digest(JSON.stringify([listed, tagSet(selection.privateTags), selection.privateNotes]));
}
