import { beforeAll, expect, test } from "vitest";
import { loadImages } from "../support/browser.js";
import { built, expectSound, PHONE, pageOf, texts } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { entry, exportOf, photo, pictured } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const FORTIES = [
  ["posters", 2018, [400, 600]],
  ["squares", 2019, [500, 500]],
  ["landscapes", 2020, [800, 600]],
];

async function forty(year, size) {
  const covers = await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(async (n) => photo(await jpeg(n, ...size))));
  const entries = Array.from({ length: 40 }, (_, at) => {
    const cover = covers[at % covers.length];
    return entry(`# The Title of Number ${at}\n## Firstname Lastname\n${cover.ref}\n\n★★★★`, {
      photos: [cover.record],
      starred: at < 5,
      creationDate: new Date(Date.UTC(year, 0, 2 + 9 * at)).toISOString(),
    });
  });
  return exportOf(entries, covers);
}

async function oddOnes() {
  const sizes = [
    [900, 100],
    [60, 700],
    [20, 20],
  ];
  const shapes = await Promise.all(sizes.map(async (size, seed) => photo(await jpeg(seed, ...size))));
  const starred = true;
  const long = `# ${"Unbreakable".repeat(12)}\n## ${"Sub".repeat(40)}\nhttps://example.com/${"a".repeat(300)}`;
  const entries = [
    ...shapes.map((shape, at) => pictured(`Shape ${at}`, shape, { day: `0${at + 2}-01`, starred })),
    entry(shapes[0].ref, { photos: [shapes[0].record], day: "12-01" }),
    entry(`- No title and no photo\n${"Long text. ".repeat(200)}`, { starred }),
    entry(long, { day: "01-01", starred }),
    entry(`# Wide\n\`\`\`\n${"code ".repeat(60)}\n\`\`\`\n\n${"| head ".repeat(20)}|\n${"|-".repeat(20)}|`),
    entry("# Last winter", { creationDate: "2021-12-30T12:00:00Z" }),
  ];
  return exportOf(entries, shapes);
}

/** Three sections with an average make four numbers. The first section has covers of every shape. */
async function mixedYear() {
  const sizes = [
    [400, 600],
    [400, 600],
    [400, 640],
    [800, 450],
    [500, 500],
  ];
  const covers = await Promise.all(sizes.map(async (size, seed) => photo(await jpeg(seed, ...size))));
  const creationDate = "2015-05-05T12:00:00Z";
  const titles = [
    "Frankenstein",
    "Metamorphosis",
    "Extraordinary Measures",
    "Middlemarch",
    "Emma",
    "Wuthering Heights",
  ];
  const entries = titles.map((title, at) =>
    entry(`# ${title}\n${covers[at]?.ref ?? ""}\n\n★★★`, {
      creationDate,
      photos: covers[at] && [covers[at].record],
    }),
  );
  return {
    "_data/2015/Books.zip": exportOf(entries, covers),
    "_data/2015/Films.zip": exportOf([entry("# Heat", { creationDate })]),
    "_data/2015/Games.zip": exportOf([entry("# Go", { creationDate })]),
  };
}

let site;
beforeAll(async () => {
  const layouts = ["grid", "carousel", "wall", "full"];
  const made = siteWithViews(`${ALL_SETTINGS}, all_dates: true`, {
    "_data/2022/Odd ones.zip": await oddOnes(),
    [`_data/2022/${"Long".repeat(12)}.zip`]: exportOf([entry("# Alone")]),
    "layouts.md": pageOf(
      ...layouts.map((name) => `cards.html year=2022 category="odd-ones" layout="${name}"`),
    ),
    "grid.md": pageOf('cards.html year=2015 category="Books" layout="grid"'),
    "timeline.md": pageOf("timeline.html year=2022"),
    "_data/2017/Notes.zip": exportOf([entry("# No photo", { creationDate: "2017-05-05T12:00:00Z" })]),
  });
  made.write(await mixedYear());
  for (const [, year, size] of FORTIES) made.write({ [`_data/${year}/Seen.zip`]: await forty(year, size) });
  site = await built(made);
});

test.each(FORTIES)("forty %s without text take at most 5,300 px on a phone", async (_, year) => {
  const tab = await site.open(`/year-in-review/${year}/`, { viewport: { width: 390, height: 844 } });
  await loadImages(tab);
  expect(await tab.locator(".dayone-card img:visible").count()).toBe(40);
  expect(await tab.evaluate(() => document.documentElement.scrollHeight)).toBeLessThanOrEqual(5300);
});

test.each([360, 1100])("slivers, endless words and entries without a title are sound at %i px", (width) => {
  const paths = site.paths.filter((path) => !/\/(2015|2018|2019|2020)\//.test(path));
  expect(paths).toHaveLength(16);
  const lists = paths.filter((path) => path.split("/").length < 5);
  return expectSound(site, width === 360 ? paths : lists, { viewport: { width, height: 800 } });
});

test("a review leaves the year out of its own dates alone", async () => {
  const tab = await site.open("/year-in-review/2022/", PHONE);
  expect(await texts(tab, "time")).toEqual(expect.arrayContaining(["December 30, 2021", "January 1"]));
});

test("a year of one entry without a photo opens with a drawn cover, and has a share image", async () => {
  const tab = await site.open("/year-in-review/2017/");
  expect(await tab.locator(".dayone-opening").innerText()).toMatch(
    /^Year in Review\s+2017\s+Notes: 1\s+No photo$/i,
  );
  expect(await tab.locator('[property="og:image"]').count()).toBe(1);
});

test.each([330, 480, 1100])(
  "at %i px, covers of every shape share one frame and no title breaks within a word",
  async (width) => {
    const tab = await site.open("/grid.html", { viewport: { width, height: 800 } });
    await loadImages(tab);
    const cards = await tab.locator(".dayone-posters .dayone-card").evaluateAll((all) =>
      all.map((card) => {
        const ratioOf = (element) => element.offsetWidth / element.offsetHeight;
        const [image, text] = [card.querySelector("img"), card.querySelector(".dayone-title a").firstChild];
        const broken = [...text.data.matchAll(/\S+/g)].filter(({ 0: word, index }) => {
          const range = new Range();
          range.setStart(text, index);
          range.setEnd(text, index + word.length);
          return range.getClientRects().length > 1;
        });
        return {
          frame: ratioOf(card.querySelector(".dayone-cover")),
          distortion: image ? ratioOf(image) / (image.naturalWidth / image.naturalHeight) : 1,
          broken: broken.flat(),
        };
      }),
    );
    const sound = { frame: expect.closeTo(2 / 3, 1), distortion: expect.closeTo(1, 1), broken: [] };
    expect(cards).toEqual(Array(6).fill(sound));
  },
);

test.each([
  [330, [2, 2]],
  [1100, [4]],
])("at %i px, the opening's four numbers stand in rows of %j", async (width, rows) => {
  const tab = await site.open("/year-in-review/2015/", { viewport: { width, height: 800 } });
  const tops = await tab
    .locator(".dayone-counts li")
    .evaluateAll((all) => all.map(({ offsetTop }) => offsetTop));
  expect([...new Set(tops)].map((row) => tops.filter((top) => top === row).length)).toEqual(rows);
});
