// In the small bundle, which answers from the cache: no dependencies here.
import { existsSync } from "node:fs";
import { isRecord, tryJson } from "../text/json.js";
import { textOf } from "./text-of.js";

export const NAME = "dayone-jekyll";

/** The scripts that `init` adds to a site's package.json. */
export const SCRIPTS = { "dayone:process": `${NAME} process`, dayone: NAME };

/** npm keeps a yarn.lock up to date beside its own lock file, so its own comes first. */
export const LOCK_FILES = { pnpm: "pnpm-lock.yaml", npm: "package-lock.json", yarn: "yarn.lock" };

export type PackageManager = keyof typeof LOCK_FILES;

const MANAGERS = Object.keys(LOCK_FILES) as PackageManager[];

/** `--no` keeps npm from looking for our name on the registry. */
const RUN_BINARY = { npm: "npm exec --no --", pnpm: "pnpm exec", yarn: "yarn run" };

/** A folder's package.json; empty if it is absent or broken. */
export function packageJsonOf(root: string): Record<string, unknown> {
  const parsed = tryJson(textOf(`${root}/package.json`).replace(/^\ufeff/, ""));
  return isRecord(parsed) ? parsed : {};
}

/** By package.json's word, or else by the lock file. Of several, the one that we were installed with. */
export function packageManagerOf(root: string): PackageManager {
  const declared = String(packageJsonOf(root).packageManager);
  const named = MANAGERS.find((name) => declared.startsWith(`${name}@`));
  if (named) return named;
  const lockOf = (name: PackageManager) => `${root}/${LOCK_FILES[name]}`;
  const locked = MANAGERS.filter((name) => existsSync(lockOf(name)));
  const withUs = locked.length > 1 ? locked.find((name) => textOf(lockOf(name)).includes(NAME)) : undefined;
  return withUs ?? locked[0] ?? "npm";
}

/** How one site runs our commands. */
export class Commands {
  constructor(
    readonly manager: PackageManager,
    private readonly scripts: Record<string, unknown>,
  ) {}

  static at(root: string): Commands {
    const { name, scripts } = packageJsonOf(root);
    // Our own checkout has a process script that runs on a sample site.
    const known = name === NAME ? { "dayone:process": SCRIPTS["dayone:process"] } : scripts;
    return new Commands(packageManagerOf(root), isRecord(known) ? known : {});
  }

  /** `npm run dayone -- list 2022`, or by the binary's name where the site lacks that script. */
  run(args: string): string {
    if (this.scripts.dayone !== SCRIPTS.dayone) return `${RUN_BINARY[this.manager]} ${NAME} ${args}`;
    return `${this.manager} run dayone ${this.manager === "npm" ? "-- " : ""}${args}`;
  }

  /** `npm run dayone:process 2022`, unless that script runs something else. */
  process(year?: number): string {
    const script = this.scripts["dayone:process"];
    const years = year === undefined ? "" : ` ${year}`;
    const isOurs = script === undefined || String(script).includes(NAME);
    return isOurs ? `${this.manager} run dayone:process${years}` : this.run(`process${years}`);
  }
}

export const commandIn = (root: string, args: string) => Commands.at(root).run(args);

export const processCommandIn = (root: string, year?: number) => Commands.at(root).process(year);
