import type { Reason } from "./reasons.js";

/** The kinds of change to an entry that stays public. The report has these names. */
export const ASPECTS = ["text", "photo", "date", "rating", "favourite"] as const;

export type Aspect = (typeof ASPECTS)[number];

/** An entry, and its place in the site. */
export interface PlacedEntry {
  id: string;
  year: number;
  /** The category's name in file names, and as the author spelled it. */
  category: string;
  label: string;
  /** Only a title that is, was or will be public. Otherwise "". */
  title: string;
  day: string;
  /** Only if a diff was asked for: everything that the public sees of it. */
  lines?: string[];
}

export type EntryChange = PlacedEntry & {
  /** Only if a diff was asked for: the public lines that are added (`+ `) and removed (`- `). */
  diff?: string[];
} & (
    | { kind: "goesPublic" }
    | { kind: "updated"; what: Aspect[] }
    /** It stays public in another category or year, or is merged into this card, or is split off from another. */
    | { kind: "moves"; from: PlacedEntry; how: "whole" | "merged" | "split"; what: Aspect[] }
    /** No reason is known for a card that a rule had added. `isPart` marks a part of a merged card that stays. */
    | { kind: "takenDown"; why: Reason | undefined; isPart: boolean }
    /** Its export would add or change it, but may be out of date. */
    | { kind: "heldBack" }
  );

/** What changes for the public, in every year. `pipeline/changes.ts` works it out, and everything else only prints it. */
export type SiteChanges = EntryChange[];

export const changesOfKind = <Kind extends EntryChange["kind"]>(changes: SiteChanges, kind: Kind) =>
  changes.filter((change): change is EntryChange & { kind: Kind } => change.kind === kind);

/** `curate` and `import` show no title of an entry that is private now. */
export const withoutPrivateTitles = (changes: SiteChanges): SiteChanges =>
  changes.map((change) =>
    change.kind === "takenDown" && change.why === "private" ? { ...change, title: "" } : change,
  );

/** Says where an entry has moved from, in words that follow its name. */
export function describeMove({ from, how, year, label, title }: EntryChange & { kind: "moves" }): string {
  const otherYear = from.year === year ? "" : ` ${from.year}`;
  if (how === "whole") return `from ${from.label === label ? from.year : from.label + otherYear}`;
  if (how === "split") return `split from ${from.title || from.day}`;
  return `merged with ${from.title && from.title !== title ? from.title : `the entry of ${from.day}`}`;
}
