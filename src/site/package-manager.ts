// A cached run loads this file, so it must not import any library.
import { existsSync } from "node:fs";
import { readTextOrEmpty } from "../base/files.js";
import { isRecord, tryJson } from "../base/json.js";

export const PACKAGE_NAME = "dayone-jekyll";

/** The scripts that `init` adds to a site's package.json. */
export const SCRIPTS = { "dayone:process": `${PACKAGE_NAME} process`, dayone: PACKAGE_NAME };

/** npm also updates a yarn.lock if there is one, so package-lock.json takes precedence over that. */
export const LOCK_FILES = { pnpm: "pnpm-lock.yaml", npm: "package-lock.json", yarn: "yarn.lock" };

export type PackageManager = keyof typeof LOCK_FILES;

const MANAGERS = Object.keys(LOCK_FILES) as PackageManager[];

/** `--no` keeps npm from looking for our name on the registry. */
const RUN_BINARY = { npm: "npm exec --no --", pnpm: "pnpm exec", yarn: "yarn run" };

/** A folder's package.json; empty if it is absent or broken. */
export function readPackageJson(root: string): Record<string, unknown> {
  const parsed = tryJson(readTextOrEmpty(`${root}/package.json`).replace(/^\ufeff/, ""));
  return isRecord(parsed) ? parsed : {};
}

/** Goes by `packageManager` in package.json, or else by the lock file that lists this tool. */
export function detectPackageManager(root: string): PackageManager {
  const declared = String(readPackageJson(root).packageManager);
  const named = MANAGERS.find((name) => declared.startsWith(`${name}@`));
  if (named) return named;
  const lockOf = (name: PackageManager) => `${root}/${LOCK_FILES[name]}`;
  const locked = MANAGERS.filter((name) => existsSync(lockOf(name)));
  const withUs =
    locked.length > 1
      ? locked.find((name) => readTextOrEmpty(lockOf(name)).includes(PACKAGE_NAME))
      : undefined;
  return withUs ?? locked[0] ?? "npm";
}

/** How one site runs our commands. */
export class Commands {
  constructor(
    readonly manager: PackageManager,
    private readonly scripts: Record<string, unknown>,
  ) {}

  static at(root: string): Commands {
    const { name, scripts } = readPackageJson(root);
    // Our own checkout has a process script that runs on a sample site.
    const known = name === PACKAGE_NAME ? { "dayone:process": SCRIPTS["dayone:process"] } : scripts;
    return new Commands(detectPackageManager(root), isRecord(known) ? known : {});
  }

  /** `npm run dayone -- list 2022`, or by the binary's name where the site lacks that script. */
  run(args: string): string {
    if (this.scripts.dayone !== SCRIPTS.dayone) return `${RUN_BINARY[this.manager]} ${PACKAGE_NAME} ${args}`;
    return `${this.manager} run dayone ${this.manager === "npm" ? "-- " : ""}${args}`;
  }

  /** `npm run dayone:process 2022`, unless that script runs something else. */
  process(year?: number): string {
    const script = this.scripts["dayone:process"];
    const years = year === undefined ? "" : ` ${year}`;
    const isOurs = script === undefined || String(script).includes(PACKAGE_NAME);
    return isOurs ? `${this.manager} run dayone:process${years}` : this.run(`process${years}`);
  }
}

/** The two ways into a site, for a message. `folder` is where the year's exports go. */
export const bothRoutes = (commands: Commands, folder: string, year: number | string) =>
  `For a private diary, leave its export outside the site and run: ${commands.run(`curate path/to/Journal.zip ${year}`)}\n` +
  `For a journal that is meant to be public, put its export in "${folder}".`;

export const commandIn = (root: string, args: string) => Commands.at(root).run(args);

export const processCommandIn = (root: string, year?: number) => Commands.at(root).process(year);
