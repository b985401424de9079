import type { Aspect, SiteChanges } from "./changes.js";
import type { Problem } from "./problems.js";
import type { LeftOut } from "./reasons.js";

export interface EntryName {
  title: string;
  /** The entry's own calendar day. */
  day: string;
  /** With `diff`: the public lines that are added (`+ `) and removed (`- `). */
  diff?: string[];
}

export interface ChangedEntry extends EntryName {
  what: Aspect[];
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

/** A warning, and when to give it. Without `only`, it is given for as long as the input stays the same. */
export interface Warning extends Problem {
  /**
   * `once` is about a change that this run makes, and `strict` is given only with that flag. The others depend on what git says of a path, which is
   * asked again on each run.
   */
  only?: "once" | "strict" | { ifCommitted: string } | { untilCommitted: string } | { untilIgnored: string };
  /** `check` and the hook treat it as an error. */
  failsCheck?: true;
  /** It is given once for all the files that it applies to. */
  folds?: true;
  /** What `curate` shows in its place, to an author who only clicks. Null if the page says it in another way. */
  forPage?: Problem | null;
}

/** One year's share of a run's report. */
export interface YearResult {
  report: YearReport;
  warnings: Warning[];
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

/** A report with the changes that the terminal lists. The library and `--json` give only the report. */
export interface RunReport extends Report {
  siteChanges?: SiteChanges;
}

export const publicReport = ({ siteChanges: _, ...report }: RunReport): Report => report;

export const changedFiles = ({ changes }: YearReport) => [
  ...changes.added,
  ...changes.changed,
  ...changes.removed,
];

export const NOTHING_DONE: Report = { ok: true, dryRun: false, years: [], warnings: [], errors: [] };

export function failedReport(errors: Problem[], warnings: Problem[] = [], dryRun = false): Report {
  return { ok: false, dryRun, years: [], warnings, errors };
}

export const STRICT_FAILURE: Problem = {
  message: "--strict turns the warnings into a failure. Nothing was written.",
  hint: "Fix them in Day One or in the modifier, or run without --strict.",
};

/** Starts the warning that follows the errors of a run that would have taken entries down. */
export const STILL_PUBLIC = "Still public until this is fixed:";
