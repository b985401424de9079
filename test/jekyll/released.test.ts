import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { jekyllBuild } from "../support/browser.js";
import { built, expectSound, pageOf, texts } from "../support/built.js";
import { jpeg, SECRET } from "../support/images.js";
import { init } from "../support/init.js";
import { releasedSite } from "../support/released.js";
import { BOOKS, entry, exportOf, photo, ROOT } from "../support/site.js";
import { siteWithViews } from "../support/views.js";

function builtPages(site) {
  const { status, output } = jekyllBuild(site.dir);
  expect(status, output).toBe(0);
  const pages = site.files("_site").filter((file) => file.endsWith(".html"));
  // The Markdown converter, which 0.1.0's pages went through, closes empty tags with a slash.
  const shown = (html) => html.replace(/.*<main|<\/main>.*|<style>.*?<\/style>|\s+|\/(?=>)/gs, "");
  return Object.fromEntries(pages.map((file) => [file, shown(site.text(file))]));
}

describe.each([
  ["0.1.0", /Frankenstein.*Middlemarch.*Dracula.*Severance/],
  ["0.2.0", /FilmsIsaw.*Metropolis.*Frankenstein.*Winterreise.*Nosferatu/],
  ["0.3.0", /FilmsIsaw.*Metropolis.*Frankenstein.*Overthepass.*Goldberg.*Nosferatu/],
  ["0.4.0", /FilmsIsaw.*Metropolis.*novels.*Frankenstein.*Overthepass.*Nosferatu/],
])("the views of %s", (version, shown) => {
  test.each([false, true])("show the same of what we write (exports: %s)", async (withExports) => {
    const before = builtPages(releasedSite({ version }));
    expect(before["_site/index.html"]).toMatch(shown);

    const site = releasedSite({ version, withExports });
    expect((await site.cli("process")).status).toBe(0);
    expect(builtPages(site)).toEqual(before);
  });
});

describe.each(["0.1.0", "0.2.0"])("init --update on a site of %s, without its exports", (version) => {
  const VIEWS = "_includes/dayone";
  const stored = () =>
    releasedSite({ version })
      .write({ [`_vendor/dayone-jekyll-${version}.tgz`]: "" })
      .gitInit();

  test("leaves only today's views and their data, and every page keeps its address", async () => {
    const site = stored();
    const before = Object.keys(builtPages(site));
    await init(site, "--update");
    const after = builtPages(site);
    expect(Object.keys(after)).toEqual(before);
    expect(Object.values(after).join()).not.toContain("dayone-hint");
    expect(after["_site/index.html"]).toContain("Frankenstein");
    expect(fs.readdirSync(site.path(VIEWS))).toEqual([
      ".installed.json",
      ...fs.readdirSync(`${ROOT}/templates/views`),
    ]);
    expect(site.files("_data").filter((file) => file.endsWith("dayone-review.json"))).toEqual([]);
  });

  test("keeps all the old views while one is edited, and says how to move on", async () => {
    const site = stored();
    site.write({ [`${VIEWS}/card.html`]: `${site.text(`${VIEWS}/card.html`)}My own line` });
    const before = builtPages(site);
    expect(before["_site/index.html"]).toContain("Myownline");
    expect(await init(site, "--update")).toMatch(
      /Kept because you edited them: card\.html.*move those files/s,
    );
    expect((await site.cli("process")).status).toBe(0);
    expect(builtPages(site)).toEqual(before);

    await init(site.write({ [`${VIEWS}/card.html`]: null }), "--update");
    expect(builtPages(site)["_site/index.html"]).toContain("dayone-opening");
    expect(site.has(`${VIEWS}/highlights.html`)).toBe(true);
  });
});

test.each(["0.3.0", "0.4.0"].flatMap((version) => [true, false].map((hasRecord) => [version, hasRecord])))(
  "init --update renews the views of %s (with their record: %s)",
  async (version, hasRecord) => {
    const site = releasedSite({ version })
      .write({ [`_vendor/dayone-jekyll-${version}.tgz`]: "" })
      .gitInit();
    const before = Object.keys(builtPages(site));
    if (!hasRecord) site.write({ "_includes/dayone/.installed.json": null });
    expect(await init(site, "--update")).not.toContain("edited");
    for (const name of fs.readdirSync(`${ROOT}/templates/views`))
      expect(site.text(`_includes/dayone/${name}`)).toBe(
        fs.readFileSync(`${ROOT}/templates/views/${name}`, "utf8"),
      );
    expect(Object.keys(builtPages(site))).toEqual(before);
  },
);

describe("init --update on a site of 0.3.0", () => {
  const VIEWS = "_includes/dayone";
  const edited = (...names) => {
    const site = releasedSite({ version: "0.3.0" })
      .write({ "_vendor/dayone-jekyll-0.3.0.tgz": "" })
      .gitInit();
    for (const name of names) site.write({ [`${VIEWS}/${name}`]: `${site.text(`${VIEWS}/${name}`)} ` });
    return site;
  };

  test.each([
    [["card.html", "style.css", "chart.html", "opening.html"]],
    [["review.html", "cards.html", "cover.html", "body.html", "setup.html"]],
  ])("keeps an edited %j, which work beside the new views", async (names) => {
    const made = edited(...names);
    expect(await init(made, "--update")).toContain("Kept because you edited them");
    expect(made.has(`${VIEWS}/note.html`)).toBe(true);
    const site = await built(made);
    await expectSound(site, ["/year-in-review/2022/"]);
    expect(await texts(await site.open("/year-in-review/2022/"), ".dayone-title")).toContain("Frankenstein");
  });

  test("keeps all the old views while review.css is edited", async () => {
    const site = edited("review.css");
    const before = builtPages(site);
    expect(await init(site, "--update")).toMatch(/stay at their old version.*review\.css/);
    expect((await site.cli("process")).status).toBe(0);
    expect(builtPages(site)).toEqual(before);
  });
});

test.each([
  [["card.html", "style.css", "compact.css", "body.html", "opening.html"]],
  [["cards.html", "cover.html", "note.html", "popup.html", "review.css", "review.html"]],
])("init --update on a site of 0.4.0 keeps an edited %j, which work beside the new views", async (names) => {
  const made = releasedSite({ version: "0.4.0" }).write({ "_vendor/dayone-jekyll-0.4.0.tgz": "" }).gitInit();
  for (const file of names.map((name) => `_includes/dayone/${name}`))
    made.write({ [file]: `${made.text(file)} ` });
  expect(await init(made, "--update")).toContain("Kept because you edited them");
  const site = await built(made);
  await expectSound(site, ["/year-in-review/2022/"]);
  expect(await texts(await site.open("/year-in-review/2022/"), ".dayone-title")).toContain("Frankenstein");
});

const withNewViews = (site) => {
  fs.copySync(`${ROOT}/templates/views`, site.path("_includes/dayone"));
  return site;
};

test("the views of 0.1.0 build with every new setting on", async () => {
  const site = releasedSite({ withExports: true });
  const settings = "  favourites: true\n  ratings: true\n  share_image: true\n  full_entries: true\n";
  site.write({ "_config.yml": site.text("_config.yml").replace("dayone:\n", `$&${settings}`) });
  const before = Object.keys(builtPages(site));
  expect((await site.cli("process")).status).toBe(0);
  const after = builtPages(site);
  expect(Object.keys(after)).toEqual(before);
  expect(after["_site/index.html"]).toMatch(/Frankenstein.*Middlemarch.*Dracula.*Severance/);
});

test("each include and parameter of 0.1.0 shows the same entries in today's views", async () => {
  const options = ["", "limit=1", "reverse=true", 'limit="2" reverse=true'];
  const layouts = ["grid", "carousel", "wall"].map((name) => `layout="${name}"`);
  const calls = [
    ...[...options, ...layouts].map((more) => `review.html year=2022 ${more}`),
    ...[...options, ...layouts, "heading=4"].map((more) => `cards.html year="2022" category="books" ${more}`),
    ...[...options, "year=2021", 'category="tv-shows"'].map((more) => `timeline.html ${more}`),
  ];
  const shownBy = async (made) => {
    const site = await built(made.write({ "calls.md": pageOf(...calls) }));
    const views = await (await site.open("/calls.html")).locator(".dayone").all();
    const describe = (card) => [
      card.closest("div, section").className.match(/grid|carousel|wall|timeline/)?.[0],
      card.querySelector(".dayone-title")?.localName,
      card.querySelector("a").pathname,
    ];
    const cardsOf = async (view) =>
      Promise.all((await view.locator(".dayone-card").all()).map((card) => card.evaluate(describe)));
    return { site, cards: await Promise.all(views.map(cardsOf)) };
  };
  const before = await shownBy(releasedSite());
  expect(before.cards.filter((cards) => cards.length > 0)).toHaveLength(calls.length);
  const now = await shownBy(withNewViews(releasedSite()));
  expect(now.cards).toEqual(before.cards);
  await expectSound(now.site, ["/", "/year-in-review/2022/"]);
});

test("today's views ask for a run while the data is that of 0.1.0", () => {
  const pages = builtPages(withNewViews(releasedSite()));
  for (const html of Object.values(pages)) expect(html).toContain("Theseviewsarenewerthanthedata");
});

test("with none of the new settings, no star, rating, link, further photo or share image is published", async () => {
  const [first, second] = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
  const text = `# Dune\n${first.ref}\n\n4/5\n\n**Sand** and [spice](https://example.com/${SECRET})\n\n${second.ref}`;
  const entries = [entry(text, { starred: true, photos: [first.record, second.record] })];
  const made = siteWithViews("pages: true, thumbnails: true", {
    [BOOKS]: exportOf(entries, [first, second]),
    "full.md": pageOf('cards.html year=2022 category="Books" layout="full"'),
  });
  const site = await built(made);

  const outputs = made.files().filter((file) => !/^_includes|^\.|\.zip$/.test(file));
  const more = new RegExp(`${SECRET}|${second.record.md5}|dayone-share|-full\\.json|"favourite"|"rating"`);
  expect(outputs.filter((file) => more.test(file + made.text(file)))).toEqual([]);
  for (const path of ["/full.html", "/year-in-review/2022/", "/year-in-review/2022/books/dune"]) {
    const shown = await texts(
      await site.open(path),
      ".dayone :is(.dayone-description, .dayone-marks, strong)",
    );
    expect(shown, path).toEqual(["4/5\n\nSand and spice"]);
  }
});
