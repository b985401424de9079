import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { blog, HOOK, init, PACKAGE, toPaste, WORKFLOW } from "../support/init.js";
import { site, TestSite } from "../support/site.js";

test("adds what is missing, says so, and changes nothing the second time", async () => {
  const made = blog();
  const before = made.tree();
  expect(await init(made, "--dry-run")).toContain(`would create  ${WORKFLOW}`);
  expect([made.tree(), made.has(HOOK), made.has("_data")]).toEqual([before, false, false]);

  const said = await init(made);
  for (const file of [
    ".gitignore",
    "_config.yml",
    "_includes/dayone/",
    HOOK,
    WORKFLOW,
    "package.json",
    "_data/2022/DayOne exports/",
  ]) {
    expect([made.has(file), said.includes(`d  ${file}  `)], file).toEqual([true, true]);
  }
  const scripts = { "dayone:process": "dayone-jekyll process", dayone: "dayone-jekyll" };
  const added = { ...JSON.parse(PACKAGE), scripts, "dayone-jekyll": { guard: true } };
  expect(made.text("package.json")).toBe(`${JSON.stringify(added, null, "\t")}\n`);
  expect(parse(made.text("_config.yml"))).toMatchObject({
    dayone: { max_photo_size: 1600, thumbnails: true, favourites: true, ratings: true, share_image: true },
    exclude: expect.arrayContaining([
      "node_modules",
      "package.json",
      "package-lock.json",
      "Gemfile",
      "vendor/bundle/",
    ]),
  });

  const stamps = made.stamps();
  expect(await init(made)).toContain("Nothing to add");
  expect(made.stamps()).toEqual(stamps);
});

test("--no-hook and --no-workflow", async () => {
  const made = blog();
  await init(made, "--no-hook --no-workflow");
  expect([made.has(HOOK), made.has(".github")]).toEqual([false, false]);
});

test("without package.json or git, it makes the one and says what is left", async () => {
  const made = site();
  expect(await init(made)).toMatch(/not a git repository.*npm install/s);
  const { scripts, devDependencies } = made.json("package.json");
  expect(scripts["dayone:process"]).toBe("dayone-jekyll process");
  expect(made.has(devDependencies["dayone-jekyll"].replace("file:", ""))).toBe(true);
});

test("exports are ignored wherever they may lie, and nothing else is", async () => {
  const made = blog({ ".gitignore": "_site" });
  await init(made);
  const exports = [
    "a.zip",
    "A.ZIP",
    "DayOne exports/a.zip",
    "Day One Exports/a/b.json",
    "dayoneexports/a.zip",
  ].map((path) => `_data/2031/${path}`);
  const others = ["_data/2031/A-modifier.json", "_data/2031/A-processed.json", "files/a.zip"];
  expect(
    made
      .git("check-ignore", "_site", ...exports, ...others)
      .trim()
      .split("\n"),
  ).toEqual(["_site", ...exports]);
});

describe("_config.yml keeps all that the author wrote", () => {
  test.each([
    "# Mine\ntitle:   'Blog'  # kept\n\nexclude:\n    - README.md # too\n\n# The end\nplugins: [a,   b]",
    "exclude:\n- README.md\ncollections:\n    recipes:\n        output: true\n",
    "exclude: [README.md, 'node_modules/'] # flow\ncollections: { recipes: { output: true } }\n",
    "exclude: # none yet\ndayone:\n  pages: true # mine\ntitle: x\n",
    "\ufefftitle: Blog\r\nexclude:\r\n  - README.md\r\n",
    "---\ntitle: Blog\n---\n",
    "description: >-\n  No line end\n  here",
    "# Only a comment\n",
    '{ "title": "Blog", "exclude": ["README.md"] }\n',
    "exclude: [\n  README.md, # one\n  notes,\n]\n",
  ])("%j", async (config) => {
    const made = blog({ "_config.yml": config });
    await init(made);
    const text = made.text("_config.yml");
    const rest = [...text].reduce(
      (left, character) => (left.startsWith(character) ? left.slice(1) : left),
      config,
    );
    expect(rest).toBe("");
    if (config.includes("\r")) expect(text).not.toMatch(/[^\r]\n/);
    const read = (yaml) => parse(yaml.replace(/---\n$/, "")) ?? {};
    const { exclude, collections, dayone, ...others } = read(config);
    expect(read(text)).toMatchObject({
      ...others,
      exclude: expect.arrayContaining([...(exclude ?? []), "package.json"]),
      collections: { ...collections, dayone_pages: { output: true } },
      dayone: dayone ?? { max_photo_size: 1600, thumbnails: true },
    });
    expect(await init(made)).toContain("Nothing to add");
  });

  test.each([
    "collections: [recipes, 'my notes'] # mine\n",
    "collections:\n  - recipes # mine\n  - my notes\ntitle: x\n",
    "collections:\r\n- recipes # mine\r\n- my notes",
  ])("and a list of collections becomes the map that it stands for: %j", async (config) => {
    const made = blog({ "_config.yml": config });
    await init(made);
    expect(made.text("_config.yml")).toContain("# mine");
    const { collections } = parse(made.text("_config.yml"));
    expect(collections).toEqual({ recipes: {}, "my notes": {}, dayone_pages: { output: true } });
  });

  test.each([
    ["exclude: README.md, notes\n", {}],
    ["hidden: &hidden [README.md, notes]\nexclude: *hidden\n", { hidden: ["README.md", "notes"] }],
    ["exclude: &hidden [README.md, notes]\nkeep_files: *hidden\n", { keep_files: ["README.md", "notes"] }],
  ])("and what can't be added safely is printed, fit to paste: %j", async (config, others) => {
    const made = blog({ "_config.yml": config });
    const said = await init(made);
    const lines = toPaste(said, /In _config.yml, replace/);
    const text = made.text("_config.yml");
    made.write({
      "_config.yml": said.includes("replace all") ? lines : text.replace(/^exclude:.*\n/m, lines),
    });
    expect(parse(made.text("_config.yml"))).toMatchObject({
      ...others,
      exclude: ["README.md", "notes", "node_modules", "package.json", "package-lock.json"],
      dayone: { thumbnails: true },
      collections: { dayone_pages: { output: true } },
    });
    expect(await init(made)).not.toContain("replace");
  });
});

test.each([
  ["dayone:\n", false],
  ["dayone: { ratings: true }\n", false],
  ["dayone:\n  pages: true\n", true],
])("%j gains no setting, and the pages' collection: %s", async (config, hasCollection) => {
  const made = blog({ "_config.yml": config });
  for (const flags of ["", "--update"]) {
    await init(made, flags);
    const { dayone, collections } = parse(made.text("_config.yml"));
    expect([dayone, collections !== undefined]).toEqual([parse(config).dayone, hasCollection]);
  }
});

test("the author's script, settings and words stay", async () => {
  const files = {
    "package.json": PACKAGE.replace('"name": "blog"', '"scripts": {"dayone:process": "node old.js"}'),
    "_data/dayone_words.yml": "more: Mehr",
  };
  const made = blog({ ...files, "_config.yml": "dayone:\n  thumbnails: false\n  commit_exports: true\n" });
  expect(await init(made)).toContain("runs something else");
  expect(made.json("package.json").scripts["dayone:process"]).toBe("node old.js");
  expect(made.text(WORKFLOW)).toContain("run: npm run dayone -- process");
  expect(made.text("_data/dayone_words.yml")).toBe("more: Mehr");
  expect(parse(made.text("_config.yml")).dayone.thumbnails).toBe(false);
  expect(made.text(".gitignore")).toBe("node_modules/\n_site/\n");
});

describe("in the wrong folder, it changes nothing and says where to run it", () => {
  test.each([
    ["", "docs"],
    ["docs/_posts", ".."],
  ])("from %j", async (from, way) => {
    const top = blog({ "README.md": "", "docs/_config.yml": "", "node_modules/theme/_config.yml": "" });
    const here = new TestSite({}, top.path(from));
    const before = top.tree();
    const { status, stderr } = await here.cli("init 2022");
    expect([status, top.tree(), top.has(HOOK)]).toEqual([1, before, false]);
    const [args, ...others] = stderr.match(/init 2022 --site .*/g);
    expect([args, others]).toEqual([`init 2022 --site ${way}`, []]);
    expect((await here.cli(`${args} --dry-run`)).stdout).toContain(`would create  ../${WORKFLOW}`);
  });
});

test("settings in TOML are not hidden behind a new _config.yml", async () => {
  const made = blog({ "_config.toml": 'title = "Blog"' });
  expect(await made.cli("init")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("_config.toml"),
  });
  expect(made.has("_config.yml")).toBe(false);
});

describe("what a clone needs is not ignored", () => {
  const tarball = "_vendor/dayone-jekyll-9.0.0.tgz";
  const files = {
    "package.json": PACKAGE.replace(/github:[^"]+/, `file:${tarball}`),
    "package-lock.json": "{}",
    [tarball]: "",
    "_vendor/other": "",
    ".env": "",
    ".github/secret": "",
  };

  test.each(["", "docs/"])("under a theme's rules, for a site in %j", async (folder) => {
    const top = site({ ".gitignore": ".*\npackage-lock.json\n_vendor\n*.tgz\n" }).gitInit();
    const made = new TestSite(files, top.path(folder));
    expect(await init(made)).not.toContain("git add --force");
    top.git("add", "-A");
    const hidden = top.git("ls-files", "--others").trim().split("\n");
    expect(hidden).toEqual([".env", ".github/secret", "_vendor/other"].map((file) => folder + file));
    expect(await init(made)).toContain("Nothing to add");
  });

  test.each([
    "_site\r\n\r\n.jekyll-cache\r\n",
    "_site\n   \n",
    "_includes/*\n!_includes/head.html\n_data/*/\n",
    "_includes/\r\n\r\n.github/\r\ndayone/\r\n",
    ".*\r\n\r\n!.gitignore\r\n",
  ])("and the author's files stay in git, or out of it, under %j", async (rules) => {
    const own = ["_data/menu.yml", "_data/a/b.yml", "_includes/head.html", "_includes/draft.html"];
    const later = [".github/CODEOWNERS", "_vendor/other"];
    const made = blog({ ".gitignore": rules, ...Object.fromEntries(own.map((file) => [file, ""])) });
    const hidden = (files) => made.run("git", ["check-ignore", ...files]).stdout;
    const before = hidden([...own, ...later]);
    expect(await init(made)).not.toContain("git add --force");
    expect(hidden([...own, ...later])).toBe(before);
    expect(hidden([WORKFLOW, "_includes/dayone/review.html", "_data/dayone_words.yml"])).toBe("");
    expect(await init(made)).toContain("Nothing to add");
  });

  test("or else it says how to add it", async () => {
    const made = blog({ "_includes/.gitignore": "*.json" });
    expect(await init(made)).toContain("git add --force -- _includes/dayone/.installed.json\n");
  });
});

test("run again without a year, on a site in use, it starts no new year", async () => {
  const made = blog();
  await init(made);
  expect((await made.cli("init --update")).stdout).toBe(
    'Nothing to add: the site is set up.\n\nRun "npm install" and commit package-lock.json: other clones need it.\n',
  );
});
