import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fs from "fs-extra";
import { PACKAGE_ROOT, version } from "../package.js";
import { refuse } from "../problems.js";

/** Jekyll passes over a folder that starts with an underscore. */
export const VENDOR_DIR = "_vendor";

export const tarballName = () => `dayone-jekyll-${version()}.tgz`;

/** Runs npm without the flags that an outer npm left in the environment. False if it fails. */
export function npm(cwd: string, ...args: string[]): boolean {
  const outer = /^npm_config_(dry_run|json|local_prefix|global|workspace|save.*)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  return (
    spawnSync("npm", args, { cwd, env, stdio: "ignore", shell: process.platform === "win32" }).status === 0
  );
}

/** Packs the running copy of ourselves. It is already built, so its scripts are left behind. */
export function packSelf(target: string): void {
  const dir = fs.mkdtempSync(join(tmpdir(), "dayone-jekyll-"));
  try {
    const {
      scripts: _,
      devDependencies: __,
      overrides: ___,
      ...manifest
    } = fs.readJsonSync(join(PACKAGE_ROOT, "package.json"));
    fs.writeJsonSync(join(dir, "package.json"), manifest, { spaces: 2 });
    for (const name of [...manifest.files, "README.md", "LICENSE"])
      fs.copySync(join(PACKAGE_ROOT, name), join(dir, name));
    if (!npm(dir, "pack")) {
      refuse({
        message: "npm could not pack dayone-jekyll for the site.",
        hint: 'See that "npm pack" works, and run again.',
      });
    }
    fs.moveSync(join(dir, tarballName()), target, { overwrite: true });
  } finally {
    fs.removeSync(dir);
  }
}
