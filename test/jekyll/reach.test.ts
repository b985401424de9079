// Whatever is published can be reached from the review, in every shape of section.
import { beforeAll, describe, expect, test } from "vitest";
import { built, pageOf } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { entry, exportOf, photo } from "../support/site.js";
import { siteWithViews } from "../support/views.js";

const sized = (size, seeds) => Promise.all(seeds.map(async (seed) => photo(await jpeg(seed, ...size))));
const [POSTERS, VIEWS] = [await sized([400, 600], [1]), await sized([800, 600], [2, 3, 4])];
const note = (at) =>
  `Words${at}. ${at % 3 ? "" : "It goes on. ".repeat(60)}[Last${at}](https://example.com/${at})`;

/** Each gives an entry's title, subtitle, text and photos. */
const KINDS = {
  list: (at) => [
    `Title${at}`,
    `Sub${at}`,
    at % 5 === 4 ? "" : note(at),
    at % 4 ? POSTERS : [...POSTERS, ...VIEWS],
  ],
  grid: (at) => [
    `Title${at}`,
    `Sub${at}`,
    at % 4 ? "" : note(at),
    at % 5 === 1 ? [...POSTERS, ...VIEWS] : POSTERS,
  ],
  diary: (at) => [at % 2 ? `Title${at}` : "", "", at % 4 ? note(at) : "", VIEWS.slice(at % 3)],
};
const SECTIONS = Object.keys(KINDS)
  .flatMap((kind) => [5, 40, 41, 300].map((count) => ({ kind, count })))
  .map((section, at) => ({ ...section, year: 2001 + at }));
const LAYOUTS = ["grid", "carousel", "wall", "full"];

function exportFor({ kind, count, year }) {
  const entries = Array.from({ length: count }, (_, at) => {
    const [title, subtitle, text, photos] = KINDS[kind](at);
    const refs = photos.map(({ ref }) => ref);
    // Without a title, a short first line would become one.
    const words = text && !title ? `- ${text}` : text;
    const lines = [title && `# ${title}`, subtitle && `## ${subtitle}`, refs[0], words, ...refs.slice(1)];
    return entry(lines.filter(Boolean).join("\n\n"), {
      uuid: `${year}-${at}`,
      photos: photos.map(({ record }) => record),
      creationDate: new Date(Date.UTC(year, 0, 2 + at)).toISOString(),
    });
  });
  return exportOf(entries, [...POSTERS, ...VIEWS]);
}

function published({ kind, count }, isFull) {
  const rows = Array.from({ length: count }, (_, at) => KINDS[kind](at));
  const sum = (of) => rows.reduce((total, row) => total + of(row), 0);
  return {
    texts: sum(([title, subtitle, text]) => Number(!!title) + Number(!!subtitle) + 2 * Number(!!text)),
    links: isFull ? sum(([, , text]) => Number(!!text)) : 0,
    photos: sum(([, , , photos]) => (isFull ? photos.length : 1)),
  };
}

/** Runs in the page. Opens whatever a card offers, follows its link, and counts what a reader then has. */
async function reach() {
  const found = { texts: 0, links: 0, photos: 0 };
  const isShown = (element) => element.checkVisibility();
  const all = (parts, selector) => parts.flatMap((part) => [...part.querySelectorAll(selector)]);
  for (const summary of all([document], ".dayone-cards summary").filter(isShown)) summary.click();
  for (const card of all([document], ".dayone-card, .dayone-whole")) {
    const parts = [card, card.nextElementSibling?.closest(".dayone-note")].filter(Boolean);
    all(parts, ".dayone-open").find(isShown)?.click();
    const shown = all(parts, "*").filter(isShown);
    const ownText = (element) => [...element.childNodes].map((node) => node.data ?? "").join(" ");
    let words = shown.map(ownText).join(" ");
    const addresses = shown.flatMap((element) => (element.localName === "a" ? element.href : []));
    const page = addresses.find((address) => address.endsWith("/"));
    if (page) {
      const html = /<article class="dayone-entry".*<\/article>/s.exec(await (await fetch(page)).text())[0];
      words += html;
      addresses.push(...[...html.matchAll(/href="(.*?)"/g)].map(([, href]) => new URL(href, page).href));
    }
    const distinct = (pattern) => new Set(addresses.filter((address) => pattern.test(address))).size;
    found.texts += new Set(words.match(/(Title|Sub|Words|Last)\d+/g)).size;
    found.links += distinct(/example\.com/);
    found.photos += distinct(/\.jpeg$/);
  }
  return found;
}

describe.each([
  [true, true],
  [true, false],
  [false, true],
  [false, false],
])("with full_entries %s and pages %s", (isFull, hasPages) => {
  const [small] = SECTIONS;
  let site;
  beforeAll(async () => {
    const files = SECTIONS.flatMap((section) => [
      [`_data/${section.year}/Log.zip`, exportFor(section)],
      [`${section.year}.html`, pageOf(`review.html year=${section.year}`)],
    ]);
    const layouts = LAYOUTS.map((name) => [
      `${name}.html`,
      pageOf(`review.html year=${small.year} layout="${name}"`),
    ]);
    site = await built(
      siteWithViews(`thumbnails: true, full_entries: ${isFull}, pages: ${hasPages}`, {
        ...Object.fromEntries([...files, ...layouts]),
        "timeline.html": pageOf(`timeline.html year=${small.year}`),
        "_layouts/default.html": '<!doctype html><meta charset="utf-8">{{ content }}',
      }),
    );
  });

  test.each(SECTIONS)("a $kind of $count", async (section) => {
    const tab = await site.open(`/${section.year}.html`);
    const shapes = await tab
      .locator(".dayone-grid")
      .evaluateAll((all) => all.map(({ className }) => /as-(\w+)/.exec(className)[1]));
    expect(shapes).toEqual(
      { 41: [section.kind, "compact"], 300: ["compact"] }[section.count] ?? [section.kind],
    );
    expect(await tab.evaluate(reach)).toEqual(published(section, isFull));
  });

  test.each([...LAYOUTS, "timeline"])("the layout %s", async (name) => {
    expect(await (await site.open(`/${name}.html`)).evaluate(reach)).toEqual(published(small, isFull));
  });
});
