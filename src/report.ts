import type { Problem } from "./problems.js";

/** Entries of an export that are not published, by reason. */
export interface LeftOut {
  otherYears: number;
  private: number;
  /** Of a diary that is read by tag. One of its categories counts them. */
  untagged?: number;
  /** Nothing public: no text and no photo above the first rule. */
  empty: number;
  olderCopies: number;
  unreadable: number;
  /** By a modifier's `remove`. */
  removed: number;
}

export interface EntryName {
  title: string;
  /** The entry's own calendar day. */
  day: string;
  /** With `diff`: its public lines that come (`+ `) and go (`- `). */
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
  /** Entries that stay, and show something else than they did. */
  changed: ChangedEntry[];
  /** Settings that are on, and that will show here only once the export is at hand. */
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

/** A year's part in a run. */
export interface YearResult {
  report: YearReport;
  warnings: Problem[];
  /** Exports that git should ignore. Whether it does is never cached. */
  exports: string[];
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

export function failed(errors: Problem[], warnings: Problem[] = [], dryRun = false): Report {
  return { ok: false, dryRun, years: [], warnings, errors };
}

export const STRICT: Problem = {
  message: "--strict turns the warnings into a failure. Nothing was written.",
  hint: "Mend them in Day One or in the modifier, or run without --strict.",
};
