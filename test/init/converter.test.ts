// The converter by itself: `views: false`, `init --no-views` and `init --hook-only`.
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { curate } from "../curate/client.js";
import { jpeg } from "../support/images.js";
import { blog, cloneOf, expectGuarded, HOOK, init, linkPackage, PACKAGE } from "../support/init.js";
import { releasedSite } from "../support/released.js";
import { BOOKS, entry, exportOf, MANIFEST, PHOTOS, PROCESSED, photo, site } from "../support/site.js";

const ABOUT_VIEWS = /\bposts?\b(?!\/)|(?<!-)review|\bviews\b/i;
const status = (made) => made.git("status", "--porcelain", "--untracked-files=all");

async function converter() {
  const made = blog({ "_config.yml": "title: Mine\ncollections: [recipes]\n" });
  const said = await init(made, "--no-views");
  expect((await made.commitAll()).status).toBe(0);
  return { made, said };
}

test("init --no-views writes one setting, and process only the processed file, its photo and the manifest", async () => {
  const { made, said } = await converter();
  expect(parse(made.text("_config.yml"))).toMatchObject({ collections: ["recipes"] });
  expect(parse(made.text("_config.yml")).dayone).toEqual({ views: false });
  expect(made.git("ls-files").trim().split("\n")).toEqual([
    ".github/workflows/dayone-pages.yml",
    ".gitignore",
    "_config.yml",
    "package.json",
  ]);

  const cover = photo(await jpeg(1));
  const dune = entry(`# Dune\n\n${cover.ref}\n\nSand.\n\n4/5`, { photos: [cover.record] });
  made.write({ [BOOKS]: exportOf([dune], [cover]) });
  const runs = [await made.cli("process 2022"), await made.cli("process 2022")];
  expect(status(made)).toBe(`?? ${PROCESSED}\n?? ${MANIFEST}\n?? ${PHOTOS}/${cover.name}\n`);
  expect(made.entries()[0].description).toBe("Sand.\n\n4/5");
  runs.push(await made.commitAll(), await made.cli("check"), await made.cli("list"));
  expect(runs.map((run) => run.status)).toEqual([0, 0, 0, 0, 0]);
  expect(said + runs.map(({ output }) => output).join()).not.toMatch(ABOUT_VIEWS);
});

test.each(["init", "init --update", "init --no-views"])("in a clone, %s changes no file", async (command) => {
  const { made } = await converter();
  await made.write({ [BOOKS]: exportOf([entry("# Dune")]) }).publish();
  await made.commitAll();
  const clone = cloneOf(made);
  expect((await clone.cli(command)).output).not.toMatch(ABOUT_VIEWS);
  expect([status(clone), clone.has(HOOK)]).toEqual(["", true]);
});

test("curate offers no post, preview or rating, and post names the setting", async () => {
  const { made } = await converter();
  const page = await curate(
    made.write({ [BOOKS]: exportOf([entry("# Dune by Frank Herbert\n\nSand. 4/5")]) }),
  );
  expect(page.view).toMatchObject({ hasViews: false, needsPost: false });
  expect(page.category.entries[0].suggestions.map(({ kind }) => kind)).toEqual(["subtitles"]);
  expect(JSON.stringify(await page.process())).not.toMatch(ABOUT_VIEWS);
  expect(await made.cli("post")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("views: false"),
  });
});

test.each(["pages", "share_image"])("views: false with %s is an error that names both", async (setting) => {
  const made = site({ "_config.yml": `dayone:\n  views: false\n  ${setting}: true\n` });
  expect(await made.refusal()).toMatch(
    new RegExp(`^_config.yml:3 dayone.${setting} .* dayone.views is false`),
  );
});

test.each(["0.1.0", "0.2.0", "0.3.0", "0.4.0"])(
  "a site of %s turns its views off without its exports",
  async (version) => {
    const made = releasedSite({ version }).write({ "package.json": PACKAGE }).gitInit();
    const isKept = (file) =>
      /(processed|full|modifier)\.json$|exports\/(?!dayone-share).*\.(jpeg|png)$/.test(file);
    const before = made.files().filter(isKept);
    const entries = made.entries();
    const said = await init(made, "--no-views");
    expect(said).toMatch(/Take our includes out of these files: .*index\.md/);
    expect(said).toContain("You may then delete: _includes/dayone/, _data/dayone_words.yml\n");
    const { dayone } = parse(made.text("_config.yml"));
    expect([dayone.views, dayone.pages, dayone.thumbnails, dayone.share_image ?? false]).not.toContain(true);

    made.write({ _includes: null, "_data/dayone_words.yml": null });
    expect(await made.cli("process")).toMatchObject({ status: 0, stderr: "" });
    const outputs = made.files().filter((file) => /^(_data|assets|_dayone_pages)\/(?!.*manifest)/.test(file));
    expect([outputs, made.entries()]).toEqual([before, entries]);
    expect((await made.commitAll()).status).toBe(0);
    await init(made, "--update");
    expect(made.has("_includes")).toBe(false);
  },
);

test.each([
  ["dayone:\n  views: true # mine\n  pages: yes\n", "dayone:\n  views: false # mine\n  pages: false\n"],
  ["dayone: { thumbnails: true }\n", "dayone: { thumbnails: false, views: false }\n"],
  ["dayone:\r\n  views:\r\n", "dayone:\r\n  views: false\r\n"],
])("init --no-views keeps the layout of %j", async (config, expected) => {
  const made = blog({ "_config.yml": config });
  await init(made, "--no-views");
  expect(made.text("_config.yml").slice(0, expected.length)).toBe(expected);
});

test("a change of mind brings the views and their data", async () => {
  const { made } = await converter();
  await made.write({ [BOOKS]: exportOf([entry("# Dune")]) }).publish();
  made.write({ [BOOKS]: null, "_config.yml": made.text("_config.yml").replace(/.*views: false.*\n/, "") });
  expect(await made.cli("init")).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining("exports/"),
  });
  expect(made.has("_includes/dayone/review.html")).toBe(true);
  expect(made.json("_data/dayone_years/2022.json").total).toBe(1);
});

describe("init --hook-only", () => {
  test.each(["0.2.0", "0.4.0"])(
    "guards a clone of a site of %s, and git status stays empty",
    async (version) => {
      const origin = releasedSite({ version }).write({ "_includes/dayone/card.html": null }).gitInit();
      await origin.cli("process");
      origin.git("add", "-A");
      origin.git("commit", "-qm", "Site");
      const clone = cloneOf(origin);
      expect((await clone.cli("process")).stderr).toContain("-- init --hook-only");
      expect(await clone.cli("init --hook-only")).toMatchObject({ status: 0, stderr: "" });
      expect(status(clone)).toBe("");
      expect((await clone.cli("process")).stderr).toBe("");
      expectGuarded(linkPackage(clone));
    },
  );

  test("fails where the hook would be a new tracked file", async () => {
    const made = blog();
    made.git("config", "core.hooksPath", "hooks");
    const before = made.tree();
    expect(await made.cli("init --hook-only")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("the hook is not installed"),
    });
    expect(made.tree()).toEqual(before);
  });

  test.each(["--update", "--no-views", "--no-hook"])("doesn't go with %s", async (flag) => {
    expect((await blog().cli(`init --hook-only ${flag}`)).status).toBe(2);
  });
});

test("init --no-views refuses a site whose habits have details, and changes nothing", async () => {
  const made = blog({ "_config.yml": "dayone:\n  habits: { Books: { details: [Pages] } }\n" });
  const before = made.tree();
  const { status, stderr } = await made.cli("init --no-views");
  expect([status, stderr]).toEqual([1, expect.stringContaining("habits.Books.details needs the views")]);
  expect(made.tree()).toEqual(before);
});
