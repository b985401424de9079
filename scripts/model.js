// npm run test:model [histories]: runs the model test for longer.
// npm run test:model rules-off [rule...]: switches each privacy rule off in turn, and expects the model test to fail.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

// Node 20 loads no .ts file, and this one has no types.
const source = readFileSync(new URL("../test/model/rules-off.ts", import.meta.url), "utf8");
const { RULES_OFF } = await import(`data:text/javascript,${encodeURIComponent(source)}`);

const [argument = "200", ...named] = process.argv.slice(2);

function run(env, stdio) {
  const args = ["node_modules/vitest/vitest.mjs", "run", "--project", "main", "test/model"];
  return spawnSync(process.execPath, args, { env: { ...process.env, ...env }, stdio, encoding: "utf8" });
}

if (argument !== "rules-off") process.exit(run({ MODEL_HISTORIES: argument }, "inherit").status);

for (const rule of named.length > 0 ? named : Object.keys(RULES_OFF)) {
  const { stdout, stderr } = run({ MODEL_HISTORIES: "200", MODEL_RULE_OFF: rule, NO_COLOR: "1" }, "pipe");
  const [, history, how] = /failed after (\d+) tests.*?Got (.*?)\n/s.exec(stdout + stderr) ?? [];
  console.log(
    history ? `caught in history ${history}  ${rule}: ${how.slice(0, 150)}` : `NOT CAUGHT  ${rule}`,
  );
  if (!history) process.exitCode = 1;
}
