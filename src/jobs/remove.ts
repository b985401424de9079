import { emptyDraft, noSuchCategory } from "../plan/draft.js";
import { Queue } from "../plan/queue.js";
import { planRemovals } from "../plan/removals.js";
import { discard, reportOf } from "../plan/run.js";
import { readSources } from "../plan/sources.js";
import { planYear } from "../plan/year.js";
import { refuse, refuseIfAny } from "../problems.js";
import type { Report } from "../report.js";
import { categoryId, categoryName } from "../site/names.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";

/** Unpublishes a category whose export is gone. Its modifier is input, and stays. */
export async function remove(root: string, year: number, category: string, dryRun: boolean): Promise<Report> {
  const transaction = dryRun ? undefined : await Transaction.begin(root);
  try {
    const site = Site.at(root);
    const sources = await readSources(site, year, { category });
    const draft = emptyDraft(site, year, sources);
    const { file, damage, categories } = draft.previous;
    if (damage)
      refuse({ file, message: `${damage}.`, hint: "Restore it from git, or run process to rebuild it." });

    const isIt = (name: string) => categoryId(name) === categoryId(category);
    const record =
      categories.find(({ name }) => isIt(name)) ??
      refuse(noSuchCategory(site.data.of(year), category, categories));
    const journal = sources.journals.find(({ label }) => categoryName(label) === record.name);
    if (journal) {
      const message = `is still here, so the next run would publish ${record.name} again.`;
      refuse({ file: journal.file, message, hint: "Move the export out of the site first." });
    }
    refuseIfAny(sources.errors);

    draft.untouched = categories.filter((other) => other !== record);
    const plan = await planYear(draft, {
      stage: transaction?.stage.bind(transaction) ?? discard,
      queue: new Queue(),
    });
    planRemovals(site, [plan]);
    transaction?.commit(plan.outputs.steps);

    const isOrphan = !sources.journals.some(({ label }) => isIt(label));
    const warnings = sources.modifiers
      .filter((modifier) => isOrphan && isIt(modifier.category))
      .map(({ file }) => ({
        file,
        message: "now belongs to no category.",
        hint: "Delete it, or rename it for another.",
      }));
    return { ok: true, dryRun, years: [reportOf(plan)], warnings, errors: [] };
  } finally {
    transaction?.end();
  }
}
