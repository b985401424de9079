import { setTimeout as sleep } from "node:timers/promises";
import { findExports } from "../pipeline/read/exports.js";
import { DiskFiles } from "../site/files.js";
import { CONFIG_FILES } from "../site/paths.js";
import { Site } from "../site/site.js";
import { readStamp } from "../site/stamps.js";

const INTERVAL = 300;

/**
 * Runs now, and again whenever the inputs have changed and then settled. It polls, because that also works
 * with editors that save by renaming, folders that are created later, and disks without change events.
 */
export async function watch(root: string, run: () => Promise<void>): Promise<never> {
  let handled: string | undefined;
  let last = inputStamps(root);
  for (;;) {
    const now = inputStamps(root);
    if (now === last && now !== handled) {
      handled = now;
      await run();
    }
    last = now;
    await sleep(INTERVAL);
  }
}

/**
 * A fingerprint of the settings, exports and modifiers. It omits the outputs, so that a run can't trigger
 * another.
 */
function inputStamps(root: string): string {
  const disk = new DiskFiles(root);
  const paths: string[] = [...CONFIG_FILES];
  try {
    const site = new Site(disk);
    for (const year of site.data.years(disk)) {
      paths.push(...site.categoryFiles(year, "modifier").map(({ file }) => file));
      for (const { file, kind } of findExports(site, year).exports) {
        paths.push(...(kind === "zip" ? [file] : disk.walk(file).map((path) => `${file}/${path}`)));
      }
    }
  } catch (error) {
    // The run will report the error. Here it only counts as a state, which changes when the error is fixed.
    paths.push(String(error));
  }
  return paths.map((path) => `${path} ${readStamp(root, path)}`).join("\n");
}
