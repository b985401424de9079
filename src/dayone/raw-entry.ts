import * as z from "zod";
import { toUtc } from "../base/dates.js";
import { isRecord } from "../base/json.js";
import { foldText, withoutInvisible } from "../base/words.js";

// Only what we read is validated. A fault in a field that decides what is private makes the entry
// unreadable; in any other field it counts as the field being absent.
const lenient = <T extends z.ZodType>(type: T) => type.optional().catch(undefined);
/** `catch` alone would do, but builds an error for each absent key, and most keys are absent. */
export const orElse = <T extends z.ZodType>(type: T, value: z.util.NoUndefined<z.output<T>>) =>
  type.default(value).catch(value);
const scalar = z.union([z.string(), z.number().transform(String)]);

const photo = z.object({
  identifier: lenient(scalar),
  md5: lenient(z.string().regex(/^[0-9a-f]{32}$/i)),
  orderInEntry: lenient(z.coerce.number()),
});

const body = z.object({
  text: scalar.nullish(),
  tags: z.union([z.array(scalar.nullable()), scalar.transform((tags) => tags.split(","))]).nullish(),
  starred: z.unknown().optional(),
});

export type RawPhoto = z.infer<typeof photo>;
export type RawEntry = Record<string, unknown>;

export const asEntry = (value: unknown): RawEntry => (isRecord(value) ? value : {});

export const asString = (value: unknown) => (typeof value === "string" ? value : "");

export const asDate = (value: unknown) => toUtc(asString(value));

export const readPhotoRecords = (entry: RawEntry): RawPhoto[] =>
  [entry.photos]
    .flat()
    .filter(isRecord)
    .map((record) => photo.parse({ ...record, identifier: record.identifier ?? otherName(record) }));

/** Some programs that write exports put a name of their own in `md5`. */
export const otherName = ({ md5 }: Record<string, unknown>) =>
  /^[0-9a-f]{32}$/i.test(String(md5)) ? undefined : scalar.safeParse(md5).data || undefined;

/** Returns the text, tags and star, or the name of the field that can't be read. */
export function readBody(entry: RawEntry): { text: string; tags: string[]; starred: boolean } | string {
  const { data, error } = body.safeParse(entry);
  if (!data) return String(error.issues[0]?.path[0]);
  return {
    text: data.text ?? "",
    tags: (data.tags ?? []).filter((tag) => tag !== null),
    starred: ["true", "1"].includes(typeof data.starred === "object" ? "" : String(data.starred)),
  };
}

/** Normalizes a tag for comparison. */
export const bareTag = (tag: string) => foldText(withoutInvisible(tag)).replace(/^#/, "");

export const hasAnyTag = (tags: string[], wanted: string[]) =>
  tags.some((tag) => wanted.some((other) => bareTag(other) === bareTag(tag)));

export const readTags = ({ tags }: RawEntry): string[] =>
  typeof tags === "string"
    ? tags.split(",")
    : [tags ?? []].flat().map((tag) => scalar.safeParse(tag).data ?? "");

const adoptedSchema = z.object({
  /** The year that it is published in, whatever its date. */
  year: z.int(),
  /** A date that is used only for sorting. */
  sortedAt: z.string(),
  title: z.string(),
  subtitle: z.string(),
  description: z.string(),
  /** The name that its photo keeps. */
  photo: z.string().optional(),
  /** Its category, once `import --merge` has put it beside a diary's entries. */
  category: z.string().optional(),
});

/** The fields of an earlier script's entry, as `adopt` stores them in an export. They are never parsed again. */
export type Adopted = z.output<typeof adoptedSchema>;

export const readAdopted = (raw: RawEntry): Adopted | undefined =>
  raw.adopted === undefined ? undefined : adoptedSchema.safeParse(raw.adopted).data;
