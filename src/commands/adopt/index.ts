import { type Problem, refuse, refuseIfAny, toProblems } from "../../base/problems.js";
import { countNoun, quote } from "../../base/words.js";
import { writeExport } from "../../dayone/write-export.js";
import { categoryFiles, exportErrors } from "../../pipeline/build/clashes.js";
import { unignoredWarnings } from "../../pipeline/build/warnings.js";
import { listCategories } from "../../pipeline/build/year.js";
import { decideSite } from "../../pipeline/decide/years.js";
import { readSite } from "../../pipeline/read/read-site.js";
import { dueWarnings } from "../../pipeline/report.js";
import { Site } from "../../site/site.js";
import { findMisplacedFiles, suggestDataDir } from "../../site/strays.js";
import { Transaction, type WriteStep } from "../../site/transaction.js";
import type { Command } from "../command.js";
import { type Adoption, planAdoption } from "./adoption.js";

/** Makes an export of each processed file that an earlier script wrote. `process` does the rest. */
export const adoptCommand: Command = (root, { years, flags }, { onWait }) => {
  const dryRun = flags["dry-run"] ?? false;
  return Transaction.during(root, { dryRun, onWait }, async (transaction) => {
    const site = Site.at(root);
    const plans = await planAll(site, years);
    const adopted = plans.map(({ adoption }) => adoption);
    const dataDir = adopted.length === 0 && suggestDataDir(site);
    if (dataDir) {
      const hint = `Add "data_dir: ${dataDir}" to the dayone settings, as init does, and run adopt again.`;
      refuse({
        file: findMisplacedFiles(site)[0],
        message: "is not in a folder that the settings name.",
        hint,
      });
    }
    const steps: WriteStep[] = [];
    for (const { adoption, content } of transaction ? plans : []) {
      steps.push({
        path: adoption.export,
        staged: await transaction?.stage(adoption.export, writeExport(content)),
      });
    }
    // A renamed file is deleted, or it would be reported as foreign forever. Its export holds a copy.
    transaction?.commit([
      ...steps,
      ...adopted.flatMap(({ file, renamedTo }) => (renamedTo ? { path: file } : [])),
    ]);

    const exposed = dueWarnings(
      root,
      unignoredWarnings(
        site,
        adopted.map((one) => one.export),
      ),
    );
    const warnings = [...plans.flatMap((plan) => plan.warnings), ...exposed];
    const report = { ok: true, dryRun, years: [], warnings, errors: [], adopted };
    return { report, lines: summaryOfAdoptions(site, adopted, dryRun) };
  });
};

/** Plans every file or none, and reports all errors at once. */
async function planAll(site: Site, years: number[]) {
  const plans: ReturnType<typeof planAdoption>[] = [];
  const errors: Problem[] = [];
  const all = decideSite(await readSite(site, { years }), { years });
  for (const decided of all.filter(({ isReported }) => isReported)) {
    const { folder } = decided.input;
    const { ours, foreign } = categoryFiles(decided.input, [...listCategories(decided).keys()]);
    const { file, damage } = folder.previous;
    refuseIfAny([...folder.errors, ...(foreign.length > 0 ? exportErrors(decided.input) : [])]);
    if (damage)
      refuse({
        file,
        message: `${damage}, so our own files can't be told from others.`,
        hint: "Run process to rebuild it.",
      });
    for (const one of foreign) {
      try {
        plans.push(planAdoption(site, folder, [...ours, ...foreign], one));
      } catch (error) {
        errors.push(...toProblems(error, site.disk.root));
      }
    }
  }
  refuseIfAny(errors);
  return plans;
}

function summaryOfAdoptions(site: Site, adopted: Adoption[], dryRun: boolean): string[] {
  if (adopted.length === 0)
    return ["Nothing to adopt: every processed file already has an export or is in a manifest."];
  const keys = [...new Set(adopted.flatMap(({ droppedKeys }) => droppedKeys))].sort().map(quote);
  const width = Math.max(...adopted.map(({ category }) => category.length));
  const rows = adopted.flatMap((one) => [
    `${one.year}  ${one.category.padEnd(width)}  ${countNoun(one.entries, "entry", "entries")}, ${countNoun(one.photos, "photo")}`,
    ...(one.renamedTo ? [`      ${one.file} becomes ${one.renamedTo}`] : []),
  ]);
  const exports = countNoun(adopted.length, "export");
  return [
    ...(keys.length > 0 ? [`These keys will be dropped from the processed files: ${keys.join(", ")}.`] : []),
    'Each entry will have "creationDate", as ISO text, and no "date". Update any of your own templates that read it.',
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
