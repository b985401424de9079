import fs from "fs-extra";
import { Repository } from "../git/repository.js";
import { EXPORTS_FOLDER, isExportsFolder } from "../inputs/find.js";
import type { Report } from "../report.js";
import { Site } from "../site/site.js";
import { addConfig } from "./config.js";
import { addDependency, addLock } from "./dependency.js";
import { addWorkflow } from "./deploy/workflow.js";
import { addGuard } from "./guard/guard.js";
import { addIgnoreRules, stillIgnored, unignore } from "./ignore.js";
import { addScripts } from "./package-json.js";
import { checkPlace } from "./place.js";
import { type Addition, type InitOptions, Setup } from "./setup.js";
import { addViews } from "./views.js";
import { addWords } from "./words.js";

export interface InitReport extends Report {
  done: Omit<Addition, "apply">[];
  /** What is left for the author to do. */
  notes: string[];
}

/** Adds to a site whatever it lacks, and changes nothing that the author wrote. */
export async function init(root: string, options: InitOptions): Promise<InitReport> {
  const repository = Repository.around(root);
  checkPlace(root, repository, options.year);
  const setup = new Setup(Site.at(root), repository, options);
  // First, so that nothing has changed if packing fails.
  const hasNewCopy = addDependency(setup);
  addScripts(setup);
  addIgnoreRules(setup);
  addConfig(setup);
  addViews(setup);
  addWords(setup);
  if (options.hook) addGuard(setup);
  if (options.workflow) addWorkflow(setup);
  addLock(setup, hasNewCopy);
  unignore(setup);
  addExportsFolder(setup);

  const { additions, notes } = setup;
  const dryRun = options.dryRun ?? false;
  if (!dryRun) {
    for (const { apply } of additions) apply();
    notes.unshift(...stillIgnored(setup));
  }
  const done = additions.map(({ file, action, what }) => ({ file, action, what }));
  return { ok: true, dryRun, years: [], warnings: [], errors: [], done, notes };
}

function addExportsFolder({ site, options, additions, notes, commands }: Setup): void {
  // Run again for a hook or new views, on a site that is in use.
  const isInUse = site.disk.list(site.views).length > 0 && site.data.years(site.disk).length > 0;
  if (options.year === undefined && isInUse) return;
  const year = options.year ?? new Date().getFullYear();
  const dir = site.data.of(year);
  if (site.disk.list(dir).some(isExportsFolder)) return;
  const file = `${dir}/${EXPORTS_FOLDER}/`;
  const absolute = site.disk.resolve(file);
  additions.push({
    file,
    action: "create",
    what: "for your exports",
    apply: () => fs.ensureDirSync(absolute),
  });
  notes.push(
    [
      `Next, put a Day One JSON export in ${file} and run:`,
      `  ${commands.process(year)}`,
      "Then show it with this line in a post:",
      `  {% include dayone/review.html year=${year} %}`,
    ].join("\n"),
  );
}
