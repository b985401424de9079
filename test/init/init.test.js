import { createLinter } from "actionlint";
import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { digest } from "../../src/text/digest.js";
import { site, TestSite, tempFolder } from "../support/site.js";

const PACKAGE =
  '{\n\t"name": "blog",\n\t"devDependencies": {\n\t\t"dayone-jekyll": "github:example/dayone-jekyll"\n\t}\n}\n';
const WORKFLOW = ".github/workflows/dayone-pages.yml";
const HOOK = ".git/hooks/pre-commit";

const blog = (files) => site({ "package.json": PACKAGE, ...files }).gitInit();

function init(made, flags = "") {
  const { status, stdout, output } = made.cli(`init 2022 ${flags}`.trim());
  expect(status, output).toBe(0);
  return stdout;
}

test("adds what is missing, says so, and changes nothing the second time", () => {
  const made = blog();
  const before = made.tree();
  expect(init(made, "--dry-run")).toContain(`would create  ${WORKFLOW}`);
  expect([made.tree(), made.has(HOOK), made.has("_data")]).toEqual([before, false, false]);

  const said = init(made);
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
  expect(made.text("package.json")).toBe(
    PACKAGE.replace("\t}\n}", '\t},\n\t"scripts": {\n\t\t"dayone:process": "dayone-jekyll process"\n\t}\n}'),
  );
  expect(parse(made.text("_config.yml"))).toMatchObject({
    dayone: { max_photo_size: 1600, thumbnails: true },
    exclude: expect.arrayContaining([
      "node_modules",
      "package.json",
      "package-lock.json",
      "Gemfile",
      "vendor/bundle/",
    ]),
  });

  const stamps = made.stamps();
  expect(init(made)).toContain("Nothing to add");
  expect(made.stamps()).toEqual(stamps);
});

test("--no-hook and --no-workflow", () => {
  const made = blog();
  init(made, "--no-hook --no-workflow");
  expect([made.has(HOOK), made.has(".github")]).toEqual([false, false]);
});

test("without package.json or git, it makes the one and says what is left", () => {
  const made = site();
  expect(init(made)).toMatch(/no git repository.*npm install/s);
  const { scripts, devDependencies } = made.json("package.json");
  expect(scripts["dayone:process"]).toBe("dayone-jekyll process");
  expect(made.has(devDependencies["dayone-jekyll"].replace("file:", ""))).toBe(true);
});

test("exports are ignored wherever they may lie, and nothing else is", () => {
  const made = blog({ ".gitignore": "_site\n*.tgz" });
  init(made);
  const exports = [
    "a.zip",
    "A.ZIP",
    "DayOne exports/a.zip",
    "Day One Exports/a/b.json",
    "dayoneexports/a.zip",
  ].map((path) => `_data/2031/${path}`);
  const others = [
    "_data/2031/A-modifier.json",
    "_data/2031/A-processed.json",
    "files/a.zip",
    "_vendor/dayone-jekyll-1.tgz",
  ];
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
    "exclude: [README.md, 'node_modules/'] # flow\ncollections: { recipes: { output: true } }\ndayone: {}\n",
    "exclude: # none yet\ndayone:\n  max_photo_size: 1600 # mine\ntitle: x\n",
    "\ufefftitle: Blog\r\nexclude:\r\n  - README.md\r\n",
    "---\ntitle: Blog\n---\n",
    "description: >-\n  No line end\n  here",
    "# Only a comment\n",
  ])("%j", (config) => {
    const made = blog({ "_config.yml": config });
    init(made);
    const text = made.text("_config.yml");
    const rest = [...text].reduce(
      (left, character) => (left.startsWith(character) ? left.slice(1) : left),
      config,
    );
    expect(rest).toBe("");
    if (config.includes("\r")) expect(text).not.toMatch(/[^\r]\n/);
    const read = (yaml) => parse(yaml.replace(/---\n$/, "")) ?? {};
    const { exclude, collections, dayone: _, ...others } = read(config);
    expect(read(text)).toMatchObject({
      ...others,
      exclude: expect.arrayContaining([...(exclude ?? []), "package.json"]),
      collections: { ...collections, dayone_pages: { output: true } },
      dayone: { max_photo_size: 1600, thumbnails: true },
    });
    expect(init(made)).toContain("Nothing to add");
  });

  test("and what can't be added safely is printed", () => {
    const made = blog({ "_config.yml": "collections: [recipes]\n" });
    expect(init(made)).toContain("Add this to _config.yml:\n  collections:\n    dayone_pages:");
    expect(parse(made.text("_config.yml")).collections).toEqual(["recipes"]);
  });
});

test("the author's script, settings and words stay", () => {
  const files = {
    "package.json": PACKAGE.replace('"name": "blog"', '"scripts": {"dayone:process": "node old.js"}'),
    "_data/dayone_words.yml": "more: Mehr",
  };
  const made = blog({ ...files, "_config.yml": "dayone:\n  thumbnails: false\n  commit_exports: true\n" });
  expect(init(made)).toContain("runs something else");
  for (const [file, text] of Object.entries(files)) expect(made.text(file)).toBe(text);
  expect(parse(made.text("_config.yml")).dayone.thumbnails).toBe(false);
  expect(made.text(".gitignore")).toBe("node_modules/\n");
});

test("--update refreshes the views that the author hasn't edited", () => {
  const made = blog();
  init(made);
  const [card, style, record] = ["card.html", "style.css", ".installed.json"].map(
    (name) => `_includes/dayone/${name}`,
  );
  const current = made.text(card);
  made.write({
    [card]: "older\r\n",
    [style]: "mine",
    [record]: JSON.stringify({ ...made.json(record), "card.html": digest("older\n") }),
  });
  expect(init(made)).toContain("1 view has a newer version");
  expect(init(made, "--update")).toContain("Kept as you edited them: style.css");
  expect([made.text(card), made.text(style)]).toEqual([current, "mine"]);
});

describe("beside another hook", () => {
  test.each([
    [HOOK, "#!/bin/sh\nmake lint\n", "dayone-jekyll hook || exit 1"],
    ["lefthook.yml", "pre-push: {}\n", 'run: "./node_modules/.bin/dayone-jekyll hook"'],
    [".pre-commit-config.yaml", "repos: []\n", "pass_filenames: false"],
  ])("%s is left alone, and the lines are printed until they are there", (file, text, line) => {
    const made = blog({ x: "" }).write({ [file]: text });
    const said = init(made);
    expect(said).toMatch(`add this to ${file}`);
    expect(said).toContain(line);
    expect([made.text(file), made.has(HOOK)]).toEqual([text, file === HOOK]);
    made.write({ [file]: text + /add this to .*\n((?: .*\n)+)/.exec(said)[1] });
    expect(init(made)).not.toContain("add this to");
  });

  test("husky's is joined", () => {
    const made = blog({ ".husky/pre-commit": "npm test\n" });
    made.git("config", "core.hooksPath", ".husky/_");
    init(made);
    init(made);
    expect([made.text(".husky/pre-commit"), made.has(HOOK)]).toEqual([
      "npm test\n\n./node_modules/.bin/dayone-jekyll hook\n",
      false,
    ]);
  });

  test("a hooks folder that other repositories share is left alone", () => {
    const [made, shared] = [blog(), tempFolder()];
    made.git("config", "core.hooksPath", shared);
    expect(init(made)).toContain("To guard your commits");
    expect(fs.readdirSync(shared)).toEqual([]);
  });
});

describe("the workflow", () => {
  test.each(["", "my: site"])("passes actionlint, for a site in %j", async (folder) => {
    const top = site().gitInit();
    top.git("checkout", "-qb", "trunk");
    init(new TestSite({ "package.json": PACKAGE }, top.path(folder)));
    const text = top.text(WORKFLOW);
    const lint = async (yaml) => (await createLinter())(yaml, WORKFLOW);
    expect(await lint(text)).toEqual([]);
    expect(await lint(text.replace("needs: build", "needs: bild"))).toHaveLength(1);
    const { on, jobs } = parse(text);
    expect(on.push.branches).toEqual(["trunk"]);
    expect(jobs.build.steps.find(({ run }) => run === "npm ci")["working-directory"]).toBe(
      `./${folder}${folder && "/"}`,
    );
  });

  test("is not added beside another for Pages, whose missing steps are printed", () => {
    const made = blog({ ".github/workflows/pages.yml": "- uses: actions/deploy-pages@v4\n" });
    expect(init(made)).toMatch(
      /Add these steps to \.github\/workflows\/pages\.yml.*- run: npm ci.*- run: npm run dayone:process/s,
    );
    expect(made.has(WORKFLOW)).toBe(false);
  });
});

test("run again without a year, on a site in use, it starts no new year", () => {
  const made = blog();
  init(made);
  expect(made.cli("init --update").stdout).toBe(
    'Nothing to add: the site is set up.\n\nRun "npm install" and commit package-lock.json: "npm ci" needs it.\n',
  );
});
