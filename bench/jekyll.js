// What the views cost Jekyll: a site with pages, beside the same site with one word on each page.
import fs from "fs-extra";
import { makeSite } from "./data.js";
import { compare, run } from "./measure.js";

const VIEWS = `${import.meta.dirname}/../templates/views`;
const PAGE_BODIES = ["entry.html", "year.html", "years.html"];

// Small photos: both sides copy them, and the time for large ones would flatter the ratio.
const CONFIG = `title: A reading life
theme: minima
plugins: [jekyll-feed, jekyll-seo-tag]
collections: { dayone_pages: { output: true } }
dayone: { pages: true, max_photo_size: 400, thumbnails: true, favourites: true, ratings: true, share_image: true }
`;

/** Makes and processes the site, and gives its two builds. */
export function jekyllBuilds(dir, tool, scale) {
  const zips = makeSite(dir, scale);
  fs.writeFileSync(`${dir}/_config.yml`, CONFIG);
  fs.copySync(VIEWS, `${dir}/_includes/dayone`);
  run({ cwd: dir, command: [tool, "process"] });
  for (const zip of zips) fs.removeSync(zip);

  const build = (bodyOf) => ({
    cwd: dir,
    command: ["env", "LANG=C.UTF-8", "jekyll", "build", "--quiet"],
    before() {
      for (const name of PAGE_BODIES) fs.writeFileSync(`${dir}/_includes/dayone/${name}`, bodyOf(name));
      for (const made of ["_site", ".jekyll-cache"]) fs.removeSync(`${dir}/${made}`);
      run({ command: ["sync"] });
    },
  });
  return [build((name) => fs.readFileSync(`${VIEWS}/${name}`)), build(() => "Word")];
}

/** The cases for bench/run.js, given its folder and the installed binary. They need Jekyll and Minima. */
export function jekyllCases(work, tool) {
  const at = (scale, rounds) => ({
    label: `\`jekyll build\`, ${(280 * scale).toLocaleString("en")} entries with pages`,
    beside: "pages of one word",
    target: 1.5,
    measure() {
      const dir = `${work}/jekyll`;
      const result = compare(...jekyllBuilds(dir, tool, scale), rounds);
      fs.removeSync(dir);
      return result;
    },
  });
  return { jekyll: at(1, 7), "jekyll-tenfold": at(10, 3) };
}
