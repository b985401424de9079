// Reads the manifest's record of the entries that are or were published or hidden.

import { groupBy } from "../base/collections.js";
import { latest } from "../base/dates.js";
import { compare } from "../base/words.js";
import { idsMadeBy } from "../modifiers/actions.js";
import { hiddenIds } from "../modifiers/match.js";
import type { Modifier } from "../modifiers/parse.js";
import { countRecordedRules } from "../modifiers/recorded.js";
import { type CategoryRecord, entryParts, type Manifest, type PastEntry } from "../site/manifest-schema.js";

/** What a manifest remembers. */
export interface Memory {
  history: PastEntry[];
  exported: Record<string, string>;
}

/** Before version 3 a manifest had no history, so it is made from the entries and rules. */
export function readMemory(
  manifest: Manifest,
  modifierOf: (category: string) => Modifier | undefined,
): Memory {
  const { version, history = [], exported = {}, categories } = manifest;
  const fromRecord = ({ name: category, entries, digests }: CategoryRecord): PastEntry[] => {
    const modifier = modifierOf(category);
    const rules = modifier?.rules ?? [];
    const ids = entries.flatMap(entryParts);
    const made = new Set(idsMadeBy(rules, ids));
    const hidden = hiddenIds(rules.slice(0, countRecordedRules(modifier, digests.modifier) ?? 0));
    return [
      ...[...new Set(ids)].flatMap((id) => (made.has(id) ? [] : { id, category })),
      ...[...new Set(hidden)].flatMap((id) =>
        ids.includes(id) ? [] : { id, category, hiddenBy: modifier?.file },
      ),
    ];
  };
  const withPick = (entry: PastEntry): PastEntry =>
    modifierOf(entry.category)?.pick?.includes(entry.id) ? { ...entry, picked: true } : entry;
  if (version < 3) return { history: categories.flatMap(fromRecord), exported };
  return { history: version === 3 ? history.map(withPick) : history, exported };
}

/** Joins the sides of a merge conflict. An entry that either took down stays down, unless the other has a later edit. */
export function mergeMemories(sides: Memory[]): Memory {
  const exported: Memory["exported"] = {};
  for (const [journal, date] of sides.flatMap((side) => Object.entries(side.exported)))
    exported[journal] = latest(exported[journal], date) ?? date;

  const best = new Map<string, { rank: string; records: PastEntry[] }>();
  for (const side of sides) {
    const date = latest(...Object.values(side.exported));
    for (const [id, records] of groupBy(side.history, (entry) => entry.id)) {
      const isDown = records.every(({ state }) => state)
        ? 2
        : Number(records.every(({ state, hiddenBy }) => state || hiddenBy));
      const rank = [latest(...records.map(({ edited }) => edited)) ?? "", isDown, date ?? ""].join(" ");
      if (compare(rank, best.get(id)?.rank ?? "") > 0) best.set(id, { rank, records });
    }
  }
  return { history: [...best.values()].flatMap(({ records }) => records), exported };
}
