import type { Problem } from "../../base/problems.js";
import { unlessRefused } from "../../base/problems.js";
import { compare, countNoun } from "../../base/words.js";
import type { EntryVersion } from "../../dayone/versions.js";
import { idsMadeBy } from "../../modifiers/actions.js";
import { hiddenIds } from "../../modifiers/match.js";
import { countRecordedRules } from "../../modifiers/parse.js";
import type { StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord, PastEntry } from "../../site/manifest-schema.js";
import { entryParts } from "../../site/manifest-schema.js";
import { categoryId } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { readModifier } from "../../site/site.js";
import type { SiteMemory } from "./site-memory.js";

// The manifest's record of the entries that are or were published or hidden. It lets a run tell that an
// export is older than one that the site has already seen, on this computer or another.

/** One category of an export, as far as the history is concerned. Entries are given by `entryId`. */
export interface ExportedEntries {
  category: string;
  /** The export's copy of each entry that the category takes, or that the history has. */
  versions: Map<string, EntryVersion>;
  /** The entries that the category takes, including those that have nothing public. */
  taken: Set<string>;
  /** Those that it would publish. */
  published: Set<string>;
  /** Those that rules hide. */
  hidden: Map<string, Pick<PastEntry, "hiddenBy" | "hiddenWith">>;
  /** The `likenesses` of the entries that it takes, and which of those entries are adopted. */
  likenesses?: Map<string, string[]>;
  adopted?: Set<string>;
  /** Whether the settings that choose its entries have changed since the last run. */
  hasNewSettings: boolean;
}

const latest = (...times: (string | undefined)[]) => times.filter(Boolean).sort().at(-1);
const isLater = (a: string | undefined, b: string | undefined) => a !== undefined && b !== undefined && a > b;

/** One year's history, as the last run left it. */
export class EntryHistory {
  private readonly byId = new Map<string, PastEntry[]>();

  constructor(
    private readonly memory: SiteMemory,
    private readonly year: number,
    entries: PastEntry[],
  ) {
    // The two sides of a merge conflict may both have an entry. The one that knows more wins.
    const rank = ({ edited = "", state }: PastEntry) => `${edited} ${state ?? ""}`;
    for (const entry of entries.toSorted((a, b) => compare(rank(b), rank(a)))) this.add(entry);
  }

  /** Does nothing if the category has this entry already. */
  add(entry: PastEntry): void {
    if (!this.own(entry.id, entry.category))
      this.byId.set(entry.id, [...(this.byId.get(entry.id) ?? []), entry]);
  }

  get ids(): Set<string> {
    return new Set(this.byId.keys());
  }

  get entries(): PastEntry[] {
    return [...this.byId.values()].flat();
  }

  inCategory(category: string): PastEntry[] {
    return this.entries.filter((entry) => entry.category === category);
  }

  /** What is known of an entry: in this category, or else in this year, or else in another year. */
  find(id: string, category: string): PastEntry | undefined {
    return this.own(id, category) ?? this.byId.get(id)?.[0] ?? this.memory.inOtherYears(id, this.year)[0];
  }

  private own(id: string, category: string): PastEntry | undefined {
    return this.byId.get(id)?.find((entry) => entry.category === category);
  }

  /** The entries of which this export has a copy that a newer export has replaced or taken away. */
  outdated(exported: ExportedEntries): Set<string> {
    const { category, versions, published, hidden, hasNewSettings } = exported;
    // An entry that is new to the site may have been published, and taken away, as an adopted copy.
    const goneCopies = this.entries.filter(({ likenesses, state }) => likenesses && state);
    const goneCopy = (id: string) => {
      const own = exported.adopted?.has(id) ? [] : exported.likenesses?.get(id);
      const copy = goneCopies.find(({ likenesses }) => likenesses?.some((one) => own?.includes(one)));
      return copy && { ...copy, digest: undefined };
    };
    const ids = [...published, ...hidden.keys()];
    const editOf = (id: string) => versions.get(id)?.edited;
    // An edit that no run has seen shows that the export is at least that new. New settings may only have
    // uncovered an old one.
    const unseen = ids.filter((id) => (editOf(id) ?? "") > (this.find(id, category)?.edited ?? ""));
    const exportedAfter = hasNewSettings ? undefined : latest(...unseen.map(editOf));

    const isOutdated = (id: string) => {
      const past = this.find(id, category) ?? goneCopy(id);
      const { edited, text } = versions.get(id) ?? {};
      if (!past) return false;
      if (isLater(past.edited, edited)) return past.state !== undefined || past.digest !== text;
      const hasMoved = past.category !== category && isLater(edited, past.edited);
      if (hasMoved || !this.byId.has(past.id)) return false;
      const isEarlier = text !== undefined && past.earlier?.includes(text) === true;
      if (past.state !== "gone") return isEarlier && !hasNewSettings && !isLater(edited, past.edited);
      if (edited && past.asOf) return !isLater(latest(edited, exportedAfter), past.asOf);
      return isEarlier || past.digest === undefined || past.digest === text;
    };
    return new Set(ids.filter(isOutdated));
  }

  /** A category's history after a run that uses this export. */
  after(exported: ExportedEntries): PastEntry[] {
    const { category, versions, taken, published, hidden, hasNewSettings } = exported;
    const before = this.inCategory(category);
    const ids = new Set([...before.map(({ id }) => id), ...published, ...hidden.keys()]);
    const asOf = latest(
      ...before.map(({ edited }) => edited),
      ...[...ids].map((id) => versions.get(id)?.edited),
    );
    const outdated = this.outdated(exported);

    return [...ids].flatMap((id): PastEntry | [] => {
      const past = this.own(id, category) ?? this.byId.get(id)?.[0];
      const version = versions.get(id);
      if (!taken.has(id)) {
        const hasMoved = version?.label !== undefined && categoryId(version.label) !== categoryId(category);
        return past && !hasMoved ? afterLeaving(past, version, asOf, hasNewSettings) : [];
      }
      const marks = { id, category, hiddenBy: undefined, hiddenWith: undefined, ...hidden.get(id) };
      // An old copy that stays hidden changes nothing, so it is still known to be old if its rule is deleted.
      if (past && outdated.has(id) && hidden.has(id)) return { ...past, ...marks };
      const { edited, text } = version ?? {};
      // Without a later edit time, only its digest can tell the old text from the new one.
      const needsDigest = !hasNewSettings && !outdated.has(id) && !isLater(edited, past?.edited);
      const earlier = [
        ...(past?.earlier ?? []),
        ...(needsDigest && past?.digest ? [past.digest] : []),
      ].filter((other) => other !== text);
      return {
        ...marks,
        // An outdated copy gets this far only with --accept, and then counts as the latest.
        edited: outdated.has(id) ? edited : latest(edited, past?.edited),
        digest: text,
        earlier: earlier.length > 0 ? [...new Set(earlier)] : undefined,
        likenesses: exported.adopted?.has(id) ? exported.likenesses?.get(id) : undefined,
      };
    });
  }
}

/** The record of an entry that its category doesn't take. `version` is undefined if the export lacks it. */
function afterLeaving(
  past: PastEntry,
  version: EntryVersion | undefined,
  asOf: string | undefined,
  hasNewSettings: boolean,
): PastEntry {
  const edited = latest(past.edited, version?.edited);
  if (past.state === "gone") return { ...past, edited };
  const isExplained = version && (past.state || hasNewSettings || isLater(version.edited, past.edited));
  return isExplained ? { ...past, edited, state: "leftOut" } : { ...past, edited, state: "gone", asOf };
}

/** Reads a year's history. Before version 3 a manifest had none, so it is made from the entries and rules. */
export function readHistory(
  site: Site,
  year: number,
  previous: StoredManifest,
  memory: SiteMemory,
): EntryHistory {
  const fromRecord = (record: CategoryRecord): PastEntry[] => {
    const { name: category, entries, digests } = record;
    const modifier = unlessRefused(() =>
      readModifier(site.files, site.categoryFiles(year, "modifier"), category),
    );
    const rules = modifier?.rules ?? [];
    const ids = entries.flatMap(entryParts);
    const made = new Set(idsMadeBy(rules, ids));
    const hidden = hiddenIds(rules.slice(0, countRecordedRules(modifier, digests.modifier) ?? 0));
    return [
      ...ids.flatMap((id) => (made.has(id) ? [] : { id, category })),
      ...hidden.map((id) => ({ id, category, hiddenBy: modifier?.file })),
    ];
  };
  const entries = previous.versions.flatMap(({ version, history = [], categories }) =>
    version < 3 ? categories.flatMap(fromRecord) : history,
  );
  return new EntryHistory(memory, year, entries);
}

/** `count` entries of an export are outdated. `command` uses it anyway. */
export const tooOldWarning = (file: string, count: number, command: string): Problem => ({
  file,
  message: `is too old: it would bring back ${countNoun(count, "entry", "entries")} that a newer export has changed or taken away. It is not used.`,
  hint: `Export the journal from Day One again. To use this export anyway, run: ${command}`,
  advisory: true,
});
