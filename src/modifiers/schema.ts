import * as z from "zod";
import { toUtc } from "../base/dates.js";
import { quote } from "../base/words.js";
import type { Habit } from "../cards/habit-names.js";
import type { SettableField, WithEvery } from "../cards/published-fields.js";

// A title such as 1917 may be typed without quotes.
const text = z.union([z.string(), z.number()], "must be text in quotes").transform(String);

const date = z.string('must be a date such as "2022-06-01"').transform((typed, context) => {
  const read = readTypedDate(typed);
  if (typeof read !== "string") return read;
  context.addIssue({ code: "custom", message: read });
  return z.NEVER;
});

const flag = z.boolean("must be true or false, without quotes");

const RATING = "must be a number from 0.5 to 5, in halves, or null for none";
// Numbers reach the schema as the text that was typed.
const toNumber = (typed: unknown) => (typeof typed === "string" ? Number(typed.replace(",", ".")) : typed);
const HALVES = Array.from({ length: 10 }, (_, at) => (at + 1) / 2);
const rating = z.preprocess(toNumber, z.literal([...HALVES, null], RATING));

const OBJECT = "must be an object in { }";
const hasKeys = (value: object) => Object.keys(value).length > 0;

export const conditionSchema = z.strictObject(
  {
    uuid: text.optional().describe("The entry's uuid, as `dayone-jekyll list` shows it."),
    id: text
      .optional()
      .describe("The entry's id in the manifest, which `list` shows when the export is absent."),
    title: text.optional().describe("The whole title, as earlier rules left it."),
    subtitle: text.optional().describe("The whole subtitle, as earlier rules left it."),
    date: date.optional().describe("The entry's own calendar day, such as 2022-06-01."),
    tag: text.optional().describe("One of the entry's tags."),
    starred: flag.optional().describe("Whether the entry has a star."),
  },
  OBJECT,
);

export const fieldsSchema = z
  .strictObject(
    {
      title: text.optional().describe("The title to publish."),
      subtitle: text.optional().describe("The subtitle to publish."),
      description: text.optional().describe("The description to publish, as plain text."),
      photo: text
        .optional()
        .describe('"" for none, the file name of a photo in the export, or an image\'s path from this file.'),
      creationDate: date.optional().describe("A day (2022-06-01) or an instant (2022-06-01T20:00:00+02:00)."),
      favourite: flag.optional().describe("Whether the entry stands out as a favourite."),
      favorite: flag.optional().describe("Another spelling of favourite."),
      rating: rating.optional().describe("From 0.5 to 5, in halves; null for none."),
    } satisfies WithEvery<SettableField>,
    OBJECT,
  )
  .refine(
    ({ favourite, favorite }) => favourite === undefined || favorite === undefined,
    'has both "favourite" and "favorite": keep one',
  );

export const habitsSchema = z.strictObject(
  {
    subtitles: flag.optional().describe('Reads a subtitle from "Dune by Frank Herbert".'),
    ratings: flag.optional().describe('Reads a rating from "A beach read. 3/5".'),
    titles: flag.optional().describe("Gives an untitled entry its first words."),
  } satisfies Record<Habit, unknown>,
  OBJECT,
);

const oneOrMore = <T extends z.ZodType>(item: T) =>
  z
    .union([item, z.array(item).min(1, "must not be an empty list")])
    .transform((value) => [value].flat() as z.output<T>[]);

const complete = fieldsSchema
  .refine((given) => given.title && given.creationDate, 'needs a "title" and a "creationDate"')
  .meta({ required: ["title", "creationDate"] });

export const ACTIONS = ["set", "remove", "merge", "group", "replace", "add", "habits"] as const;

export const ruleSchema = z
  .strictObject(
    {
      comment: z.unknown().optional().describe("A note to yourself. Ignored."),
      match: oneOrMore(conditionSchema.refine(hasKeys, "is empty, and would match every entry"))
        .optional()
        .describe("The entries to act on. All keys must hold; in a list, any item."),
      optional: flag.optional().describe("Allows this rule to match nothing."),
      basedOn: text
        .optional()
        .describe(
          "A digest of the text that this correction was written for. The run stops if that changes.",
        ),
      set: fieldsSchema
        .refine(hasKeys, "sets no field")
        .optional()
        .describe("Changes these fields of each match."),
      remove: z.literal(true, "must be true").optional().describe("Leaves the matches out."),
      merge: z
        .union([fieldsSchema, z.literal(true).transform((): z.output<typeof fieldsSchema> => ({}))])
        .optional()
        .describe("Makes one entry of the matches. Fields given here win."),
      group: z
        .literal("title", 'must be "title"')
        .optional()
        .describe("Merges all entries that share a title."),
      replace: oneOrMore(fieldsSchema.refine(hasKeys, "has an entry with no field"))
        .optional()
        .describe("Entries to put in place of the matches. A missing date or photo is the earliest match's."),
      add: oneOrMore(complete).optional().describe("An entry that is not in the journal."),
      habits: habitsSchema
        .refine(hasKeys, "names no habit")
        .optional()
        .describe("Turns these habits on or off for the matches."),
    },
    OBJECT,
  )
  .superRefine((given, context) => {
    const fault = (message: string) => context.addIssue({ code: "custom", message });
    const actions = ACTIONS.filter((action) => given[action] !== undefined);
    const [action] = actions;
    if (!action) fault(`does nothing: give it one of ${ACTIONS.join(", ")}`);
    else if (actions.length > 1) fault(`has both "${action}" and "${actions[1]}": make a rule of each`);
    else if (action === "add" && given.match) fault('has "add", which takes no "match"');
    else if (action !== "add" && action !== "group" && !given.match)
      fault(`has "${action}", which needs a "match"`);
  })
  .meta({
    oneOf: ACTIONS.map((action) => ({
      required: action === "add" || action === "group" ? [action] : [action, "match"],
    })),
  });

export const modifierSchema = z
  .strictObject(
    {
      $schema: z.string().optional().describe("This schema's address, for editors."),
      allDates: flag.optional().describe("Publishes the export's entries of every year, not only this one."),
      intro: text.optional().describe("Markdown that is shown under this category's heading."),
      pick: z
        .array(text, "must be a list of uuids in [ ]")
        .optional()
        .describe("The uuids of the diary entries that this category publishes."),
      rules: z
        .array(ruleSchema, "must be a list in [ ]")
        .default([])
        .describe("Run in order, each on the result of the one before."),
    },
    'must be an object such as { "rules": [ ] }',
  )
  .meta({ title: "dayone-jekyll modifier", description: "Corrections to the entries of one category." });

export type Condition = z.output<typeof conditionSchema>;
export type Fields = z.output<typeof fieldsSchema>;
export type Rule = z.output<typeof ruleSchema>;

export const TEXT_FIELDS = ["title", "subtitle", "description"] as const;

/** Whether a rule puts text of its own in place of an entry's. That text may be a copy of the entry's. */
export const holdsText = ({ set, merge, replace = [] }: Rule) =>
  [set, merge, ...replace].some((fields) => TEXT_FIELDS.some((field) => fields?.[field]));

export interface TypedDate {
  utc: string;
  /** The day as typed, whatever the offset makes of it in UTC. */
  day: string;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

const iso = (year = "", month = "", day = "") => `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;

const monthNumber = (name = "") =>
  String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);

/** Parses a date as a person types it. A string result says what is wrong with it. */
function readTypedDate(typed: string): TypedDate | string {
  const text = typed.trim();
  const readings = [...new Set(possibleDates(text))].flatMap((reading) => {
    const utc = toUtc(reading);
    return utc ? [{ utc, day: reading.slice(0, 10) }] : [];
  });
  const [first, second] = readings;
  if (!first) return `is ${quote(typed)}, which is not a date: write it like "2022-06-01"`;
  if (second) return `is ${quote(typed)}, which is ambiguous: write "${first.day}" or "${second.day}"`;
  return first;
}

function possibleDates(text: string): string[] {
  let found = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)([T ].*)?$/i.exec(text);
  if (found) return [iso(found[1], found[2], found[3]) + (found[4] ?? "")];
  found = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})( .*)?$/.exec(text);
  if (found) {
    const [, a, b, year, time = ""] = found;
    return [iso(year, a, b) + time, iso(year, b, a) + time];
  }
  found = /^(\d\d?)\.?[ -]([a-z]{3,9})\.?,?[ -](\d{4})$/i.exec(text);
  if (found) return [iso(found[3], monthNumber(found[2]), found[1])];
  found = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})$/i.exec(text);
  return found ? [iso(found[3], monthNumber(found[1]), found[2])] : [];
}
