// What Jekyll makes of settings and pages, beside what we make of them.
import { expect, test } from "vitest";
import { Site } from "../../src/site/site.js";
import { jekyllBuild } from "../support/browser.js";
import { blog, init } from "../support/init.js";
import { BOOKS, entry, exportOf, MODIFIER, rules, site } from "../support/site.js";

const OURS = "dayone:\n  private_tags: [private, secret]\n";

test.each([
  `title: "A long\ntitle"\n${OURS}`,
  `title: 'It''s\n\n  long: [really'\n${OURS}`,
  `title: "T"# comment\nexclude: [a]#comment\n${OURS}`,
  `plugins: [\n]\nauthor: {name: A, # who\nlinks: [b,\nc]\n}\n${OURS}`,
  `a: &a [1]\n${Array.from({ length: 120 }, (_, at) => `k${at}: *a\n`).join("")}${OURS}`,
  'dayone:\n  private_tags: [\n  private, # the default\n"very\n  secret", just\nme, y\n  ]\n  categories: {"A #1":\n\tB}\n',
])("settings that Jekyll builds are read as it reads them: %j", async (config) => {
  const made = site({ "_config.yml": config, "index.html": "---\n---\n{{ site.dayone | jsonify }}" });
  expect(jekyllBuild(made.dir)).toMatchObject({ status: 0 });
  expect(Site.at(made.dir).config.jekyll.dayone).toEqual(made.json("_site/index.html"));
  const settings = made.json("_site/index.html");
  await init(made.write({ "package.json": blog().text("package.json") }), "--no-hook --no-workflow");
  expect(jekyllBuild(made.dir)).toMatchObject({ status: 0 });
  expect([made.json("_site/index.html"), made.has("_site/package.json")]).toEqual([settings, false]);
});

test("each page has its entry's date, whatever its title looks like, and no date in the future drops it", async () => {
  const edited = { modifiedDate: "2022-12-01T00:00:00Z" };
  const made = blog({
    "_config.yml":
      "theme: minima\nplugins: [jekyll-feed, jekyll-seo-tag]\nwhitelist: [jekyll-feed, jekyll-seo-tag]\ndayone: { pages: true }\n",
    [BOOKS]: exportOf([entry("# 11/22/63", edited), entry("# 30-1-2", edited)]),
    [MODIFIER]: rules({ add: { title: "Someday", creationDate: "2999-01-01" } }),
  });
  await init(made, "--no-hook --no-workflow");
  await made.cli("process");
  const { status, output } = jekyllBuild(made.dir);
  expect(status, output).toBe(0);
  const pages = made.files("_site/year-in-review/2022/books");
  expect(pages.map((page) => /books\/(.*)-\w{8}\//.exec(page)[1])).toEqual(["11-22-63", "30-1-2", "someday"]);
  expect(made.text(pages[0])).toMatch(/published_time" content="2022-03-07T/);
});

test("a file that is named after a year, or is a copy of its data, doesn't make the views show that year twice", async () => {
  const made = blog({
    "_config.yml": "dayone: { pages: true }\n",
    "_layouts/default.html": "{{ content }}",
    "all.html": "---\n---\n{% include dayone/timeline.html %}",
    "_data/2022-notes.yml": "a: 1",
    [BOOKS]: exportOf([entry("# Dune")]),
  });
  await init(made, "--no-hook --no-workflow");
  expect((await made.cli("process")).stdout.match(/^2022/gm)).toHaveLength(1);
  made.write({ "_data/dayone_years/2022 2.json": made.text("_data/dayone_years/2022.json") });
  expect(jekyllBuild(made.dir)).toMatchObject({ status: 0 });
  expect(made.text("_site/all.html").match(/<time /g)).toHaveLength(1);
  expect(made.text("_site/year-in-review/index.html").match(/href="[^"#]*\/2022\/"/g)).toHaveLength(1);
});
