import { parse } from "jsonc-parser";
import { callsUs, HOOKS, type HookName, LEFTHOOK_CONFIGS } from "../../git/reach.js";
import { parseYaml } from "../../site/config.js";
import { NAME } from "../../site/package-manager.js";
import { withValue } from "../json-edit.js";
import { appendix } from "../lines.js";
import { addItems } from "../yaml-edit.js";
import type { Guard } from "./script.js";

const WHAT = "the guard, through lefthook";

/** True if the repository has lefthook's settings. Installing it sets git's own hooks aside. */
export function joinLefthook(guard: Guard): boolean {
  const { top } = guard.setup;
  const file = LEFTHOOK_CONFIGS.find((name) => top.has(name));
  if (!file) return false;
  const path = top.resolve(file);
  guard.isIn(path);
  for (const hook of HOOKS) (file.endsWith(".toml") ? addToToml : addToData)(guard, path, hook);
  return true;
}

/** Each site of a repository has a command of its own. */
const commandName = ({ repository }: Guard) =>
  `${NAME}-${repository.prefix}`.replace(/[^\w]+/g, "-").replace(/-$/, "");

function addToData(guard: Guard, path: string, hook: HookName): void {
  const { setup, repository } = guard;
  const text = setup.textAt(path);
  const isJson = /\.jsonc?$/.test(path);
  const settings = isJson ? parse(text) : parseYaml(setup.shown(path), text).value;
  if (callsUs(repository, JSON.stringify(settings?.[hook] ?? {}, null, 1), setup.textAt)) return;
  const [name, run] = [commandName(guard), guard.command()];
  if (isJson) {
    // jsonc-parser can't add a key to null.
    const ready = settings?.[hook] === null ? withValue(text, [hook], {}) : text;
    setup.writeAt(path, WHAT, withValue(ready, [hook, "commands", name], { run }));
  } else {
    const block = [`${name}:`, `  run: ${JSON.stringify(run)}`];
    addItems(setup, path, [{ path: [hook, "commands"], block, what: WHAT }]);
  }
}

function addToToml(guard: Guard, path: string, hook: HookName): void {
  const { setup } = guard;
  const text = setup.textAt(path);
  const [name, run] = [commandName(guard), JSON.stringify(guard.command())];
  const table = `[${hook}.commands.${name}]`;
  if (text.includes(table)) return;
  // A table that is written in braces can't be added to elsewhere.
  if (new RegExp(`^\\s*["']?(${hook}|(${hook}\\.)?commands)["']?\\s*=`, "m").test(text)) {
    if (!guard.isIn(path))
      setup.ask(`In ${setup.shown(path)}, add this to the commands of ${hook}:`, [
        `${name} = { run = ${run} }`,
      ]);
  } else setup.writeAt(path, WHAT, text + appendix(text, [table, `run = ${run}`]));
}
