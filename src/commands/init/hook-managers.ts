import { spawnSync } from "node:child_process";
import { basename, dirname, join, relative } from "node:path";
import fs from "fs-extra";
import { parse } from "jsonc-parser";
import { isWithin } from "../../base/files.js";
import { isRecord, tryJson } from "../../base/json.js";
import {
  callsGuard,
  detectHookManager,
  HOOKS,
  type HookName,
  LEFTHOOK_CONFIGS,
  lefthookRunsGuard,
  lefthookScript,
  PRE_COMMIT_CONFIG,
  runsGuard,
} from "../../guard/installed.js";
import { PACKAGE_NAME, readPackageJson } from "../../site/package-manager.js";
import { appendix, lineEnding, withValue } from "../../site/text-edit.js";
import { parseYaml } from "../../site/yaml.js";
import { type HookInstaller, withFirstLine } from "./hook-installer.js";
import { addItems } from "./yaml-items.js";

/**
 * Adds the guard to husky, and returns whether the repository uses it. Even if husky is not active yet, the
 * next install activates it and turns off git's own hooks.
 */
export function joinHusky(guard: HookInstaller): boolean {
  const { setup, repository } = guard;
  const folder = switchedOn(guard) ?? notYetOn(guard);
  if (!folder || !isWithin(repository.top, folder)) return false;
  for (const name of HOOKS) {
    const path = setup.top.resolve(relative(repository.top, join(folder, name)));
    setup.toCommit.add(setup.shown(path));
    if (guard.isIn(path)) continue;
    const text = setup.textAt(path);
    // Before version 9, git runs these files itself.
    const content = withFirstLine(text || "#!/bin/sh\n", `${guard.command()} || exit 1`);
    setup.writeAt(path, "the hook, through husky", content, text ? undefined : 0o755);
  }
  return true;
}

function switchedOn({ hooks }: HookInstaller): string | undefined {
  if (basename(hooks) === "_") return dirname(hooks);
  return basename(hooks) === ".husky" ? hooks : undefined;
}

/** Finds husky's folder from the npm script that will activate it, or else by its usual name. */
function notYetOn({ setup, repository }: HookInstaller): string | undefined {
  const roots = [repository.top, setup.site.disk.root];
  for (const root of roots) {
    const { prepare, postinstall } = Object(readPackageJson(root).scripts);
    const call = /(?:^|[\s&;|(])husky(?: install)?(?: +([\w./-]+))?(?=$|[\s&;|)])/.exec(
      `${prepare};${postinstall}`,
    );
    if (call) return join(repository.top, call[1] ?? ".husky");
  }
  return roots.map((root) => join(root, ".husky")).find((path) => fs.existsSync(path));
}

const VIA_LEFTHOOK = "the hook, through lefthook";

/** Adds the guard to lefthook, and returns whether the repository has lefthook's settings. */
export function joinLefthook(guard: HookInstaller): boolean {
  const { setup, repository } = guard;
  const { top } = setup;
  const file = LEFTHOOK_CONFIGS.find((name) => top.has(name));
  if (!file) return false;
  const path = top.resolve(file);
  guard.isIn(path);
  const isGuarded = lefthookRunsGuard(repository, setup.textAt(path), setup.textAt);
  for (const hook of HOOKS) {
    const text = setup.textAt(path);
    const script = lefthookScript(repository, text, hook);
    const hasCommand = isGuarded && callsGuard(repository, text, setup.textAt) && text.includes(hook);
    if (hasCommand && !top.has(script)) continue;
    // lefthook skips a command when its filters leave no file, but it always runs a script. The comment at the
    // end of the line keeps it working with CRLF line ends.
    const content = `${guard.command()} # ${PACKAGE_NAME} checks the commit for private data.\n`;
    if (!top.has(script)) setup.writeAt(top.resolve(script), VIA_LEFTHOOK, content, 0o755);
    setup.toCommit.add(setup.shown(top.resolve(script)));
    (file.endsWith(".toml") ? addToToml : addToData)(guard, path, hook, basename(script));
  }
  return true;
}

function addToData({ setup }: HookInstaller, path: string, hook: HookName, name: string): void {
  const text = setup.textAt(path);
  const isJson = /\.jsonc?$/.test(path);
  const settings = isJson ? parse(text) : parseYaml(setup.shown(path), text).value;
  if (settings?.[hook]?.scripts?.[name]) return;
  if (isJson) {
    // jsonc-parser can't add a key to null.
    const ready = settings?.[hook] === null ? withValue(text, [hook], {}) : text;
    setup.writeAt(path, VIA_LEFTHOOK, withValue(ready, [hook, "scripts", name], { runner: "sh" }));
  } else
    addItems(setup, path, [
      { path: [hook, "scripts"], block: [`${name}:`, "  runner: sh"], what: VIA_LEFTHOOK },
    ]);
}

function addToToml({ setup }: HookInstaller, path: string, hook: HookName, name: string): void {
  const text = setup.textAt(path);
  const table = `[${hook}.scripts."${name}"]`;
  if (text.includes(table)) return;
  // A table that is written in braces can't be added to elsewhere.
  if (new RegExp(`^\\s*["']?(${hook}|(${hook}\\.)?scripts)["']?\\s*=`, "m").test(text)) {
    if (!text.includes(name))
      setup.ask(`In ${setup.shown(path)}, add this to the scripts of ${hook}:`, [
        `"${name}" = { runner = "sh" }`,
      ]);
  } else setup.writeAt(path, VIA_LEFTHOOK, text + appendix(text, [table, 'runner = "sh"']));
}

/**
 * Adds the guard to pre-commit, and returns whether that is installed. Themes often ship its settings
 * without it. Those are left alone, because pre-commit keeps running an existing hook when it is installed
 * later.
 */
export function joinPreCommit(guard: HookInstaller): boolean {
  const { setup, repository } = guard;
  const installed = HOOKS.map((name) => join(guard.hooks, name)).filter(
    (hook) => detectHookManager(hook, setup.textAt(hook)) === "pre-commit",
  );
  if (installed.length === 0 || !setup.top.has(PRE_COMMIT_CONFIG)) return false;
  const path = setup.top.resolve(PRE_COMMIT_CONFIG);
  const renamed = setup.textAt(path).replace(OUR_OLD_STAGES, () => stages().join(", "));
  if (renamed !== setup.textAt(path)) setup.writeAt(path, "the new names of pre-commit's stages", renamed);
  if (guard.isIn(path) || installed.every((hook) => runsGuard(repository, hook, setup.textAt))) return true;
  const block = [
    "- repo: local",
    "  hooks:",
    `    - id: ${PACKAGE_NAME}`,
    `      name: ${PACKAGE_NAME}`,
    `      entry: ${JSON.stringify(guard.command())}`,
    "      language: system",
    `      stages: [${stages().join(", ")}]`,
    "      pass_filenames: false",
    "      always_run: true",
    "      verbose: true # or a passing hook's warnings are hidden",
  ];
  addItems(setup, path, [{ path: ["repos"], block, what: "the hook, through pre-commit" }]);
  return true;
}

const OUR_OLD_STAGES = /(?<=_dayone-guard\.sh.*\s+language: system\s+stages: \[)commit, merge-commit/g;

/** Version 3.2 renamed the stages. Earlier ones refuse the new names, and later ones only warn of the old. */
function stages(): readonly string[] {
  const { stdout } = spawnSync("pre-commit", ["--version"], { encoding: "utf8" });
  const version = /\d+\.\d+/.exec(stdout ?? "")?.[0] ?? "3.2";
  return version.localeCompare("3.2", "en", { numeric: true }) >= 0 ? HOOKS : ["commit", "merge-commit"];
}

const TOOL = "simple-git-hooks";
const VIA_SIMPLE_HOOKS = `the hook, through ${TOOL}`;

/** The files of simple-git-hooks, in the order in which it looks for them. package.json comes last. */
const FILES = [
  ...[`.${TOOL}`, TOOL].flatMap((name) => ["cjs", "js", "mjs"].map((extension) => `${name}.${extension}`)),
  `.${TOOL}.json`,
  `${TOOL}.json`,
];

/** simple-git-hooks rewrites git's hooks at each install, so the guard must be in its settings. */
export function joinSimpleGitHooks(guard: HookInstaller): void {
  for (const folder of [guard.setup.top, guard.setup.site.disk]) {
    const inPackage = isRecord(readPackageJson(folder.root)[TOOL]) ? "package.json" : undefined;
    const file = FILES.find((name) => folder.has(name)) ?? inPackage;
    if (!file) continue;
    for (const hook of HOOKS)
      (file.endsWith(".json") ? addToJson : addToModule)(guard, folder.resolve(file), hook);
    return;
  }
}

function addToJson(guard: HookInstaller, path: string, hook: HookName): void {
  const { setup, repository } = guard;
  const text = setup.textAt(path);
  const section = path.endsWith("package.json") ? [TOOL] : [];
  const parsed = Object(tryJson(text.replace(/^\ufeff/, "")));
  const old = String((section.length > 0 ? parsed[TOOL] : parsed)[hook] ?? "");
  if (callsGuard(repository, old, setup.textAt)) return;
  const command = [guard.lineForAnyBranch(), ...(old ? [old] : [])].join("; ");
  setup.writeAt(path, VIA_SIMPLE_HOOKS, withValue(text, [...section, hook], command));
}

/** A JavaScript config is edited only if it plainly exports an object whose commands are strings. */
function addToModule(guard: HookInstaller, path: string, hook: HookName): void {
  const { setup, repository } = guard;
  const text = setup.textAt(path);
  const keys = [...text.matchAll(new RegExp(`^(?!\\s*//).*?["']${hook}["']\\s*:\\s*(.*)`, "gm"))];
  const [key] = keys;
  if (key && callsGuard(repository, key[1] ?? "", setup.textAt)) return;

  const line = guard.lineForAnyBranch();
  const opening = /^(module\.exports\s*=|export default)\s*\{/m.exec(text);
  const insert = (at: number, part: string) =>
    setup.writeAt(path, VIA_SIMPLE_HOOKS, text.slice(0, at) + part + text.slice(at));
  const isPlain = opening && !text.includes("...");
  if (isPlain && keys.length === 1 && key && /^["'`]/.test(key[1] ?? "")) {
    insert(key.index + key[0].length - (key[1]?.length ?? 0), `${JSON.stringify(`${line}; `)} + `);
  } else if (isPlain && !text.includes(hook)) {
    insert(opening.index + opening[0].length, `${lineEnding(text)}  "${hook}": ${JSON.stringify(line)},`);
  } else if (!callsGuard(repository, text, setup.textAt)) {
    setup.ask(`In ${setup.shown(path)}, start the command for "${hook}" with this:`, [`${line};`]);
  }
}
