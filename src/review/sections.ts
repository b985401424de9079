import type { CategoryRecord } from "../published/manifest-schema.js";
import { categoryId } from "../site/names.js";
import type { ProcessedEntry } from "../site/processed.js";
import type { Heading } from "../site/routes.js";
import { itemsOf, type Section } from "./items.js";

/** A year's categories in the order of the setting `sections`; those that it doesn't name follow. */
export function sectionsOf(
  records: CategoryRecord[],
  entriesOf: (record: CategoryRecord) => ProcessedEntry[],
  named: Heading[],
): Section[] {
  const ranked = records.map((record, number) => {
    const rank = named.findIndex(([name]) => categoryId(name) === categoryId(record.name));
    const heading = named[rank]?.[1] ?? record.label;
    const section = { record, number, heading, items: itemsOf(record, number, entriesOf(record)) };
    return { section, rank: rank < 0 ? named.length : rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ section }) => section);
}
