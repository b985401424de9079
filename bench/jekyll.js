// What the views cost Jekyll: a site with pages and a bare layout, beside the same site as version 0.2.0 wrote it.
import fastGlob from "fast-glob";
import fs from "fs-extra";
import { makeSite } from "./data.js";
import { compare, run } from "./measure.js";

const VIEWS = `${import.meta.dirname}/../templates/views`;
const OLD_VIEWS = `${import.meta.dirname}/../fixtures/released/0.2.0/site/_includes/dayone`;

// The photos are small, because both sides copy them.
const CONFIG = `title: A reading life
collections: { dayone_pages: { output: true } }
dayone: { pages: true, max_photo_size: 400, thumbnails: true, favourites: true, ratings: true, share_image: true }
`;

/** Takes out all that this version has added, which leaves the files that 0.2.0 wrote. */
function removeNewData(dir) {
  for (const file of fastGlob.sync("_data/*/dayone-manifest.json", { cwd: dir, absolute: true }))
    fs.writeJsonSync(file, { ...fs.readJsonSync(file), history: undefined }, { spaces: 2 });
  fs.removeSync(`${dir}/_data/dayone_years`);
  for (const file of fastGlob.sync("_dayone_pages/**", { cwd: dir, absolute: true })) {
    const older = fs.readFileSync(file, "utf8").replace(/^dayone: (.*)/m, (_, json) => {
      const { year, key, id, namesakes } = JSON.parse(json);
      return `dayone: ${JSON.stringify({ year, key, id, namesakes })}`;
    });
    fs.writeFileSync(file, older);
  }
}

/** Makes and processes the two sites, and gives their builds. */
export function jekyllBuilds(dir, tool, scale) {
  const [now, old] = [`${dir}/now`, `${dir}/old`];
  const zips = makeSite(now, scale);
  fs.writeFileSync(`${now}/_config.yml`, CONFIG);
  fs.outputFileSync(
    `${now}/_layouts/default.html`,
    "<!doctype html><title>{{ page.title }}</title>{{ content }}",
  );
  fs.copySync(VIEWS, `${now}/_includes/dayone`);
  run({ cwd: now, command: [tool, "process"] });
  for (const zip of zips) fs.removeSync(zip);

  fs.copySync(now, old);
  fs.removeSync(`${old}/_includes/dayone`);
  fs.copySync(OLD_VIEWS, `${old}/_includes/dayone`);
  run({ cwd: old, command: [tool, "process"] });
  removeNewData(old);

  return [now, old].map((cwd) => ({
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
    beside: "the views of 0.2.0",
    target: 0.8,
    measure() {
      const dir = `${work}/jekyll`;
      const result = compare(...jekyllBuilds(dir, tool, 3), 7);
      fs.removeSync(dir);
      return result;
    },
  },
});
