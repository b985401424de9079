// Reading a review: notes, photos, seasons, search, and scripts other than Latin.
import { beforeAll, describe, expect, test } from "vitest";
import { built, expectSound, PHONE, pageOf, texts } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { entry, exportOf, photo } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const views = await Promise.all([1, 2, 3, 4, 5].map(async (seed) => photo(await jpeg(seed, 1200, 900))));
const LONG = "A line of a long note.\n\n".repeat(80);
const inYear = (year, rows) =>
  exportOf(
    rows.map(([text, photos = []], at) =>
      entry(text, {
        uuid: `${year}-${at}`,
        photos: photos.map(({ record }) => record),
        creationDate: new Date(Date.UTC(year, 2, 2 + at, 12)).toISOString(),
      }),
    ),
    views,
  );

let site;
beforeAll(async () => {
  const seasons = Array.from({ length: 90 }, (_, at) => [
    `# Fargo\n## Season ${at + 1}\n${at < 2 ? LONG : ""}`,
  ]);
  const titles = [
    "Don’t Look Up",
    "Nesbø",
    "Stanisław",
    "Straße",
    "Cœur",
    "Dune: Part Two",
    "砂の惑星",
    "ג׳ירפה",
  ];
  site = await built(
    siteWithViews(ALL_SETTINGS, {
      "_data/2022/Shows.zip": inYear(2022, seasons),
      "_data/2021/Books.zip": inYear(
        2021,
        titles.map((title) => [`# ${title}\n${LONG}\n4/5`]),
      ),
      "_data/2020/Trips.zip": inYear(2020, [
        [`# Alps\n${views[0].ref}\nThe pass\n${views[1].ref}\nThe hut`, views.slice(0, 2)],
        [views.map(({ ref }) => ref).join("\n"), views],
      ]),
      "_data/2019/ספרים.zip": inYear(2019, [["# חולית!\n## Dune (1965)\nספר טוב!\nGood!\n\n4/5"]]),
      "_data/dayone_words.yml":
        'date: "%day %month %year"\nmonths: [a, b, marzec]\ndate_months: [a, b, marca]',
      "search.html": pageOf("timeline.html search=true"),
    }),
  );
});

const YEARS = [2019, 2020, 2021, 2022].map((year) => `/year-in-review/${year}/`);
const [HEBREW, TRIPS, BOOKS, SHOWS] = YEARS;

test("all are sound on a phone", () => expectSound(site, YEARS, PHONE));

describe("a note in the wall", () => {
  const opened = async (options) => {
    const tab = await site.open(SHOWS, { javaScriptEnabled: false, ...options });
    await tab.getByRole("button", { name: "Read the note: Fargo, Season 1" }).press("Enter");
    return tab;
  };

  test("scrolls by keyboard, and its Close button stays in sight", async () => {
    const tab = await opened(PHONE);
    await tab.keyboard.press("End");
    await expect
      .poll(() => tab.getByRole("dialog").evaluate(({ scrollTop }) => scrollTop))
      .toBeGreaterThan(2000);
    expect((await tab.getByRole("button", { name: "Close" }).boundingBox()).y).toBeGreaterThan(0);
    await tab.keyboard.press("Escape");
    expect(await tab.locator(":focus").getAttribute("aria-label")).toMatch(/Season 1$/);
  });

  test.each(["click", "tap"])("closes with a %s outside, which does nothing else", async (way) => {
    const tab = await opened({ hasTouch: true });
    const links = await tab
      .locator(".dayone-title a")
      .evaluateAll((all) => all.map((a) => a.getBoundingClientRect().toJSON()));
    const { x, y } = links.find((box) => box.y > 0 && box.y < 780 && box.x < 230);
    await (way === "tap" ? tab.touchscreen.tap(x + 2, y + 4) : tab.mouse.click(x + 2, y + 4));
    await expect.poll(() => tab.getByRole("dialog").count()).toBe(0);
    expect(tab.url()).toMatch(/2022\/$/);
  });
});

test("Less stands where More did, so the reader keeps their place", async () => {
  const tab = await site.open(BOOKS);
  await tab.getByText("More", { exact: true }).first().click();
  const before = await tab.evaluate(() => scrollY);
  await tab.getByText("Less", { exact: true }).first().click();
  expect(await tab.evaluate(() => scrollY)).toBe(before);
});

test("seasons differ in the wall, in their pages' titles and in the links between those", async () => {
  const tab = await site.open(SHOWS);
  expect((await texts(tab, ".dayone-card > .dayone-text .dayone-subtitle"))[2]).toBe("Season 3");
  await tab.locator(".dayone-title a").nth(1).click();
  await tab.waitForURL(/fargo/);
  expect(await tab.title()).toBe("Fargo: Season 2 | A log");
  expect(await texts(tab, ".dayone-pager a")).toEqual(["‹ Previous Fargo Season 1", "Next › Fargo Season 3"]);
  expect(await tab.locator('[property="og:image"]').getAttribute("content")).toMatch(/dayone-share-2022/);
});

describe("a diary", () => {
  test("keeps a line under its photo", async () => {
    const parts = await (await site.open(TRIPS))
      .locator(".dayone-card .dayone-body > *")
      .evaluateAll((all) => all.map(({ textContent }) => textContent.trim() || "photo"));
    expect(parts).toEqual(["photo", "The pass", "photo", "The hut"]);
  });

  test("keeps it there on the timeline too", async () => {
    const card = (await site.open("/search.html")).locator(".dayone-card", { hasText: "Alps" });
    expect(await card.locator(".dayone-figure + p").allTextContents()).toEqual(["The pass", "The hut"]);
  });

  test("stretches no thumbnail, and loads a whole photo when it is asked for", async () => {
    const tab = await site.open(TRIPS, { viewport: { width: 1100, height: 4000 } });
    const images = tab.locator(".dayone-card img");
    const stretches = await images.evaluateAll((all) =>
      all.map(({ currentSrc, width }) => width / /-(\d+)\.webp$/.exec(currentSrc)[1]),
    );
    expect([stretches.length, Math.max(...stretches) < 1.25]).toEqual([7, true]);
    await images.last().click();
    await tab.waitForURL(`**/${views[4].name}`);
  });

  test("has the second form of a month in its dates, and in an untitled page's title", async () => {
    const tab = await site.open(TRIPS);
    expect(await texts(tab, ".dayone-month, .dayone-card time")).toEqual([
      "marzec",
      "2 marca 2020",
      "3 marca 2020",
    ]);
    expect(await (await site.open(`${TRIPS}trips/2020-03-03`)).title()).toBe("3 marca 2020 | A log");
  });
});

test.each([
  ["Don't Look", ["Don’t Look Up"]],
  ["nesbo", ["Nesbø"]],
  ["stanislaw", ["Stanisław"]],
  ["strasse", ["Straße"]],
  ["coeur", ["Cœur"]],
  ["dune part two", ["Dune: Part Two"]],
  ["惑星", ["砂の惑星"]],
  ["ג'ירפה", ["ג׳ירפה"]],
  ["fargo season 2", ["Fargo"]],
])("a search for %s finds %j", async (words, titles) => {
  const tab = await site.open("/search.html");
  await tab.getByRole("searchbox").fill(words);
  expect(await texts(tab, ".dayone-title:visible")).toEqual(titles);
});

test.each([HEBREW, `${HEBREW}ספרים/`, "/search.html"])(
  "on %s, each text ends on its own side",
  async (start) => {
    const tab = await site.open(start);
    const sides = await tab.evaluate(() => {
      const walker = document.createTreeWalker(document.querySelector(".dayone"), NodeFilter.SHOW_TEXT);
      const found = {};
      while (walker.nextNode()) {
        const node = walker.currentNode;
        for (const { 0: text, index } of node.data.matchAll(/חולית!|ספר טוב!|Good!|Dune \(1965\)/g)) {
          const [first, last] = [index, index + text.length - 1].map((at) => {
            const range = new Range();
            range.setStart(node, at);
            range.setEnd(node, at + 1);
            return range.getBoundingClientRect();
          });
          // A quotation is one line, which has the direction of its start.
          if (first.top === last.top && first.width > 0 && !node.parentElement.closest("q"))
            found[`${text} ${last.left < first.left ? "left" : "right"}`] = true;
        }
      }
      return Object.keys(found).sort();
    });
    expect(sides).toEqual(["Dune (1965) right", "Good! right", "חולית! left", "ספר טוב! left"]);
  },
);
