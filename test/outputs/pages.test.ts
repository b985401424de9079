import { expect, test } from "vitest";
import { BOOKS, books, entry, exportOf, MANIFEST, said } from "../support/site.js";

const config = (pages) => ({
  "_config.yml": `dayone: { pages: ${pages} }\ncollections: { dayone_pages: { output: true } }`,
  "_includes/dayone/entry.html": "",
});
const urls = (site) => site.json(MANIFEST).categories[0].entries.map(({ page }) => page.url);
const pages = (site) => site.files().filter((file) => /^_dayone_pages/.test(file));
const [early, late] = [entry("# Léon’s Day!", { day: "01-01" }), entry("# Léon’s Day!", { day: "09-01" })];

test("addresses are readable and unique, and stay when other entries come and go", async () => {
  const site = books([late], [], config(true));
  await site.publish();
  const [address] = urls(site);
  expect(address).toMatch(/^\/year-in-review\/2022\/books\/leons-day-[0-9a-f]{8}\/$/);

  await site
    .write({
      [BOOKS]: exportOf([
        early,
        late,
        entry("- untitled", { day: "10-01" }),
        entry("# 映画", { day: "11-01" }),
      ]),
    })
    .publish();
  expect(new Set(urls(site)).size).toBe(4);
  expect(urls(site).slice(1)).toEqual([
    address,
    expect.stringContaining("/2022-10-01-"),
    expect.stringContaining("/映画-"),
  ]);

  await site.write({ [BOOKS]: exportOf([late]) }).publish();
  expect(pages(site)).toEqual([
    `_dayone_pages/2022/books/${address.split("/").at(-2)}.html`,
    "_dayone_pages/2022/index.html",
    "_dayone_pages/index.html",
  ]);
});

test("pages need no export, and the index stays until the last year's pages go", async () => {
  const old = exportOf([entry("# Old", { creationDate: "2021-05-05T00:00:00Z" })]);
  const site = books([late], [], { "_data/2021/Books.zip": old, ...config(true) });
  await site.cli("process");
  const all = site.outputs();

  await site.write({ [BOOKS]: null, ...config(false) }).publish();
  expect(pages(site).filter((file) => !file.includes("2021"))).toEqual(["_dayone_pages/index.html"]);
  await site.publish({}, 2021);
  expect(site.has("_dayone_pages")).toBe(false);

  expect((await site.write(config(true)).cli("process")).status).toBe(0);
  expect(site.outputs()).toEqual(all);
});

test.each(["html", "md"])("an index.%s of the author's is neither overwritten nor deleted", async (type) => {
  const site = books([late], [], config(true));
  const mine = `_dayone_pages/2022/index.${type}`;
  await site.publish();
  expect(await site.write({ [mine]: "Mine" }).refusal()).toContain("is your own file");
  await site.write(config(false)).publish();
  expect(pages(site)).toEqual([mine]);
});

test.each([
  ["default", {}, false],
  ["page", {}, true],
  ["page", { "_layouts/page.html": "{{ content }}" }, false],
  [
    "mine",
    { "_layouts/mine.html": "---\nlayout: outer\n---\n", "_layouts/outer.html": "<h1>{{ page.title }}</h1>" },
    true,
  ],
  ["mine", { "_layouts/mine.html": "<h1>{{ site.title }}</h1><title>{{ page.title }}</title>" }, false],
])("a page knows whether the layout %s, with %j, prints its heading", async (layout, files, isTitled) => {
  const site = books([late], [], { ...config(`true, pages_layout: ${layout}`), ...files });
  await site.publish();
  expect(pages(site).map((file) => site.text(file).includes('"titled":true'))).toEqual(
    Array(3).fill(isTitled),
  );
});

test("a page's description ends with a whole word", async () => {
  const site = books([entry(`# Long\n${"wonderful ".repeat(30)}`)], [], config(true));
  await site.publish();
  expect(site.text(pages(site)[0])).toMatch(/^description: "(wonderful ){15}wonderful…"$/m);
});

test("without the collection they are ordinary pages, with no title for a menu to list", async () => {
  const site = books([late], [], {
    ...config(true),
    "_config.yml": "dayone: { pages: true, pages_url: /log/ }",
  });
  expect(said((await site.publish()).warnings)).toMatch(/no "dayone_pages" collection.*init/);
  expect(site.text("log/2022/index.html")).toContain('permalink: "/log/2022/"');
  expect(site.text("log/2022/index.html")).not.toContain("title:");
});

test.each([
  ["was edited before that date", { modifiedDate: "2030-03-02T00:00:00Z" }],
  ["has no edit time", {}],
  ["has its date as its edit time", { modifiedDate: "2030-12-24T12:00:00Z" }],
  ["was edited after it was exported", { modifiedDate: "2030-12-25T12:00:00Z" }],
])("no page gets the date of an entry that is dated ahead and %s", async (_, edit) => {
  const past = entry("# Past", {
    creationDate: "2030-03-01T12:00:00Z",
    modifiedDate: "2030-03-01T13:00:00Z",
  });
  const ahead = entry("# Ahead", { creationDate: "2030-12-24T12:00:00Z", ...edit });
  const bytes = exportOf([past, ahead], [], "Books", "2030-03-03T10:00:00");
  const site = books([], [], { [BOOKS]: null, "_data/2030/Books.zip": bytes, ...config(true) });
  await site.publish({}, 2030);
  const dates = pages(site).flatMap((file) => /^date: "(.*)"/m.exec(site.text(file))?.[1] ?? []);
  expect(dates).toEqual(Array(3).fill(past.creationDate));
});
