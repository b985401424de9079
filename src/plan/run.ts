import { type Problem, problemsOf } from "../problems.js";
import type { YearReport } from "../report.js";
import type { Cache } from "../site/cache.js";
import type { Site } from "../site/site.js";
import { draftYear } from "./draft.js";
import type { Stage } from "./outputs.js";
import { type OnProgress, Queue } from "./queue.js";
import { planRemovals } from "./removals.js";
import type { Scope } from "./sources.js";
import { planYear, type YearPlan } from "./year.js";

export interface RunOptions extends Scope {
  /** Without it, nothing is staged: the plan is only looked at. */
  stage?: Stage;
  unpack?: boolean;
  cache?: Cache;
  onProgress?: OnProgress;
}

export const discard: Stage = async () => "";

/**
 * The plan that `process`, `--dry-run` and `check` share. One year's photos are worked on while the
 * next year's entries are read. With any error there are no plans.
 */
export async function planRun(site: Site, years: number[], options: RunOptions) {
  const { stage = discard, unpack, cache } = options;
  const queue = new Queue(options.onProgress);
  const errors: Problem[] = [];
  const fail = (problems: Problem[]) => {
    errors.push(...problems);
    queue.stop();
    return [];
  };
  const pending: Promise<YearPlan | never[]>[] = [];
  for (const year of years) {
    const failed = (error: unknown) => fail(problemsOf(error, site.disk.root));
    const draft = await draftYear(site.fork(), year, options).catch(failed);
    if (Array.isArray(draft)) continue;
    if (draft.errors.length > 0) fail(draft.errors);
    if (errors.length > 0) continue;
    pending.push(
      planYear(draft, { stage, queue, unpack, lastStamps: cache?.years[year]?.stamps }).catch(failed),
    );
  }
  const plans = (await Promise.all(pending)).flat();
  if (errors.length > 0) return { plans: [], errors };
  planRemovals(site, plans);
  return { plans, errors };
}

export const reportOf = ({ summary, outputs }: YearPlan): YearReport => ({
  ...summary,
  changes: outputs.changes,
});
