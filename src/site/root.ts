import { realpathSync, statSync } from "node:fs";
import { refuse } from "../problems.js";

/** The site's folder, with links followed. */
export function siteRoot(site = "."): string {
  if (statSync(site, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(site);
  return refuse({
    file: site,
    message: "is not a folder.",
    hint: "Give --site the folder of a Jekyll site.",
  });
}
