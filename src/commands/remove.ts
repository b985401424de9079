import type { Run } from "../cli/perform.js";
import { fileLines } from "../cli/summary.js";
import { findInputs, type Inputs, noSuchCategory } from "../inputs/inputs.js";
import { isInScope } from "../inputs/sources.js";
import { stepsOf } from "../outputs/changes.js";
import { Queue } from "../outputs/queue.js";
import { resultOf, withRemovals, workOutOutputs } from "../outputs/year.js";
import { type Problem, refuse, refuseIfAny } from "../problems.js";
import type { CategoryRecord } from "../published/manifest-schema.js";
import { changedFiles } from "../report.js";
import { categoryName } from "../site/names.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import { count } from "../text/words.js";

/** Unpublishes a category whose export is gone. Its modifier is input, and stays. */
export const removeCommand: Run = (root, { years: [year = 0], flags }) => {
  const { category = "", "dry-run": dryRun = false } = flags;
  return Transaction.during(root, { dryRun }, async (transaction) => {
    const site = Site.at(root);
    const inputs = await findInputs(site, year, { category });
    const record = removable(inputs, category);
    const untouched = inputs.previous.categories.filter((other) => other !== record);
    const rest = { inputs, exported: [], kept: [], untouched, errors: [], warnings: [] };
    const plans = withRemovals(site, [await workOutOutputs(rest, new Queue(), transaction)]);
    transaction?.commit(plans.flatMap(stepsOf));

    const years = plans.map((plan) => resultOf(plan).report);
    const lines = years.flatMap((one) => [
      `${year}  ${category} ${dryRun ? "would be" : "is"} unpublished: ${count(changedFiles(one).length, "file")}`,
      ...fileLines(one),
    ]);
    return { report: { ok: true, dryRun, years, warnings: orphans(inputs), errors: [] }, lines };
  });
};

function removable({ site, year, scope, sources, previous }: Inputs, category: string): CategoryRecord {
  const { file, damage, categories } = previous;
  if (damage)
    refuse({ file, message: `${damage}.`, hint: "Restore it from git, or run process to rebuild it." });
  const record =
    categories.find(({ name }) => isInScope(scope, name)) ??
    refuse(noSuchCategory(site.data.of(year), category, categories));
  const journal = sources.journals.find(({ label }) => categoryName(label) === record.name);
  if (journal) {
    const message = `is still here, so the next run would publish ${record.name} again.`;
    refuse({ file: journal.file, message, hint: "Move the export out of the site first." });
  }
  refuseIfAny(sources.errors);
  return record;
}

function orphans({ scope, sources }: Inputs): Problem[] {
  if (sources.journals.some(({ label }) => isInScope(scope, label))) return [];
  const fault = { message: "now belongs to no category.", hint: "Delete it, or rename it for another." };
  return sources.modifiers.flatMap(({ name, file }) => (isInScope(scope, name) ? { file, ...fault } : []));
}
