import * as z from "zod";
import { type FieldIn, RECORDED_SETTINGS, type WithEvery } from "../cards/published-fields.js";
import { SAFE_PHOTO_NAME } from "./names.js";

/** Each version only adds keys, so earlier ones are read as they are, and older views read the newest. */
export const MANIFEST_VERSION = 4;

// We delete the files that a manifest lists, so it may name only paths of the form that we write.
const path = z.string().regex(/^(?!\/|(.*\/)?\.(\.|git)(\/|$))[^\\]+$/);
const hex = z.string().regex(/^[0-9a-f]{16}$/);

const image = {
  file: z
    .string()
    .regex(/^[0-9a-f]{32}(-\d+)?\.(jpeg|png|gif|webp)$/)
    .describe("The name in the photo folder."),
  width: z.int().min(1).describe("In pixels, as shown upright."),
  height: z.int().min(1).describe("In pixels, as shown upright."),
  checksum: z.string().describe("The file's length and CRC-32, to notice an edit."),
};

const photo = z.object({
  ...image,
  file: z.string().regex(SAFE_PHOTO_NAME).describe("The name in the photo folder."),
  md5: z
    .string()
    .regex(/^[0-9a-f]{32}$/)
    .optional()
    .describe("Of the original, where the photo has kept a name of its own."),
  scaled: z.boolean().describe("Whether it is smaller than its original."),
  cleaner: z.int().describe("The version of the code that removed its metadata."),
  moments: z
    .array(hex)
    .describe("Digests of Day One's identifiers, to know it again in an export that lacks it."),
  thumbnails: z.array(z.object(image)).describe("Small WebP copies, narrowest first."),
});

const page = z.object({
  file: path.regex(/\.(md|html)$/).describe("Relative to Jekyll's source folder."),
  url: z.string().describe("Its address, without baseurl."),
});

const category = z.object({
  name: z
    .string()
    .regex(/^[^./\\][^/\\]*$/)
    .describe("As in the processed file's name."),
  label: z.string().describe("As the author spelled it, for headings."),
  key: z.string().describe("The processed file's key in site.data."),
  spellings: z.array(z.string()).describe("The names by which the views find it."),
  intro: z
    .array(
      z.object({
        link: z.string().optional().describe("The id of an entry that it links to."),
        html: z.string().describe("Sanitised HTML."),
      }),
    )
    .optional()
    .describe("The modifier's introduction, as sanitised HTML in the parts that a whole entry has."),
  origin: z
    .array(hex)
    .optional()
    .describe('Digests of the export names that the setting "categories" can match.'),
  with: z
    .array(z.enum(RECORDED_SETTINGS.map(({ setting }) => setting)))
    .optional()
    .describe("Which of these settings were on when it was made."),
  digests: z
    .object({
      modifier: hex.nullable().describe("Of the modifier's rules; null without any."),
      processed: hex.describe("Of the processed file."),
      full: hex.optional().describe("Of the file with the whole entries, if there is one."),
      settings: hex.describe("Of the settings that shape the entries."),
      habits: hex.optional().describe("Of the habits that it was made with, if there are any."),
      accepted: hex.optional().describe("Of other settings under which the author has chosen to keep it."),
    })
    .describe("What lets a run without the export tell that the outputs are current."),
  rules: z
    .record(hex, hex)
    .optional()
    .describe("By an entry's id: a digest of the rules that can affect it, if there are any."),
  entries: z
    .array(
      z.object({
        id: hex.describe("A digest that stays the same from export to export."),
        day: z
          .string()
          .regex(/^\d{4}-\d\d-\d\d$/)
          .describe("The calendar day in the entry's own time zone."),
        favourite: z.literal(true).optional().describe("Whether it is a favourite."),
        rating: z.number().min(0.5).max(5).optional().describe("Its stars, in halves."),
        details: z
          .array(
            z.object({
              label: z.string().describe("As the settings spell it."),
              value: z.string().describe("As the entry has it."),
            }),
          )
          .optional()
          .describe("The lines that the habit details has taken out of its description."),
        parts: z
          .array(hex)
          .optional()
          .describe("The ids of the journal's entries in it, unless that is its own id."),
        aliases: z.array(hex).optional().describe("Other ids by which entries may link to it."),
        page: page.optional().describe("The entry's page."),
      } satisfies WithEvery<FieldIn<"manifest">>),
    )
    .describe("In the order of the processed file."),
  photosDir: path.describe("The photo folder, relative to Jekyll's source folder."),
  photos: z.array(photo).describe("The photos that its entries show."),
});

const other = z.object({
  file: path.regex(/\.(json|jpeg|css|html)$/).describe("Relative to Jekyll's source folder."),
  checksum: image.checksum,
  recipe: hex.optional().describe("A digest of its inputs. It is made again only when they change."),
});

const historyRecord = z.object({
  id: hex.describe("A digest of the entry's uuid."),
  category: z.string().describe("The category that publishes or hides it, or last did."),
  edited: z.string().optional().describe("The latest edit time that a run has seen."),
  text: hex.optional().describe("A digest of its public text when it was last in the category."),
  details: hex.optional().describe("A digest of its date, its photos and whether it is a favourite."),
  fingerprint: hex.optional().describe("A digest of its time and title, to know it again under a new uuid."),
  formerIds: z.array(hex).optional().describe("The ids that it had under earlier uuids."),
  picked: z.literal(true).optional().describe("Whether a pick chose it."),
  state: z
    .enum(["leftOut", "gone"])
    .optional()
    .describe('Set if it was taken down: "leftOut" if an export had it, and "gone" if an export lacked it.'),
  leftOutBy: hex.optional().describe("A digest of the setting that leaves it out."),
  exported: z.string().optional().describe("The date that an export must pass to bring it back."),
  digest: hex.optional().describe("From version 3: a digest of the words of its public text."),
  earlier: z.array(hex).optional().describe("From version 3: such digests of texts that were taken back."),
  asOf: z.string().optional().describe("From version 3: the category's latest edit time when it went."),
  hiddenBy: z.string().optional().describe("The modifier that hides it."),
  hiddenWith: hex.optional().describe("The id that the rule names, if that is another entry's."),
  likenesses: z
    .array(hex)
    .optional()
    .describe("For an adopted entry: digests of its time, and of its title and day."),
});

export const manifestSchema = z
  .object({
    version: z.literal([1, 2, 3, MANIFEST_VERSION]).describe("The version of this format."),
    year: z.int().describe("The year that it records."),
    removed: z
      .literal(true)
      .optional()
      .describe("Set by the remove command, until the year has an export again."),
    page: page.optional().describe("The year's page."),
    index: page.optional().describe("The index of years, which all years share."),
    files: z.array(other).optional().describe("The outputs of any other kind."),
    categories: z.array(category).describe("In order of name."),
    diaries: z.array(hex).optional().describe("Digests of the names of journals that were read as diaries."),
    exported: z
      .record(hex, z.string())
      .optional()
      .describe("By a digest of a journal's name: the latest date of its exports that a run has seen."),
    history: z.array(historyRecord).optional().describe("The entries that are or were published or hidden."),
  })
  .meta({
    title: "dayone-jekyll manifest",
    description: "What was published for one year. Not for editing.",
  });

export type Manifest = z.output<typeof manifestSchema>;
export type CategoryRecord = z.output<typeof category>;
export type PhotoRecord = z.output<typeof photo>;
export type ImageRecord = PhotoRecord["thumbnails"][number];
export type FileRecord = z.output<typeof other>;
export type PageRecord = z.output<typeof page>;
export type EntryRecord = CategoryRecord["entries"][number];
/** How an entry's `Past` is stored. Only `history.ts` reads and writes these. */
export type HistoryRecord = z.output<typeof historyRecord>;

/** The ids of the journal's entries that a published entry is made of. Before version 3 some may be missing. */
export const entryParts = ({ id, parts, aliases = [] }: EntryRecord) => parts ?? [id, ...aliases];
