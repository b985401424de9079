import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BASEURL, jekyllBuild, launch, loadImages, serve } from "../support/browser.js";
import { jpeg } from "../support/images.js";
import { EXPORTS, entry, exportOf, MANIFEST, photo, pictured, sampleSite, site } from "../support/site.js";

let browser;
const servers = [];

beforeAll(async () => {
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

const bare = (title) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
  <title>${title}</title><style>:root { color-scheme: light dark; background: Canvas }</style><main>{{ content }}</main></html>`;

const page = (...lines) => `---\nlayout: default\n---\n${lines.join("\n\n")}\n`;

/** Processes and builds a site, which must give no warning, and opens its pages. */
async function built(made) {
  expect(made.cli("process").status).toBe(0);
  const { status, output } = jekyllBuild(made.dir);
  expect(status, output).toBe(0);
  expect(output).not.toMatch(/warn|conflict|error|deprecat/i);
  const server = await serve(made.dir);
  servers.push(server);
  const paths = made
    .files("_site")
    .flatMap((file) => /^_site(.*\.html)$/.exec(file)?.[1].replace(/index\.html$/, "") ?? []);
  const open = async (path, options) => {
    const tab = await browser.newPage({ viewport: { width: 1100, height: 800 }, ...options });
    expect((await tab.goto(server.url + path)).status()).toBe(200);
    return tab;
  };
  return { made, server, paths, open };
}

const texts = (tab, selector) => tab.locator(selector).allTextContents();

/** What is wrong with our part of a page. */
async function faultsOf(tab, { made }) {
  await loadImages(tab);
  await tab.evaluate(axe.source);
  const seen = await tab.evaluate(async () => ({
    images: [...document.images]
      .filter(
        (image) =>
          !(
            image.naturalWidth &&
            image.alt &&
            image.loading === "lazy" &&
            image.getAttribute("width") &&
            image.getAttribute("height")
          ),
      )
      .map((image) => image.outerHTML),
    overflow: document.documentElement.scrollWidth - innerWidth,
    axe: (await window.axe.run(".dayone")).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    links: [...document.querySelectorAll(".dayone a")].map(({ pathname, hash }) => [
      decodeURI(pathname),
      hash.slice(1),
    ]),
    sources: [...document.images].flatMap((image) => [
      image.getAttribute("src"),
      ...(image.srcset.match(/\/\S+/g) ?? []),
    ]),
  }));
  const resolves = ([path, id]) => {
    const file = `_site${path.slice(BASEURL.length).replace(/\/$/, "/index.html")}`;
    return (
      path.startsWith(`${BASEURL}/`) && made.has(file) && (!id || made.text(file).includes(`id="${id}"`))
    );
  };
  const addresses = [...seen.links, ...seen.sources.map((source) => [decodeURI(source)])];
  return [
    ...seen.images,
    ...seen.axe,
    ...addresses.filter((link) => !resolves(link)),
    ...(seen.overflow > 0 ? ["overflow"] : []),
  ];
}

async function withOddEntries(made) {
  const shapes = await Promise.all(
    [
      [900, 100],
      [60, 700],
      [20, 20],
    ].map(async (size, seed) => photo(await jpeg(seed, ...size))),
  );
  const odd = [
    ...shapes.map((shape, at) => pictured(`Shape ${at}`, shape)),
    entry(shapes[0].ref, { photos: [shapes[0].record] }),
    entry(`- No title and no photo\n${"Long text. ".repeat(200)}`),
    entry(`# ${"Unbreakable".repeat(12)}\n## ${"Sub".repeat(40)}\nhttps://example.com/${"a".repeat(200)}`),
  ];
  return made.write({ [`${EXPORTS}/Odd ones.zip`]: exportOf(odd, shapes) });
}

describe.each([
  ["Minima", {}, ["light"]],
  [
    "a bare layout",
    Object.fromEntries(
      ["default", "page", "post", "home"].map((name) => [`_layouts/${name}.html`, bare("{{ page.title }}")]),
    ),
    ["light", "dark"],
  ],
])("the sample site in %s", (_, layouts, schemes) => {
  let sample;
  beforeAll(async () => {
    const odd = ["grid", "carousel", "wall"].map(
      (layout) => `{% include dayone/cards.html year=2022 category="odd-ones" layout="${layout}" %}`,
    );
    sample = await built((await withOddEntries(sampleSite())).write({ ...layouts, "odd.md": page(...odd) }));
  });

  test.each(schemes.flatMap((scheme) => [360, 1100].map((width) => [scheme, width])))(
    "is sound, %s, at %i px",
    async (colorScheme, width) => {
      const tab = await sample.open("/", { colorScheme, viewport: { width, height: 800 } });
      const paths = sample.paths.filter(
        (path) => path !== "/" && (width === 360 || !/\/(books|films|tv-shows)\//.test(path)),
      );
      expect(paths.length).toBeGreaterThan(12);
      for (const path of paths) {
        await tab.goto(sample.server.url + path);
        expect(await faultsOf(tab, sample), path).toEqual([]);
      }
    },
  );

  test("moves its carousel by keyboard, without JavaScript of its own", async () => {
    const tab = await sample.open("/layouts.html", { viewport: { width: 360, height: 800 } });
    expect(await tab.locator(".dayone script").count()).toBe(0);
    await tab.locator(".dayone-carousel").focus();
    await tab.keyboard.press("ArrowRight");
    await expect
      .poll(() => tab.locator(".dayone-carousel").evaluate((strip) => strip.scrollLeft), { timeout: 10_000 })
      .toBeGreaterThan(100);
  });
});

describe("the sample site's views", () => {
  let sample;
  beforeAll(async () => {
    const view = (call) => `{% include dayone/${call} %}`;
    const hints = [
      "review.html year=1999",
      'cards.html year=2022 category="Games"',
      'cards.html year=2022 category="Books" layout="pile"',
      'timeline.html category="Games"',
      "review.html",
    ];
    sample = await built(
      sampleSite().write({
        "hints.md": page(...hints.map(view)),
        "books.md": page(view('timeline.html category="BOOKS" reverse=true limit=5')),
        "spelled.md": page(
          ...["TV shows", "tv-shows", "TV_Shows", "TV-shows-processed"].map((name) =>
            view(`cards.html year="2022" category="${name}" limit="1"`),
          ),
        ),
      }),
    );
  });

  test("review has counts, sections, cards with small photos, and the year before", async () => {
    const tab = await sample.open("/2022/12/31/year-in-review.html");
    expect(await texts(tab, ".dayone-counts a")).toEqual(["4 Books", "5 Films", "3 TV shows"]);
    expect(await texts(tab, ".dayone-card:first-child .dayone-text > *")).toEqual(
      expect.arrayContaining([
        "Frankenstein",
        "Mary Shelley",
        "January 16, 2022",
        "Far sadder than the films. The creature gets all the best lines.",
      ]),
    );
    expect(await texts(tab, ".dayone-pager a")).toEqual(["← Previous 2021"]);
    expect(await texts(tab, ".site-nav a")).toEqual(["Layouts", "Timeline"]);
    await loadImages(tab);
    const sources = await tab.evaluate(() =>
      [...document.images].map(({ currentSrc }) => currentSrc.slice(-9)),
    );
    expect(sources).toEqual(Array(11).fill("-320.webp"));

    expect(await tab.locator("details .dayone-description").isVisible()).toBe(false);
    await tab.getByText("More", { exact: true }).click();
    expect(await tab.locator("details .dayone-description").innerText()).toContain(
      "funny it is.\n\nI read it",
    );
  });

  test("a card leads to its page, which has breadcrumbs and its neighbours", async () => {
    const tab = await sample.open("/year-in-review/2022/");
    await tab.getByRole("link", { name: "Jane Eyre" }).click();
    await tab.waitForURL(/jane-eyre/);
    expect(await tab.title()).toBe("Jane Eyre | A reading life");
    expect(await texts(tab, ".dayone-crumbs a")).toEqual(["Year in Review", "2022", "Books"]);
    expect(await texts(tab, ".dayone-pager a")).toEqual(["← Previous The Time Machine", "Next → Moby-Dick"]);
    expect(await texts(await sample.open("/year-in-review/"), ".dayone h2")).toEqual(["2022", "2021"]);
  });

  test("cards take limit, reverse, and any spelling", async () => {
    expect(await texts(await sample.open("/layouts.html"), ".dayone-grid h3")).toEqual([
      "Andor",
      "For All Mankind",
    ]);
    expect(await texts(await sample.open("/spelled.html"), ".dayone-title")).toEqual(
      Array(4).fill("Severance"),
    );
  });

  test("timeline merges all by date, or follows one category", async () => {
    const all = await sample.open("/timeline.html");
    const days = await all
      .locator(".dayone time")
      .evaluateAll((times) => times.map(({ dateTime }) => dateTime));
    expect([days.length, days]).toEqual([14, days.toSorted()]);
    expect(await texts(await sample.open("/books.html"), ".dayone :is(h2, h3)")).toEqual([
      "2022",
      "Moby-Dick",
      "Jane Eyre",
      "The Time Machine",
      "Frankenstein",
      "2021",
      "Persuasion",
    ]);
  });

  test("what doesn't exist gets a hint", async () => {
    expect(await texts(await sample.open("/hints.html"), ".dayone-hint")).toEqual([
      expect.stringContaining("Nothing is published for the year 1999"),
      "There is no category Games here. The categories are: Books, Films, TV shows.",
      expect.stringContaining("no layout pile"),
      expect.stringContaining("no category Games"),
      "Give this view a year, such as year=2022.",
    ]);
  });
});

test("the views follow the folder settings and the words, without pages or thumbnails", async () => {
  const cover = photo(await jpeg(1));
  const made = site({
    "_config.yml":
      "data_dir: _store\nincludes_dir: _parts\ndayone:\n  data_dir: _store/my log/y:year\n  photos_dir: my img/:year",
    "_store/my log/y2022/Bücher.zip": exportOf([pictured("Dune", cover)], [cover]),
    "_store/my log/other.yml": "[1, 2]",
    "_store/dayone_words.yml": 'date: "%day. %month %year"\nmonths: [Januar, Februar, März]',
    "_layouts/default.html": bare("Log"),
    "index.md": page(
      "{% include dayone/review.html year=2022 %}",
      '{% include dayone/cards.html year=2022 category="bucher" %}',
    ),
  });
  // With all else that init adds to the settings.
  made.write({ "package.json": '{"devDependencies": {"dayone-jekyll": "github:example/dayone-jekyll"}}' });
  made.write({ "_config.yml": `${made.text("_config.yml")}\n  thumbnails: false\n` });
  expect(made.cli("init 2022 --no-hook --no-workflow").status).toBe(0);
  const custom = await built(made);
  const tab = await custom.open("/");
  expect(await texts(tab, "time")).toEqual(["7. März 2022", "7. März 2022"]);
  expect(await faultsOf(tab, custom)).toEqual([]);
});

describe.each([
  ["Minima", {}],
  ["a layout that prints the title raw", { "_layouts/default.html": bare("{{ page.title }}") }],
  ["a layout that escapes it", { "_layouts/default.html": bare("{{ page.title | escape }}") }],
])("text that looks like code, in %s,", (_, layouts) => {
  const TYPED = [
    "</script></title><img src=x onerror=window.ran=1>",
    "{{ site.data }}",
    "{% endraw %}",
    'a: "b',
    "it's *a* -- b... &amp; [c](d) {:.e} \\1",
    "1. <!x>",
  ];
  const escaped = (text) => text.replace(/[!-/:-@[-`{-~]/g, "\\$&");

  test("shows as typed in every view and page, and runs nothing", async () => {
    const cover = photo(await jpeg(1));
    const made = sampleSite().write({ _data: null, "layouts.md": null, ...layouts });
    const categories = Object.fromEntries(TYPED.map((text, at) => [`J${at}`, `${text} ${at}`]));
    made.write({
      "_config.yml": made
        .text("_config.yml")
        .replace("dayone:\n", () => `dayone:\n  categories: ${JSON.stringify(categories)}\n`),
    });
    for (const [at, text] of TYPED.entries()) {
      const typed = `# ${escaped(text)}\n## ${escaped(text)}\n${escaped(text)}`;
      made.write({
        [`${EXPORTS}/J${at}.zip`]: exportOf(
          [entry(`${typed}\n${cover.ref}`, { photos: [cover.record] }), entry(typed, { day: "04-04" })],
          [cover],
        ),
      });
    }
    const each = (layout) =>
      `{% for c in site.data["2022"]["dayone-manifest"].categories %}{% include dayone/cards.html year=2022 category=c.label layout="${layout}" %}{% endfor %}`;
    const hostile = await built(
      made.write({ "wall.md": page(each("wall")), "carousel.md": page(each("carousel")) }),
    );

    const tab = await hostile.open("/");
    const distinct = async (selector) => [...new Set(await texts(tab, selector))].sort();
    const visit = async (path) => {
      await tab.goto(hostile.server.url + path);
      expect(await tab.evaluate(() => [window.ran, document.querySelector("[onerror]")]), path).toEqual([
        undefined,
        null,
      ]);
    };
    for (const path of [
      "/timeline.html",
      "/carousel.html",
      "/year-in-review/2022/",
      "/2022/12/31/year-in-review.html",
    ]) {
      await visit(path);
      for (const part of ["title", "subtitle", "description"])
        expect(await distinct(`.dayone-${part}`), path).toEqual(TYPED.toSorted());
    }
    expect(await distinct(".dayone-heading")).toEqual(Object.values(categories).sort());
    expect(await faultsOf(tab, hostile)).toEqual([]);
    await visit("/year-in-review/");
    await visit("/wall.html");
    expect(await distinct(".dayone-blank")).toEqual(TYPED.toSorted());
    expect(
      (await tab.locator(".dayone img").evaluateAll((images) => images.map(({ alt }) => alt))).sort(),
    ).toEqual(TYPED.toSorted());

    for (const { label, entries } of made.json(MANIFEST).categories) {
      const text = label.slice(0, -2);
      await visit(entries[0].page.url);
      expect((await tab.title()).replace(" | A reading life", "")).toBe(text);
      expect(await texts(tab, ".dayone :is(h1, .dayone-description, .dayone-crumbs li:last-child)")).toEqual([
        label,
        text,
        text,
      ]);
    }
  });
});
