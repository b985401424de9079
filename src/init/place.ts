import { dirname, relative, sep } from "node:path";
import fastGlob from "fast-glob";
import fs from "fs-extra";
import type { Repository } from "../git/repository.js";
import { refuse } from "../problems.js";
import { CONFIG_FILES } from "../site/config.js";
import { commandIn } from "../site/package-manager.js";
import { compare, shellWord } from "../text/words.js";

/** Refuses a folder that is not the site, but beside it: a workflow there would publish all the repository. */
export function checkPlace(root: string, repository: Repository | undefined, year?: number): void {
  const has = (name: string) => fs.existsSync(`${root}/${name}`);
  if (CONFIG_FILES.some(has)) return;
  if (has("_config.toml")) {
    refuse({
      file: "_config.toml",
      message: "is not read by dayone-jekyll, and Jekyll would drop it for a _config.yml.",
      hint: "Write its settings as _config.yml, and run again.",
    });
  }
  const above = siteAbove(root, repository);
  const sites = above ? [above] : has("_posts") || has("_layouts") ? [] : sitesBelow(root);
  if (sites.length === 0) return;
  const fromHere = sites.map((site) => relative(process.cwd(), site).replaceAll(sep, "/") || ".");
  const args = ["init", ...(year ? [year] : []), "--site"].join(" ");
  refuse({
    message: `this folder is no Jekyll site, but there is one in ${fromHere.map((site) => `${site}/`).join(" and ")}. Nothing was changed.`,
    hint: ["Run init there:", ...fromHere.map((site) => commandIn(".", `${args} ${shellWord(site)}`))].join(
      "\n",
    ),
  });
}

function siteAbove(root: string, repository: Repository | undefined): string | undefined {
  for (let dir = root; repository && dir !== repository.top; ) {
    dir = dirname(dir);
    if (CONFIG_FILES.some((name) => fs.existsSync(`${dir}/${name}`))) return dir;
  }
  return undefined;
}

function sitesBelow(root: string): string[] {
  const configs = fastGlob.sync("**/_config.{yml,yaml}", {
    cwd: root,
    absolute: true,
    deep: 3,
    ignore: ["**/node_modules/**", "**/vendor/**", "_site/**"],
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  return [...new Set(configs.map((path) => dirname(path)))].sort(compare).slice(0, 5);
}
