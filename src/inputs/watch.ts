import { setTimeout as sleep } from "node:timers/promises";
import { stampOf } from "../cache/stamps.js";
import { CONFIG_FILES } from "../site/config.js";
import { DiskFiles } from "../site/files.js";
import { MODIFIER } from "../site/names.js";
import { Site } from "../site/site.js";
import { findExports } from "./find.js";

const INTERVAL = 300;

/**
 * Runs now, and again whenever the inputs have changed and then stood still for a moment. It polls,
 * which a few dozen files allow: that survives editors that save by renaming, folders that come
 * later, and disks without change events.
 */
export async function watch(root: string, run: () => Promise<void>): Promise<never> {
  let handled: string | undefined;
  let last = inputs(root);
  for (;;) {
    const now = inputs(root);
    if (now === last && now !== handled) {
      handled = now;
      await run();
    }
    last = now;
    await sleep(INTERVAL);
  }
}

/** The state of the settings, exports and modifiers. Outputs are left out, so a run sets off no other. */
function inputs(root: string): string {
  const disk = new DiskFiles(root);
  const paths: string[] = [...CONFIG_FILES];
  try {
    const site = new Site(disk);
    for (const dir of site.data.years(disk).map((year) => site.data.of(year))) {
      const modifiers = disk.list(dir).filter((name) => MODIFIER.test(name));
      paths.push(...modifiers.map((name) => `${dir}/${name}`));
      for (const { file, kind } of findExports(disk, dir).exports) {
        paths.push(...(kind === "zip" ? [file] : disk.walk(file).map((path) => `${file}/${path}`)));
      }
    }
  } catch (error) {
    // The run reports it. Here it is only a state, which ends when the fault is mended.
    paths.push(String(error));
  }
  return paths.map((path) => `${path} ${stampOf(root, path)}`).join("\n");
}
