import fs from "fs-extra";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bare, built, faultsOf, pageOf, texts } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { entry, exportOf, photo, pictured, ROOT, site } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const WORDS = parse(fs.readFileSync(`${ROOT}/templates/dayone_words.yml`, "utf8"));

/** A site that needs every word, and whose own text has no Latin letter. */
async function wordySite(words) {
  const cover = photo(await jpeg(1));
  const year = (number, count) =>
    Array.from({ length: count }, (_, at) =>
      entry(`# Книга ${at}\n4.5/5\n\n${"слово ".repeat(60)}`, {
        uuid: `${number}${at}`,
        starred: at === 0,
        creationDate: `${number}-0${(at % 7) + 1}-05T12:00:00Z`,
      }),
    );
  const untitled = entry(cover.ref, { photos: [cover.record] });
  return built(
    siteWithViews(ALL_SETTINGS, {
      "_data/2019/Книги.zip": exportOf(year(2019, 2)),
      "_data/2020/Книги.zip": exportOf(year(2020, 1)),
      "_data/2021/Книги.zip": exportOf(year(2021, 1)),
      "_data/2022/Книги.zip": exportOf([...year(2022, 7), untitled], [cover]),
      "_data/2022/Фильмы 2.zip": exportOf(year(2022, 50).slice(8)),
      "hints.md": pageOf(
        "review.html",
        "review.html year=1999",
        'cards.html year=2022 category="Игры"',
        'cards.html year=2022 category="Книги" layout="1"',
        'timeline.html sort="1"',
      ),
      ...(words && { "_data/dayone_words.yml": JSON.stringify(words) }),
    }),
  );
}

/** All that a reader sees or hears of our part of each page. */
async function wordsOf({ paths, open, server }) {
  const tab = await open("/hints.html");
  const all = [];
  for (const path of paths) {
    if (/2022\/.*-\d\d-/.test(decodeURI(path))) continue;
    await tab.goto(server.url + path);
    all.push(
      ...(await tab
        .locator(".dayone, .dayone *:not(style)")
        .evaluateAll((elements) =>
          elements.flatMap((element) => [
            ...[...element.childNodes].map((node) =>
              node.nodeType === Node.TEXT_NODE ? node.data.trim() : "",
            ),
            element.alt ?? "",
            element.ariaLabel ?? "",
          ]),
        )),
    );
  }
  return all.filter(Boolean);
}

test("every word can be translated", async () => {
  const foreign = (word) =>
    Array.isArray(word)
      ? word.map(foreign)
      : word.replace(/%\w+|[a-z]/gi, (part) => (part[1] ? part : "<я>"));
  const words = Object.fromEntries(Object.entries(WORDS).map(([key, word]) => [key, foreign(word)]));
  const translated = await wordySite({ ...words, decimal_mark: ",", short_date: "%day-го" });
  const shown = await wordsOf(translated);
  expect(shown.filter((text) => /[a-z]|\d\.\d/i.test(text))).toEqual([]);
  expect(shown).toEqual(
    expect.arrayContaining([
      words.by_month,
      words.best_of_year,
      words.close,
      words.to_top,
      words.more,
      words.nearby,
      "4,5",
      "5-го",
    ]),
  );
  const title = await (await translated.open("/year-in-review/2022/")).title();
  expect(title.replaceAll("\u2060", "")).toBe(`${words.review} 2022 | A log`);
});

test("without the file of words, the views say what it says", async () => {
  expect(await wordsOf(await wordySite())).toEqual(await wordsOf(await wordySite(WORDS)));
});

test("the views follow the folder settings and a few words, without pages or thumbnails", async () => {
  const cover = photo(await jpeg(1));
  const made = site({
    "_config.yml": [
      "data_dir: _store\nincludes_dir: _parts\ndayone:",
      "  data_dir: _store/my log/y:year\n  photos_dir: my img/:year\n  thumbnails: false\n",
    ].join("\n"),
    "_store/my log/y2022/Bücher.zip": exportOf([pictured("Dune", cover)], [cover]),
    "_store/my log/other.yml": "[1, 2]",
    "_store/dayone_words.yml": 'date: "%day. %month %year"\nmonths: [Januar, Februar, März]',
    "_layouts/default.html": bare("Log"),
    "index.md": pageOf("review.html year=2022", 'cards.html year=2022 category="bucher"'),
    "package.json": '{"devDependencies": {"dayone-jekyll": "github:example/dayone-jekyll"}}',
  });
  expect((await made.cli("init 2022 --no-hook --no-workflow")).status).toBe(0);
  const custom = await built(made);
  const tab = await custom.open("/");
  expect(await texts(tab, "time")).toEqual(["7. März 2022", "7. März 2022"]);
  expect(await faultsOf(tab, custom)).toEqual([]);
});
