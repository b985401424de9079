import fs from "fs-extra";
import { ROOT, site } from "./site.js";

export const RELEASED = `${ROOT}/fixtures/released/0.1.0`;

/** A copy of the site that version 0.1.0 set up and wrote. */
export function releasedSite({ withExports = false } = {}) {
  const copy = site();
  fs.copySync(`${RELEASED}/site`, copy.dir);
  if (withExports) fs.copySync(`${RELEASED}/exports`, copy.dir);
  return copy;
}
