import { join } from "node:path";
import fastGlob from "fast-glob";
import fs from "fs-extra";
import type { Setup } from "./setup.js";

/** Those of the views that we no longer ship which nothing will include: no edited view, layout or post. */
export function unusedViews({ site }: Setup, dropped: string[], rewritten: string[]): string[] {
  if (dropped.length === 0) return [];
  const pathOf = (name: string) => `${site.views}/${name}`;
  const textOf = (path: string) => fs.readFileSync(join(site.disk.root, path), "utf8");
  const going = new Set([...dropped, ...rewritten].map(pathOf));
  const ignore = ["**/node_modules/**", "vendor/**", "_site/**"];
  const texts = fastGlob
    .sync("**/*.{html,md,markdown,liquid,xml}", { cwd: site.disk.root, ignore, followSymbolicLinks: false })
    .filter((path) => !going.has(path))
    .map(textOf);
  const left = new Set(dropped);
  // The list grows: a view that stays keeps those that it includes.
  for (const text of texts)
    for (const name of left)
      if (text.includes(`dayone/${name}`) && left.delete(name)) texts.push(textOf(pathOf(name)));
  return [...left];
}
