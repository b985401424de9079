// What a review weighs before the reader scrolls, and how long its site takes to build, beside version 0.3.0.
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import fs from "fs-extra";
import { fourYears, YEARS } from "../fixtures/make/years.js";
import { launch } from "./chromium.js";
import { compare, run } from "./measure.js";

const ROOT = `${import.meta.dirname}/..`;
const COMMIT_OF_0_3_0 = "dcdaeca";

const REVIEWS = {
  "the sample's year": 2022,
  "nine entries": YEARS.nine,
  "40 entries": YEARS.forty,
  "300 entries": YEARS.many,
  "a diary": YEARS.diary,
};

/** A desktop, plain and sharp, and two phones. */
const SCREENS = [
  [1280, 1],
  [1280, 2],
  [360, 2],
  [390, 3],
].map(([width, deviceScaleFactor]) => ({ viewport: { width, height: 800 }, deviceScaleFactor }));

async function makeSite(dir) {
  fs.copySync(`${ROOT}/fixtures/site/_data/2022`, `${dir}/_data/2022`);
  for (const [file, zip] of Object.entries(await fourYears())) fs.outputFileSync(`${dir}/${file}`, zip);
  const whole = ["Films", "Albums", "Concerts", "Travels"].map((name) => `    ${name}: ${name}\n`).join("");
  const sample = fs.readFileSync(`${ROOT}/fixtures/site/_config.yml`, "utf8");
  const config = sample.replace("pages: true", "pages: false").replace("  categories:\n", `$&${whole}`);
  fs.writeFileSync(`${dir}/_config.yml`, `${config}header_pages: [none]\n`);
  for (const year of Object.values(REVIEWS)) {
    const text = `My year.\n\n{% include dayone/review.html year=${year} %}`;
    fs.writeFileSync(`${dir}/${year}.md`, `---\nlayout: post\ntitle: Year in Review ${year}\n---\n${text}`);
  }
}

/** The bytes of the page, gzipped, and of the photos that Chromium asks for by itself. */
async function weigh(browser, built, year, screen) {
  const page = await browser.newPage(screen);
  const sizes = new Map();
  await page.route("**", (route) => {
    const path = built + decodeURI(new URL(route.request().url()).pathname);
    if (!fs.existsSync(path)) return route.abort();
    if (extname(path) === ".html") sizes.set(path, gzipSync(fs.readFileSync(path)).length);
    else if (path.includes("/images/")) sizes.set(path, fs.statSync(path).size);
    return route.fulfill({ path });
  });
  await page.goto(`http://localhost/${year}.html`, { waitUntil: "networkidle" });
  await page.close();
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

/** Builds that release from this repository's history, and gives its binary. */
function buildRelease(dir) {
  run({ command: ["git", "clone", "-q", ROOT, dir] });
  run({ cwd: dir, command: ["git", "checkout", "-q", COMMIT_OF_0_3_0] });
  run({ cwd: dir, command: ["npm", "ci", "--prefer-offline", "--no-audit"] });
  return `${dir}/dist/cli.cjs`;
}

/** Converts a copy of the site with one release, and gives the job that builds it. */
function jekyllBuild(site, cwd, binary, packageDir) {
  fs.copySync(site, cwd);
  fs.copySync(`${packageDir}/templates/views`, `${cwd}/_includes/dayone`);
  run({ cwd, command: [binary, "process"] });
  const before = () => fs.removeSync(`${cwd}/_site`);
  return { cwd, before, command: ["env", "LANG=C.UTF-8", "jekyll", "build", "-q", "--disable-disk-cache"] };
}

/** The case for bench/run.js. It gives a row for the build, and one for each review on the screen where it does worst. */
export const firstLoadCase = (work, tool) => ({
  beside: "0.3.0",
  target: 1,
  async measure() {
    const [site, release] = [`${work}/reviews`, `${work}/release`];
    await makeSite(site);
    const jobs = [
      jekyllBuild(site, `${site}-now`, tool, ROOT),
      jekyllBuild(site, `${site}-old`, buildRelease(release), release),
    ];
    const rows = [{ label: "`jekyll build`, five reviews", ...compare(...jobs, 21) }];
    const browser = await launch();
    for (const [name, year] of Object.entries(REVIEWS)) {
      const results = [];
      for (const screen of SCREENS) {
        const [bytes, baselineBytes] = await Promise.all(
          jobs.map(({ cwd }) => weigh(browser, `${cwd}/_site`, year, screen)),
        );
        results.push({ label: `first load, ${name}`, bytes, baselineBytes, ratio: bytes / baselineBytes });
      }
      rows.push(results.sort((a, b) => b.ratio - a.ratio)[0]);
    }
    await browser.close();
    return rows;
  },
});
