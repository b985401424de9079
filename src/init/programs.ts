import { spawnSync } from "node:child_process";
import { packageJsonOf } from "../site/package-manager.js";
import { textOf } from "../site/text-of.js";

/** Runs a package manager without the flags that an outer one left in the environment. False if it fails. */
export function run(cwd: string, program: string, ...args: string[]): boolean {
  const outer = /^npm_config_(dry_run|json|local_prefix|global|workspace|save.*)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  return (
    spawnSync(program, args, { cwd, env, stdio: "ignore", shell: process.platform === "win32" }).status === 0
  );
}

/** The version that package.json asks of its package manager. */
export const declaredVersion = (root: string) =>
  /^\w+@(\d+\.\d+\.\d+(-[\w.]+)?)/.exec(String(packageJsonOf(root).packageManager))?.[1];

/** Yarn 2 and later are another program than Yarn 1, with other flags. */
export const isYarnBerry = (root: string) =>
  /^__metadata:/m.test(textOf(`${root}/yarn.lock`)) || Number.parseInt(declaredVersion(root) ?? "1", 10) > 1;
