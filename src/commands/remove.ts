import { type Problem, refuse, refuseIfAny } from "../base/problems.js";
import { changedFiles } from "../base/report.js";
import { countNoun } from "../base/words.js";
import {
  followsEntries,
  KEEP_FOLLOWING,
  noSuchCategory,
  unreadableExports,
} from "../pipeline/build/clashes.js";
import { convert } from "../pipeline/convert.js";
import type { YearInput } from "../pipeline/decide/types.js";
import { yearInputs } from "../pipeline/decide/year-input.js";
import { readSite } from "../pipeline/read/read-site.js";
import { fileLines } from "../print/summary.js";
import { findByName } from "../site/names.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import type { Command } from "./command.js";

/** Unpublishes a category whose export is gone. Its modifier is input, and stays. */
export const removeCommand: Command = (root, { years: [year = 0], flags }) => {
  const { category = "", "dry-run": dryRun = false } = flags;
  return Transaction.during(root, { dryRun }, async (transaction) => {
    const site = Site.at(root);
    const scope = { years: [year], category };
    const facts = await readSite(site, scope);
    const input = yearInputs(facts, scope).find((one) => one.year === year) as YearInput;
    requireRemovable(input, category);
    const { years, errors } = (await convert(site, { ...scope, removes: true, transaction, facts })).report;
    refuseIfAny(errors);

    const lines = years.flatMap((one) => [
      `${one.year}  ${one.year === year ? category : "An entry"} ${dryRun ? "would be" : "is"} unpublished: ${countNoun(changedFiles(one).length, "file")}`,
      ...fileLines(one),
    ]);
    const modifier = findByName(input.folder.modifiers, category);
    const orphan = {
      message: "now belongs to no category.",
      hint: `Delete it, or rename it for another. ${KEEP_FOLLOWING}`,
    };
    const warnings: Problem[] =
      modifier && !followsEntries(modifier) ? [{ file: modifier.file, ...orphan }] : [];
    return { report: { ok: true, dryRun, years, warnings, errors: [] }, lines };
  });
};

function requireRemovable(input: YearInput, category: string): void {
  const { site, year, folder, exports } = input;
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
  refuseIfAny(unreadableExports(input, true));
}
