// All that the decision knows. `pipeline/read` fills this in. Entries are given by `entryId`.

import { digest } from "../base/digest.js";
import type { Reason } from "../base/reasons.js";
import { foldText } from "../base/words.js";
import type { Card } from "../cards/card.js";
import type { Entry } from "../dayone/entries.js";
import type { ClassifiedEntry } from "../dayone/selection.js";
import type { Modifier } from "../modifiers/parse.js";
import type { PastEntry } from "../site/manifest-schema.js";

/** An entry as one export has it. */
export interface Copy {
  id: string;
  /** When it was last edited in Day One, if the export says so. */
  edited?: string;
  /** The year of its date. */
  year?: number;
  /** The category that its journal, a tag or a pick gives it. */
  category?: string;
  /** Why the settings don't choose this copy. `dayone/selection.ts` works that out. */
  leftOut?: Reason;
  /** A digest of the setting that leaves it out. */
  leftOutBy?: string;
  /** Digests of its public text, and of what else is published. `words` is the digest that version 3 recorded. */
  digests?(): { text?: string; details?: () => string; words?: () => string };
  /** Digests by which it is known under another uuid. See `fingerprint`. */
  fingerprints?(): string[];
  /** Its card before any rule. Only a copy that is chosen has one. */
  card?(): Card;
  /** Whether that card has no text and no photo. */
  isEmpty?(): boolean;
  /** These are for the steps after the decision. Both are absent where `import` only recorded what its source said. */
  entry?: ClassifiedEntry;
  publicPart?(): Entry;
}

/** One journal in one export. */
export interface ExportFacts {
  file: string;
  /** A digest of the journal's name. */
  journal: string;
  /** The local time that its zip records. It can only be compared with other exports' dates. */
  date?: string;
  copies: Map<string, Copy>;
  /** The categories that it fills, or that its journal filled before. */
  categories: string[];
  /** For each reason that a setting can give, today's value of `leftOutBy`. */
  settings: Record<"private" | "untagged" | "otherYears", string>;
  /** Whether it would have this entry if the journal did. An imported export has only what was chosen then. */
  covers(entry: PastEntry): boolean;
}

/** The date of an export that `adopt` or an earlier release wrote. It is older than any real date. */
export const LONG_AGO = "0000";

export interface CategoryFacts {
  /** A digest of the name of the journal that it was published from. */
  journal?: string;
  modifier?: Modifier;
  takesAllDates: boolean;
  /** Whether the settings that choose its entries have changed since it was published. */
  hasNewSettings: boolean;
  /** A run publishes nothing new in a category that it was not asked about. */
  isAsked: boolean;
}

export interface YearFacts {
  year: number;
  /** The exports in the year's folder. */
  exports: ExportFacts[];
  /** The site's other exports. Their copies are chosen as for this year, but whatever their date. */
  otherExports: ExportFacts[];
  /** The entries that the year publishes or hides, or once did. */
  history: PastEntry[];
  /** The same for the site's other years. */
  otherHistory: PastEntry[];
  /** By journal: the latest date of its exports that a run has seen. */
  exported: Record<string, string>;
  /** By entry: the modifiers, of any year, that hide it by uuid or id. */
  hides: Map<string, string[]>;
  /** By entry: the category that picks it. */
  picks: Map<string, string>;
  category(name: string): CategoryFacts;
  /** False for a year that the run was not asked about. */
  isAsked: boolean;
  /** Uses the year's exports as they are, whatever their age. */
  accept?: boolean;
}

type Outcome =
  /** Its card is made from the export's copy, or else it is the one that is committed. */
  | { kind: "published"; category: string; source: "export" | "site"; reason?: undefined }
  /** `by` is the modifier that hides it. */
  | { kind: "hidden"; category: string; source: "export" | "site"; by: string; reason?: undefined }
  | { kind: "leftOut"; reason: Reason; category?: undefined; source?: undefined };

/** What becomes of one entry in one year. */
export type Verdict = Outcome & {
  id: string;
  /** The export that speaks for it in this year's folder, and that export's copy. */
  from?: ExportFacts;
  copy?: Copy;
  /** Its record in the manifest before this run, and after. An entry that was never published or hidden has none. */
  past?: PastEntry;
  next?: PastEntry;
  /** Set if its export would have changed the site, but may be out of date. */
  isDoubted?: boolean;
  /** Another export that takes it down, or that has newer text for it. */
  contradictedBy?: string;
};

type Named = Pick<Card, "creationDate" | "day" | "title">;

/** An entry with a new uuid is the same as one that has gone if its time and its title are. */
export const fingerprint = ({ creationDate, title }: Named) => digest(`${creationDate} ${foldText(title)}`);

/** For an adopted entry, it is enough that the time is the same, or the title and the day. */
export const adoptedFingerprints = ({ creationDate, day, title }: Named) => [
  digest(creationDate),
  ...(title ? [digest(`${day} ${foldText(title)}`)] : []),
];
