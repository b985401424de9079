// What a review weighs before the reader scrolls.
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import fs from "fs-extra";
import { fourYears, YEARS } from "../fixtures/make/years.js";
import { launch } from "./chromium.js";
import { run } from "./measure.js";
import { weightTable } from "./table.js";

const ROOT = `${import.meta.dirname}/..`;

const REVIEWS = {
  "the sample's year": 2022,
  "nine entries": YEARS.nine,
  "40 entries": YEARS.forty,
  "300 entries": YEARS.many,
  "a diary": YEARS.diary,
};

const screenOf = (width, deviceScaleFactor) => ({ viewport: { width, height: 800 }, deviceScaleFactor });

const SCREENS = {
  desktop: screenOf(1280, 1),
  "desktop, 2×": screenOf(1280, 2),
  "phone, 2×": screenOf(360, 2),
  "phone, 3×": screenOf(390, 3),
};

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

/** A table of each review's first load on each screen. */
export async function firstLoads(work, tool) {
  const cwd = `${work}/reviews`;
  await makeSite(cwd);
  fs.copySync(`${ROOT}/templates/views`, `${cwd}/_includes/dayone`);
  run({ cwd, command: [tool, "process"] });
  run({ cwd, command: ["env", "LANG=C.UTF-8", "jekyll", "build", "--quiet"] });
  const browser = await launch();
  const weights = {};
  for (const [name, year] of Object.entries(REVIEWS)) {
    weights[name] = [];
    for (const screen of Object.values(SCREENS))
      weights[name].push(await weigh(browser, `${cwd}/_site`, year, screen));
  }
  await browser.close();
  return weightTable(Object.keys(SCREENS), weights);
}
