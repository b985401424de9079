import type { Problem } from "../../base/problems.js";
import type { TextFields } from "../../cards/fields.js";
import type { TypedFields } from "./rules/rule-text.js";

// The messages between the server and the page. They have no field for a uuid, a tag or a location.

export type { TextFields, TypedFields };

/** What is published of an entry. */
export interface Shown {
  title: string;
  subtitle: string;
  description: string;
  /** The photo's id on the server, which is its md5 if that is known. "" for no photo. */
  photo: string;
  creationDate: string;
  day: string;
  favourite: boolean;
  rating: number | null;
  /** A whole entry: sanitised HTML, and photos between it. */
  body?: ({ html: string } | { photo: string })[];
}

export interface EntryView extends Shown {
  id: string;
  /** Compared with the last commit. */
  status: "same" | "new" | "changed";
  before?: Shown;
  warnings: string[];
  wasCut: boolean;
  /** How many of the journal's entries it is made of; none if a rule added it. */
  parts: number;
  /** How many public photos those entries have. */
  photoCount: number;
  canRevert: boolean;
  canSplit: boolean;
}

export interface HiddenView extends Pick<EntryView, "id" | "title" | "subtitle" | "description" | "day"> {
  /** Counts from 1. */
  rule: number;
  /** How many other entries the same rule would bring back. */
  others: number;
}

export interface ProblemView extends Problem {
  severity: "error" | "warning";
  /** The modifier's line, as it stands. */
  excerpt?: string;
  /** The rule at fault, counted from 1, if the page may offer to delete it or to choose a version. */
  rule?: number;
  /** For a rule whose text is out of date: the entry with that text, and as Day One has it now. */
  versions?: { mine: TextFields; theirs: TextFields };
}

export interface CategoryView {
  name: string;
  label: string;
  /** Set if the setting `sections` gives it a heading. */
  heading?: string;
  /** The file that takes its rules. */
  modifier: string;
  /** Without the export, entries can only be hidden and corrected. */
  hasExport: boolean;
  entries: EntryView[];
  hidden: HiddenView[];
  /** Counts in words, such as "2 private". */
  leftOut: string[];
  /** How many entries of the last commit are no longer published as entries of their own. */
  gone: number;
  /** The ids of entries that share a title. */
  namesakes: string[][];
  problems: ProblemView[];
}

export interface YearView {
  year: number;
  /** A digest of the entries and rules. A request for another version is refused. */
  version: string;
  /** What "new" and "changed" are measured against. */
  since: "commit" | "run";
  categories: CategoryView[];
  problems: ProblemView[];
  /** Descriptions of what undo and redo would do. */
  undo?: string;
  redo?: string;
}

export type EditRequest = { category: string } & (
  | { type: "set"; ids: string[]; fields: TypedFields }
  | { type: "hide" | "merge"; ids: string[] }
  | { type: "bringBack" | "revert" | "split"; id: string }
  | { type: "add"; fields: TypedFields }
  | { type: "dropRule" | "keepText" | "dropText"; rule: number }
);

export type Action = EditRequest | { type: "undo" | "redo" };

/** One of an entry's public photos, and its name for a rule. */
export interface PhotoChoice {
  photo: string;
  name: string;
}

export interface Processed {
  ok: boolean;
  lines: string[];
  problems: ProblemView[];
  /** Absent outside a repository, and where nothing is left to stage. */
  gitAdd?: string;
}

/** The answer to each request for a change, whether it was made or refused. */
export interface Answer {
  view: YearView;
  refused?: Problem;
  /** What was done, in words. */
  said?: string;
  /** The entry that the change made or altered. */
  focus?: { category: string; id: string };
  processed?: Processed;
}
