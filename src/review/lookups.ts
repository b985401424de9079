import { digest } from "../text/digest.js";
import { fold } from "../text/words.js";
import type { Place, Section } from "./items.js";

/** What entries with the same title share, in any year. */
export const titleKey = (title: string) => `title/${digest(fold(title).replace(/\s+/g, " "))}`;

/**
 * What the views can ask a year for, by key. A year's files never depend on another's, so a page that
 * needs another year's entry asks each year in turn.
 */
export function lookupsOf(year: number, sections: Section[], withLinks: boolean): Record<string, Place[]> {
  const lookups: Record<string, Place[]> = { year: [], [`year/${year}`]: [] };
  for (const { record, items } of sections) {
    for (const { id, aliases = [], title, page, place } of items) {
      if (!page) continue;
      const keys = [
        `page/${year}/${record.key}/${id}`,
        ...(title ? [titleKey(title)] : []),
        ...(withLinks ? [id, ...aliases].map((target) => `link/${target}`) : []),
      ];
      for (const key of keys) {
        const places = lookups[key] ?? [];
        // A title that a diary uses every day counts once.
        if (!places.some(([category]) => category === place[0])) lookups[key] = [...places, place];
      }
    }
  }
  return lookups;
}
