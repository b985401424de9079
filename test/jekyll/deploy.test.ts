import { expect, test } from "vitest";
import { parse } from "yaml";
import { jekyll } from "../support/browser.js";
import { blog, cloneOf, commitAll, init, runWorkflow, shell, toPaste, WORKFLOW } from "../support/init.js";
import { BOOKS, entry, exportOf, site, TestSite } from "../support/site.js";

const PLUGIN = `Liquid::Template.register_filter(Module.new { def shout(text) = text.upcase })`;
const PAGE =
  '---\nlayout: default\n---\n{{ "plugin" | shout }} {{ site.url }} {% include dayone/review.html year=2022 %}';
const OFFLINE = { npm_config_prefer_offline: "true" };

/** A site with a plugin, set up and committed, in a fresh clone. Gems are this machine's own. */
async function published(folder, source, files) {
  const top = site().gitInit();
  const made = new TestSite(
    { [`${source}index.md`]: PAGE, [`${source}_plugins/shout.rb`]: PLUGIN, ...files },
    top.path(folder),
  );
  const said = await init(made);
  shell(made, "npm install --no-audit", OFFLINE);
  made.write({ [source + BOOKS]: exportOf([entry("# Dune")]) }).must("npm", "run", "dayone:process", "2022");
  commitAll(top);
  return { clone: cloneOf(top), said };
}

test.each([
  [
    "a Gemfile of its own",
    "",
    "",
    {
      Gemfile: 'gem "jekyll"\ngem "minima"\n',
      "_config.yml": 'theme: minima\nurl: "" # such as http://example.org\ncollections: [recipes]\n',
    },
  ],
  [
    "source: and no Gemfile, in a subfolder",
    "docs",
    "src/",
    { "_config.yml": "source: src\ndestination: public\ntheme: minima\n" },
  ],
])("the workflow builds a site with %s", { timeout: 600_000 }, async (_, folder, source, files) => {
  const { clone } = await published(folder, source, files);
  expect(runWorkflow(clone)).toBe("passed");
  const { path } = parse(clone.text(WORKFLOW)).jobs.build.steps.at(-1).with;
  expect(clone.text(`${path}/index.html`)).toMatch(
    /href="\/blog\/assets\/main\.css".*PLUGIN https:\/\/example\.com.*Dune/s,
  );
  expect(
    new TestSite({}, clone.path(path)).files().filter((file) => !/^assets\/|\.(html|xml)$/.test(file)),
  ).toEqual([]);
});

test("another host builds the site with the command that init prints", { timeout: 600_000 }, async () => {
  const { clone, said } = await published("", "", {
    Gemfile: 'gem "jekyll"\ngem "minima"\n',
    "_config.yml": "theme: minima\n",
    "netlify.toml": '[build]\ncommand = "bundle exec jekyll build"\n',
  });
  shell(clone, toPaste(said, /Netlify hosts the site/), {
    ...OFFLINE,
    CI: "true",
    NODE_ENV: "production",
    LANG: "C.UTF-8",
  });
  expect([clone.has(".github"), clone.text("_site/index.html")]).toEqual([
    false,
    expect.stringMatching(/PLUGIN.*Dune/s),
  ]);
});

const OURS = "https://example.com/blog/a";
const THEIRS = "https://example.org/blog/a";

test.each([
  ['url: "" # such as http://example.org\nbaseurl: ""\n', OURS],
  ["---\ntitle: Ends in a marker\n---\n", OURS],
  ["\ufefftitle: Caf\u00e9\r\nsince: 2020-01-01\r\nbaseurl: /\r\n", OURS],
  ['url      : "https://example.org"\nbaseurl  :\n', THEIRS],
  ['"url": https://example.org\n', THEIRS],
  ["home: &home https://example.org\nurl: *home\n", THEIRS],
  ["url:\n  https://example.org\n", THEIRS],
  ["url: https://example.org/blog/\n", THEIRS],
  ["url: https://example.org\nbaseurl: /mine\n", "https://example.org/mine/a"],
])("with %j, GitHub's own build of a project site links to %s", async (config, address) => {
  const made = blog({
    "_config.yml": config,
    "index.html": '---\n---\n{{ "/a" | absolute_url }} {{ site.title }}',
  });
  await init(made, "--no-views --no-hook");
  const { run } = parse(made.text(WORKFLOW)).jobs.build.steps.find(({ env }) => env?.ORIGIN);
  shell(made, run, { ORIGIN: "https://example.com", BASE_PATH: "/blog" });
  expect(jekyll(made.dir, ["build", "--safe"], true).status).toBe(0);
  expect(made.text("_site/index.html")).toBe(`${address} ${/title: (.*)/.exec(config)?.[1] ?? ""}`);
});
