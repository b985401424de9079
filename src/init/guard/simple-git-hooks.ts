import { callsUs, HOOKS, type HookName } from "../../git/reach.js";
import { packageJsonOf } from "../../site/package-manager.js";
import { isRecord, tryJson } from "../../text/json.js";
import { withValue } from "../json-edit.js";
import { lineEndOf } from "../lines.js";
import type { Guard } from "./script.js";

const TOOL = "simple-git-hooks";
const WHAT = `the guard, through ${TOOL}`;

/** In the order in which it looks for them, before package.json. */
const FILES = [
  ...[`.${TOOL}`, TOOL].flatMap((name) => ["cjs", "js", "mjs"].map((extension) => `${name}.${extension}`)),
  `.${TOOL}.json`,
  `${TOOL}.json`,
];

/** At each install it rewrites git's hooks from its settings, and deletes those that they don't name. */
export function joinSimpleGitHooks(guard: Guard): void {
  for (const folder of [guard.setup.top, guard.setup.site.disk]) {
    const inPackage = isRecord(packageJsonOf(folder.root)[TOOL]) ? "package.json" : undefined;
    const file = FILES.find((name) => folder.has(name)) ?? inPackage;
    if (!file) continue;
    for (const hook of HOOKS)
      (file.endsWith(".json") ? addToJson : addToModule)(guard, folder.resolve(file), hook);
    return;
  }
}

function addToJson(guard: Guard, path: string, hook: HookName): void {
  const { setup, repository } = guard;
  const text = setup.textAt(path);
  const section = path.endsWith("package.json") ? [TOOL] : [];
  const parsed = Object(tryJson(text.replace(/^\ufeff/, "")));
  const old = String((section.length > 0 ? parsed[TOOL] : parsed)[hook] ?? "");
  if (callsUs(repository, old, setup.textAt)) return;
  const command = [guard.lineForAnyBranch(), ...(old ? [old] : [])].join("; ");
  setup.writeAt(path, WHAT, withValue(text, [...section, hook], command));
}

/** A program is edited only where it plainly exports an object, with the hook's command as text. */
function addToModule(guard: Guard, path: string, hook: HookName): void {
  const { setup, repository } = guard;
  const text = setup.textAt(path);
  const keys = [...text.matchAll(new RegExp(`^(?!\\s*//).*?["']${hook}["']\\s*:\\s*(.*)`, "gm"))];
  const [key] = keys;
  if (key && callsUs(repository, key[1] ?? "", setup.textAt)) return;

  const line = guard.lineForAnyBranch();
  const opening = /^(module\.exports\s*=|export default)\s*\{/m.exec(text);
  const insert = (at: number, part: string) =>
    setup.writeAt(path, WHAT, text.slice(0, at) + part + text.slice(at));
  const isPlain = opening && !text.includes("...");
  if (isPlain && keys.length === 1 && key && /^["'`]/.test(key[1] ?? "")) {
    insert(key.index + key[0].length - (key[1]?.length ?? 0), `${JSON.stringify(`${line}; `)} + `);
  } else if (isPlain && !text.includes(hook)) {
    insert(opening.index + opening[0].length, `${lineEndOf(text)}  "${hook}": ${JSON.stringify(line)},`);
  } else if (!callsUs(repository, text, setup.textAt)) {
    setup.ask(`In ${setup.shown(path)}, start the command for "${hook}" with this:`, [`${line};`]);
  }
}
