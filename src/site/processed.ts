import * as z from "zod";
import { decode } from "../text/decode.js";
import { jekyllJson, tryJson } from "../text/json.js";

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
});

export const processedSchema = z
  .strictObject({ entries: z.array(entry).describe("Oldest first.") })
  .meta({ title: "dayone-jekyll processed file", description: "The published entries of one category." });

/** One entry of a `<category>-processed.json`. */
export type ProcessedEntry = z.output<typeof entry>;

export const writeProcessed = (entries: ProcessedEntry[]) => `${jekyllJson({ entries })}\n`;

export const parseProcessed = (bytes: Buffer) => processedSchema.safeParse(tryJson(decode(bytes).text));
