import type { SiteChanges } from "../../base/changes.js";
import type { Problem } from "../../base/problems.js";
import type { TextFields } from "../../cards/fields.js";
import type { Habit } from "../../cards/habit-names.js";
import type { PublishedFields, SettableField } from "../../cards/published-fields.js";
import type { FaultKind } from "../../modifiers/judge.js";
import type { TypedFields } from "./rules/rule-text.js";

// The messages between the server and the page. They have no field for a uuid or a location.

export type { Habit, SettableField, TextFields, TypedFields };

/** What is published of an entry. A photo is given by its id on the server, which is its md5 if that is known. */
export interface Shown extends PublishedFields<string> {
  /** "" for no photo. */
  photo: string;
}

export interface EntryView extends Shown {
  id: string;
  /** Compared with the last commit. */
  status: "same" | "new" | "changed";
  before?: Shown;
  warnings: string[];
  /** Text that deserves a second look. */
  sensitive: string[];
  wasCut: boolean;
  /** How many of the journal's entries it is made of; none if a rule added it. */
  parts: number;
  /** How many public photos those entries have. */
  photoCount: number;
  canRevert: boolean;
  canSplit: boolean;
  /** Whether splitting it would discard edits. */
  splitLosesEdits: boolean;
  suggestions: Suggestion[];
  /** The habits that have changed it, and its text before them, which is the text to edit. */
  habits: Habit[];
  beforeHabits?: TextFields;
}

/** What a habit would read from one entry, and the sentence that it would read that from. */
export interface Suggestion extends Pick<Shown, "title" | "subtitle" | "rating"> {
  kind: Habit;
  sentence: string;
}

/** A habit that many of a category's entries show. */
export interface HabitOffer {
  habit: Habit;
  count: number;
  examples: { before: Version; after: Version }[];
}

/** An entry that may be gone. Its title is "" if it is private now, and its day if nothing records it. */
export interface EntryName {
  day: string;
  title: string;
}

export interface HiddenView extends Pick<EntryView, "id" | "title" | "subtitle" | "description" | "day"> {
  /** How many other entries the same rule would bring back. */
  others: number;
}

export interface ProblemView extends Problem {
  severity: "error" | "warning";
  /** The modifier's line, as it stands. */
  excerpt?: string;
  /** The rule at fault, if the page may offer to delete it or to choose a version. Its number counts from 1. */
  rule?: { number: number; key: string };
  /** Set for a problem that clicking can cause. The page then has its own words for it. */
  about?: EntryName &
    ({ kind: Exclude<FaultKind, "unmatched"> | "needsExport" } | { kind: "pick"; id: string; why: string });
  /**
   * For a rule whose text is out of date: the entry with that text, and as Day One has it now. There is no `mine` to keep
   * if it was written for merged entries, one of which has left.
   */
  versions?: { mine: Version | undefined; theirs: Version };
}

export type Version = TextFields & Pick<Shown, "rating">;

/** `field` names the form's field that it is about. */
export type FieldProblem = Problem & { field?: string };

export interface CategoryView {
  name: string;
  label: string;
  /** Set if the setting `sections` gives it a heading. */
  heading?: string;
  /** The file that takes its rules. */
  modifier: string;
  /** Set if its modifier can't be applied, so that none of its entries can be shown. */
  isBroken?: boolean;
  /** Without the export, entries can only be hidden and corrected. */
  hasExport: boolean;
  entries: EntryView[];
  hidden: HiddenView[];
  /** Counts in words, such as "2 private". */
  leftOut: string[];
  /** Markdown, or "". */
  intro: string;
  /** The ids of entries that share a title. */
  namesakes: string[][];
  habitOffers: HabitOffer[];
  /** The labels that recur, and could be details. */
  detailOffers: { label: string; example: string; count: number }[];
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
  /** The entries that will be taken down for a reason that the page doesn't show, such as a change in Day One. */
  leaving: SiteChanges;
  /** The offers to merge that were turned down, each by its entries' ids. */
  declined: string[];
  /** False with the setting `views: false`. There is then no review to preview or to speak of. */
  hasViews: boolean;
  /** Whether the site has the views, and no post that shows the review. */
  needsPost: boolean;
  /** Whether the command was given a diary to choose from. */
  hasDiary?: boolean;
  /** The edits that undo and redo would act on. */
  undo?: EditName;
  redo?: EditName;
}

export interface EditName {
  id: string;
  description: string;
}

/** What finishing would change in the whole site, and the errors that keep it from doing so. */
export interface Outlook {
  changes: SiteChanges;
  problems: ProblemView[];
}

/** Each request names what it acts on, and never by its position. So one that is repeated does nothing more. */
export type EditRequest = { category: string } & (
  | { type: "set"; ids: string[]; fields: TypedFields }
  | { type: "hide" | "merge"; ids: string[] }
  | { type: "bringBack" | "revert" | "dropPick"; id: string }
  | { type: "split"; id: string; parts: number }
  /** `habits` and `details` are turned on for the whole category. */
  | { type: "accept"; suggestions: { id: string; kind: Habit }[]; habits?: Habit[]; details?: string[] }
  | { type: "turnOff"; id: string; habit: Habit }
  | { type: "intro"; text: string }
  | { type: "add"; fields: TypedFields }
  | { type: "dropRule" | "keepText" | "dropText" | "dropUnused"; rule: string }
);

export type Action = EditRequest | { type: "undo" | "redo"; edit: string };

/** One of an entry's public photos, and its name for a rule. */
export interface PhotoChoice {
  photo: string;
  name: string;
}

export interface Processed {
  ok: boolean;
  problems: ProblemView[];
  /** What the commands publish. */
  changes: SiteChanges;
  /** The git commands that publish it. There are none outside a repository. */
  commands: string[];
  /** Where the review will be, if a post or a page shows it. */
  address?: string;
  /** The post that shows the review. */
  post?: string;
}

export interface PreviewStatus {
  /** Changes whenever the preview may have. */
  version: string;
  hasShareImage?: boolean;
  refused?: Problem;
}

/** The answer to each request for a change, whether it was made or refused. */
export interface Answer {
  view: YearView;
  refused?: FieldProblem;
  /** What was done, in words. */
  said?: string;
  /** The entry that the change made or altered. */
  focus?: { category: string; id: string };
  processed?: Processed;
}

/** An entry of the diary that the author may choose. */
export interface DiaryEntry {
  id: string;
  /** Its journal's number in `DiaryView.journals`. */
  journal: number;
  day: string;
  title: string;
  /** Its public text, for the search and a preview. */
  text: string;
  /** Normalized for comparison. */
  tags: string[];
  starred: boolean;
  /** The id of its first public photo, or "". */
  photo: string;
  /** Set if it was written or edited since the author last chose from this diary. */
  change?: "new" | "edited";
  isPublished: boolean;
  /** The year whose modifier hides it. Only this year's can be changed here. */
  hiddenIn?: number;
}

/** What is chosen of one journal, beside single entries. */
export interface JournalChoice {
  /** The category, if all of the journal is published. */
  whole?: string;
  /** Tags, each with its category. An entry goes to the first that it has. */
  tags: [tag: string, category: string][];
}

export interface Choice {
  /** In the order of `DiaryView.journals`. */
  journals: JournalChoice[];
  /** The category of each picked entry, by its id. */
  picks: Record<string, string>;
  /** By id: true to hide an entry that a tag or its journal chooses, and false to bring a hidden one back. */
  hides?: Record<string, boolean>;
  /** Keeps the published entries that the export lacks. */
  keepsAbsent?: boolean;
  /** The categories of picks that the author has renamed. */
  renames?: Rename[];
  /** What the site had when the page was opened. */
  base?: Pick<Choice, "journals" | "picks">;
}

export type Rename = [from: string, to: string];

/** What saving a choice deletes from one modifier, because its entries leave the site. */
export interface Deletion {
  year: number;
  category: string;
  edits: number;
  added: number;
  hasIntro: boolean;
}

export interface DiaryView {
  year: number;
  /** The other years that have entries. */
  otherYears: number[];
  /** A journal that is a diary in the settings can't be chosen whole. */
  journals: { name: string; isDiary: boolean; private: number }[];
  entries: DiaryEntry[];
  /** What the site has now. */
  choice: Choice;
}

/** The answer to a request to save a choice, or to try it. */
export interface ChoiceAnswer {
  refused?: Problem;
  /** Compared with the last commit. */
  changes?: SiteChanges;
  deletions?: Deletion[];
  warnings?: Problem[];
}

/** The category that publishes an entry, and what chooses it. */
export function findCategory(
  entry: Pick<DiaryEntry, "id" | "journal" | "tags">,
  { journals, picks }: Choice,
) {
  const { whole, tags = [] } = journals[entry.journal] ?? {};
  if (whole !== undefined) return { category: whole, by: "journal" as const };
  const picked = picks[entry.id];
  if (picked !== undefined) return { category: picked, by: "pick" as const };
  const tagged = tags.find(([tag]) => entry.tags.includes(tag))?.[1];
  return tagged === undefined ? undefined : { category: tagged, by: "tag" as const };
}

export const isHidden = ({ id, hiddenIn }: DiaryEntry, { hides }: Choice) =>
  hides?.[id] ?? hiddenIn !== undefined;

/** Makes a choice's own changes to what the site has now, which another tab may have changed meanwhile. */
export function rebased(choice: Choice, now: Choice): Choice {
  const { base = now } = choice;
  type Pairs = [key: string, label: string][];
  const merged = (old: Pairs, mine: Pairs, theirs: Pairs): Pairs => {
    const [before, wanted, current] = [new Map(old), new Map(mine), new Map(theirs)];
    return [...new Set([...wanted.keys(), ...current.keys()])].flatMap((key): Pairs => {
      const label = (wanted.get(key) === before.get(key) ? current : wanted).get(key);
      return label === undefined ? [] : [[key, label]];
    });
  };
  const journals = choice.journals.map(({ whole, tags }, at) => ({
    whole: whole === base.journals[at]?.whole ? now.journals[at]?.whole : whole,
    tags: merged(base.journals[at]?.tags ?? [], tags, now.journals[at]?.tags ?? []),
  }));
  const picks = merged(Object.entries(base.picks), Object.entries(choice.picks), Object.entries(now.picks));
  return { ...choice, journals, picks: Object.fromEntries(picks), base: now };
}
