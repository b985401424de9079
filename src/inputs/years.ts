import { categoryId, MANIFEST, MODIFIER, PROCESSED } from "../site/names.js";
import type { Site } from "../site/site.js";
import { findExports } from "./find.js";
import { readSources } from "./sources.js";

/** Every year with exports, outputs or a modifier. */
export function findYears(site: Site): number[] {
  const years = new Set([...site.data.years(site.disk), ...site.data.years(site.files)]);
  const isInUse = (dir: string) =>
    site.files.list(dir).some((name) => name === MANIFEST || PROCESSED.test(name) || MODIFIER.test(name)) ||
    findExports(site.disk, dir).raw.length > 0;
  return [...years].filter((year) => isInUse(site.data.of(year))).sort();
}

/** The named years; or else all that have the category. If none has, all, and each says what it has. */
export async function yearsToConvert(site: Site, named: number[], category?: string): Promise<number[]> {
  if (named.length > 0) return named;
  const years = findYears(site);
  if (category === undefined) return years;
  const having: number[] = [];
  for (const year of years) {
    const { journals, processed, errors } = await readSources(site, year, { category });
    const names = [...journals.map(({ label }) => label), ...processed.map(({ name }) => name)];
    if (errors.length > 0 || names.some((name) => categoryId(name) === categoryId(category)))
      having.push(year);
  }
  return having.length > 0 ? having : years;
}
