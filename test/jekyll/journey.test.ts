import fs from "fs-extra";
import { beforeAll, describe, expect, test } from "vitest";
import { BASEURL, jekyllBuild } from "../support/browser.js";
import { heic, located, SECRET } from "../support/images.js";
import { cloneOf, expectOnlyUrlAdded, runWorkflow, shell } from "../support/init.js";
import { pathWith } from "../support/programs.js";
import {
  BOOKS,
  exportOf,
  MODIFIER,
  photo,
  pictured,
  ROOT,
  rules,
  site,
  sourceRepository,
} from "../support/site.js";

const photos = [photo(await located(1)), photo(heic(), "heic")];
const EXPORT = exportOf([pictured("Dune", photos[0]), pictured("Emma", photos[1], { day: "05-05" })], photos);
const INSTALL = ["install", "--save-dev", "--prefer-offline", "--no-audit", "--prefix", "."];

let source;
let tarball;

beforeAll(() => {
  source = sourceRepository();
});

test("a fresh clone converts the sample site with one command, and packs only what users need", () => {
  const clone = cloneOf(source);
  const dry = clone.run("npm", ["run", "dayone:process", "2022", "--", "--dry-run"]);
  expect(dry.output).toMatch(/Installing.*Building.*\.sample-site\/_data\/2022/s);
  expect([dry.stdout.includes("would change"), clone.has(".sample-site/assets")]).toEqual([true, false]);
  expect(clone.must("npm", "run", "dayone:process", "2022")).toMatch(/TV-shows +3 published/);
  expect(clone.must("npm", "run", "dayone", "--", "list", "2022")).toContain("Metropolis");
  clone.write({ [BOOKS]: EXPORT }).must("npm", "run", "dayone:process", "2022");
  expect([clone.titles(), clone.git("status", "--porcelain")]).toEqual([["Dune", "Emma"], ""]);

  const [{ filename, files }] = JSON.parse(clone.must("npm", "pack", "--json"));
  expect([...new Set(files.map(({ path }) => path.split("/")[0]))].sort()).toEqual([
    "LICENSE",
    "README.md",
    "dist",
    "package.json",
    "schemas",
    "templates",
  ]);
  tarball = clone.bytes(filename);
}, 600_000);

function newSite(config = "") {
  return site({
    "_config.yml": `title: Blog # mine\n${config}`,
    "index.md": "---\n---\n{% include dayone/review.html year=2022 %}",
  }).gitInit();
}

function publishAndClone(blog, beforeCloning) {
  blog.must("npm", "exec", "--no", "--", "dayone-jekyll", "init", "2022");
  blog.write({ [BOOKS]: EXPORT }).git("add", "-A");
  const stopped = blog.run("git", ["commit", "-m", "My year"]);
  expect([stopped.status, stopped.output]).toEqual([1, expect.stringContaining("+ 2022-05-05  Emma")]);
  blog.must("sh", "-c", /^git add .*/m.exec(stopped.output)[0]);
  blog.git("commit", "-m", "My year");
  expect(blog.git("status", "--porcelain")).toBe("");

  beforeCloning?.();
  const clone = cloneOf(blog);
  expect(runWorkflow(clone)).toBe("passed");
  expectOnlyUrlAdded(clone);
  expect(jekyllBuild(clone.dir).status).toBe(0);
  const shown = clone.text("_site/index.html").match(/(?<=<img [^>]*src=")[^"]+/g);
  const built = clone.files("_site");
  const served = built.map((file) => file.replace("_site", BASEURL));
  expect(new Set(shown).size).toBe(2);
  expect(served).toEqual(expect.arrayContaining(shown));
  expect(
    built.filter(
      (file) =>
        !/index\.html$|\.(jpe?g|png|webp)$|\/assets\/.*css/.test(file) || clone.bytes(file).includes(SECRET),
    ),
  ).toEqual([]);
  return clone;
}

describe("an author's whole way", { timeout: 600_000 }, () => {
  function installedFromTarball(config) {
    const [blog, downloads] = [newSite(config), site({ "tool.tgz": tarball })];
    blog.must("npm", ...INSTALL, downloads.path("tool.tgz"));
    return [blog, () => downloads.write({ "tool.tgz": null })];
  }

  test("from a tarball, with exports kept out of git", () => {
    const clone = publishAndClone(...installedFromTarball());
    expect(clone.has(BOOKS)).toBe(false);
    clone.write({ [MODIFIER]: rules({ match: { title: "Dune" }, remove: true }) });
    expect([runWorkflow(clone), clone.titles()]).toEqual(["passed", ["Emma"]]);
    clone.write({ [MODIFIER]: rules({ group: "title" }) });
    expect(runWorkflow(clone)).toMatch(
      /^npm run dayone:process failed.*::error file=_data\/2022\/Books-modifier\.json::/s,
    );
  });

  test("from a tarball, with commit_exports", () => {
    expect(publishAndClone(...installedFromTarball("dayone:\n  commit_exports: true\n")).has(BOOKS)).toBe(
      true,
    );
  });

  test("from a git URL on npm 12, with the typed library too", () => {
    const [blog, origin] = [newSite(), cloneOf(source)];
    const [install, npm12] = [
      `npm ${INSTALL.join(" ")} git+file://${origin.dir}`,
      { PATH: pathWith("npm 12") },
    ];
    expect(blog.run("sh", ["-c", install], npm12).output).toContain("EALLOWGIT");
    shell(blog.write({ ".npmrc": "allow-git=root\n" }), install, npm12);
    const clone = publishAndClone(blog, () => fs.removeSync(origin.dir));

    const program = `import { check, processYear, type Report } from "dayone-jekyll";
      const report: Report = await processYear(2022, { dryRun: true });
      // @ts-expect-error: the options are typed
      void (() => processYear(2022, { dryRun: "yes" }));
      console.log(report.years[0]?.categories[0]?.published, (await check({ years: [2022] })).ok);`;
    clone.write({ "use.mts": program });
    clone.must(
      process.execPath,
      `${ROOT}/node_modules/typescript/bin/tsc`,
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.mts",
    );
    expect(clone.run(process.execPath, ["use.mjs"]).output).toBe("2 true\n");
  });
});
