// The review of four very different years, in a column of 740 px and on a phone.
import { beforeAll, describe, expect, test } from "vitest";
import { fourYears, YEARS } from "../../fixtures/make/years.js";
import { IS_JEKYLL_3, jekyll, loadImages } from "../support/browser.js";
import { built, expectSound, PHONE, pageOf, texts } from "../support/built.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const KINDS = Object.keys(YEARS);
const PAGES = KINDS.map((kind) => `/${kind}.html`);

const post = (year) =>
  `---\nlayout: post\ntitle: Year in Review ${year}\n---\nMy year.\n\n{% include dayone/review.html year=${year} %}`;

let site;
beforeAll(async () => {
  // Without pages, every link has to find its entry within the review.
  site = await built(
    siteWithViews(ALL_SETTINGS.replace("pages: true", "pages: false"), {
      ...(await fourYears()),
      ...Object.fromEntries(KINDS.map((kind) => [`${kind}.md`, post(YEARS[kind])])),
      "layouts.md": pageOf(
        `cards.html year=${YEARS.many} category="Albums" layout="grid"`,
        `cards.html year=${YEARS.diary} category="Travels" layout="wall"`,
      ),
    }),
  );
});

const open = (kind, options) => site.open(`/${kind}.html`, { javaScriptEnabled: false, ...options });

const boxes = (tab, selector) =>
  tab.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));

const shapes = (tab) =>
  tab
    .locator(".dayone-cards")
    .evaluateAll((all) => all.map((one) => /as-(\w+)/.exec(one.parentNode.className)[1]));

test.each([360, 1100])("all are sound at %i px", (width) =>
  expectSound(site, PAGES, { viewport: { width, height: 800 } }),
);

describe.each([
  ["nine", 9, ["grid", "list", "grid"]],
  ["forty", 40, ["grid", "grid"]],
  ["many", 300, ["compact", "compact", "compact"]],
  ["diary", 18, ["diary"]],
])("%s", (kind, total, expected) => {
  test.each([{}, PHONE])(
    "shows every entry in the order of its dates, as the eye reads them (%j)",
    async (options) => {
      const tab = await open(kind, options);
      expect(await shapes(tab)).toEqual(expected);
      const sections = await tab
        .locator(".dayone-cards")
        .evaluateAll((all) =>
          all.map((list) =>
            [...list.querySelectorAll(".dayone-card")]
              .sort((a, b) => a.offsetTop - b.offsetTop || a.offsetLeft - b.offsetLeft)
              .map((card) => /\d{8}/.exec(card.id)[0]),
          ),
        );
      expect(sections.flat()).toHaveLength(total);
      for (const days of sections) expect(days).toEqual(days.toSorted());
    },
  );

  test("names its year once, shows no entry twice above its section, and is quick to tab through", async () => {
    const tab = await open(kind);
    expect((await tab.locator("main").innerText()).match(/Year in Review/gi)).toHaveLength(1);
    const { above, stops } = await tab.evaluate(() => {
      const first = document.querySelector(".dayone-sections");
      const before = (selector) =>
        [...document.querySelectorAll(selector)].filter(
          (one) => one.compareDocumentPosition(first) & Node.DOCUMENT_POSITION_FOLLOWING,
        );
      return {
        above: before(".dayone-cover a").map(({ hash }) => hash),
        stops: before(".dayone a[href]:not([tabindex])").length,
      };
    });
    expect(above.length).toBeGreaterThanOrEqual(5);
    expect(new Set(above).size).toBe(above.length);
    expect(stops).toBeLessThanOrEqual(10);
    const [lead, second] = await boxes(tab, ".dayone-best .dayone-cover");
    expect(lead.height).toBeGreaterThan(1.8 * second.height);
    expect(await tab.locator(".dayone-best > :first-child q").innerText()).toMatch(/\w+ \w+/);
  });
});

test.each(["nine", "forty", "diary"])(
  "the notes of %s are at reading width, even when unfolded",
  async (kind) => {
    const tab = await open(kind);
    const covers = async () =>
      (await boxes(tab, ".dayone-card img")).map(({ width, height }) => [width, height]);
    const before = await covers();
    for (const more of await tab.getByText("More", { exact: true }).all()) await more.click();
    const widths = (await boxes(tab, ".dayone-description, .dayone-card .dayone-body")).map(
      ({ width }) => width,
    );
    expect(await tab.locator("details[open]").count()).toBeGreaterThan(0);
    expect([Math.min(...widths) > 480, Math.max(...widths) < 660]).toEqual([true, true]);
    expect(await covers()).toEqual(before);
  },
);

test("a small year has a cover for every entry, no chart, and no first and last entry", async () => {
  const tab = await open("nine");
  expect(await texts(tab, ".dayone-card .dayone-blank b")).toHaveLength(8);
  expect(await tab.locator(".dayone-row .dayone-cover").count()).toBe(5);
  expect(await tab.locator(".dayone-chart, .dayone-ends").count()).toBe(0);
});

test("every row of posters but a section's last is full", async () => {
  const tops = (await boxes(await open("forty"), ".dayone-section:first-child .dayone-card")).map(
    ({ top }) => top,
  );
  expect([...new Set(tops)].map((row) => tops.filter((top) => top === row).length)).toEqual([6, 6, 6, 6, 3]);
});

test("a cover in the chart leads to its entry", async () => {
  const tab = await open("forty");
  const cover = tab.locator(".dayone-peak img").first();
  await cover.click();
  expect(await texts(tab, ":target .dayone-title")).toEqual([await cover.getAttribute("alt")]);
});

test("a year of 300 fits in 14,000 px, with months, a way up, and each note one click away", async () => {
  const tab = await open("many");
  const [{ width, height }] = await boxes(tab, ".dayone");
  expect([width, height < 14_000]).toEqual([740, true]);
  expect(await tab.locator(".dayone-month").count()).toBe(36);
  expect(await tab.locator(".dayone-open").count()).toBe(75);

  await tab.locator(".dayone-open").nth(40).click();
  const [note] = await boxes(tab, ".dayone-popup .dayone-body:visible");
  expect([note.width > 480, note.width < 660, note.bottom < 800]).toEqual([true, true, true]);
  await tab.keyboard.press("Escape");
  const [up] = await boxes(tab, ".dayone-up a");
  expect([up.top > 0, up.bottom < 800]).toEqual([true, true]);
  await tab.getByLabel("Back to the top").click();
  expect((await boxes(tab, ".dayone-opening"))[0].top).toBeCloseTo(0, -2);
});

test.each([{ deviceScaleFactor: 2 }, { ...PHONE, deviceScaleFactor: 3 }])(
  "a row of posters needs only the small thumbnails, even on a sharp screen (%j)",
  async (options) => {
    for (const kind of ["forty", "many"]) {
      const tab = await site.open(`/${kind}.html`, options);
      await loadImages(tab);
      const sources = await tab
        .locator(
          ".dayone-row img:visible, .dayone-stack img, .dayone-best > :not(:first-child) img, .dayone-card img",
        )
        .evaluateAll((all) => all.map(({ currentSrc }) => currentSrc));
      // The best entry is shown large, and a browser may use that copy again.
      expect(sources.length).toBeGreaterThan(40);
      expect(new Set(sources.filter((source) => !source.endsWith("-240.webp"))).size).toBeLessThan(2);
    }
  },
);

test.each(KINDS)("%s has no long line of HTML, which would slow the Markdown converter", (kind) => {
  const html = site.made.text(`_site/${kind}.html`).replace(/<style>.*?<\/style>/gs, "");
  expect(Math.max(...html.split("\n").map(({ length }) => length))).toBeLessThan(3000);
});

test("a diary shows every published photo, the first of them large", async () => {
  const tab = await open("diary");
  const { cards } = site.made.json(`_data/dayone_years/${YEARS.diary}.json`).sections[0];
  const photos = await boxes(tab, ".dayone-card img:visible");
  expect(photos).toHaveLength(cards.flatMap(({ body }) => body.filter(({ photo }) => photo)).length);
  expect([photos.length > 40, photos[0].width]).toEqual([true, 740]);
  expect((await texts(tab, ".dayone-month")).slice(0, 2)).toEqual(["January", "February"]);
});

test("a layout that the author gives wins", async () => {
  expect(await shapes(await site.open("/layouts.html"))).toEqual(["grid", "wall"]);
});

test("in print, no cover and no chart is cut by the end of a page", async () => {
  const tab = await open("forty");
  await tab.emulateMedia({ media: "print" });
  const cut = await tab.locator(".dayone-cover, .dayone-chart").evaluateAll((all) => {
    const isWhole = (one) =>
      one && (getComputedStyle(one).breakInside === "avoid" || isWhole(one.parentElement));
    return all.filter((one) => !isWhole(one)).length;
  });
  expect(cut).toBe(0);
});

test.runIf(IS_JEKYLL_3)("Jekyll 3 and 4 give the same reviews", () => {
  // Their Markdown converters spell some attributes and entities differently.
  const reviews = () =>
    PAGES.map((page) =>
      /<div class="dayone".*<\/article>/s.exec(site.made.text(`_site${page}`))[0].replace(/=""|\s+/g, ""),
    );
  const first = reviews();
  expect(jekyll(site.made.dir, ["build", "--safe", "--baseurl", "/blog"], false).status).toBe(0);
  expect(reviews()).toEqual(first);
});
