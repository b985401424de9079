import type { Aspect } from "../base/changes.js";
import type { TextPart } from "./html.js";

/**
 * All that the public sees of an entry. `P` is how a photo is given. To publish a new field, add it here: the compiler
 * then asks for its row in `FIELDS`, and for its value wherever the source makes, merges, stores or shows an entry.
 */
export interface PublishedFields<P> {
  title: string;
  subtitle: string;
  description: string;
  photo: P | undefined;
  creationDate: string;
  /** In the entry's own time zone. */
  day: string;
  favourite: boolean;
  /** From 0.5 to 5, in halves. */
  rating: number | null;
  /** With the habit `details`: the lines that have left the description. */
  details?: Detail[];
  /** With `full_entries`: everything public below the subtitle. */
  body?: (TextPart | { photo: P })[];
}

export interface Detail {
  label: string;
  value: string;
}

export type FieldName = keyof PublishedFields<unknown>;

interface Field {
  /** The processed file has exactly five keys, so a new field belongs in the manifest. */
  storedIn: "processed" | "manifest" | "full";
  /** The setting that reads it from the entry, if one must be on. */
  setting: "favourites" | "ratings" | "full_entries" | null;
  /** The author's words in it, which get a second look for private details. */
  words(entry: PublishedFields<unknown>): string[];
  /** Its value as lines to compare and to print, by the kind of change that they stand for. */
  lines(entry: PublishedFields<string>): Partial<Record<Aspect, string[]>>;
}

const noWords = () => [];
const labelled = (label: string, value: unknown) => (value ? [`${label}: ${value}`] : []);

export const detailLines = ({ details = [] }: Pick<PublishedFields<unknown>, "details">) =>
  details.map(({ label, value }) => `${label}: ${value}`);

export const FIELDS = {
  title: {
    storedIn: "processed",
    setting: null,
    words: ({ title }) => [title],
    lines: ({ title }) => ({ text: labelled("title", title) }),
  },
  subtitle: {
    storedIn: "processed",
    setting: null,
    words: ({ subtitle }) => [subtitle],
    lines: ({ subtitle }) => ({ text: labelled("subtitle", subtitle) }),
  },
  description: {
    storedIn: "processed",
    setting: null,
    words: ({ description }) => [description],
    // A whole entry's body has the same text and more, such as where its links lead.
    lines: ({ description, body }) => ({ text: body ? [] : description.split("\n") }),
  },
  photo: {
    storedIn: "processed",
    setting: null,
    words: noWords,
    lines: ({ photo }) => ({ photo: labelled("photo", photo) }),
  },
  creationDate: {
    storedIn: "processed",
    setting: null,
    words: noWords,
    lines: ({ creationDate }) => ({ date: labelled("date", creationDate) }),
  },
  day: {
    storedIn: "manifest",
    setting: null,
    words: noWords,
    lines: ({ day, creationDate }) => ({ date: labelled("day", !creationDate.startsWith(day) && day) }),
  },
  favourite: {
    storedIn: "manifest",
    setting: "favourites",
    words: noWords,
    lines: ({ favourite }) => ({ favourite: labelled("favourite", favourite) }),
  },
  rating: {
    storedIn: "manifest",
    setting: "ratings",
    words: noWords,
    lines: ({ rating }) => ({ rating: labelled("rating", rating) }),
  },
  details: {
    storedIn: "manifest",
    setting: null,
    words: detailLines,
    lines: (entry) => ({ text: detailLines(entry) }),
  },
  body: {
    storedIn: "full",
    setting: "full_entries",
    words: ({ body = [] }) => body.flatMap((part) => ("html" in part ? part.html : [])),
    lines({ body, photo: cover }) {
      const text = body?.map((part) => ("html" in part ? part.html : "\n")).join("");
      const photos = new Set(
        body?.flatMap((part) => ("photo" in part && part.photo !== cover ? part.photo : [])),
      );
      return { text: text?.split("\n"), photo: [...photos].flatMap((file) => labelled("photo", file)) };
    },
  },
} as const satisfies Record<FieldName, Field>;

export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];

/** The fields that one kind of file holds. */
export type FieldIn<Store extends Field["storedIn"]> = {
  [Name in FieldName]: (typeof FIELDS)[Name]["storedIn"] extends Store ? Name : never;
}[FieldName];

/** The fields that a rule can set. The day follows from the date, and the details and the body from the description and the photo. */
export type SettableField = Exclude<FieldName, "day" | "details" | "body">;

/** An object that `satisfies` this has dealt with each of these fields, even if it gives one no value. */
export type WithEvery<Names extends FieldName = FieldName> = Record<Names, unknown> & Record<string, unknown>;

/** The settings that add a field to an entry's record in the manifest, each with that field. */
export const RECORDED_SETTINGS = FIELD_NAMES.flatMap((name) => {
  const row = FIELDS[name];
  return row.storedIn === "manifest" && row.setting
    ? { setting: row.setting, field: name as FieldIn<"manifest"> }
    : [];
});

/** All the public text of an entry. */
export const publicWords = (entry: PublishedFields<unknown>) =>
  FIELD_NAMES.flatMap((name) => FIELDS[name].words(entry)).join("\n");

/** Everything that the public sees of one aspect of an entry. */
export const publicLines = (entry: PublishedFields<string>, aspect: Aspect) =>
  FIELD_NAMES.flatMap((name) => (FIELDS[name] as Field).lines(entry)[aspect] ?? []);
