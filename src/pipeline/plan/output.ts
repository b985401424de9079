import { cachedFor } from "../../base/collections.js";
import type { Warning } from "../../base/report.js";
import { compare } from "../../base/words.js";
import type { CategoryRecord, Manifest } from "../../site/manifest-schema.js";
import type { BuiltYear } from "../build/year.js";
import { orderSections, type Section } from "../review/sections.js";

/** A text file as it should be. */
export interface PlannedFile {
  path: string;
  text: string;
}

/** Plans one kind of output. `manifest` holds the records that the kinds before it have added. */
export type Output = (year: BuiltYear, manifest: Manifest) => OutputPlan;

export interface OutputPlan {
  files: PlannedFile[];
  /** The manifest with this output's records added, if it has any. */
  manifest?: Manifest;
  warnings?: Warning[];
}

/** The records of all the year's categories, in order of name. */
export const yearRecords = cachedFor(({ categories, untouched }: BuiltYear) =>
  [...categories.map(({ record }) => record), ...untouched].sort((a, b) => compare(a.name, b.name)),
);

/** All of the year's sections. In a run on one category, the others are as the site has them. */
export function yearSections(year: BuiltYear, records: CategoryRecord[]): Section[] {
  const sections = sectionsByRecords.get(records) ?? buildSections(year, records);
  sectionsByRecords.set(records, sections);
  return sections;
}

/** Several outputs need the sections. They change only when an output adds to the records, as the pages do. */
const sectionsByRecords = new WeakMap<CategoryRecord[], Section[]>();

function buildSections({ input, categories, verdicts }: BuiltYear, records: CategoryRecord[]): Section[] {
  const { site, year, folder } = input;
  const dataOf = ({ name }: CategoryRecord) =>
    [...categories, ...folder.previous.published].find(({ record }) => record.name === name);
  const adopted = new Set(verdicts.flatMap(({ id, next }) => (next?.isAdopted ? id : [])));

  return orderSections(records, (record) => dataOf(record)?.entries ?? [], site.config.sections).map(
    (section) => {
      const { record } = section;
      const bodies = dataOf(record)?.bodies;
      // Version 0.2.0 didn't record adoption. Without all_dates or a rule, nothing else gives another year's date.
      const onlyAdoptionMoves = !site.settings.all_dates && record.digests.modifier === null;
      const items = section.items.map((item, at) => ({
        ...item,
        body: bodies?.[at] ?? undefined,
        isAdopted: adopted.has(item.id) || (onlyAdoptionMoves && !item.day.startsWith(`${year}-`)),
      }));
      return { ...section, items };
    },
  );
}
