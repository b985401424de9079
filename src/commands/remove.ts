import { type Problem, refuse, refuseIfAny, unlessRefused } from "../base/problems.js";
import { changedFiles } from "../base/report.js";
import { countNoun } from "../base/words.js";
import { orderedSteps } from "../pipeline/outputs/changes.js";
import { photoQueue } from "../pipeline/outputs/photos.js";
import { planOutputs, withSharedChanges, yearResult } from "../pipeline/outputs/plan.js";
import { KEEP_HIDING, onlyHides } from "../pipeline/read/clashes.js";
import { diaryNames } from "../pipeline/read/diaries.js";
import { readHistory } from "../pipeline/read/history.js";
import { SiteMemory } from "../pipeline/read/site-memory.js";
import type { YearCards } from "../pipeline/read/year-cards.js";
import {
  isInScope,
  noSuchCategory,
  readYearFolder,
  type Scope,
  type YearFolder,
} from "../pipeline/read/year-folder.js";
import { fileLines } from "../print/summary.js";
import type { CategoryRecord } from "../site/manifest-schema.js";
import { categoryId } from "../site/names.js";
import { PublishedPhotos } from "../site/published-photos.js";
import { readModifier, Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import type { Command } from "./command.js";

/** Unpublishes a category whose export is gone. Its modifier is input, and stays. */
export const removeCommand: Command = (root, { years: [year = 0], flags }) => {
  const { category = "", "dry-run": dryRun = false } = flags;
  return Transaction.during(root, { dryRun }, async (transaction) => {
    const site = Site.at(root);
    const folder = await readYearFolder(site, year, { category });
    const record = findRemovable(site, folder, category);
    const rest: YearCards = {
      folder,
      published: new PublishedPhotos(site, folder.previous),
      withExport: [],
      withoutExport: [],
      outOfScope: folder.previous.categories.filter((other) => other !== record),
      history: readHistory(site, year, folder.previous, new SiteMemory(site)).entries,
      diaries: folder.previous.versions.flatMap((manifest) => diaryNames(site, manifest)),
      foreign: [],
      unconfirmed: [],
      urgent: [],
      isPartial: false,
      errors: [],
      warnings: [],
      oneTimeWarnings: [],
    };
    const plan = await planOutputs(site, rest, photoQueue(), { transaction });
    const plans = await withSharedChanges(site, [plan], transaction);
    transaction?.commit(plans.flatMap(orderedSteps));

    const years = plans.map((plan) => yearResult(plan).report);
    const lines = years.flatMap((one) => [
      `${year}  ${category} ${dryRun ? "would be" : "is"} unpublished: ${countNoun(changedFiles(one).length, "file")}`,
      ...fileLines(one),
    ]);
    return {
      report: {
        ok: true,
        dryRun,
        years,
        warnings: orphanedModifiers(site, folder, { category }),
        errors: [],
      },
      lines,
    };
  });
};

function findRemovable(
  site: Site,
  { year, journals, previous, errors }: YearFolder,
  category: string,
): CategoryRecord {
  const { file, damage, categories } = previous;
  if (damage)
    refuse({ file, message: `${damage}.`, hint: "Restore it from git, or run process to rebuild it." });
  const record =
    categories.find(({ name }) => isInScope({ category }, name)) ??
    refuse(noSuchCategory(site.data.of(year), category, categories));
  const journal = journals.find(({ label }) => categoryId(label) === categoryId(record.name));
  if (journal) {
    const message = `is still here, so the next run would publish ${record.name} again.`;
    refuse({ file: journal.file, message, hint: "Move the export out of the site first." });
  }
  refuseIfAny(errors);
  return record;
}

function orphanedModifiers(site: Site, { journals, modifiers }: YearFolder, scope: Scope): Problem[] {
  if (journals.some(({ label }) => isInScope(scope, label))) return [];
  const fault = {
    message: "now belongs to no category.",
    hint: `Delete it, or rename it for another. ${KEEP_HIDING}`,
  };
  const isOrphan = (name: string) =>
    isInScope(scope, name) && !onlyHides(unlessRefused(() => readModifier(site.files, modifiers, name)));
  return modifiers.flatMap(({ name, file }) => (isOrphan(name) ? { file, ...fault } : []));
}
