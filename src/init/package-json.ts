import { refuse } from "../problems.js";
import { NAME, SCRIPTS } from "../site/package-manager.js";
import { isRecord, tryJson } from "../text/json.js";
import { withValue } from "./json-edit.js";
import type { Setup } from "./setup.js";

const FILE = "package.json";

const textOf = (setup: Setup) => setup.text(FILE) ?? '{\n  "private": true\n}\n';

/** A value of the site's package.json, with what is planned for it so far. */
export function packageValue(setup: Setup, section: string, key: string): unknown {
  const parsed = tryJson(textOf(setup).replace(/^\ufeff/, ""));
  if (!isRecord(parsed))
    refuse({ file: FILE, message: "is not valid JSON.", hint: "Correct it and run again." });
  return isRecord(parsed[section]) ? parsed[section][key] : undefined;
}

export function setPackageValue(setup: Setup, path: [string, string], value: unknown, what: string): void {
  if (packageValue(setup, ...path) !== value) setup.write(FILE, what, withValue(textOf(setup), path, value));
}

export function addScripts(setup: Setup): void {
  setup.toCommit.add(FILE);
  for (const [name, ours] of Object.entries(SCRIPTS)) {
    const script = packageValue(setup, "scripts", name);
    if (script === undefined) setPackageValue(setup, ["scripts", name], ours, `the ${name} script`);
    else if (!String(script).includes(NAME))
      setup.notes.push(`Your "${name}" script runs something else. To use this tool, set it to "${ours}".`);
  }
}
