import { tmpdir } from "node:os";
import { join } from "node:path";
import fs from "fs-extra";
import { PACKAGE_ROOT, version } from "../package.js";
import { refuse } from "../problems.js";
import { run } from "./programs.js";

/** Jekyll passes over a folder that starts with an underscore. */
export const VENDOR_DIR = "_vendor";

export const tarballName = () => `dayone-jekyll-${version()}.tgz`;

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
    if (!run(dir, "npm", "pack")) {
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
