import { type Adoption, planAdoption } from "../adopt/adoption.js";
import type { Run } from "../cli/perform.js";
import { writeExport } from "../dayone/write-export.js";
import { exposedExports } from "../git/exposed.js";
import { findInputs } from "../inputs/inputs.js";
import { findYears } from "../inputs/years.js";
import { type Problem, problemsOf, refuse, refuseIfAny } from "../problems.js";
import { Site } from "../site/site.js";
import { type Step, Transaction } from "../site/transaction.js";
import { count, quote } from "../text/words.js";

/** Makes an export of each processed file that an earlier script wrote. `process` does the rest. */
export const adoptCommand: Run = (root, { years, flags }, { onWait }) => {
  const dryRun = flags["dry-run"] ?? false;
  return Transaction.during(root, { dryRun, onWait }, async (transaction) => {
    const site = Site.at(root);
    const plans = await planAll(site, years.length > 0 ? years : findYears(site));
    const adopted = plans.map(({ adoption }) => adoption);
    const steps: Step[] = [];
    for (const { adoption, content } of transaction ? plans : []) {
      steps.push({
        path: adoption.export,
        staged: await transaction?.stage(adoption.export, writeExport(content)),
      });
    }
    // Left beside its successor, such a file would count as foreign for ever. Its export holds a copy.
    transaction?.commit([
      ...steps,
      ...adopted.flatMap(({ file, renamedTo }) => (renamedTo ? { path: file } : [])),
    ]);

    const exposed = site.settings.commit_exports
      ? []
      : exposedExports(
          root,
          adopted.map((one) => one.export),
        );
    const warnings = [...plans.flatMap((plan) => plan.warnings), ...exposed];
    const report = { ok: true, dryRun, years: [], warnings, errors: [], adopted };
    return { report, lines: linesOf(site, adopted, dryRun) };
  });
};

/** All files or none, with every fault named at once. */
async function planAll(site: Site, years: number[]) {
  const plans: ReturnType<typeof planAdoption>[] = [];
  const errors: Problem[] = [];
  for (const year of years) {
    const inputs = await findInputs(site, year, {});
    const { file, damage } = inputs.previous;
    refuseIfAny(inputs.foreign.length > 0 ? inputs.sources.errors : []);
    if (damage)
      refuse({
        file,
        message: `${damage}, so our own files can't be told from others.`,
        hint: "Restore it from git.",
      });
    for (const foreign of inputs.foreign) {
      try {
        plans.push(planAdoption(inputs, foreign));
      } catch (error) {
        errors.push(...problemsOf(error, site.disk.root));
      }
    }
  }
  refuseIfAny(errors);
  return plans;
}

function linesOf(site: Site, adopted: Adoption[], dryRun: boolean): string[] {
  if (adopted.length === 0) return ["Nothing to adopt: each processed file has an export or a record."];
  const keys = [...new Set(adopted.flatMap(({ droppedKeys }) => droppedKeys))].sort().map(quote);
  const width = Math.max(...adopted.map(({ category }) => category.length));
  const rows = adopted.flatMap((one) => [
    `${one.year}  ${one.category.padEnd(width)}  ${count(one.entries, "entry", "entries")}, ${count(one.photos, "photo")}`,
    ...(one.renamedTo ? [`      ${one.file} becomes ${one.renamedTo}`] : []),
  ]);
  const exports = count(adopted.length, "export");
  return [
    ...(keys.length > 0 ? [`These keys will go from the processed files: ${keys.join(", ")}.`] : []),
    'Each entry will have "creationDate", as ISO text, and no "date". See to templates of your own that read it.',
    "",
    ...rows,
    "",
    ...(dryRun
      ? [`Would write ${exports}. Nothing was changed.`]
      : [
          `Wrote ${exports}. Keep them safe: they hold the old files and photos as they were.`,
          `Next, run: ${site.processCommand()}`,
        ]),
  ];
}
