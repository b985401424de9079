import { tmpdir } from "node:os";
import { join } from "node:path";
import fs from "fs-extra";
import { PACKAGE_ROOT, version } from "../../base/package.js";
import { refuse } from "../../base/problems.js";
import { LOCK_FILES, PACKAGE_NAME, readPackageJson } from "../../site/package-manager.js";
import { isYarnBerry, packageValue, runPackageManager, setPackageValue } from "./package-json.js";
import type { Setup } from "./setup.js";

const TARBALL = /^dayone-jekyll-(\d.*)\.tgz$/;

/** Whether a dependency is a path, tarball or git repository on this disk, which GitHub can't reach. */
const isOnDisk = (spec: string) =>
  /^(file:|link:|portal:|git\+file:|[./\\]|~\/|[a-z]:[\\/])|^[^:]+\.(tgz|tar\.gz)$/i.test(spec);

const isOlder = (a: string, b: string) => a.localeCompare(b, "en", { numeric: true }) < 0;

/** Makes the site depend on a copy of this tool that clones can reach. True if that copy is new. */
export function addDependency(setup: Setup): boolean {
  const { site, options, commands } = setup;
  const section =
    ["dependencies", "optionalDependencies"].find((name) => packageValue(setup, name, PACKAGE_NAME)) ??
    "devDependencies";
  const spec = String(packageValue(setup, section, PACKAGE_NAME) ?? "");
  const copies = site.disk.list(VENDOR_DIR).filter((name) => TARBALL.test(name));
  const inUse = copies.find((name) => spec.replace(/^(file:)?(\.\/)?/, "") === `${VENDOR_DIR}/${name}`);

  if (inUse) {
    const isOutdated = isOlder(TARBALL.exec(inUse)?.[1] ?? "", version());
    if (isOutdated && !options.update)
      setup.notes.push(`The site installs the older ${VENDOR_DIR}/${inUse}. Run init again with --update.`);
    if (!isOutdated || !options.update) {
      setup.toCommit.add(`${VENDOR_DIR}/${inUse}`);
      return false;
    }
  } else if (spec !== "" && !(isOnDisk(spec) && (options.workflow || copies.length > 0))) return false;

  const file = `${VENDOR_DIR}/${tarballName()}`;
  setup.toCommit.add(file);
  setup.additions.push({
    file,
    action: site.disk.has(file) ? "update" : "create",
    what: "this tool, where other clones can reach it",
    apply: () => packSelf(site.disk.resolve(file)),
  });
  // Yarn 2 and later take a path only if it starts with a dot.
  const path = commands.manager === "yarn" ? `./${file}` : file;
  setPackageValue(setup, [section, PACKAGE_NAME], `file:${path}`, `${PACKAGE_NAME} from ${VENDOR_DIR}/`);
  for (const old of copies.filter((name) => name !== tarballName()).map((name) => `${VENDOR_DIR}/${name}`)) {
    const apply = () => fs.removeSync(site.disk.resolve(old));
    setup.additions.push({ file: old, action: "remove", what: "an earlier copy", apply });
  }
  return true;
}

/** The workflow installs exactly what the lock file says, so it must name the new copy. */
export function addLock(setup: Setup, hasNewCopy: boolean): void {
  const { disk } = setup.site;
  const { manager } = setup.commands;
  const lock = LOCK_FILES[manager];
  setup.toCommit.add(lock);
  if (!disk.has(lock)) setup.notes.push(`Run "${manager} install" and commit ${lock}: other clones need it.`);
  else if (hasNewCopy || lacksCopy(setup, lock)) {
    const apply = () => {
      if (!runPackageManager(disk.root, manager, ...installArguments(setup)))
        setup.notes.push(`${manager} could not update ${lock}. Run "${manager} install" before you commit.`);
    };
    setup.additions.push({ file: lock, action: "update", what: "to match", apply });
  }
}

/** An earlier `init` may have been interrupted after it changed package.json, and before it updated the lock file. */
function lacksCopy(setup: Setup, lock: string): boolean {
  const copy = `${VENDOR_DIR}/${tarballName()}`;
  return setup.toCommit.has(copy) && !setup.text(lock)?.includes(copy);
}

function installArguments({ site, commands }: Setup): string[] {
  const { root } = site.disk;
  const quick = ["--ignore-scripts", "--prefer-offline"];
  if (commands.manager === "pnpm") return ["install", "--no-frozen-lockfile", ...quick];
  if (commands.manager === "yarn") return ["install", ...(isYarnBerry(root) ? ["--no-immutable"] : quick)];
  const isInstalled = readPackageJson(`${root}/node_modules/${PACKAGE_NAME}`).version === version();
  const spec = `file:${VENDOR_DIR}/${tarballName()}`;
  return ["install", spec, isInstalled ? "--package-lock-only" : "--package-lock", "--no-audit", ...quick];
}

/** Jekyll ignores a folder whose name starts with an underscore. */
const VENDOR_DIR = "_vendor";

const tarballName = () => `dayone-jekyll-${version()}.tgz`;

/** Packs the running copy of this tool. It is already built, so its npm scripts are left out. */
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
    if (!runPackageManager(dir, "npm", "pack")) {
      refuse({
        message: "npm could not pack dayone-jekyll for the site.",
        hint: 'Check that "npm pack" works, and run again.',
      });
    }
    fs.moveSync(join(dir, tarballName()), target, { overwrite: true });
  } finally {
    fs.removeSync(dir);
  }
}
