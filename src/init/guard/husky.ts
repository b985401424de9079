import { basename, dirname, join, relative } from "node:path";
import fs from "fs-extra";
import { HOOKS } from "../../git/reach.js";
import { isWithin } from "../../site/files.js";
import { packageJsonOf } from "../../site/package-manager.js";
import { type Guard, withFirstLine } from "./script.js";

/** True if the repository uses husky, switched on or not yet: the next install would switch git's own hooks off. */
export function joinHusky(guard: Guard): boolean {
  const { setup, repository } = guard;
  const folder = switchedOn(guard) ?? notYetOn(guard);
  if (!folder || !isWithin(repository.top, folder)) return false;
  for (const name of HOOKS) {
    const path = setup.top.resolve(relative(repository.top, join(folder, name)));
    setup.toCommit.add(setup.shown(path));
    if (guard.isIn(path)) continue;
    const text = setup.textAt(path);
    // Before version 9, git runs these files itself.
    const content = withFirstLine(text || "#!/bin/sh\n", `${guard.command()} || exit 1`);
    setup.writeAt(path, "the guard, through husky", content, text ? undefined : 0o755);
  }
  return true;
}

function switchedOn({ hooks }: Guard): string | undefined {
  if (basename(hooks) === "_") return dirname(hooks);
  return basename(hooks) === ".husky" ? hooks : undefined;
}

/** By the script that will switch it on, which may name a folder, or else by its usual folder. */
function notYetOn({ setup, repository }: Guard): string | undefined {
  const roots = [repository.top, setup.site.disk.root];
  for (const root of roots) {
    const { prepare, postinstall } = Object(packageJsonOf(root).scripts);
    const call = /(?:^|[\s&;|(])husky(?: install)?(?: +([\w./-]+))?(?=$|[\s&;|)])/.exec(
      `${prepare};${postinstall}`,
    );
    if (call) return join(repository.top, call[1] ?? ".husky");
  }
  return roots.map((root) => join(root, ".husky")).find((path) => fs.existsSync(path));
}
