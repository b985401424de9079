import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { Site } from "../../src/site/site.js";
import { jpeg } from "../support/images.js";
import { EXPORTS, entry, exportOf, journalJson, photo, pictured, site, spy, zip } from "../support/site.js";
import { homeAt } from "../support/system.js";
import {
  config,
  diarySite,
  download,
  FILED,
  filed,
  film,
  imported,
  inYear,
  refused,
  tryImport,
  unpacked,
  zipped,
} from "./support.js";

const PHOTOS = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
const [poster, couch] = PHOTOS;
const ENTRIES = [
  pictured("Dune", poster, { tags: ["film"], location: { placeName: "Odeon" } }),
  entry("# Emma\nWitty\n\n---\nBorrowed", { tags: ["Book"], day: "05-05" }),
  inYear(2021, film("Up")),
  film("Hidden", { tags: ["film", "private", "secret"] }),
  pictured("Therapy on Tuesday", couch, { tags: ["therapy"] }),
  ...["One", "Two"].map((text) => inYear(2020, entry(text, { tags: ["therapy"] }))),
];
const FILED_2021 = FILED.replace("2022", "2021");

describe.each([
  ["a zip", () => zipped(ENTRIES, PHOTOS)],
  ["a folder", () => unpacked(ENTRIES, PHOTOS)],
])("from %s", (_, source) => {
  test("each year with a chosen entry gets a small export, and nothing is published", async () => {
    const made = diarySite();
    const { text } = await imported(made, source());
    expect(made.files().filter((file) => !/^(\.|_config)/.test(file))).toEqual([FILED_2021, FILED]);
    expect(await filed(made)).toMatchObject({ titles: ["Dune", "Emma"], photos: [poster.name] });
    expect(made.text(FILED)).not.toMatch(/Odeon|Borrowed|Hidden|Therapy/);
    expect(text).toContain(`2021  Journal  1 entry, 0 photos
      wrote _data/2021/DayOne exports/Journal.zip
2022  Journal  2 entries, 1 photo  1 without a listed tag, 1 private
      wrote _data/2022/DayOne exports/Journal.zip

The next run of process will make these changes:
2021  Films
        + 2021-03-07  Up
2022  Books
        + 2022-05-05  Emma
      Films
        + 2022-03-07  Dune

Nothing was published. Next: npm run dayone:process`);
  });

  test("a year that is given is the only one, and the next command names it", async () => {
    const made = diarySite();
    expect((await imported(made, source(), { years: [2021] })).text).toContain("dayone:process 2021");
    expect([made.has(FILED_2021), made.has(FILED)]).toEqual([true, false]);
  });

  test("a second import rewrites nothing", async () => {
    const made = diarySite();
    await imported(made, zipped(ENTRIES.toReversed(), PHOTOS));
    const before = made.stamps();
    expect((await imported(made, source())).exports.map(({ action }) => action)).toEqual(["keep", "keep"]);
    expect(made.stamps()).toEqual(before);
  });

  test("--dry-run reports the same, and writes nothing", async () => {
    const made = diarySite();
    const dry = await imported(made, source(), { "dry-run": true });
    expect(made.files()).toEqual(["_config.yml"]);
    expect(dry.text).toMatch(/would write.*Nothing was written/s);
    expect(dry.exports).toEqual((await imported(made, source())).exports);
  });

  test("with nothing named, it lists the tags of all but private entries, and writes nothing", async () => {
    const made = site();
    const { journals, text } = await imported(made, source());
    const tags = Object.entries({ therapy: 3, film: 2, book: 1 }).map(([tag, entries]) => ({ tag, entries }));
    expect(journals).toEqual([{ name: "Journal", entries: 6, tags }]);
    expect(text).toMatch(/^Journal {2}6 entries\n +3 {2}therapy\n/);
    expect(made.files()).toEqual([]);
  });
});

test.each([
  ["no settings", "title: Me\n", "to _config.yml", /$/],
  ["other settings", "dayone:\n  ratings: true\ntitle: Me\n", 'below "dayone:"', /(?<=dayone:\n)/],
  [
    "another journal",
    "dayone:\n  categories:\n    Plays: Plays\n  ratings: true\n",
    'below "categories:"',
    /(?<=categories:\n)/,
  ],
])(
  "beside %s, the lines to paste work, and don't publish the commonest tag",
  async (_, yaml, where, place) => {
    const [made, source] = [site({ "_config.yml": yaml }), zipped(ENTRIES, PHOTOS)];
    const { text } = await tryImport(made, source);
    expect(text).toContain(where);
    const [, lines] = /import again:\n\n(.*?\n)\n/s.exec(text);
    await imported(made.write({ "_config.yml": yaml.replace(place, lines) }), source);
    await made.publish();
    expect([made.titles("Film"), made.titles("Book")]).toEqual([["Dune"], ["Emma"]]);
    expect(made.text(FILED)).not.toContain("Therapy");
    expect(Site.at(made.dir).settings.ratings).toBe(yaml.includes("ratings"));
  },
);

test("of several journals it reads those that are named, by tag or whole", async () => {
  const journals = { Journal: ENTRIES, Plays: [entry("# Lear")], Work: [film("Meeting")] };
  const members = Object.entries(journals).map(([name, entries]) => [`${name}.json`, journalJson(entries)]);
  const source = download(zip(Object.fromEntries(members)));
  expect((await imported(site(), source)).journals.map(({ name }) => name)).toEqual(Object.keys(journals));

  const made = site({ "_config.yml": `${config()["_config.yml"]}    Plays: Theatre\n` });
  await imported(made, source, { years: [2022] });
  expect(made.files(EXPORTS)).toEqual([FILED, `${EXPORTS}/Plays.zip`]);
  await made.publish();
  expect([made.titles("Films"), made.titles("Theatre")]).toEqual([["Dune"], ["Lear"]]);
});

test("a misspelt journal is an error, beside the list of those that are there", async () => {
  const made = site({ "_config.yml": "dayone: { categories: { Jornal: { film: Films } } }" });
  const { ok, text } = await tryImport(made, zipped(ENTRIES));
  expect([ok, made.files()]).toEqual([false, ["_config.yml"]]);
  expect(text).toMatch(/^Journal {2}6 entries.*has no journal to read.*"Jornal"/s);
});

test("a slip in the tag list files nothing", async () => {
  const made = site({ "_config.yml": "dayone:\n  categories:\n    Journal:\n      film:Films\n" });
  expect(await refused(made, zipped(ENTRIES))).toContain("seems to list tags");
});

test("a year without a chosen entry gets no export, and a warning that says why", async () => {
  const made = diarySite();
  const { text } = await imported(made, zipped(ENTRIES), { years: [1999, 2020] });
  expect(text).toMatch(
    /Nothing was imported.*no chosen entry of 1999 in "Journal".*of 2020 in "Journal" \(2 without a listed tag/s,
  );
  expect(made.has("_data")).toBe(false);
});

test("an export that git would commit gets a warning", async () => {
  const made = diarySite().gitInit();
  expect((await imported(made, zipped(ENTRIES, PHOTOS))).text).toContain("is not ignored by git");
  made.write({ ".gitignore": "*.zip\n" });
  expect((await imported(made, zipped(ENTRIES, PHOTOS))).text).not.toContain("ignored");
});

test("a source in the site gets a warning", async () => {
  const made = diarySite({ "Diary.zip": exportOf(ENTRIES, PHOTOS) });
  expect((await imported(made, made.path("Diary.zip"))).text).toContain("Diary.zip is inside the site");
});

test("the hook stops a filed export, and the app's database", async () => {
  const made = diarySite({ "old/DayOne.sqlite": "", "old/DayOne.sqlite-wal": "" }).gitInit();
  await imported(made, zipped(ENTRIES, PHOTOS), { years: [2022] });
  await made.publish();
  made.git("add", "-A");
  const { errors } = JSON.parse((await made.cli("hook --json")).stdout);
  expect(errors).toMatchObject([
    { file: FILED, hint: expect.stringContaining("old/DayOne.sqlite old/DayOne.sqlite-wal") },
  ]);
});

describe("the binary", () => {
  test("prints the report alone with --json", async () => {
    const { status, stdout } = await diarySite().cli(["import", zipped(ENTRIES, PHOTOS), "2022", "--json"]);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      ok: true,
      dryRun: false,
      years: [],
      warnings: [],
      errors: [],
      exports: [
        {
          year: 2022,
          journal: "Journal",
          file: FILED,
          action: "add",
          entries: 2,
          kept: 0,
          photos: 1,
          leftOut: { private: 1, untagged: 1, unreadable: 0 },
          came: [
            { title: "Dune", day: "2022-03-07" },
            { title: "Emma", day: "2022-05-05" },
          ],
          went: [],
        },
      ],
    });
  });

  test("shows a progress bar on a terminal only, and writes the library's bytes", async () => {
    const source = zipped(ENTRIES, PHOTOS);
    const [shown, piped, direct] = [diarySite(), diarySite(), diarySite()];
    expect(shown.binary(["import", source], spy("terminal")).stderr).toContain("█  1 of 1 photos");
    expect(piped.binary(["import", source], { TZ: "Asia/Tokyo" }).stderr).not.toContain("█");
    await imported(direct, source);
    expect(piped.bytes(FILED)).toEqual(direct.bytes(FILED));
  });

  test("finds a path from where it was typed, and below ~", async () => {
    const dir = dirname(zipped(ENTRIES, PHOTOS));
    const name = "12-21-2026_8-30-PM.zip";
    const byNpm = await diarySite().cli(["import", name], { npm_lifecycle_event: "dayone", INIT_CWD: dir });
    const atHome = await diarySite().cli(["import", `~/${name}`], homeAt(dir));
    expect([byNpm.status, atHome.status]).toEqual([0, 0]);
  });

  test.each([
    ["import", 2, "takes the path of an export, or --app"],
    ["import a.zip 22", 2, '"22" is not a year'],
    ["import --app a.zip", 2, '"a.zip" is not a year'],
    ["import a.zip", 1, "a.zip  does not exist"],
  ])("%s fails in two lines, with no stack trace", async (call, status, why) => {
    const result = await diarySite().cli(call);
    expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(why) });
    expect(result.stderr.trim().split("\n")).toHaveLength(2);
  });
});

test("a lone Journal.json is read without the other files in its folder, and with any photos beside it", async () => {
  const cover = photo(await jpeg(1));
  const json = journalJson([film("Heat", { photos: [cover.record] })]);
  const downloads = site({
    "Journal.json": json,
    "Other.json": "{",
    "old/Journal.json": journalJson([film("Old")]),
  });
  const made = diarySite();
  expect((await imported(made, downloads.path("Journal.json"))).text).toContain("lacks 1 photo");
  await imported(made, downloads.write(cover.member).path("Journal.json"));
  await made.publish();
  expect(made.entries("Films")).toMatchObject([{ title: "Heat", photo: cover.name }]);
});
