// What the views cost Jekyll: a site with pages and a bare layout, beside the same pages with one word in each.
import fastGlob from "fast-glob";
import fs from "fs-extra";
import { makeSite } from "./data.js";
import { compare, run } from "./measure.js";

const VIEWS = `${import.meta.dirname}/../templates/views`;

// The photos are small, because both sides copy them.
const CONFIG = `title: A reading life
collections: { dayone_pages: { output: true } }
dayone: { pages: true, max_photo_size: 400, thumbnails: true, favourites: true, ratings: true, share_image: true }
`;

/** Leaves each page its front matter, and one word in place of its view. */
function removeViews(dir) {
  for (const file of fastGlob.sync("_dayone_pages/**", { cwd: dir, absolute: true }))
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/^\{% include .*/m, "Word"));
}

/** Makes and processes the two sites, and gives their builds. */
export function jekyllBuilds(dir, tool, scale) {
  const [ours, bare] = [`${dir}/ours`, `${dir}/bare`];
  const zips = makeSite(ours, scale);
  fs.writeFileSync(`${ours}/_config.yml`, CONFIG);
  fs.outputFileSync(
    `${ours}/_layouts/default.html`,
    "<!doctype html><title>{{ page.title }}</title>{{ content }}",
  );
  fs.copySync(VIEWS, `${ours}/_includes/dayone`);
  run({ cwd: ours, command: [tool, "process"] });
  for (const zip of zips) fs.removeSync(zip);

  fs.copySync(ours, bare);
  removeViews(bare);

  return [ours, bare].map((cwd) => ({
    cwd,
    command: ["env", "LANG=C.UTF-8", "jekyll", "build", "--quiet"],
    before() {
      for (const made of ["_site", ".jekyll-cache"]) fs.removeSync(`${cwd}/${made}`);
      run({ command: ["sync"] });
    },
  }));
}

/** The case for bench/run.js, given its folder and the installed binary. It needs Jekyll. */
export const jekyllCases = (work, tool) => ({
  jekyll: {
    label: "`jekyll build`, 840 entries with pages",
    beside: "the same pages with one word in each",
    measure() {
      const dir = `${work}/jekyll`;
      const result = compare(...jekyllBuilds(dir, tool, 3), 7);
      fs.removeSync(dir);
      return result;
    },
  },
});
