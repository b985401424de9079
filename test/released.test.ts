import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import * as library from "../src/index.js";
import { curate } from "./curate/client.js";
import { expectGuarded, HOOK, init, linkPackage, PACKAGE } from "./support/init.js";
import { releasedSite, releaseFolder } from "./support/released.js";
import { EXPORTS, MANIFEST, YEAR_DATA } from "./support/site.js";

const processedFiles = (site) =>
  site.files("_data").flatMap((file) => (file.endsWith("-processed.json") ? [[file, site.text(file)]] : []));

const addresses = (site) =>
  site
    .files("_dayone_pages")
    .map((file) => /^permalink: (.*)/m.exec(site.text(file))[1])
    .sort();

const photos = (site) => site.files("assets").filter((file) => /\/[0-9a-f]{32}\.\w+$/.test(file));

const ofEachYear = (file) => [2020, 2021, 2022].map((year) => file.replaceAll("YEAR", year));

const differingFiles = (before, after) =>
  Object.keys({ ...before, ...after })
    .filter((file) => before[file] !== after[file])
    .sort();

const shownInYear = (site, year) =>
  site.json(`_data/dayone_years/${year}.json`).sections.map(({ cards }) => cards.map(({ title }) => title));

describe.each([
  ["without its exports", false],
  ["with its exports", true],
])("a site of 0.1.0, %s", (_, withExports) => {
  test("passes check, and process keeps its processed files, page addresses and photos", async () => {
    const site = releasedSite({ withExports });
    const before = [processedFiles(site), addresses(site), photos(site)];
    expect(before.map((list) => list.length)).toEqual([3, 11, 5]);

    expect((await library.check({ site: site.dir })).errors).toEqual([]);
    expect(await site.cli("process --strict")).toMatchObject({ status: 0 });
    expect([processedFiles(site), addresses(site), photos(site)]).toEqual(before);
    expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [] });
    expect(site.json(MANIFEST).categories.map(({ name }) => name)).toEqual(["Books", "TV-shows"]);
  });
});

test("the library keeps its exports, and the report its keys", async () => {
  expect(Object.keys(library).sort()).toEqual(["check", "processYear"]);
  const site = releasedSite({ withExports: true }).write({ [MANIFEST]: null });
  for (const file of site.files("assets")) if (file.endsWith(".webp")) site.write({ [file]: null });
  const [number, string] = [expect.any(Number), expect.any(String)];
  const report = await site.publish();
  expect(report).toMatchObject({ ok: true, dryRun: false, warnings: [], errors: [] });
  expect(report.years[0]).toMatchObject({
    year: 2022,
    photos: { total: 4, new: number, locationRemoved: 0 },
    changes: { added: expect.arrayContaining([MANIFEST]), changed: expect.any(Array) },
  });
  // Its pages were Markdown, and give way to HTML at the same addresses.
  const { added, removed } = report.years[0].changes;
  expect(added).toEqual(expect.arrayContaining(removed.map((page) => page.replace(/\.md$/, ".html"))));
  expect(removed).toHaveLength(9);
  expect(report.years[0].categories[0]).toMatchObject({
    name: "Books",
    export: "_data/2022/DayOne exports/Books Read.zip",
    isNew: true,
    published: 6,
    leftOut: { otherYears: 0, private: 1, empty: 0, olderCopies: 0, unreadable: 0, removed: 1 },
    merged: { from: 5, into: 4 },
    added: 1,
    came: expect.arrayContaining([{ title: "Dune", day: "2022-03-03" }]),
    went: [],
  });

  const { errors } = await site.write({ "_data/2022/Books-modifier.json": "{" }).process();
  expect(errors).toMatchObject([{ file: string, line: 1, message: string, hint: string }]);
});

test("a poster keeps the thumbnails of an earlier release, until they are turned off and on", async () => {
  const site = releasedSite();
  const widths = () =>
    site.files("assets").flatMap((file) => /d08a5f9c\w+-(\d+)\.webp$/.exec(file)?.[1] ?? []);
  const config = site.text("_config.yml");
  await site.publish();
  expect(widths().sort()).toEqual(["320", "640"]);
  await site.write({ "_config.yml": config.replace("thumbnails: true", "thumbnails: false") }).publish();
  await site.write({ "_config.yml": config }).publish();
  expect(widths().sort()).toEqual(["240", "480"]);
});

describe("a site of 0.2.0", () => {
  const FOLDER = releaseFolder("0.2.0");
  const stored = (withExports = true) => releasedSite({ version: "0.2.0", withExports });
  const published = (site) => site.tree(/^\.dayone-jekyll|\.zip$/);

  test.each([false, true])(
    "passes check, and process keeps its data, photos and addresses (exports: %s)",
    async (withExports) => {
      const site = stored(withExports);
      const before = published(site);
      expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [] });
      expect(await site.cli("process --strict")).toMatchObject({ status: 0, stderr: "" });

      // Exactly these files differ: the share images gain lettering, and pages and views get more data.
      const now = published(site);
      const shareImages = site.files("assets").filter((file) => file.includes("dayone-share"));
      const differing = [
        ...ofEachYear("_data/YEAR/dayone-manifest.json"),
        ...ofEachYear("_data/dayone_years/YEAR.json"),
        ...stored().files("_dayone_pages"),
        ...shareImages,
      ];
      expect(differingFiles(before, now)).toEqual(differing.sort());
      expect(shareImages).toEqual(Object.keys(before).filter((file) => file.includes("dayone-share")));
      expect(shownInYear(site, 2022)).toEqual(
        ["Films", "Books", "Concerts"].map((name) => site.titles(name)),
      );
      expect(addresses(site)).toEqual(addresses(stored()));
      expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [], warnings: [] });
    },
  );

  test("gives the same data again from its exports and its modifier", async () => {
    const site = stored();
    const made = site.files().filter((file) => /202[12]\/.*(processed|full|review)\.json$/.test(file));
    const before = made.map((file) => site.text(file));
    expect(made).toHaveLength(10);
    site.write(Object.fromEntries(made.map((file) => [file, null])));
    expect(await site.cli("process --strict")).toMatchObject({ status: 0 });
    expect(made.map((file) => site.text(file))).toEqual(before);
  });

  test("keeps what import filed when the same diary is imported again", async () => {
    const site = stored();
    const { exports } = JSON.parse((await site.cli(["import", `${FOLDER}/diary.zip`, "--json"])).stdout);
    expect(exports).toMatchObject([
      { year: 2021, entries: 1, came: [], went: [] },
      { year: 2022, entries: 3, came: [], went: [] },
    ]);
  });

  test("lets curate take back the rules that it wrote then", async () => {
    const page = await curate(stored());
    expect(page.entry("Dracula")).toMatchObject({ rating: 3.5, favourite: true, canRevert: true });
    await page.on("revert", "Dracula");
    await page.on("split", "Middlemarch");
    await page.act({ type: "bringBack", id: page.category.hidden[0].id });
    expect(page.titles.slice(2, -1)).toEqual(["Middlemarch", "Middlemarch", "Drakula", "The Moonstone"]);
  });
});

describe("a site of 0.3.0", () => {
  const FOLDER = releaseFolder("0.3.0");
  const stored = (withExports = true) => releasedSite({ version: "0.3.0", withExports });
  const published = (site) => site.tree(/^\.dayone-jekyll|\.zip$/);
  const titles = (site) => ["Books", "Films", "Trips"].flatMap((name) => site.titles(name));
  const TITLES = [
    "Frankenstein",
    "Dracula",
    "Persuasion",
    "Metropolis",
    "The General",
    "The coast",
    "Over the pass",
  ];

  test.each([false, true])(
    "passes check, and process keeps all that it shows (exports: %s)",
    async (withExports) => {
      const [site, untouched] = [stored(withExports), stored(false)];
      const before = published(site);
      expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [] });
      expect(await site.cli("process --strict")).toMatchObject({ status: 0, stderr: "" });
      const differing = differingFiles(before, published(site));
      const isForViews = (file) => /dayone_(years|pages)/.test(file);
      expect(differing.filter((file) => !isForViews(file) && !/dayone-share/.test(file))).toEqual(
        ofEachYear("_data/YEAR/dayone-manifest.json"),
      );
      // The share image has the sections' headings now. What the views read has only gained keys.
      const values = (from, file) => parse(from.text(file).replace(/\n---\n.*/s, ""));
      for (const file of differing.filter(isForViews))
        expect(values(site, file), file).toMatchObject(values(untouched, file));
      expect(titles(site)).toEqual(TITLES);
      expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [], warnings: [] });
    },
  );

  test("gives the same data again from its exports and its modifiers", async () => {
    const site = stored();
    const made = site.files().filter((file) => /(processed|full)\.json$/.test(file));
    const before = made.map((file) => site.text(file));
    expect(made).toHaveLength(10);
    site.write(Object.fromEntries(made.map((file) => [file, null])));
    expect(await site.cli("process --strict")).toMatchObject({ status: 0 });
    expect(made.map((file) => site.text(file))).toEqual(before);
  });

  test("keeps its picks when the same diary is imported again", async () => {
    const site = stored();
    const { exports } = JSON.parse((await site.cli(["import", `${FOLDER}/diary.zip`, "--json"])).stdout);
    expect(exports).toMatchObject([
      { year: 2021, entries: 1, came: [], went: [] },
      { year: 2022, entries: 4, came: [], went: [] },
    ]);
    await site.publish();
    expect(titles(site)).toEqual(TITLES);
  });

  test("brings back neither its private nor its deleted entry from an older export", async () => {
    const site = stored(false);
    site.write({ [`${EXPORTS}/Books Read.zip`]: fs.readFileSync(`${FOLDER}/older/Books Read.zip`) });
    await site.cli(["import", `${FOLDER}/older/diary.zip`]);
    await site.publish();
    expect(titles(site)).toEqual(TITLES);
  });

  test("lets curate take back the rules that it wrote then", async () => {
    const page = await curate(stored());
    expect(page.entry("Dracula")).toMatchObject({ description: "Letters and trains.", rating: 3.5 });
    await page.on("revert", "Dracula");
    await page.act({ type: "bringBack", id: page.category.hidden[0].id });
    expect(page.titles).toEqual(["Frankenstein", "Dracula", "The Moonstone", "Persuasion"]);
    expect(page.entry("Dracula").description).toContain("landlord");
  });

  test("has a post that is not written twice", async () => {
    const site = stored(false);
    const { post } = JSON.parse((await site.cli("post 2022 --json")).stdout);
    expect(post).toMatchObject({ file: site.files("_posts")[0], isNew: false });
  });
});

describe("a site of 0.4.0", () => {
  const FOLDER = releaseFolder("0.4.0");
  const stored = (withExports = true) => releasedSite({ version: "0.4.0", withExports });
  const published = (site) => site.tree(/^\.dayone-jekyll|\.zip$|dayone_years|manifest|^_dayone_pages/);

  test.each([false, true])(
    "gains values for the views, and keeps all else (exports: %s)",
    async (withExports) => {
      const site = stored(withExports);
      const [before, pages, yearData] = [published(site), site.files("_dayone_pages"), site.json(YEAR_DATA)];
      expect(await site.cli("process --strict")).toMatchObject({ status: 0, stderr: "" });
      expect([published(site), site.files("_dayone_pages")]).toEqual([before, pages]);
      const sections = yearData.sections.map(({ shape: _, ...section }) => section);
      expect(site.json(YEAR_DATA)).toMatchObject({ ...yearData, sections });
      expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [], warnings: [] });
    },
  );

  test("gives the same data again, with its introductions, picks and accepted suggestions", async () => {
    const site = stored();
    const before = published(site);
    const made = site.files().filter((file) => /(processed|full|dayone_years.*)\.json$/.test(file));
    expect(made).toHaveLength(10);
    site.write(Object.fromEntries(made.map((file) => [file, null])));
    expect(await site.cli("process --strict")).toMatchObject({ status: 0 });
    expect(published(site)).toEqual(before);
    expect(site.entries()[0]).toMatchObject({ title: "Frankenstein", subtitle: "Mary Shelley" });
    expect(site.text("_data/dayone_years/2022.json")).toContain("<strong>long</strong> novels");
  });

  test("keeps what import filed when the same diary is imported again", async () => {
    const { exports } = JSON.parse((await stored().cli(["import", `${FOLDER}/diary.zip`, "--json"])).stdout);
    expect(exports).toMatchObject([
      { year: 2021, action: "keep", entries: 1, came: [], went: [] },
      { year: 2022, action: "keep", entries: 4, came: [], went: [] },
    ]);
  });

  test("brings back neither its private nor its deleted entries from an older export", async () => {
    const site = stored(false);
    const before = processedFiles(site);
    site.write({ [`${EXPORTS}/Books Read.zip`]: fs.readFileSync(`${FOLDER}/older/Books Read.zip`) });
    await site.cli(["import", `${FOLDER}/older/diary.zip`]);
    await site.publish();
    expect(processedFiles(site)).toEqual(before);
  });

  test("lets curate take back the rules that it wrote then", async () => {
    const page = await curate(stored());
    await page.on("revert", "Frankenstein");
    await page.on("split", "Middlemarch");
    await page.act({ type: "bringBack", id: page.category.hidden[0].id });
    expect(page.titles).toEqual([
      "Frankenstein by Mary Shelley",
      "Dracula",
      "The Moonstone",
      "Persuasion",
      "Middlemarch",
      "Middlemarch",
    ]);
  });
});

test.each(["0.2.0", "0.3.0", "0.4.0"])(
  "a site of %s is guarded by the hook that it installed, before and after init --update",
  async (version) => {
    const site = linkPackage(releasedSite({ version }).gitInit());
    const script = fs.readFileSync(`${releaseFolder(version)}/pre-commit`);
    for (const hook of [HOOK, ".git/hooks/pre-merge-commit"])
      fs.outputFileSync(site.path(hook), script, { mode: 0o755 });
    await site.cli("process");
    expectGuarded(site);
    site.write({ "package.json": PACKAGE });
    expect(await init(site, "--update")).not.toContain("Kept because you edited");
    await site.cli("process");
    expectGuarded(site);
  },
);
