import { basename, dirname, join, posix, resolve } from "node:path";
import fastGlob from "fast-glob";
import fs from "fs-extra";
import { isWithin, relativePath } from "../../base/files.js";
import { refuse, refuseIfAny } from "../../base/problems.js";
import { NOTHING_DONE, type RunReport } from "../../base/report.js";
import { compare, countNoun, shellWord } from "../../base/words.js";
import { Repository } from "../../git/repository.js";
import { runsGuard, wantsGuard } from "../../guard/installed.js";
import { findPhotosWithLocation } from "../../guard/outputs.js";
import { submoduleErrors } from "../../guard/submodules.js";
import { processYears } from "../../pipeline/process.js";
import { findYears } from "../../pipeline/read/year-folder.js";
import { summaryLines } from "../../print/summary.js";
import { commandIn } from "../../site/package-manager.js";
import { CONFIG_FILES, EXPORTS_FOLDER } from "../../site/paths.js";
import { Site } from "../../site/site.js";
import { earlierPhotoNames, suggestDataDir, unrecordedFiles } from "../../site/strays.js";
import type { Command } from "../command.js";
import { addConfig } from "./config.js";
import { addDependency, addLock } from "./dependency.js";
import { addGuard } from "./hooks.js";
import { addIgnoreRules, stillIgnored, unignore } from "./ignore.js";
import { addScripts } from "./package-json.js";
import { type Addition, Setup } from "./setup.js";
import { addViews, addWords, adviseDeletingViews } from "./views.js";
import { addWorkflow } from "./workflow.js";

export const initCommand: Command = async (root, { years: [year], flags }) => {
  const { update, "dry-run": dryRun } = flags;
  const repository = Repository.around(root);
  checkPlace(root, repository, year);
  const site = withEarlierDataDir(Site.at(root));
  const setup = new Setup(site, repository, {
    year,
    update,
    dryRun,
    views: site.settings.views && !flags["no-views"],
    hook: flags["hook-only"] || (!flags["no-hook"] && wantsGuard(root) !== false),
    workflow: !flags["no-workflow"],
  });
  if (repository) refuseIfAny(submoduleErrors(site, repository, setup.options));
  const report = flags["hook-only"] ? installHook(setup) : await init(setup);
  const steps = report.done.map(
    ({ file, action, what }) => `${dryRun ? `would ${action}` : `${action}d`}  ${file}  ${what}`,
  );
  const notes = report.notes.flatMap((note) => ["", note]);
  return {
    report,
    lines: [
      ...(steps.length > 0 || !report.ok ? steps : ["Nothing to add: the site is set up."]),
      ...summaryLines(report),
      ...notes,
    ],
  };
};

export interface InitReport extends RunReport {
  done: Omit<Addition, "apply">[];
  /** What is left for the author to do. */
  notes: string[];
}

/** Adds to a site whatever it lacks, and changes nothing that the author wrote. */
async function init(setup: Setup): Promise<InitReport> {
  const { site, options, notes } = setup;
  // This comes first, so that nothing has changed if packing fails.
  const hasNewCopy = addDependency(setup);
  addScripts(setup);
  addIgnoreRules(setup);
  addConfig(setup);
  if (options.views) {
    addViews(setup);
    addWords(setup);
  } else if (site.settings.views) adviseDeletingViews(setup);
  if (options.hook) addGuard(setup);
  if (options.workflow) addWorkflow(setup);
  addLock(setup, hasNewCopy);
  unignore(setup);
  adviseAdopting(setup);
  addExportsFolder(setup);
  adviseNewSite(setup);

  const report = carryOut(setup, setup.additions);
  if (options.dryRun) return report;
  notes.unshift(...stillIgnored(setup));
  if (!setup.needsProcess) return report;

  // The new views show nothing until their data is written. This is the run that the hook would make.
  const { ok, years, siteChanges, warnings, errors } = await processYears([], {
    site: site.disk.root,
    withoutNewDiaries: true,
  });
  if (!ok)
    notes.push(`The new views show nothing until you correct that, and run: ${setup.commands.process()}`);
  return { ...report, years, siteChanges, warnings: [...errors, ...warnings] };
}

/** For `--hook-only`: makes only those of the hook's changes that git doesn't see. */
function installHook(setup: Setup): InitReport {
  const { root } = setup.site.disk;
  const repository = Repository.require(root);
  addGuard(setup);
  const hooks = repository.hooksFolder();
  const isUnseen = ({ file }: Addition) =>
    isWithin(repository.commonFolder(), resolve(root, file)) ||
    (isWithin(hooks, resolve(root, file)) && (basename(hooks) === "_" || repository.ignored([file])?.length));
  const report = carryOut(setup, setup.additions.filter(isUnseen));
  if (report.dryRun || runsGuard(repository, join(hooks, "pre-commit"))) return report;
  const error = {
    message: "the hook is not installed, because this site needs other changes first.",
    hint: `Run this, and follow what it says: ${setup.commands.run("init")}`,
  };
  return { ...report, ok: false, errors: [error] };
}

function carryOut({ options: { dryRun = false }, notes }: Setup, additions: Addition[]): InitReport {
  if (!dryRun) for (const { apply } of additions) apply();
  const done = additions.map(({ file, action, what }) => ({ file, action, what }));
  return { ...NOTHING_DONE, dryRun, done, notes };
}

/** The site with `data_dir` set to an earlier script's folders, unless the usual folders are in use. */
function withEarlierDataDir(site: Site): Site {
  const isFree = site.settings.data_dir === undefined && findYears(site).length === 0;
  const dataDir = isFree ? suggestDataDir(site) : undefined;
  if (!dataDir) return site;
  return new Site(site.disk, site.disk, {
    ...site.config,
    settings: { ...site.settings, data_dir: dataDir },
  });
}

function adviseAdopting({ site, notes, commands }: Setup): void {
  const files = unrecordedFiles(site);
  if (files.length === 0) return;
  const names = earlierPhotoNames(site, files);
  const photos = site.disk.walk(site.photos.base).filter((path) => names.has(posix.basename(path)));
  const located = findPhotosWithLocation(
    site,
    photos.map((path) => posix.join(site.photos.base, path)),
  );
  const warning =
    located.length > 0
      ? ` The deploy will fail until you do, because of the location in ${countNoun(located.length, "of their photos", "of their photos")}.`
      : "";
  notes.push(
    `An earlier script wrote ${countNoun(files.length, "processed file")} here. Take its work over with the commands below.${warning}\n` +
      `  ${commands.run("adopt")}\n  ${commands.process()}`,
  );
}

function adviseNewSite({ site, notes, commands }: Setup): void {
  const isPart = (name: string) => /^(_config\.|_posts$|_layouts$|index\.)/.test(name);
  if ([".", site.source].some((dir) => site.disk.list(dir).some(isPart))) return;
  notes.push(
    "This folder has no Jekyll site yet. To make one, install Jekyll (https://jekyllrb.com/docs/installation/) and run:\n" +
      `  jekyll new --force .\n  ${commands.run("init")}`,
  );
}

function addExportsFolder(setup: Setup): void {
  const { site, options, additions, notes, commands } = setup;
  // On a site that is in use, `init` is run again for a hook or new views, and needs no new folder.
  if (options.year === undefined && setup.wasSetUp && site.data.years(site.disk).length > 0) return;
  const year = options.year ?? new Date().getFullYear();
  const dir = site.data.of(year);
  if (site.disk.list(dir).some((name) => site.classify(`${dir}/${name}`).kind === "exportsFolder")) return;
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
      "Next, export your journal from Day One as JSON, with its media.",
      "If it is a private diary, leave the zip outside the site, and choose what to publish:",
      `  ${commands.run(`curate path/to/Journal.zip ${year}`)}`,
      `If all of it is meant to be public, put the zip in ${file} and run:`,
      `  ${commands.process(year)}`,
      ...(options.views ? [`  ${commands.run(`post ${year}`)}`] : []),
    ].join("\n"),
  );
}

/** Refuses a folder above or below the real site. A workflow made there would publish the wrong files. */
function checkPlace(root: string, repository: Repository | undefined, year?: number): void {
  const has = (name: string) => fs.existsSync(`${root}/${name}`);
  if (CONFIG_FILES.some(has)) return;
  if (has("_config.toml")) {
    refuse({
      file: "_config.toml",
      message: "is not read by dayone-jekyll, and Jekyll would drop it for a _config.yml.",
      hint: "Write its settings as _config.yml, and run again.",
    });
  }
  const above = siteAbove(root, repository);
  const sites = above ? [above] : has("_posts") || has("_layouts") ? [] : sitesBelow(root);
  if (sites.length === 0) return;
  const fromHere = sites.map((site) => relativePath(process.cwd(), site) || ".");
  const args = ["init", ...(year ? [year] : []), "--site"].join(" ");
  refuse({
    message: `this folder is not a Jekyll site, but there is one in ${fromHere.map((site) => `${site}/`).join(" and ")}. Nothing was changed.`,
    hint: ["Run init there:", ...fromHere.map((site) => commandIn(".", `${args} ${shellWord(site)}`))].join(
      "\n",
    ),
  });
}

function siteAbove(root: string, repository: Repository | undefined): string | undefined {
  for (let dir = root; repository && dir !== repository.top; ) {
    dir = dirname(dir);
    if (CONFIG_FILES.some((name) => fs.existsSync(`${dir}/${name}`))) return dir;
  }
  return undefined;
}

function sitesBelow(root: string): string[] {
  const configs = fastGlob.sync("**/_config.{yml,yaml}", {
    cwd: root,
    absolute: true,
    deep: 3,
    ignore: ["**/node_modules/**", "**/vendor/**", "_site/**"],
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  return [...new Set(configs.map((path) => dirname(path)))].sort(compare).slice(0, 5);
}
