import { describe, expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { releasedSite } from "../support/released.js";
import { books, EXPORTS, entry, exportOf, MANIFEST, photo, pictured, site } from "../support/site.js";

const [first, second] = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
const DUNE = entry(`# Dune\n${first.ref}\n\n★★★★½\n\n**Sand**\n\n${second.ref}`, {
  photos: [first.record, second.record],
  starred: true,
  tags: ["film"],
});
const FULL = "_data/2022/Games-full.json";

/** Publishes with one set of settings, loses the export, and takes another. */
async function changed(before, after, name = "Games", entries = [DUNE]) {
  const file = `${EXPORTS}/${name}.zip`;
  const config = (settings) => `dayone: { ${settings} }`;
  const made = site({ "_config.yml": config(before), [file]: exportOf(entries, [first, second], name) });
  await made.publish();
  return made.write({ "_config.yml": config(after), [file]: null });
}

const tags = (list) => `categories: { Games: { ${list} } }`;

describe("without its export, a category", () => {
  test.each([
    ["a new name for its category", "", "categories: { Games Played: Games }"],
    ["a new name for its journal", "", "categories: { Games Played: Games }", "Games Played"],
    ["a diary that fills it in other years", "", "categories: { Journal: { game: Games } }"],
    ["a tag for another category", tags("film: Films"), tags("FILM: Films, tv: TV")],
    ["sections", "", "sections: [Games]"],
  ])("stays as it is after %s", async (_, before, after, name) => {
    const made = await changed(before, after, name);
    const processed = () =>
      made
        .files()
        .filter((file) => /processed|jpeg/.test(file))
        .map((file) => made.text(file));
    const old = processed();
    expect((await made.publish()).warnings).toEqual([]);
    expect(processed()).toEqual(old);
  });

  test.each([
    ["a tag list for its journal", "", tags("film: Games")],
    ["a tag that wins over its own", tags("film: Films"), tags("tv: TV, film: Films")],
    ["the loss of its tag", tags("film: Films"), tags("tv: TV")],
    ["the loss of its name", "categories: { Games: Play }", ""],
    ["favourites going off", "favorites: true", ""],
    ["ratings going off", "ratings: true", ""],
  ])("is refused after %s", async (_, before, after) => {
    expect(await (await changed(before, after)).refusal()).toContain("has settings for entries that changed");
  });

  test("without stars or ratings doesn't mind those settings going off", async () => {
    const made = await changed("favourites: true, ratings: true", "", "Games", [entry("# Plain")]);
    expect((await made.publish()).years[0].changes.changed).toEqual([]);
  });

  test("says which settings wait for the export", async () => {
    const made = await changed("", "favourites: true, ratings: true, full_entries: true");
    expect(await made.cli("process --strict")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("is needed for favourites, ratings and full_entries"),
    });
  });

  test("of 0.1.0 takes a new name beside it, and no tag list", async () => {
    const made = releasedSite();
    const config = made.text("_config.yml");
    const withLine = (line) =>
      made.write({ "_config.yml": config.replace("    Books Read", `    ${line}\n$&`) });
    await withLine("Novels: Books\n    Series: TV shows").publish();
    expect(await withLine("TV shows: { tv: Shows }").refusal()).toContain("export of TV-shows is not here");
  });
});

describe("whole entries, favourites and ratings", () => {
  const ALL = "full_entries: true, favourites: true, ratings: true";

  test("are committed beside the five fields, so that CI needs no export", async () => {
    const made = await changed(ALL, ALL);
    expect(made.json(FULL).entries).toEqual([
      [
        { photo: first.name },
        { html: expect.stringContaining("<strong>Sand</strong>") },
        { photo: second.name },
      ],
    ]);
    expect(made.entries("Games")).toMatchObject([{ description: "Sand", photo: first.name }]);
    expect(made.json(MANIFEST).categories[0].entries).toMatchObject([{ favourite: true, rating: 4.5 }]);
    expect((await made.cli("check")).status).toBe(0);
    expect(await made.write({ [FULL]: '{"entries": [null]}' }).refusal()).toContain(
      "is not what the manifest",
    );
  });

  test("are off by default, and whole entries go without the export", async () => {
    const [plain, turnedOff] = [await changed("", ""), await changed("full_entries: true", "")];
    expect([plain.has(FULL), plain.photos()]).toEqual([false, [first.name]]);
    expect(Object.keys(plain.json(MANIFEST).categories[0].entries[0])).toEqual(["id", "day"]);
    await turnedOff.publish();
    expect(turnedOff.outputs()).toEqual(plain.outputs());
  });
});

test.each([
  ["max_photo_size: 1600px", "must be a whole number of pixels"],
  ['max_photo_size: "0"', "must be a whole number of pixels"],
  ["favourites: true, favorites: false", "are one setting, and disagree"],
  ["sections: Films", "must be a list of categories"],
])("%s is refused with its cause", async (setting, why) => {
  expect(await site({ "_config.yml": `dayone: { ${setting} }` }).refusal()).toContain(why);
});

test("max_photo_size may be in quotes", async () => {
  const cover = photo(await jpeg(1, 200, 100));
  const made = books([pictured("Dune", cover)], [cover], {
    "_config.yml": 'dayone: { max_photo_size: "50" }',
  });
  await made.publish();
  expect(made.json(MANIFEST).categories[0].photos[0]).toMatchObject({ width: 50, height: 25 });
});
