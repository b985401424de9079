import type { Problem } from "./problems.js";

/** Entries of an export that are not published, by reason. */
export interface LeftOut {
  otherYears: number;
  private: number;
  /** Diary entries without a listed tag. Only one of the diary's categories counts them. */
  untagged?: number;
  /** Nothing public: no text and no photo above the first rule. */
  empty: number;
  olderCopies: number;
  unreadable: number;
  /** Entries that a `remove` rule took out. */
  removed: number;
}

export interface EntryName {
  title: string;
  /** The entry's own calendar day. */
  day: string;
  /** With `diff`: the public lines that are added (`+ `) and removed (`- `). */
  diff?: string[];
}

export interface ChangedEntry extends EntryName {
  what: ("text" | "photo" | "date" | "rating" | "favourite")[];
}

export interface CategoryReport {
  name: string;
  /** The export that was read, or null where the outputs were verified and kept. */
  export: string | null;
  isNew: boolean;
  published: number;
  leftOut: LeftOut;
  /** Entries that `merge`, `group` and `replace` took, and how many they became. */
  merged: { from: number; into: number };
  /** Entries that a modifier's `add` made. */
  added: number;
  came: EntryName[];
  went: EntryName[];
  /** Entries that were published before, and whose content changes. */
  changed: ChangedEntry[];
  /** Settings that are on, but that need the export before they take effect here. */
  waitsFor?: string[];
}

/** Paths relative to the site. */
export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
}

export interface YearReport {
  year: number;
  categories: CategoryReport[];
  photos: { total: number; new: number; locationRemoved: number };
  changes: Changes;
}

/** A warning that holds until a file is in the last commit. */
export interface UntilCommitted {
  path: string;
  warning: Problem;
}

/** One year's share of a run's report. */
export interface YearResult {
  report: YearReport;
  warnings: Problem[];
  /** Those of `warnings` that the hook prints even if it has nothing to do. */
  urgent: Problem[];
  /** Exports that git should ignore. Whether it does is never cached. */
  exports: string[];
  /** The processed files of an earlier script. */
  foreign: string[];
  /** What git has is never cached either. */
  unconfirmed: UntilCommitted[];
}

/** What a command did or found; `--json` prints this. */
export interface Report {
  ok: boolean;
  /** True where `changes` were worked out but not made. */
  dryRun: boolean;
  years: YearReport[];
  warnings: Problem[];
  errors: Problem[];
}

export const changedFiles = ({ changes }: YearReport) => [
  ...changes.added,
  ...changes.changed,
  ...changes.removed,
];

export function failedReport(errors: Problem[], warnings: Problem[] = [], dryRun = false): Report {
  return { ok: false, dryRun, years: [], warnings, errors };
}

export const STRICT_FAILURE: Problem = {
  message: "--strict turns the warnings into a failure. Nothing was written.",
  hint: "Fix them in Day One or in the modifier, or run without --strict.",
};
