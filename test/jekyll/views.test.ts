import sharp from "sharp";
import { beforeAll, describe, expect, test } from "vitest";
import { BASEURL, IS_JEKYLL_3, loadImages } from "../support/browser.js";
import { built, expectSound, PHONE, pageOf, texts } from "../support/built.js";
import { PHOTOS, sampleSite } from "../support/site.js";
import { SAMPLE_PAGES } from "../support/views.js";

const YEAR = "/year-in-review/2022/";
const BOOKS = 'cards.html year=2022 category="Books"';

/** Each call, and the titles that it shows. */
const CHOICES = [
  [`${BOOKS} limit=2`, ["Frankenstein", "Emma"]],
  [`${BOOKS} limit="2" reverse=true`, ["Ethan Frome", "Silas Marner"]],
  [`${BOOKS} limit=1 reverse="false"`, ["Frankenstein"]],
  [`${BOOKS} limit=0`, []],
  [`${BOOKS} favourites=true`, ["Frankenstein", "Moby-Dick"]],
  [`${BOOKS} favorites=true sort="rating"`, ["Moby-Dick", "Frankenstein"]],
  [`${BOOKS} sort="rating" limit=5`, ["Moby-Dick", "Jane Eyre", "My Ántonia", "Emma", "The Time Machine"]],
  [`${BOOKS} sort="rating" reverse=true limit=1`, ["Walden"]],
  ['cards.html year=2021 category="Books" sort="rating"', ["Persuasion", "Jane Eyre", "Dracula"]],
  ...["TV shows", "tv-shows", "TV_Shows", "TV-shows-processed"].map((name) => [
    `cards.html year="2022" category="${name}" limit=1`,
    ["Severance"],
  ]),
  ['review.html year=2022 favourites=true sort="rating" limit=1', ["Metropolis", "Moby-Dick"]],
  ['review.html year=2021 layout="carousel" reverse=true limit=2', ["Persuasion", "Jane Eyre"]],
  ['timeline.html category="BOOKS" reverse=true limit=2', ["Ethan Frome", "Silas Marner"]],
  ["timeline.html year=2021", ["Dracula", "Jane Eyre", "Persuasion"]],
  ["timeline.html favourites=true limit=3", ["Over the pass", "Persuasion", "Frankenstein"]],
  ['timeline.html category="Books" sort="rating" limit=3', ["Persuasion", "Moby-Dick", "Jane Eyre"]],
];

const HINTS = [
  ["review.html year=1999", "Nothing is published for the year 1999."],
  ["opening.html", "Give this view a year, such as year=2022."],
  ['cards.html year=2021 category="Games"', "There is no category Games here. The categories are: Books."],
  [`${BOOKS} layout="pile"`, "There is no layout pile. Choose grid, carousel, wall or full."],
  [`${BOOKS} sort="size"`, "There is no order size. Choose date or rating."],
  ['timeline.html year=2020 category="Art"', "There is no category Art here. The categories are: Travel."],
];

let sample;
beforeAll(async () => {
  sample = await built(
    sampleSite().write({
      "choices.md": pageOf(...CHOICES.map(([call]) => call)),
      "hints.md": pageOf(...HINTS.map(([call]) => call)),
      "parts.md": pageOf("opening.html year=2022 heading=2", "chart.html year=2022 heading=3"),
      "all.md": pageOf("timeline.html"),
      "whole.md": pageOf('timeline.html year=2020 layout="full"'),
    }),
  );
});

test.each([360, 1100])("every view is sound at %i px", (width) =>
  expectSound(sample, [...SAMPLE_PAGES, "/parts.html", "/whole.html"], { viewport: { width, height: 800 } }),
);

describe("a review", () => {
  let tab;
  beforeAll(async () => {
    tab = await sample.open(YEAR, { javaScriptEnabled: false });
  });

  test("opens with its best covers and its numbers, beside the year before", async () => {
    expect(await tab.locator(".dayone-row img").count()).toBe(8);
    expect(await texts(tab, ".dayone-total")).toEqual([
      "22 Films, 20 Books, 3 TV shows and 2 more 44 more than in 2021",
    ]);
    expect(await texts(tab, ".dayone-counts li")).toEqual([
      "Films I saw 22",
      "Books I read 20 3 in 2021",
      "TV shows 3",
      "Concerts 1",
      "Games 1",
      "Average rating 3.8★",
    ]);
  });

  test("has a chart, and its first and last entry", async () => {
    expect((await texts(tab, ".dayone-chart li > b")).join(" ")).toBe("4 3 4 3 3 2 5 6 3 7 4 3");
    const links = await tab
      .locator(".dayone-stack")
      .evaluateAll((all) => all.map((one) => one.querySelectorAll("a[href]").length));
    expect(links.join(" ")).toBe("4 3 4 3 3 2 5 6 3 7 4 3");
    expect(await texts(tab, ".dayone-busiest")).toEqual(["Busiest month October"]);
    expect(await tab.locator(".dayone-peak").ariaSnapshot()).toMatch(/October: 7/);
    expect(await texts(tab, ".dayone-ends .dayone-pick")).toEqual(["The Kid", "Ethan Frome"]);
  });

  test("links to its sections", async () => {
    await tab.locator(".dayone-counts").getByRole("link", { name: "Books I read" }).click();
    expect(await texts(tab, ":target")).toEqual(["Books I read"]);
  });

  test("shows the best of the year, with their first words", async () => {
    expect((await texts(tab, ".dayone-best .dayone-pick")).toSorted()).toEqual([
      "A Trip to the Moon",
      "Frankenstein",
      "Metropolis",
      "Moby-Dick",
      "Sunrise",
    ]);
    expect((await texts(tab, ".dayone-quote")).slice(0, 2)).toEqual([
      "The restored cut, with a live organist.",
      expect.stringMatching(/^I had put this off .* the best part…$/),
    ]);
  });

  test("orders and heads its sections by the setting, each with its average", async () => {
    expect(await texts(tab, ".dayone-heading")).toEqual([
      "Films I saw",
      "Books I read",
      "TV shows",
      "Concerts",
      "Games",
    ]);
    expect(await texts(tab, ".dayone-average b")).toEqual(["3.9 ★", "3.7 ★", "4.3 ★"]);
  });

  test("has cards whose stars and hearts a screen reader can say", async () => {
    const card = tab.locator(".dayone-card", { hasText: "A Trip to the Moon" });
    expect(await texts(card, ".dayone-text > :not(.dayone-marks)")).toEqual([
      "A Trip to the Moon",
      "Georges Méliès, 1902",
      "April 30",
    ]);
    expect(await texts(card, "+ .dayone-note > *")).toEqual([
      "A Trip to the Moon Georges Méliès, 1902",
      "Fifteen minutes, and not a dull one.",
    ]);
    expect(await card.getByRole("img", { name: "4.5 out of 5 stars" }).textContent()).toBe("★★★★½");
    expect(await card.getByRole("img", { name: "Favourite" }).count()).toBe(1);
  });

  test("folds a long text at the end of a word, and unfolds it without JavaScript", async () => {
    const note = tab.locator("details", { hasText: "whales" });
    expect(await texts(note, ".dayone-excerpt")).toEqual([expect.stringMatching(/how funny it is…$/)]);
    expect(await note.locator(".dayone-body").isVisible()).toBe(false);
    await note.getByText("More", { exact: true }).click();
    expect(await note.locator(".dayone-body").innerText()).toContain("it is.\n\nI read it");
  });

  test("links to the year before, and stays out of the theme's menu", async () => {
    expect(await texts(tab, ".dayone-pager a")).toEqual(["‹ Previous 2021"]);
    expect(await texts(tab, ".site-nav a")).toEqual(["Layouts", "Timeline"]);
  });
});

test("on a phone, a travel year keeps its days in order, and says no title twice", async () => {
  const tab = await sample.open("/year-in-review/2020/", PHONE);
  const tops = await tab
    .locator(".dayone-card")
    .evaluateAll((cards) => cards.map((card) => card.getBoundingClientRect().top));
  expect([tops.length, tops]).toEqual([7, tops.toSorted((a, b) => a - b)]);
  await tab.setViewportSize({ width: 1100, height: 800 });
  const said = async (title) => await tab.locator(".dayone-card", { hasText: title }).innerText();
  expect(await said("Rained off")).toMatch(/^Rained off\s+November 1/);
  expect(await said("Over the pass")).toMatch(/♥\S? Favourite/);
});

test("a year of three entries has no chart, and no first and last entry", async () => {
  const tab = await sample.open("/year-in-review/2021/");
  expect(await texts(tab, ".dayone-total, .dayone h2, .dayone-ends")).toEqual([
    "3 Books 4 fewer than in 2020",
    "Best of the year",
    "Books I read",
  ]);
});

test("the opening and the chart stand alone", async () => {
  const tab = await sample.open("/parts.html");
  expect(await texts(tab, ".dayone :is(h2, h3)")).toEqual(["Year in Review 2022", "Month by month"]);
  await tab.getByRole("link", { name: "Books I read 20" }).click();
  await tab.waitForURL(`**${YEAR}#dayone-2022-Books`);
});

test("a card leads to its page, which has breadcrumbs, neighbours and its title's other years", async () => {
  const tab = await sample.open(YEAR);
  await tab.locator(".dayone-title").getByRole("link", { name: "Jane Eyre" }).click();
  await tab.waitForURL(/2022\/books\/jane-eyre/);
  expect(await tab.title()).toBe("Jane Eyre | A reading life");
  expect(await texts(tab, ".dayone-crumbs a")).toEqual(["Year in Review", "2022", "Books I read"]);
  expect(await texts(tab, ".dayone-pager a")).toEqual([
    "‹ Previous Flatland Edwin Abbott",
    "Next › Treasure Island R. L. Stevenson",
  ]);
  expect(await texts(tab, ".dayone-also li")).toEqual(["Also in 2021 Books I read · July 25, 2021 ★★★★"]);
  await tab.getByRole("link", { name: "Also in 2021" }).click();
  await tab.waitForURL(/2021\/books\/jane-eyre/);
  expect(await texts(tab, ".dayone-also a")).toEqual(["Also in 2022"]);
  expect(await texts(await sample.open(`${YEAR}books/emma`), ".dayone-also")).toEqual([]);
});

test("the index has each year with its covers, newest first", async () => {
  const tab = await sample.open("/year-in-review/");
  expect(await texts(tab, ".dayone-opening:has(img) h2 a")).toEqual(["2022", "2021", "2020"]);
});

test("the views take favourites, sort, limit, reverse, and any spelling", async () => {
  const views = await (await sample.open("/choices.html")).locator(".dayone").all();
  const shown = await Promise.all(views.map((view) => texts(view, ".dayone-title")));
  expect(shown.map((titles, at) => [CHOICES[at][0], titles])).toEqual(CHOICES);
});

test("the timeline merges all years and categories by date", async () => {
  const tab = await sample.open("/timeline.html");
  const days = await tab.locator(".dayone time").evaluateAll((all) => all.map(({ dateTime }) => dateTime));
  expect([days.length, days]).toEqual([57, days.toSorted()]);
  expect(await texts(tab, ".dayone h2")).toEqual(["2020", "2021", "2022"]);
});

describe("the timeline with search=true", () => {
  const shown = (tab) => texts(tab, ".dayone-title:visible");

  test("filters by words, section and rating, and hides the years that are left empty", async () => {
    const tab = await sample.open("/timeline.html");
    await tab.getByRole("searchbox").fill("BRONTE jane");
    expect(await shown(tab)).toEqual(["Jane Eyre", "Jane Eyre"]);
    expect(await texts(tab, ".dayone h2:visible, output")).toEqual(["2 entries", "2021", "2022"]);
    await tab.getByRole("searchbox").fill("");
    await tab.getByLabel("Section").selectOption({ label: "Books I read" });
    await tab.getByLabel("Rated at least").selectOption("5");
    expect(await shown(tab)).toEqual(["Persuasion", "Moby-Dick"]);
  });

  test("shows everything without its script, and links to its years", async () => {
    const tab = await sample.open("/timeline.html", { javaScriptEnabled: false });
    expect([
      await tab.locator(".dayone-card:visible").count(),
      await tab.locator("form").isVisible(),
    ]).toEqual([57, false]);
    await tab.getByRole("link", { name: "2022", exact: true }).first().click();
    expect(await texts(tab, ":target")).toEqual(["2022"]);
  });

  test("is the only view with a script", () => {
    const hasScript = (file) => /<script>/.test(sample.made.text(file));
    expect(sample.made.files("_site").filter(hasScript)).toEqual(["_site/timeline.html"]);
  });
});

test("an entry's page has only the styles that it needs", () => {
  const html = sample.made.text(`_site${sample.pathOf(`${YEAR}books/emma`)}index.html`);
  expect(html).toContain(".dayone-hero");
  expect(html).not.toContain(".dayone-chart");
});

test("what doesn't exist gets a hint", async () => {
  expect(await texts(await sample.open("/hints.html"), ".dayone-hint")).toEqual(
    HINTS.map(([, hint]) => hint),
  );
});

test("on a phone, the keyboard moves a carousel", async () => {
  const strip = (await sample.open("/layouts.html", PHONE)).locator(".dayone-carousel");
  await strip.press("ArrowRight");
  const moved = () => strip.evaluate(({ scrollLeft }) => scrollLeft);
  await expect.poll(moved, { timeout: 10_000 }).toBeGreaterThan(20);
});

test.each([YEAR, "/2022/12/31/", "/year-in-review/"])(
  "%s names the share image for link previews",
  async (path) => {
    const tab = await sample.open(path);
    const image = `${PHOTOS}/dayone-share-2022.jpeg`;
    expect(await tab.locator('[property="og:image"]').getAttribute("content")).toBe(`${BASEURL}/${image}`);
    expect(await sharp(sample.made.bytes(`_site/${image}`)).metadata()).toMatchObject({
      width: 1200,
      height: 630,
    });
  },
);

// The jekyll-feed that comes with Jekyll 3.8.5 has no excerpt_only. The one on GitHub Pages does.
test.skipIf(IS_JEKYLL_3)("the post keeps its review out of the feed", () => {
  expect(sample.made.text("_site/feed.xml")).toContain("What I read and watched this year.");
  expect(sample.made.text("_site/feed.xml")).not.toContain("dayone-card");
});

test.each([
  [YEAR, 128, 170],
  ["/year-in-review/", 48, 40],
  [`${YEAR}books/frankenstein`, 20, 15],
  ["/parts.html", 60, 170],
  ["/layouts.html", 83, 220],
  ["/all.html", 92, 180],
])("on a phone, %s weighs at most %i kB, and its photos %i kB", async (path, forHtml, forPhotos) => {
  const { sent } = sample.server;
  const tab = await sample.open(path, { ...PHONE, deviceScaleFactor: 2 });
  await loadImages(tab);
  const [html, ...others] = sent.slice(sent.findLastIndex(({ path }) => path.endsWith(".html")));
  const photos = others.filter(({ path }) => path.includes("/images/"));
  expect(html.bytes).toBeLessThan(forHtml * 1000);
  expect(photos.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(forPhotos * 1000);

  const covers = await tab
    .locator(".dayone-cover img:visible")
    .evaluateAll((all) => all.map(({ currentSrc }) => currentSrc));
  expect(covers.filter((source) => !source.endsWith(".webp"))).toEqual([]);
});
