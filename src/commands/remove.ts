import { type Problem, refuse, refuseIfAny } from "../base/problems.js";
import { changedFiles } from "../base/report.js";
import { countNoun } from "../base/words.js";
import { planSite, yearResults } from "../pipeline/convert.js";
import { orderedSteps } from "../pipeline/outputs/changes.js";
import {
  followsEntries,
  KEEP_FOLLOWING,
  noSuchCategory,
  unreadableExports,
} from "../pipeline/read/clashes.js";
import { type DecidedYear, decideSite } from "../pipeline/read/site-facts.js";
import { findByName } from "../pipeline/read/year-folder.js";
import { fileLines } from "../print/summary.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import type { Command } from "./command.js";

/** Unpublishes a category whose export is gone. Its modifier is input, and stays. */
export const removeCommand: Command = (root, { years: [year = 0], flags }) => {
  const { category = "", "dry-run": dryRun = false } = flags;
  return Transaction.during(root, { dryRun }, async (transaction) => {
    const site = Site.at(root);
    const scope = { years: [year], category };
    const all = await decideSite(site, scope);
    const decided = all.find((one) => one.year === year) as DecidedYear;
    requireRemovable(decided, category);
    const plan = await planSite(site, { ...scope, removes: true, transaction }, all);
    refuseIfAny(plan.errors);
    transaction?.commit([...plan.years, plan.shared].flatMap(({ changes }) => orderedSteps(changes)));

    const years = yearResults(plan).map(({ report }) => report);
    const lines = years.flatMap((one) => [
      `${one.year}  ${one.year === year ? category : "An entry"} ${dryRun ? "would be" : "is"} unpublished: ${countNoun(changedFiles(one).length, "file")}`,
      ...fileLines(one),
    ]);
    const modifier = findByName(decided.folder.modifiers, category);
    const orphan = {
      message: "now belongs to no category.",
      hint: `Delete it, or rename it for another. ${KEEP_FOLLOWING}`,
    };
    const warnings: Problem[] =
      modifier && !followsEntries(modifier) ? [{ file: modifier.file, ...orphan }] : [];
    return { report: { ok: true, dryRun, years, warnings, errors: [] }, lines };
  });
};

function requireRemovable(decided: DecidedYear, category: string): void {
  const { site, year, folder, exports } = decided;
  const { file, damage, categories } = folder.previous;
  refuseIfAny(folder.errors);
  if (damage) refuse({ file, message: `${damage}.`, hint: "Run process to rebuild it." });
  const { name } =
    findByName(categories, category) ??
    refuse(
      noSuchCategory(
        site.data.of(year),
        category,
        categories.map((one) => one.name),
      ),
    );
  const from = exports.find(({ categories }) => categories.includes(name));
  if (from) {
    const message = `is still here, so the next run would publish ${name} again.`;
    refuse({ file: from.file, message, hint: "Move the export out of the site first." });
  }
  refuseIfAny(unreadableExports(decided, true));
}
