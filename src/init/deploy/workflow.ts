import { digest } from "../../text/digest.js";
import { indented } from "../lines.js";
import { RELEASED_WORKFLOW } from "../released.js";
import { isSealed, sealed } from "../seal.js";
import { type Setup, template } from "../setup.js";
import { addGemfile, whyBundler } from "./bundler.js";
import { adviseHost } from "./hosts.js";
import { deployingWorkflow, RUNS_US, WORKFLOWS } from "./others.js";
import { dayOneSteps, jekyllSteps, literal } from "./steps.js";

const OWN = `${WORKFLOWS}/dayone-pages.yml`;
const BRANCHES = /(?<=^ {4}branches: \[).*(?=\]$)/m;

/** Adds a workflow for GitHub Pages, unless the site has another way out, which then must run us. */
export function addWorkflow(setup: Setup): void {
  const path = setup.top.resolve(OWN);
  const own = setup.textAt(path).replaceAll("\r\n", "\n");
  if (RUNS_US.test(own)) {
    setup.toCommit.add(setup.shown(path));
    refresh(setup, path, own);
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
  write(setup, path, workflowText(setup, mainBranch(setup)));
  setup.notes.push("On GitHub, set Settings > Pages > Source to GitHub Actions.");
}

function write(setup: Setup, path: string, text: string): void {
  setup.writeAt(path, "builds and deploys on GitHub Pages", text);
  if (whyBundler(setup.site)) addGemfile(setup);
}

/** Our own workflow follows this version, and the site as it is now, until the author edits it. */
function refresh(setup: Setup, path: string, old: string): void {
  const { options, commands, notes } = setup;
  const shown = setup.shown(path);
  const text = workflowText(setup, BRANCHES.exec(old)?.[0] ?? mainBranch(setup));
  if (text === old) return;
  if (!isSealed(old) && !isReleased(setup, old)) {
    if (options.update) notes.push(`Kept as you edited it: ${shown}. Delete it and run init to get ours.`);
  } else if (options.update) write(setup, path, text);
  else notes.push(`${shown} has a newer version. Run: ${commands.run("init --update")}`);
}

function isReleased({ repository }: Setup, text: string): boolean {
  const prefix = repository?.prefix ?? "";
  const blank = text
    .replace(BRANCHES, "BRANCH")
    .replaceAll(literal(`./${prefix}`), "SITE")
    .replace(literal(`${prefix}package-lock.json`), "LOCK");
  return digest(blank) === RELEASED_WORKFLOW;
}

function workflowText(setup: Setup, branches: string): string {
  const steps = indented([...dayOneSteps(setup), ...jekyllSteps(setup)], "      ").join("\n");
  return sealed(template("workflow.yml", { BRANCH: branches, STEPS: steps }));
}

/** As a pattern of GitHub's, in YAML. */
function mainBranch({ repository }: Setup): string {
  const branch =
    repository?.ask("symbolic-ref", "--short", "refs/remotes/origin/HEAD").replace(/^origin\//, "") ||
    ["main", "master"].find((name) =>
      repository?.ask("rev-parse", "--verify", "--quiet", `refs/heads/${name}`),
    ) ||
    repository?.ask("symbolic-ref", "--short", "HEAD");
  return JSON.stringify((branch || "main").replace(/[+!]/g, "\\$&"));
}
