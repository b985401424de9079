// The year in numbers, as a reader sees it. Each figure is worked out by hand from `habitLog`.
import { beforeAll, expect, test } from "vitest";
import { HABITS, habitLog } from "../../fixtures/make/years.js";
import { built, expectSound, PHONE, pageOf, texts } from "../support/built.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const [BOOKS, FILMS, INDEX] = ["/year-in-review/2021/", "/year-in-review/2022/", "/year-in-review/"];

let site;
beforeAll(async () => {
  site = await built(
    siteWithViews(`${ALL_SETTINGS}, ${HABITS}`, {
      "_data/2021/Books.zip": await habitLog(2021, "Books", 20),
      "_data/2022/Books.zip": await habitLog(2022, "Books", 2),
      "_data/2022/Films.zip": await habitLog(2022, "Films", 30),
      "alone.md": pageOf('numbers.html year=2022 category="films"'),
    }),
  );
});

const read = async (start, selector) =>
  (await texts(await site.open(start, { javaScriptEnabled: false }), selector)).map((text) =>
    text.replace(/\s+/g, " "),
  );

test("a year of books has its pages, its ratings, its most read authors and its extremes", async () => {
  expect(await read(BOOKS, ".dayone-total b")).toEqual(["20 Books"]);
  expect(await read(BOOKS, ".dayone-figures li")).toEqual(["20 Books", "5,900 Pages 295 on average"]);
  expect(await read(BOOKS, ".dayone-spread li:not([aria-hidden]) :is(.dayone-unseen, b)")).toEqual(
    [2, 2, 3, 3, 3.5, 2, 4, 8, 4.5, 2, 5, 3].map((number, at) =>
      at % 2 ? `${number}` : `${number} out of 5 stars:`,
    ),
  );
  expect(await read(BOOKS, ".dayone-tally li")).toEqual(
    expect.arrayContaining(["Ada Marsh, 8", "Tom Okafor, 6", "Crime, 8", "Poetry, 4"]),
  );
  expect(await read(BOOKS, ".dayone-extremes .dayone-meta")).toEqual([
    "Pages: 390",
    "Pages: 200",
    "Published: 1903",
    "Published: 1957",
  ]);
});

test("a year of films has its hours, and the view shows one category by itself", async () => {
  expect(await read("/alone.html", ".dayone-figures li")).toEqual(["30 Films", "47.3 hours Length"]);
  expect(await read("/alone.html", ".dayone-extremes .dayone-meta")).toEqual([
    "Length: 1 h 49 min",
    "Length: 1 h 20 min",
  ]);
});

test("the index has the totals of all years, and the best of all time", async () => {
  expect(await read(INDEX, ".dayone-figures b")).toEqual(["22", "6,310", "30", "47.3 hours"]);
  expect(await read(INDEX, ".dayone-best .dayone-pick")).toHaveLength(5);
});

test("a detail stands with its entry, and is in no text or quotation", async () => {
  expect((await read(BOOKS, ".dayone-card .dayone-details"))[0]).toBe("Pages: 200 Genre: Crime");
  const prose = await read(BOOKS, ".dayone-description, .dayone-body, .dayone-quote");
  expect(prose.length).toBeGreaterThan(4);
  expect(prose.join()).not.toMatch(/Pages|Genre|\/5/);
});

test.each([{}, PHONE])("the pages are sound (%j)", (options) =>
  expectSound(site, [BOOKS, FILMS, INDEX, "/alone.html"], options),
);

test("a clone without the exports builds the same pages", async () => {
  const { made } = site;
  const pages = () =>
    [BOOKS, FILMS, INDEX].map((start) => /<main.*<\/main>/s.exec(made.text(`_site${start}index.html`))[0]);
  const before = pages();
  const absent = made.files().filter((file) => /\.zip$|^\.dayone-jekyll|^_data\/dayone_years/.test(file));
  await built(made.write(Object.fromEntries(absent.map((file) => [file, null]))));
  expect(pages()).toEqual(before);
});
