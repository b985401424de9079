import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { blog, init, PACKAGE, packageWith, toPaste, WORKFLOW } from "../support/init.js";
import { site, TestSite } from "../support/site.js";

const stepsOf = (top) => parse(top.text(WORKFLOW)).jobs.build.steps;
const commandsOf = (top) => stepsOf(top).flatMap(({ run, env }) => (env?.ORIGIN ? [] : (run ?? [])));

test.each([
  ["", {}],
  ["my #site", { Gemfile: 'gem "jekyll"' }],
])("runs on the site's branch and in its folder, %j", async (folder, files) => {
  const top = site().gitInit();
  top.git("checkout", "-qb", "trunk");
  await init(new TestSite({ "package.json": PACKAGE, ...files }, top.path(folder)));
  const text = top.text(WORKFLOW);
  expect(parse(text).on.push.branches).toEqual(["trunk"]);
  const folders = stepsOf(top).flatMap((step) => (step.run ? step["working-directory"] : []));
  expect(new Set(folders)).toEqual(new Set([`./${folder}${folder && "/"}`]));
});

test.each([
  [{ "_config.yml": "theme: minima", Gemfile: 'gem "github-pages", group: :jekyll_plugins' }, false],
  [{ "_config.yml": "remote_theme: example/theme" }, false],
  [{ Gemfile: 'gem "jekyll"\n# gem "github-pages"' }, true],
  [{ "_config.yml": "theme: just-the-docs" }, true],
  [{ "_config.yml": "", "_plugins/tag.rb": "" }, true],
  [{ "_config.yml": "source: src" }, true],
])("a site with %j is built with bundler: %s", async (files, withBundler) => {
  const made = blog(files);
  await init(made);
  const text = made.text(WORKFLOW);
  expect([text.includes("bundle exec jekyll build"), text.includes("jekyll-build-pages")]).toEqual([
    withBundler,
    !withBundler,
  ]);
  expect(made.has("Gemfile")).toBe(withBundler || "Gemfile" in files);
  if (files.Gemfile) expect(made.text("Gemfile")).toBe(files.Gemfile);
});

test("the site's Ruby is used, and a Mac's Gemfile.lock is pointed out", async () => {
  const made = blog({
    Gemfile: 'ruby "3.1.4"\ngem "jekyll"',
    "Gemfile.lock": "PLATFORMS\n  arm64-darwin-23\n\n",
  });
  expect(await init(made)).toContain("bundle lock --add-platform x86_64-linux");
  expect(made.text(WORKFLOW)).toContain('ruby-version: "3.1.4"');
  await init(made.write({ ".ruby-version": "3.1.4" }), "--update");
  expect(made.text(WORKFLOW)).not.toContain("ruby-version");
});

test("a pnpm site is told nothing of npm's commands or lock file", async () => {
  const made = blog({ "package.json": packageWith({ packageManager: "pnpm@10.1.0+sha512.abc" }) });
  expect(await init(made)).toMatch(
    /"pnpm install" and commit pnpm-lock\.yaml.*pnpm run dayone:process 2022/s,
  );
  expect(commandsOf(made)).toEqual([
    "npm install --global pnpm@10.1.0",
    "pnpm install --frozen-lockfile",
    "pnpm run dayone:process",
    "pnpm run dayone check",
  ]);
  expect(parse(made.text("_config.yml")).exclude).toContain("pnpm-lock.yaml");
});

describe("beside other workflows", () => {
  const workflow = (on, ...steps) =>
    `on: ${on}\njobs:\n  build:\n    runs-on: ubuntu-latest\n    steps:\n${steps.map((step) => `    - ${step}\n`).join("")}`;
  const BUILD = "run: bundle exec jekyll build";
  const tests = {
    ".github/workflows/axe.yml": `# before actions/deploy-pages\n${workflow("push", "run: npm run dayone:process", BUILD)}`,
  };

  test("that only test the site, ours is added", async () => {
    const made = blog(tests);
    await init(made);
    expect(made.has(WORKFLOW)).toBe(true);
  });

  test.each([
    "uses: actions/deploy-pages@v5",
    "uses: JamesIves/github-pages-deploy-action@v4",
    "run: rsync -r _site/ host:www",
  ])("the one that deploys is named, and its new steps can be pasted: %s", async (deploy) => {
    const file = ".github/workflows/publish.yml";
    const made = blog({
      ...tests,
      ".github/workflows/preview.yml": workflow("pull_request", BUILD, "run: netlify deploy"),
      [file]: workflow("push", BUILD, deploy),
    });
    const steps = toPaste(await init(made), /^\.github\/workflows\/publish\.yml deploys the site/);
    made.write({ [file]: made.text(file).replace(`    - ${BUILD}`, (line) => steps + line) });
    expect(parse(made.text(file)).jobs.build.steps.at(-3).run).toBe("npm run dayone -- check");
    expect([(await init(made)).includes("deploys the site"), made.has(WORKFLOW)]).toEqual([false, false]);
  });
});

test.each([
  ["netlify.toml", '[build]\n  publish = "_site"\n  command = "make site"\n', "make site"],
  ["vercel.json", '{"buildCommand": "make site"}', "make site"],
  ["wrangler.toml", 'name = "blog"', "bundle exec jekyll build"],
  [".gitlab-ci.yml", "pages: {}", "bundle exec jekyll build -d public"],
  [
    ".gitlab-ci.yml",
    "pages:\n  script:\n    - jekyll build -d public\ntest:\n  script:\n    - jekyll build -d test",
    "jekyll build -d public",
  ],
  [
    "netlify.toml",
    '[build]\ncommand = "make draft"\n\n[context.production]\nignore = ["a"]\ncommand = "make site"\n',
    "make site",
  ],
  [
    "netlify.toml",
    '[build]\ncommand = """\nmake css\nmake site\n"""\n[context.deploy-preview]\ncommand = "x"',
    "make css && make site",
  ],
])("a site with %s gets no Pages workflow, but its build command", async (file, text, build) => {
  const made = blog({ [file]: text });
  expect(toPaste(await init(made), /hosts the site/)).toBe(
    `npm ci --include=dev && npm run dayone:process && npm run dayone -- check && ${build}\n`,
  );
  expect([made.has(".github"), made.text(file)]).toEqual([false, text]);
});

test.each([
  [{ Gemfile: 'ruby "~> 3.4"' }, "3.4"],
  [{ Gemfile: "ruby '~> 3.1'" }, "3.3"],
  [{ Gemfile: 'ruby "~> 3.1.2"' }, "3.1"],
  [{ Gemfile: 'ruby(">= 2.7", "< 3.3")' }, "3.2"],
  [{ "mise.toml": '[tools]\nnode = "22"\nruby = "3.4.1"' }, "3.4.1"],
  [{ ".mise.toml": '[tools]\nruby = { version = "3.2" }' }, "3.2"],
  [{ ".ruby-version": "ruby-3.2.2\n", ".gitignore": ".ruby-version" }, "3.2.2"],
  [
    { ".ruby-version": "3.2.2\n", ".gitignore": ".ruby-version", Gemfile: 'ruby file: ".ruby-version"' },
    undefined,
  ],
])("the Ruby of a site with %j is %s", async (files, version) => {
  const made = blog({ Gemfile: 'gem "jekyll"', ...files });
  await init(made);
  expect(stepsOf(made).find(({ uses }) => uses?.startsWith("ruby/")).with["ruby-version"]).toBe(version);
  if (!version) expect(made.git("status", "--porcelain")).toContain(".ruby-version");
});

test("a site on the gh-pages branch is deployed from there, with its submodules and LFS files", async () => {
  const made = blog();
  made.git("commit", "-qm", "Start", "--allow-empty");
  made.git("checkout", "-qb", "gh-pages");
  await init(made);
  expect(parse(made.text(WORKFLOW)).on.push.branches).toEqual(["gh-pages"]);
  expect(stepsOf(made)[0].with).toEqual({ submodules: "recursive", lfs: true });
});
