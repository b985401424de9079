// What the decision works on, and what it gives. Entries are given by `entryId`.

import type { Reason } from "../../base/reasons.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import type { PhotoIndex } from "../../dayone/photo-index.js";
import type { ClassifiedEntry, Selection } from "../../dayone/selection.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { Hidden, Past, Published } from "../../site/history.js";
import type { SiteInfo } from "../../site/site-info.js";
import type { SiteFacts, YearFolder } from "../read/facts.js";
import type { EntryContent } from "./content.js";

/** What a run is about. Anything else in the site can only lose entries. */
export interface Scope {
  /** Empty for every year. */
  years: number[];
  category?: string;
  /** Unpublishes that category, or without one those years. */
  removes?: boolean;
  /** Uses the exports of these years as they are, whatever their age. */
  accept?: boolean;
  /** For the hook: publishes nothing in any year, and only takes entries down. */
  onlyTakeDowns?: boolean;
  /** For the hook: leaves out a journal that looks like a diary and has never been converted. */
  withoutNewDiaries?: boolean;
}

interface CopyBase {
  id: string;
  /** When it was last edited in Day One, if the export gives a time that can be right. */
  edited: string | undefined;
  /** The year of its date. */
  year: number | undefined;
}

export interface ChosenCopy extends CopyBase {
  kind: "chosen";
  category: string;
  reason?: undefined;
  content: EntryContent;
}

/** `dayone/selection.ts` says why the settings don't choose it. */
export interface ExcludedCopy extends CopyBase {
  kind: "excluded";
  /** The category that it would have otherwise. */
  category: string | undefined;
  reason: Reason;
  content: Omit<EntryContent, "card" | "publicPart">;
}

/** What `import` recorded of an entry that it did not copy. Without a reason, the entry is chosen in another year. */
export interface RecordedCopy extends CopyBase {
  kind: "recorded";
  category?: undefined;
  reason: Reason | undefined;
  textDigest: string | undefined;
}

/** An entry as one export has it. */
export type Copy = ChosenCopy | ExcludedCopy | RecordedCopy;

/** The reasons that a setting can give. */
export type SettingReason = "private" | "untagged" | "otherYears";

/** One journal in one export, as one year sees it. */
export interface YearExport {
  file: string;
  source: LoadedJournal;
  /** A digest of the journal's name. */
  journal: string;
  /** The local time that its zip records. It can only be compared with other exports' dates. */
  date: string | undefined;
  /** All its entries, including the older copies of those that it has twice. */
  entries: ClassifiedEntry[];
  copies: Map<string, Copy>;
  photos: PhotoIndex;
  /** The categories that it fills, or that its journal filled before. */
  categories: string[];
  /** For each reason that a setting can give, a digest of that setting today. */
  settings: Record<SettingReason, string>;
  /** Whether an entry that it lacks has left the journal. An imported export may have only a part of the year. */
  isWhole: boolean;
  /** Set if it is probably the wrong file for its category. A run stops, and what it lacks is not taken down. */
  misfit?: "noEntryOfYear" | "otherJournal";
  /** For an imported export: the picks that it was made with. It says nothing about any other pick. */
  picks: Set<string> | undefined;
}

/** The date of an export that `adopt` or an earlier release wrote. It is older than any real date. */
export const LONG_AGO = "0000";

export interface CategoryInput {
  /** A digest of the name of the journal that it was published from. */
  journal: string | undefined;
  modifier: Modifier | undefined;
  takesAllDates: boolean;
  /** Whether the settings that choose its entries have changed since it was published. */
  hasNewSettings: boolean;
  /** A run publishes nothing new in a category that it was not asked about. */
  isAsked: boolean;
}

/** How one year chooses from any journal. */
export interface YearChoice {
  facts: SiteFacts;
  site: SiteInfo;
  year: number;
  folder: YearFolder;
  selection: Selection;
  /** A category's name, for its label. It keeps its published letter case, which many disks and git ignore. */
  nameOf(label: string): string;
}

/** The site's facts, arranged for deciding one year. */
export interface YearInput extends YearChoice {
  scope: Scope;
  /** False for a year that the run was not asked about. */
  isAsked: boolean;
  /** Whether `remove` has unpublished the whole year, or is doing so. Its modifiers then only hide entries. */
  isRemoved: boolean;
  accept: boolean;
  /** The exports in the year's folder. */
  exports: YearExport[];
  /** The journals that `withoutNewDiaries` has left out. */
  skipped: YearExport[];
  /** The site's other exports, and those that fill no category. Their copies are chosen as for this year, but whatever their date. */
  otherExports: YearExport[];
  /** The entries that the year publishes or hides, or once did, and the same for the site's other years. */
  history: Past[];
  otherHistory: Past[];
  /** By journal: the latest date of its exports that a run has seen. */
  exported: Record<string, string>;
  /** By entry: the modifiers, of any year, that hide it by uuid or id. */
  hides: Map<string, string[]>;
  /** By entry: the category that picks it. */
  picks: Map<string, string>;
  category(name: string): CategoryInput;
}

/** One entry in one year. */
export interface Subject {
  id: string;
  /** The export in this year's folder that answers for it, and that export's copy. */
  from?: YearExport;
  copy?: Copy;
  /** Its record before this run. An entry that was never published or hidden has none. */
  past?: Past;
  /** Set if its export would have changed the site, but may be out of date. */
  isDoubted?: boolean;
  /** The same, unless a rule hides the entry anyway. The author is told about these. */
  isHeldBack?: boolean;
  /** Another export that takes it down, or that has newer text for it. */
  contradictedBy?: string;
}

/** An entry in a category. Its card is made from the export's copy, or else it is the one that is committed. */
export interface InCategory {
  category: string;
  source: "export" | "site";
  reason?: undefined;
}

/** In each outcome, `next` is the entry's record after this run. */
export type HiddenEntry = Subject & InCategory & { kind: "hidden"; next: Hidden };
export type LeftOutEntry = Subject & {
  kind: "leftOut";
  reason: Reason;
  next: Past | undefined;
  category?: undefined;
  source?: undefined;
};
export type ChosenEntry = Subject & InCategory & { kind: "chosen"; next: Published };

/** Which copy of an entry counts. A chosen entry's rules and photos are yet to give it its `Verdict`. */
export type Decision = ChosenEntry | HiddenEntry | LeftOutEntry;
