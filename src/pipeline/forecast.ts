// What `convert` would publish, without making any file. `list`, `import` and `curate` show this.

import { type Problem, toProblems } from "../base/problems.js";
import type { Site } from "../site/site.js";
import { type BuiltYear, buildYear, ruleYear } from "./build/year.js";
import { type NextSite, nextSite } from "./changes.js";
import type { Scope } from "./decide/types.js";
import { type DecidedYear, decideSite, isDue } from "./decide/years.js";
import { forecastPhotos } from "./photos/year-photos.js";
import type { SiteFacts } from "./read/facts.js";
import { readSite } from "./read/read-site.js";

export interface Forecast {
  decided: DecidedYear[];
  /** A year is built even if some of its categories have errors. */
  built: BuiltYear[];
  /** By year: the errors that kept it from being built. */
  failures: Map<number, Problem[]>;
  next: NextSite;
}

/** `isWorthBuilding` can spare a caller the cards of years that don't matter to it. */
export async function forecast(
  site: Site,
  facts: SiteFacts,
  scope: Scope,
  isWorthBuilding = (_: DecidedYear) => true,
): Promise<Forecast> {
  const decided = decideSite(facts, scope);
  const built: BuiltYear[] = [];
  const failures: Forecast["failures"] = new Map();
  for (const year of decided.filter(isDue).filter(isWorthBuilding)) {
    try {
      const ruled = ruleYear(year);
      built.push(buildYear(ruled, await forecastPhotos(site, ruled)));
    } catch (error) {
      failures.set(year.input.year, toProblems(error, site.disk.root));
    }
  }
  return { decided, built, failures, next: nextSite(decided, built) };
}

/** The same for a run on every year. */
export async function forecastSite(site: Site): Promise<Forecast> {
  const scope = { years: [] };
  return forecast(site, await readSite(site, scope), scope);
}
