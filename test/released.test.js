import { describe, expect, test } from "vitest";
import * as library from "../src/index.js";
import { releasedSite } from "./support/released.js";
import { MANIFEST } from "./support/site.js";

const processedFiles = (site) =>
  site.files("_data").flatMap((file) => (file.endsWith("-processed.json") ? [[file, site.text(file)]] : []));

const addresses = (site) =>
  site
    .files("_dayone_pages")
    .map((file) => /^permalink: (.*)/m.exec(site.text(file))[1])
    .sort();

const photos = (site) => site.files("assets").filter((file) => /\/[0-9a-f]{32}\.\w+$/.test(file));

describe.each([
  ["without its exports", false],
  ["with its exports", true],
])("a site of 0.1.0, %s", (_, withExports) => {
  test("passes check, and process keeps its processed files, page addresses and photos", async () => {
    const site = releasedSite({ withExports });
    const before = [processedFiles(site), addresses(site), photos(site)];
    expect(before.map((list) => list.length)).toEqual([3, 11, 5]);

    expect((await library.check({ site: site.dir })).errors).toEqual([]);
    expect(site.cli("process --strict")).toMatchObject({ status: 0 });
    expect([processedFiles(site), addresses(site), photos(site)]).toEqual(before);
    expect(await library.check({ site: site.dir })).toMatchObject({ ok: true, errors: [] });
    expect(site.json(MANIFEST).categories.map(({ name }) => name)).toEqual(["Books", "TV-shows"]);
  });
});

test("the library keeps its exports, and the report its keys", async () => {
  expect(Object.keys(library).sort()).toEqual(["check", "processYear"]);
  const site = releasedSite({ withExports: true }).write({ [MANIFEST]: null });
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
