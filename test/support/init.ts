import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";
import fs from "fs-extra";
import { expect } from "vitest";
import { parse } from "yaml";
import { entry, journalJson, ROOT, site, TestSite, tempFolder } from "./site.js";
import { WINDOWS } from "./system.js";

export const PACKAGE =
  '{\n\t"name": "blog",\n\t"devDependencies": {\n\t\t"dayone-jekyll": "github:example/dayone-jekyll"\n\t}\n}\n';
export const WORKFLOW = ".github/workflows/dayone-pages.yml";
export const HOOK = ".git/hooks/pre-commit";

export const packageWith = (more) => JSON.stringify({ ...JSON.parse(PACKAGE), ...more }, null, 2);

export const blog = (files) => site({ "package.json": PACKAGE, ...files }).gitInit();

export async function init(made, flags = "", env = {}) {
  const { status, stdout, output } = await made.cli(`init 2022 ${flags}`.trim(), env);
  expect(status, output).toBe(0);
  return stdout;
}

/** The lines that init printed to be pasted, after the request that matches. */
export function toPaste(said, request) {
  const paragraphs = said.split("\n\n");
  const at = paragraphs.findIndex((paragraph) => request.test(paragraph));
  expect(at, said).toBeGreaterThan(-1);
  return `${paragraphs[at + 1].trimEnd()}\n`;
}

/** Puts this checkout where an install would. */
export function linkPackage(made) {
  fs.ensureSymlinkSync(ROOT, made.path("node_modules/dayone-jekyll"), "junction");
  return made;
}

export function cloneOf(origin) {
  const clone = site();
  clone.git("clone", "-q", origin.dir, ".");
  return clone;
}

/** A shell command that must succeed. */
export function shell(made, command, env) {
  const { status, output } = made.run("sh", ["-ec", command], env);
  expect(status, `${command}\n${output}`).toBe(0);
  return output;
}

export const commitAll = (made, env) => shell(made, "git add -A && git commit -qm Change --allow-empty", env);

/** The environment of a git client that was not started from a terminal. */
export function withoutNode() {
  if (WINDOWS) {
    const others = process.env.PATH.split(delimiter).filter((dir) => !fs.existsSync(`${dir}/node.exe`));
    return { PATH: others.join(delimiter), HOME: tempFolder() };
  }
  const bin = tempFolder();
  for (const name of ["git", "sh", "bash", "dirname", "basename", "uname", "tr", "sed"])
    fs.symlinkSync(execFileSync("which", [name], { encoding: "utf8" }).trim(), `${bin}/${name}`);
  return { PATH: bin, HOME: tempFolder() };
}

const DIARY = { "diary.txt": journalJson([entry("# Dear diary")]) };
const STOPPED = [1, expect.stringMatching(/diary\.txt {2}is a raw Day One export/)];

/** Expects a harmless commit to pass, and a raw export to be stopped in a commit and in a clean merge. */
export function expectGuarded(top, env) {
  const git = (...args) => {
    const { status, output } = top.run("git", args, env);
    return [status, output];
  };
  commitAll(top.write({ "about.md": String(top.files().length) + top.git("rev-list", "--all") }), env);
  top.git("checkout", "-qB", "side");
  top.write(DIARY).git("add", "diary.txt");
  expect(git("commit", "-m", "Diary")).toEqual(STOPPED);
  top.git("commit", "-qm", "Diary", "--no-verify");
  top.git("checkout", "-q", "-");
  expect(git("merge", "--no-ff", "--no-edit", "side")).toEqual(STOPPED);
  top.git("merge", "--abort");
}

/** Runs a workflow's own commands, up to the first that fails. */
export function runWorkflow(clone, env) {
  const global = tempFolder();
  const outputs = { BASE_PATH: "/blog", ORIGIN: "https://example.com", PAGES_REPO_NWO: "example/blog" };
  for (const step of parse(clone.text(WORKFLOW)).jobs.build.steps.filter(({ run }) => run)) {
    const own = Object.entries(step.env ?? {}).map(([name, value]) => [name, outputs[name] ?? value]);
    const folder = new TestSite({}, clone.path(step["working-directory"] ?? "."));
    const { status, output } = folder.run("sh", ["-ec", step.run], {
      CI: "true",
      GITHUB_ACTIONS: "true",
      LANG: "C.UTF-8",
      npm_config_prefer_offline: "true",
      npm_config_prefix: global,
      ...env,
      PATH: `${global}/bin:${env?.PATH ?? process.env.PATH}`,
      ...Object.fromEntries(own),
    });
    if (status !== 0) return `${step.run} failed: ${output}`;
  }
  return "passed";
}

/** The workflow gives a site without a `url` its address, and must leave every other file as it is. */
export function expectOnlyUrlAdded(clone) {
  expect(clone.git("status", "--porcelain")).toBe(" M _config.yml\n");
  const committed = parse(clone.git("show", "HEAD:_config.yml"));
  const address = { url: "https://example.com", baseurl: "/blog" };
  expect(parse(clone.text("_config.yml"))).toEqual({ ...committed, ...address });
}
