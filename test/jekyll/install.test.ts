import fs from "fs-extra";
import { beforeAll, expect, test } from "vitest";
import { version } from "../../src/base/package.js";
import { packSelf } from "../../src/commands/init/dependency.js";
import { jekyllBuild } from "../support/browser.js";
import { jpeg } from "../support/images.js";
import {
  cloneOf,
  commitAll,
  expectGuarded,
  expectOnlyUrlAdded,
  HOOK,
  runWorkflow,
  shell,
  WORKFLOW,
  withoutNode,
} from "../support/init.js";
import { pathWith } from "../support/programs.js";
import { releasedSite, releaseFolder } from "../support/released.js";
import { BOOKS, exportOf, photo, pictured, site, tempFolder } from "../support/site.js";

const cover = photo(await jpeg(1));
const SLOW = { timeout: 600_000 };
const COPY = `_vendor/dayone-jekyll-${version()}.tgz`;
const tarball = `${tempFolder()}/dayone-jekyll-${version()}.tgz`;

beforeAll(() => packSelf(tarball));

/** Yarn reads none of npm's settings, and Yarn 1 has a registry of its own. */
const registry = site().must("npm", "config", "get", "registry").trim();
const envOf = (program) => ({
  PATH: pathWith(program),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  ...(program === "yarn 1" && { YARN_REGISTRY: registry }),
  ...(program === "yarn 4" && { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_TELEMETRY: "0" }),
});

const NPM = ["npm install --save-dev TARBALL", "npm exec --no -- dayone-jekyll", "package-lock.json"];

test.for([
  ["npm 10", ...NPM],
  ["npm 12", ...NPM],
  ["pnpm", "pnpm add --save-dev TARBALL", "pnpm exec dayone-jekyll", "pnpm-lock.yaml"],
  ["yarn 1", "yarn add --dev dayone-jekyll@file:TARBALL", "yarn run dayone-jekyll", "yarn.lock"],
  ["yarn 4", "yarn add --dev dayone-jekyll@file:TARBALL", "yarn run dayone-jekyll", "yarn.lock"],
])("with %s, from the tarball to a clone that builds", SLOW, ([program, add, binary, lock]) => {
  const env = envOf(program);
  const download = site({ "tool.tgz": fs.readFileSync(tarball) });
  const blog = site({
    "_config.yml": "title: Blog\n",
    "package.json": '{ "private": true }\n',
    // As a theme has it, and Yarn advises.
    ".gitignore": `${lock}\n.pnp.*\n.yarn\n`,
    "index.md": "---\n---\n{% include dayone/review.html year=2022 %}",
  }).gitInit();
  shell(blog, add.replace("TARBALL", download.path("tool.tgz")), env);
  const said = shell(blog, `${binary} init 2022`, env);
  expect(said).not.toContain("could not");
  download.write({ "tool.tgz": null });

  blog.write({ [BOOKS]: exportOf([pictured("Dune", cover)], [cover]) });
  expect(shell(blog, /\w+ run dayone:process 2022/.exec(said)[0], env)).toContain("1 published");
  expectGuarded(blog, withoutNode());
  expect(blog.git("ls-files", "*lock*", "_vendor").trim().split("\n")).toEqual([COPY, lock]);

  const clone = cloneOf(blog);
  expect(runWorkflow(clone, env)).toBe("passed");
  expectOnlyUrlAdded(clone);
  expect(jekyllBuild(clone.dir).status).toBe(0);
  expect(clone.text("_site/index.html")).toContain("Dune");
  expect(
    clone.files("_site").filter((file) => !/about\.md$|\.(html|css|jpe?g|webp|png)$/.test(file)),
  ).toEqual([]);

  const advice = /Run: (.* init)/.exec(shell(clone, `${binary} check`, env))[1];
  expect(shell(clone, advice, env)).toContain(`created  ${HOOK}`);
});

test("a site of version 0.1.0 is upgraded as the manual says", SLOW, () => {
  const env = envOf("npm 11");
  const blog = releasedSite({ withExports: true }).gitInit();
  // Only its name and version matter here, so a stand-in does for the old package.
  const old = site({ "package.json": '{"name": "dayone-jekyll", "version": "0.1.0"}' });
  shell(old, `mkdir ${blog.path("_vendor")} && npm pack --pack-destination ${blog.path("_vendor")}`, env);
  shell(blog, "npm install", env);
  commitAll(blog);
  fs.outputFileSync(blog.path(HOOK), fs.readFileSync(`${releaseFolder("0.1.0")}/pre-commit`), {
    mode: 0o755,
  });

  shell(blog, `npm install --save-dev ${tarball}`, env);
  shell(blog, "npm exec --no -- dayone-jekyll init", env);
  expect(jekyllBuild(blog.dir, "--destination", tempFolder(), "--disable-disk-cache")).toMatchObject({
    status: 0,
  });
  expect(shell(blog, "npm exec --no -- dayone-jekyll init --update", env)).not.toMatch(/Kept|could not/);
  shell(blog, "npm run dayone:process", env);
  expectGuarded(blog, withoutNode());
  expect(blog.git("ls-files", "_vendor")).toBe(`${COPY}\n`);

  const clone = cloneOf(blog);
  expect(clone.text(WORKFLOW)).toContain("checkout@v7");
  expect(runWorkflow(clone, env)).toBe("passed");
  expect(shell(clone, "npm run --silent dayone -- --version", env)).toBe(`${version()}\n`);
  expect(jekyllBuild(clone.dir)).toMatchObject({ status: 0 });
  expect(clone.text("_site/index.html")).toContain("Frankenstein");
});
