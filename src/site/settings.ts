import * as z from "zod";
import { isRecord } from "../base/json.js";
import { quote } from "../base/words.js";
import type { Habits } from "../cards/habit-names.js";
import { isSameCategory } from "./names.js";

const text = z.union([z.string(), z.number().transform(String)], "must be text");
const flag = z.boolean("must be true or false");

const folder = z
  .string("must be a folder's path")
  .refine(
    (path) => !/(^|[\\/])(\.\.|\.git)([\\/]|$)|^[a-z]:[\\/]|\0/i.test(path),
    "must stay inside the site",
  );

const label = text.refine((name) => name.trim(), "must not be empty");

const NO_TAGS =
  'has no category and no tags. Write a category after it, or lines such as "film: Films" below it. ' +
  "YAML takes an unquoted #film for a comment, so leave the # out";

const route = z.union(
  [label, z.record(z.string(), label).refine((tags) => Object.keys(tags).length > 0, NO_TAGS)],
  {
    error: ({ input }) => {
      if (input === null || (Array.isArray(input) && input.length === 0)) return NO_TAGS;
      const bare = isRecord(input) && Object.keys(input).find((tag) => input[tag] === null);
      if (bare) return `has no category for the tag ${quote(bare)}. Write a category for each tag`;
      return 'must be a category, or lines such as "film: Films", with a category for each tag';
    },
  },
);

const size = z.int("must be a whole number of pixels, or null").min(1, "must be at least 1");
const pixels = z.union(
  [
    size,
    z
      .string()
      .regex(/^\s*[1-9]\d{0,8}\s*$/, "must be a whole number of pixels, or null")
      .transform(Number),
  ],
  "must be a whole number of pixels, or null",
);

const sections = z.union(
  [z.array(label), z.record(z.string(), label.nullable())],
  'must be a list of categories, or lines such as "Films: Films I saw" with no "-" before them',
);

const habits = z.strictObject(
  {
    subtitles: flag
      .optional()
      .describe('Reads a subtitle from "Dune by Frank Herbert", or from a line "by …".'),
    ratings: flag.optional().describe('Reads a rating from "A beach read. 3/5".'),
    titles: flag.optional().describe("Gives an untitled entry its first words."),
    details: z
      .union(
        [z.array(label), label.transform((labels) => labels.split(","))],
        "must be a list of labels, such as [Pages, Genre]",
      )
      .transform((labels) => labels.map((one) => one.replace(/[:：]\s*$/, "").trim()))
      .optional()
      .describe('The labels of lines such as "Pages: 344", which the views show apart from the text.'),
  },
  'must be lines such as "ratings: true"',
);

export const HABIT_KEYS = Object.keys(habits.shape);

export const settingsSchema = z
  .strictObject(
    {
      data_dir: folder
        .regex(/:year/, 'must hold ":year"')
        .optional()
        .describe("A year's folder: exports and modifiers in, processed files out. Default: _data/:year"),
      photos_dir: folder
        .min(1, "must not be empty")
        .default("assets/images/posts/year-in-review/:year/day-one-exports")
        .describe("Where a year's photos are published."),
      categories: z
        .record(z.string(), route, 'must be lines such as "Books Read": Books')
        .default({})
        .describe("An export's or a journal's name, and its category; or its tags, each with a category."),
      diaries: z
        .union(
          [z.array(label), label.transform((name) => [name])],
          "must be a list of journals, such as [Journal]",
        )
        .default([])
        .describe("Journals from which nothing is published unless a listed tag or a pick chooses it."),
      private_tags: z
        .union([z.array(text), text.transform((tags) => tags.split(","))], "must be a list of tags")
        .default(["private"])
        .describe("Entries with one of these tags are left out."),
      private_notes: flag.default(true).describe("false publishes what is below a horizontal rule."),
      all_dates: flag
        .default(false)
        .describe("Publishes an export's entries of every year, not only the folder's."),
      commit_exports: flag.default(false).describe("true, for a private repository, lets exports into git."),
      max_photo_size: pixels
        .nullable()
        .default(null)
        .describe("Photos are scaled down to this longest edge, in pixels."),
      views: flag
        .default(true)
        .describe("false says that the site has its own templates, so no data is written for ours."),
      thumbnails: flag.default(false).describe("Makes small WebP copies of each photo, for the views."),
      pages: flag
        .default(false)
        .describe("Writes a page for each year and each entry, and an index of years."),
      pages_url: z
        .string("must be an address such as /year-in-review")
        .regex(
          /^\/?[a-zA-Z0-9][\w-]*(\/[a-zA-Z0-9][\w-]*)*\/?$/,
          "must be an address such as /year-in-review",
        )
        .default("/year-in-review")
        .describe("The address of the index of years. The other pages are below it."),
      pages_layout: z
        .string("must be a layout's name")
        .default("default")
        .describe("The layout of those pages. They bring their own heading."),
      sections: sections.default([]).describe("The order of a review's categories, and their headings."),
      favourites: flag.default(false).describe("Marks starred entries as favourites."),
      favorites: flag.optional().describe("Another spelling of favourites."),
      ratings: flag.default(false).describe("Reads a line such as ★★★★½ or 4/5 as the entry's rating."),
      habits: z
        .record(
          z.string(),
          habits.nullable(),
          'must be categories, each with lines such as "ratings: true" below it',
        )
        .default({})
        .describe("For each category, how its entries are written."),
      share_image: flag.default(false).describe("Makes a picture of each year, for link previews."),
      full_entries: flag.default(false).describe("Publishes formatting, links and every public photo."),
    },
    "must be a block of settings",
  )
  .meta({
    title: "dayone-jekyll settings",
    description: "The dayone: block of a Jekyll site's _config.yml.",
  });

export type Settings = z.output<typeof settingsSchema>;

/** The settings whose outputs only our views can show. */
export const NEED_VIEWS = ["pages", "share_image"] as const;

/** The key under which `habits` has a category, or would have it. */
export const habitsKey = ({ habits }: Settings, category: string) =>
  Object.keys(habits).find((key) => isSameCategory(key, category)) ?? category;

export function habitsOf(settings: Settings, category: string): Habits {
  const key = habitsKey(settings, category);
  return (Object.hasOwn(settings.habits, key) && settings.habits[key]) || {};
}
