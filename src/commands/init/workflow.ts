import { digest } from "../../base/digest.js";
import { indented } from "../../site/text-edit.js";
import { addGemfile, bundlerReason } from "./bundler.js";
import { adviseHost, deployingWorkflow, RUNS_US, WORKFLOWS } from "./hosts.js";
import { isSealed, RELEASED_WORKFLOW, sealed } from "./released.js";
import { type Setup, template } from "./setup.js";

import { dayOneSteps, jekyllSteps, yamlLiteral } from "./workflow-steps.js";

const OWN = `${WORKFLOWS}/dayone-pages.yml`;
const PAGES_BRANCH = "gh-pages";
const BRANCHES = /(?<=^ {4}branches: \[).*(?=\]$)/m;

/** Adds a workflow for GitHub Pages. If the site is deployed in another way, says what to add there. */
export function addWorkflow(setup: Setup): void {
  const path = setup.top.resolve(OWN);
  const own = setup.textAt(path).replaceAll("\r\n", "\n");
  if (RUNS_US.test(own)) {
    setup.toCommit.add(setup.shown(path));
    refreshWorkflow(setup, path, own);
    return;
  }
  const other = own ? { path, text: own } : deployingWorkflow(setup);
  if (other && !RUNS_US.test(other.text)) {
    const indent = /^ *steps:\s*\n( *)-/m.exec(other.text)?.[1] ?? "      ";
    const request = `${setup.shown(other.path)} deploys the site. Add these steps to it, before Jekyll builds:`;
    setup.ask(request, indented(dayOneSteps(setup), indent));
  }
  if (adviseHost(setup) || other) return;
  setup.toCommit.add(setup.shown(path));
  const branch = mainBranch(setup);
  writeWorkflow(setup, path, workflowText(setup, branch));
  setup.notes.push("On GitHub, set Settings > Pages > Source to GitHub Actions.");
  if (branch === JSON.stringify(PAGES_BRANCH))
    setup.notes.push(`Under Settings > Environments > github-pages, allow deployments from ${PAGES_BRANCH}.`);
}

function writeWorkflow(setup: Setup, path: string, text: string): void {
  setup.writeAt(path, "builds and deploys on GitHub Pages", text);
  if (bundlerReason(setup.site)) addGemfile(setup);
}

/** Updates our workflow for this version and for the site as it is now, unless the author has edited it. */
function refreshWorkflow(setup: Setup, path: string, old: string): void {
  const { options, commands, notes } = setup;
  const shown = setup.shown(path);
  const branch = mainBranch(setup);
  const text = workflowText(
    setup,
    branch === JSON.stringify(PAGES_BRANCH) ? branch : (BRANCHES.exec(old)?.[0] ?? branch),
  );
  if (text === old) return;
  if (!isSealed(old) && !isReleased(setup, old)) {
    if (options.update)
      notes.push(`Kept because you edited it: ${shown}. To get our version, delete it and run init.`);
  } else if (options.update) writeWorkflow(setup, path, text);
  else notes.push(`${shown} has a newer version. Run: ${commands.run("init --update")}`);
}

function isReleased({ repository }: Setup, text: string): boolean {
  const prefix = repository?.prefix ?? "";
  const blank = text
    .replace(BRANCHES, "BRANCH")
    .replaceAll(yamlLiteral(`./${prefix}`), "SITE")
    .replace(yamlLiteral(`${prefix}package-lock.json`), "LOCK");
  return digest(blank) === RELEASED_WORKFLOW;
}

function workflowText(setup: Setup, branches: string): string {
  const steps = indented([...dayOneSteps(setup), ...jekyllSteps(setup)], "      ").join("\n");
  return sealed(template("workflow.yml", { BRANCH: branches, STEPS: steps }));
}

/** The branch to deploy, escaped for a branch filter and quoted for YAML. */
function mainBranch({ repository, site }: Setup): string {
  const current = repository?.ask("symbolic-ref", "--short", "HEAD");
  const hasSite = (name = "") =>
    repository?.attempt(["cat-file", "-e", `${name}:${repository.prefix}${site.config.file}`]);
  const usual =
    repository?.ask("symbolic-ref", "--short", "refs/remotes/origin/HEAD").replace(/^origin\//, "") ||
    ["main", "master"].find((name) =>
      repository?.ask("rev-parse", "--verify", "--quiet", `refs/heads/${name}`),
    );
  // A project's site often has a branch of its own, which shares no history with the default one.
  const isApart = () =>
    hasSite(current) && !repository?.ask("merge-base", "HEAD", usual ?? "") && !hasSite(usual);
  const branch = !usual || current === usual || current === PAGES_BRANCH || isApart() ? current : usual;
  return JSON.stringify((branch || "main").replace(/[+!]/g, "\\$&"));
}
