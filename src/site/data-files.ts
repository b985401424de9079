import * as z from "zod";
import { decode } from "../base/decode.js";
import { digest } from "../base/digest.js";
import { jekyllJson, tryJson } from "../base/json.js";
import { withoutControls } from "../base/words.js";
import { isPhotoPart } from "../cards/body.js";
import type { Card } from "../cards/card.js";
import type { FieldIn, PublishedFields, WithEvery } from "../cards/published-fields.js";
import type { Photo } from "../dayone/photo-index.js";
import { type CategoryRecord, entryParts } from "./manifest-schema.js";

const entry = z.strictObject({
  title: z.string().describe('The entry\'s first line, or "".'),
  subtitle: z.string().describe('The heading below the title, or "".'),
  description: z.string().describe("The rest of the public text, as plain text. Escape it in templates."),
  photo: z
    .string()
    .regex(/^[^/\\]*$/)
    .describe('A file name in the year\'s photo folder, or "".'),
  creationDate: z
    .string()
    .regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/)
    .describe("UTC, in whole seconds."),
} satisfies WithEvery<FieldIn<"processed">>);

export const processedSchema = z
  .strictObject({ entries: z.array(entry).describe("Oldest first.") })
  .meta({ title: "dayone-jekyll processed file", description: "The published entries of one category." });

/** One entry of a `<category>-processed.json`. */
export type ProcessedEntry = z.output<typeof entry>;

export const writeProcessed = (entries: ProcessedEntry[]) => `${jekyllJson({ entries })}\n`;

export const parseProcessed = (bytes: Buffer) => processedSchema.safeParse(tryJson(decode(bytes).text));

const html = z.string().describe("Sanitised HTML. It may end inside a paragraph, where a link follows.");

const part = z.union([
  z.strictObject({ photo: z.string().describe("A file name in the year's photo folder.") }),
  z.strictObject({
    link: z.string().describe("The id of another entry, which may not be published."),
    html: z.string().describe("The link's label."),
  }),
  z.strictObject({ html }),
]);

export const fullSchema = z
  .strictObject({
    entries: z
      .array(z.array(part).nullable())
      .describe("In the order of the processed file; null where its five fields are all."),
  })
  .meta({
    title: "dayone-jekyll whole entries",
    description: "What full_entries publishes of one category.",
  });

export type StoredPart = z.output<typeof part>;

/** The contents of a `<category>-full.json`. */
export type Bodies = (StoredPart[] | null)[];

export const writeFull = (entries: Bodies) => `${jekyllJson({ entries })}\n`;

export const parseFull = (bytes: Buffer) => fullSchema.safeParse(tryJson(decode(bytes).text)).data?.entries;

/** A rule or an earlier script may have brought in control characters too. */
export const processedEntry = (card: Card, photo: string): ProcessedEntry => ({
  title: withoutControls(card.title),
  subtitle: withoutControls(card.subtitle),
  description: withoutControls(card.description),
  photo,
  creationDate: card.creationDate,
});

/** `fileOf` gives "" for a photo that is not published. */
export function storedBody({ body }: Card, fileOf: (photo: Photo) => string): StoredPart[] | null {
  const stored = body?.flatMap((part): StoredPart[] => {
    if (!isPhotoPart(part)) return [{ ...part, html: withoutControls(part.html) }];
    return fileOf(part.photo) ? [{ photo: fileOf(part.photo) }] : [];
  });
  return stored ?? null;
}

/** What the manifest records of a category's data files. */
export const dataDigests = (entries: ProcessedEntry[], bodies: Bodies | undefined) => ({
  processed: digest(writeProcessed(entries)),
  ...(bodies && { full: digest(writeFull(bodies)) }),
});

/** A category's record and data files. */
export interface PublishedCategory {
  record: CategoryRecord;
  entries: ProcessedEntry[];
  bodies?: Bodies;
}

/** An entry as the site's files have it. A photo is given by its file name. */
export interface PublishedEntry extends PublishedFields<string> {
  id: string;
  /** The ids of the journal's entries that it is made of. */
  parts: string[];
}

const UNREADABLE = { title: "", subtitle: "", description: "", photo: "", creationDate: "" };

/** Joins what the manifest, the processed file and the whole entries hold of each entry. */
export const publishedEntries = ({ record, entries, bodies }: PublishedCategory): PublishedEntry[] =>
  record.entries.map((own, at) => {
    const { title, subtitle, description, photo, creationDate } = entries[at] ?? UNREADABLE;
    const { id, day, favourite = false, rating = null, details } = own;
    const [parts, body] = [entryParts(own), bodies?.[at] ?? undefined];
    const fields = {
      title,
      subtitle,
      description,
      photo,
      creationDate,
      day,
      favourite,
      rating,
      details,
      body,
    };
    return { id, parts, ...(fields satisfies WithEvery) };
  });
