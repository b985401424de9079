// Installs and builds whatever is missing or out of date, so that a fresh clone needs one command.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(what, command, args) {
  console.error(`${what}…`);
  // A --dry-run or --json that was meant for us must not reach npm ci.
  const env = { ...process.env, npm_config_dry_run: "false", npm_config_json: "false" };
  const shell = command === "npm" && process.platform === "win32";
  const { status } = spawnSync(command, args, { cwd: root, env, shell, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json") - 1000) {
  run("Installing", "npm", [
    "ci",
    "--include=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ]);
}
const sources = readdirSync(join(root, "src"), { recursive: true }).map((path) => join("src", path));
const builtAt = changedAt("dist/engine.licenses.txt");
if ([...sources, "scripts/build.js", "package-lock.json"].some((path) => changedAt(path) > builtAt)) {
  run("Building", process.execPath, ["scripts/build.js"]);
}
