import * as z from "zod";
import { decode } from "../text/decode.js";
import { jekyllJson, tryJson } from "../text/json.js";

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
