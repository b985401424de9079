interface Wording {
  /** Follows "left out:", for one entry. */
  one: string;
  /** Follows a number, for several. */
  many: string;
  /** Follows the number 1, if `many` doesn't fit there. */
  single?: string;
  /** The key in a report's `leftOut` that counts it. An entry that the export lacks is not counted. */
  countedAs: keyof LeftOut | undefined;
  /** The `reason` in the report of `import`, for an entry that leaves its export. */
  inImport: "private" | "untagged" | "absent" | "moved" | "unreadable" | "replaced";
}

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
  /** Entries that wait for a newer export. */
  heldBack?: number;
}

/** Why an entry is not published. `list`, the summary, `import` and `curate` all take their words from here. */
export const REASONS = {
  // `classifyEntries` in `dayone/selection.ts` gives these for one copy, and `decide/decide.ts` acts on them.
  untagged: {
    one: "no listed tag",
    many: "without a listed tag",
    countedAs: "untagged",
    inImport: "untagged",
  },
  otherYears: {
    one: "from another year",
    many: "from other years",
    countedAs: "otherYears",
    inImport: "moved",
  },
  private: { one: "private", many: "private", countedAs: "private", inImport: "private" },
  olderCopies: {
    one: "an older copy",
    many: "older copies",
    single: "older copy",
    countedAs: "olderCopies",
    inImport: "absent",
  },
  unreadable: { one: "unreadable", many: "unreadable", countedAs: "unreadable", inImport: "unreadable" },
  // `build/verdict.ts` gives `empty`, and `decide/decide.ts` the others. A "hidden" verdict counts as `removed`.
  empty: { one: "nothing public", many: "with nothing public", countedAs: "empty", inImport: "absent" },
  removed: { one: "removed", many: "removed", countedAs: "removed", inImport: "absent" },
  heldBack: { one: "held back", many: "held back", countedAs: "heldBack", inImport: "absent" },
  absent: { one: "not in the export", many: "not in the export", countedAs: undefined, inImport: "absent" },
  replaced: { one: "replaced by its original", many: "replaced", countedAs: undefined, inImport: "replaced" },
  otherBranch: {
    one: "taken down on the other side of a merge",
    many: "taken down in a merge",
    countedAs: undefined,
    inImport: "absent",
  },
  // `commands/import/plan.ts` learns this from the app's database.
  trashed: { one: "trashed or moved", many: "trashed or moved", countedAs: undefined, inImport: "moved" },
} as const satisfies Record<string, Wording>;

export type Reason = keyof typeof REASONS;

export function countReasons(reasons: Reason[]): LeftOut {
  const counts: LeftOut = { otherYears: 0, private: 0, empty: 0, olderCopies: 0, unreadable: 0, removed: 0 };
  for (const key of reasons.flatMap((reason) => REASONS[reason].countedAs ?? []))
    counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

/** Such as ["2 from other years", "1 private"]. */
export const describeCounts = (counts: Partial<LeftOut>): string[] =>
  Object.values<Wording>(REASONS).flatMap(({ countedAs, many, single = many }) => {
    const count = countedAs && counts[countedAs];
    return count ? `${count} ${count === 1 ? single : many}` : [];
  });
