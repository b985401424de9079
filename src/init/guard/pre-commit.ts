import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { HOOKS, managerOf, PRE_COMMIT_CONFIG, reaches } from "../../git/reach.js";
import { NAME } from "../../site/package-manager.js";
import { addItems } from "../yaml-edit.js";
import type { Guard } from "./script.js";

/**
 * True if pre-commit is installed here. Its settings alone, which themes ship, are left as they are:
 * when it is installed later, it goes on running the hook that it finds.
 */
export function joinPreCommit(guard: Guard): boolean {
  const { setup, repository } = guard;
  const installed = HOOKS.map((name) => join(guard.hooks, name)).filter(
    (hook) => managerOf(hook, setup.textAt(hook)) === "pre-commit",
  );
  if (installed.length === 0 || !setup.top.has(PRE_COMMIT_CONFIG)) return false;
  const path = setup.top.resolve(PRE_COMMIT_CONFIG);
  if (guard.isIn(path) || installed.every((hook) => reaches(repository, hook, setup.textAt))) return true;
  const block = [
    "- repo: local",
    "  hooks:",
    `    - id: ${NAME}`,
    `      name: ${NAME}`,
    `      entry: ${JSON.stringify(guard.command())}`,
    "      language: system",
    `      stages: [${stages().join(", ")}]`,
    "      pass_filenames: false",
    "      always_run: true",
    "      verbose: true # or a passing hook's warnings are hidden",
  ];
  addItems(setup, path, [{ path: ["repos"], block, what: "the guard, through pre-commit" }]);
  return true;
}

/** Version 3.2 renamed the stages. Earlier ones refuse the new names, and later ones only warn of the old. */
function stages(): readonly string[] {
  const { stdout } = spawnSync("pre-commit", ["--version"], { encoding: "utf8" });
  const version = /\d+\.\d+/.exec(stdout ?? "")?.[0] ?? "0";
  return version.localeCompare("3.2", "en", { numeric: true }) >= 0 ? HOOKS : ["commit", "merge-commit"];
}
