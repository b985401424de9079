import { join } from "node:path";
import fs from "fs-extra";
import { commonFolder } from "../../git/folders.js";
import { HOOKS, wantsGuard } from "../../git/reach.js";
import { NAME } from "../../site/package-manager.js";
import { setPackageValue } from "../package-json.js";
import type { Setup } from "../setup.js";
import { addGitHook } from "./git-hook.js";
import { joinHusky } from "./husky.js";
import { joinLefthook } from "./lefthook.js";
import { joinPreCommit } from "./pre-commit.js";
import { Guard } from "./script.js";
import { joinSimpleGitHooks } from "./simple-git-hooks.js";

const NODE_SETTING = `${NAME}.node`;

/**
 * Has git run our hook. A hook manager's settings get it, for when that manager is switched on, and
 * until then git's own hooks folder does. What is there already is joined or left alone, never replaced.
 */
export function addGuard(setup: Setup): void {
  const { repository, site } = setup;
  if (wantsGuard(site.disk.root) === false) return;
  if (!repository) {
    setup.notes.push('No hook was added, as this is no git repository. Run "git init", then init again.');
    return;
  }
  const guard = new Guard(setup, repository);
  const joined = {
    husky: joinHusky(guard),
    lefthook: joinLefthook(guard),
    "pre-commit": joinPreCommit(guard),
  };
  joinSimpleGitHooks(guard);
  for (const name of HOOKS) addGitHook(guard, name, joined);
  guard.refreshScript();
  rememberNode(guard);
  setPackageValue(setup, [NAME, "guard"], true, "a mark that commits are guarded");
}

function rememberNode({ setup, repository }: Guard): void {
  const known = repository.ask("config", NODE_SETTING);
  if (known === process.execPath || (fs.existsSync(known) && !setup.options.update)) return;
  setup.additions.push({
    file: setup.shown(join(commonFolder(repository), "config")),
    action: "update",
    what: "where Node is, for git clients that can't find it",
    apply: () => void repository.run(["config", "--local", NODE_SETTING, process.execPath]),
  });
}
