import { type Converted, convertedOf, eachCategory, requireInputs } from "./categories/converted.js";
import { exportedOf, makeCards, readExport } from "./categories/exported.js";
import { findInputs } from "./inputs/inputs.js";
import { rulePhotos } from "./inputs/rule-photo.js";
import type { Scope } from "./inputs/sources.js";
import { applyModifier } from "./modifiers/apply.js";
import { stepsOf } from "./outputs/changes.js";
import { Queue } from "./outputs/queue.js";
import { overlapping, resultOf, withRemovals, workOutOutputs } from "./outputs/year.js";
import { verifyKept } from "./published/kept.js";
import { failed, type YearResult } from "./report.js";
import { conclude, type ProcessOptions } from "./run.js";
import type { Site } from "./site/site.js";
import type { Transaction } from "./site/transaction.js";

/**
 * The whole job: read the exports, make cards, apply the modifiers, work out the outputs, write them.
 * All years are written, or none. `known` are the results of years that need no converting.
 */
export async function convert(site: Site, years: number[], options: JobOptions & { known: YearResult[] }) {
  const { plans, errors } = await planYears(site, years, options);
  if (errors.length > 0) return { plans, report: failed(errors, [], options.dryRun) };
  const report = conclude(site.disk.root, [...options.known, ...plans.map(resultOf)], options);
  if (report.ok) options.transaction?.commit(plans.flatMap(stepsOf));
  return { plans, report };
}

/** All but the writing, which `check` shares. With any error there are no plans. */
export async function planYears(site: Site, years: number[], options: JobOptions) {
  const queue = new Queue(options.onProgress);
  const { done, errors } = await overlapping(site, years, queue, {
    first: (year) => convertYear(options.siteFor?.(year) ?? site, year, options),
    second: (converted) => workOutOutputs(converted, queue, options.transaction),
  });
  return { plans: errors.length > 0 ? [] : withRemovals(site, done), errors };
}

/** A year's cards, before any photo is touched. Throws for a fault of the whole year. */
export async function convertYear(site: Site, year: number, scope: Scope): Promise<Converted> {
  const inputs = await requireInputs(await findInputs(site, year, scope));

  const exported = await eachCategory(inputs, inputs.sources.journals, async (journal, modifier) => {
    const read = await readExport(inputs, journal, modifier);
    const cards = makeCards(inputs, journal, read);
    const modified = applyModifier(cards.originals, modifier, rulePhotos(inputs, read));
    return exportedOf(inputs, { journal, modifier, read, ...cards }, modified);
  });
  const kept = await eachCategory(inputs, inputs.gone, (record, modifier) =>
    verifyKept(site, year, record, modifier),
  );
  return convertedOf(inputs, exported, kept);
}

export interface JobOptions extends ProcessOptions, Scope {
  /** Without one, nothing is written. */
  transaction?: Transaction;
  /** A year's own view of the site, for a caller that wants to know what each year looks at. */
  siteFor?(year: number): Site;
}
