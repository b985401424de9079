// Programs that Debian lacks and their makers don't put on npm. Their tests are skipped without micromamba.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import fs from "fs-extra";
import { md5, ROOT } from "./site.js";

const PACKAGES = ["actionlint=1.7.12", "nodejs=24.16.0"];
const LINK = join(ROOT, ".test-programs", md5(PACKAGES.join()));

export const NO_CONDA = spawnSync("micromamba", ["--version"]).status !== 0;

/** Test files run side by side, and an environment can't be moved. So a link to it appears once it is whole. */
function install() {
  const prefix = `${LINK}.${process.pid}`;
  const flags = ["--quiet", "--yes", "--override-channels", "--channel", "conda-forge"];
  execFileSync("micromamba", ["create", "--prefix", prefix, ...flags, ...PACKAGES]);
  try {
    fs.symlinkSync(prefix, LINK);
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
    fs.removeSync(prefix);
  }
}

/** The path of conda-forge's build of a program. */
export function fromConda(program) {
  if (!fs.existsSync(LINK)) install();
  return join(LINK, "bin", program);
}
