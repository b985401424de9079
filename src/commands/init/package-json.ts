import { spawnSync } from "node:child_process";
import { readTextOrEmpty } from "../../base/files.js";
import { isRecord, tryJson } from "../../base/json.js";
import { refuse } from "../../base/problems.js";
import { PACKAGE_NAME, readPackageJson, SCRIPTS } from "../../site/package-manager.js";
import { withValue } from "../../site/text-edit.js";
import type { Setup } from "./setup.js";

const FILE = "package.json";

const packageJsonText = (setup: Setup) => setup.text(FILE) ?? '{\n  "private": true\n}\n';

/** A value of the site's package.json, with what is planned for it so far. */
export function packageValue(setup: Setup, section: string, key: string): unknown {
  const parsed = tryJson(packageJsonText(setup).replace(/^\ufeff/, ""));
  if (!isRecord(parsed))
    refuse({ file: FILE, message: "is not valid JSON.", hint: "Correct it and run again." });
  return isRecord(parsed[section]) ? parsed[section][key] : undefined;
}

export function setPackageValue(setup: Setup, path: [string, string], value: unknown, what: string): void {
  if (packageValue(setup, ...path) !== value)
    setup.write(FILE, what, withValue(packageJsonText(setup), path, value));
}

export function addScripts(setup: Setup): void {
  setup.toCommit.add(FILE);
  for (const [name, ours] of Object.entries(SCRIPTS)) {
    const script = packageValue(setup, "scripts", name);
    if (script === undefined) setPackageValue(setup, ["scripts", name], ours, `the ${name} script`);
    else if (!String(script).includes(PACKAGE_NAME))
      setup.notes.push(`Your "${name}" script runs something else. To use this tool, set it to "${ours}".`);
  }
}

/** Runs a package manager without the flags that an outer one left in the environment. False if it fails. */
export function runPackageManager(cwd: string, program: string, ...args: string[]): boolean {
  const outer = /^npm_config_(dry_run|json|local_prefix|global|workspace|save.*)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  return (
    spawnSync(program, args, { cwd, env, stdio: "ignore", shell: process.platform === "win32" }).status === 0
  );
}

/** The version that package.json asks of its package manager. */
export const declaredVersion = (root: string) =>
  /^\w+@(\d+\.\d+\.\d+(-[\w.]+)?)/.exec(String(readPackageJson(root).packageManager))?.[1];

/** Yarn 2 and later have different flags from Yarn 1. */
export const isYarnBerry = (root: string) =>
  /^__metadata:/m.test(readTextOrEmpty(`${root}/yarn.lock`)) ||
  Number.parseInt(declaredVersion(root) ?? "1", 10) > 1;
