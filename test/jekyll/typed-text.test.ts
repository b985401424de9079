import { expect, test } from "vitest";
import { bare, built, faultsOf, pageOf, texts } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { BOOKS, EXPORTS, entry, exportOf, MANIFEST, photo } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const TYPED = [
  "</script></title><img src=x onerror=window.ran=1>",
  "{{ site.data }}",
  "{% endraw %}",
  'a: "b',
  "it's *a* -- b... &amp; [c](d) {:.e} \\1",
  "1. <!x>",
];
const ALL = TYPED.toSorted();
// A category such as "a=b" would be refused as a mistyped list of tags.
const LABELS = TYPED.map((text, at) => `${text.replace(/[:=](?=\S)/g, "$& ")} ${at}`);
const HEADINGS = TYPED.map((text) => `${text}!`);

/** A page's title has curly quotes, and an invisible character after a sign that could start markup. */
const asTyped = (title) => title.replace(/[“”]/g, '"').replaceAll("’", "'").replaceAll("\u2060", "").trim();

const escaped = (text) => text.replace(/[!-/:-@[-`{-~]/g, "\\$&");

const eachCategory = (layout) =>
  `---\nlayout: default\n---\n{% for c in site.data["2022"]["dayone-manifest"].categories %}{% include dayone/cards.html year=2022 category=c.label layout="${layout}" %}{% endfor %}`;

/** Each text as a category, a heading, a title, a subtitle and a description, in two years. */
async function typedSite(layouts) {
  const categories = JSON.stringify(Object.fromEntries(LABELS.map((label, at) => [`J${at}`, label])));
  const sections = JSON.stringify(Object.fromEntries(LABELS.map((label, at) => [label, HEADINGS[at]])));
  const made = siteWithViews(`${ALL_SETTINGS}, categories: ${categories}, sections: ${sections}`, {
    ...layouts,
    "post.md": pageOf("review.html year=2022"),
    "parts.md": pageOf("opening.html year=2022", "chart.html year=2022"),
    "timeline.md": pageOf("timeline.html"),
    ...Object.fromEntries(
      ["grid", "wall", "carousel", "full"].map((name) => [`${name}.md`, eachCategory(name)]),
    ),
  });
  for (const [at, text] of TYPED.entries()) {
    const cover = photo(await jpeg(at));
    const typed = `# ${escaped(text)}\n## ${escaped(text)}\n${escaped(text)}`;
    const first = entry(`${typed}\n${cover.ref}`, {
      photos: [cover.record],
      starred: true,
      day: `0${at + 1}-02`,
    });
    made.write({
      [`${EXPORTS}/J${at}.zip`]: exportOf([first, entry(typed, { day: `0${at + 1}-09` })], [cover]),
      [`_data/2021/J${at}.zip`]: exportOf([entry(typed, { creationDate: "2021-05-05T12:00:00Z" })]),
    });
  }
  await made.publish();
  for (const { name, label } of made.json(MANIFEST).categories) {
    const intro = escaped(TYPED[LABELS.indexOf(label)]);
    made.write({ [`_data/2022/${name}-modifier.json`]: JSON.stringify({ intro }) });
  }
  const site = await built(made);
  const tab = await site.open("/post.html");
  const visit = async (path) => {
    await tab.goto(site.server.url + path);
    const ran = await tab.evaluate(() => [window.ran, document.querySelector("[onerror]")]);
    expect(ran, path).toEqual([undefined, null]);
  };
  return { site, tab, visit };
}

async function expectEntryPages({ site, tab, visit }) {
  for (const { label, entries } of site.made.json(MANIFEST).categories) {
    const [text, heading] = [TYPED, HEADINGS].map((list) => list[LABELS.indexOf(label)]);
    await visit(entries[0].page.url);
    expect(asTyped((await tab.title()).replace(" | A log", ""))).toBe(`${text}: ${text}`);
    const parts =
      "h1, .dayone-subtitle, .dayone-body p, .dayone-crumbs li:last-child, .dayone-also .dayone-meta";
    expect(await texts(tab, `.dayone :is(${parts})`)).toEqual([
      heading,
      text,
      text,
      text,
      `${heading} · May 5, 2021`,
    ]);
    expect(await texts(tab, ".dayone-next")).toEqual([`Next › ${text} ${text}`]);
  }
}

test("text that looks like code shows as typed in every view and page, and runs nothing", async () => {
  const typed = await typedSite();
  const { site, tab, visit } = typed;
  const distinct = async (selector) => [...new Set(await texts(tab, selector))].sort();

  for (const path of ["/timeline.html", "/carousel.html", "/year-in-review/2022/", "/post.html"]) {
    await visit(path);
    for (const part of ["title", "subtitle", "cards .dayone-body p"])
      expect(await distinct(`.dayone-${part}`), path).toEqual(ALL);
  }
  for (const part of ["pick", "quote"])
    expect(await texts(tab, `.dayone-best .dayone-${part}`)).toEqual(TYPED.slice(0, 4));
  expect(await texts(tab, ".dayone-best .dayone-label")).toEqual(HEADINGS.slice(0, 4));
  expect(await texts(tab, ".dayone-intro p")).toEqual(TYPED);
  expect(await texts(tab, ".dayone-heading")).toEqual(HEADINGS);
  expect(await faultsOf(tab, site)).toEqual([]);

  await visit("/parts.html");
  expect(await texts(tab, ".dayone-counts .dayone-label")).toEqual(HEADINGS);
  expect(await texts(tab, ".dayone-ends .dayone-pick")).toEqual([TYPED[0], TYPED.at(-1)]);
  await visit("/year-in-review/");
  expect(await distinct(".dayone-counts .dayone-label")).toEqual(HEADINGS.toSorted());
  await visit("/grid.html");
  expect(await distinct(".dayone-note > b")).toEqual(ALL.map((text) => `${text} ${text}`));
  expect(await distinct(".dayone-note p")).toEqual(ALL);
  await visit("/full.html");
  expect(await distinct(".dayone-body p")).toEqual(ALL);
  await visit("/wall.html");
  for (const part of ["b", "small"]) expect(await distinct(`.dayone-blank ${part}`)).toEqual(ALL);
  const alts = await tab.locator(".dayone img").evaluateAll((images) => images.map(({ alt }) => alt));
  expect(alts.sort()).toEqual(ALL);
  await expectEntryPages(typed);
});

test.each(["{{ page.title }}", "{{ page.title | escape }}"])(
  "such a title shows as typed in a layout that prints %s",
  async (title) => expectEntryPages(await typedSite({ "_layouts/default.html": bare(title) })),
);

test.each(["page", "post"])("titles read right in Minima's own %s layout", async (layout) => {
  const titles = [
    ...TYPED,
    "Ender's Game",
    "M*A*S*H",
    "12. Dune",
    "Pride & Prejudice",
    "R&D",
    "1 < 2",
    "_Us_",
  ];
  const entries = titles.map((title, at) =>
    entry(`# ${escaped(title)}\n${escaped(title)}`, { day: `03-${at + 10}` }),
  );
  const site = await built(
    siteWithViews(`pages: true, pages_layout: ${layout}`, { [BOOKS]: exportOf(entries) }),
  );
  for (const [at, { page }] of site.made.json(MANIFEST).categories[0].entries.entries()) {
    const tab = await site.open(page.url);
    const meta = (name) => tab.locator(`[property="og:${name}"]`).getAttribute("content");
    const shown = [...(await texts(tab, "h1")), await meta("title"), await meta("description")];
    expect(shown.map(asTyped)).toEqual(Array(3).fill(titles[at]));
    expect(asTyped(await tab.title())).toBe(`${titles[at]} | A log`);
  }
});
