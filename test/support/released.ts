import fs from "fs-extra";
import { ROOT, site } from "./site.js";

export const releaseFolder = (version) => `${ROOT}/fixtures/released/${version}`;

/** A copy of the site that a released version set up and wrote. */
export function releasedSite({ version = "0.1.0", withExports = false } = {}) {
  const copy = site();
  fs.copySync(`${releaseFolder(version)}/site`, copy.dir);
  if (withExports) fs.copySync(`${releaseFolder(version)}/exports`, copy.dir);
  return copy;
}
