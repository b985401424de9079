import { describe, expect, test } from "vitest";
import { carriesLocation } from "../../src/photos/clean.js";
import { jpeg, located } from "../support/images.js";
import {
  BOOKS,
  entry,
  exportOf,
  MANIFEST,
  MODIFIER,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  rules,
  site,
} from "../support/site.js";

const [cover, gone, named, spare] = await Promise.all(
  [1, 2, 3, 4].map(async (seed) => photo(await jpeg(seed))),
);
const JPG = `${"a".repeat(32)}.jpg`;
const old = (title, date, more) => ({ title, subtitle: "", description: "", photo: "", date, ...more });
const OLD = [
  old("# Not *Markdown*", 664457390.098, {
    description: "Above\n\n---\n#private\n<!-- kept -->",
    photo: cover.name,
  }),
  old("Of a later year", 700000000, { subtitle: " Spaced ", photo: "The Road.jpg" }),
  old("", 663000000, { photo: JPG }),
  old("", "2022-03-01T10:00:00+02:00", { photo: gone.name, stars: 4 }),
  { title: 1984, creationDate: "2022-02-02T02:02:02Z" },
  { title: "Undated" },
];

const earlierSite = (more) =>
  site({
    ".gitignore": "*.zip\n",
    [PROCESSED]: JSON.stringify({ entries: OLD }),
    "_data/2021/TV-shows-processed.json": JSON.stringify([old("Andor", 640000000)]),
    [`${PHOTOS}/${cover.name}`]: cover.bytes,
    [`${PHOTOS}/The Road.jpg`]: named.bytes,
    [`${PHOTOS}/${JPG}`]: spare.bytes,
    ...more,
  }).gitInit();

async function adopted(more) {
  const made = earlierSite(more);
  expect((await made.cli("adopt")).status).toBe(0);
  await made.publish();
  return made;
}

describe("before adopt", () => {
  test.each(["check", "check --staged", "hook", "process --strict"])(
    "%s passes with one line",
    async (command) => {
      const made = earlierSite({ [`${PHOTOS}/${spare.name}`]: spare.bytes });
      made.git("add", "-A");
      const before = made.outputs();
      const { status, stderr } = await made.cli(command);
      expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning .* adopt.* 1 other: .*\n$/)]);
      expect(made.outputs()).toEqual(before);
    },
  );

  test("a location in a photo is still an error", async () => {
    const made = earlierSite({ [`${PHOTOS}/${cover.name}`]: await located(1) });
    expect(await made.cli("check")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("contains the location"),
    });
  });

  test("a category of ours beside them neither takes their photos away nor advises it", async () => {
    const films = "_data/2022/Films.zip";
    const made = earlierSite({ [films]: exportOf([pictured("Dune", cover)], [cover]) });
    expect((await made.cli("process")).stderr).not.toContain("Delete");
    await made.write({ [films]: exportOf([entry("# Emma")]) }).publish();
    made.git("add", "-A");
    expect(await made.cli("hook")).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining("Delete"),
    });
    expect(made.photos()).toContain(cover.name);
  });
});

test("every entry keeps its year, place, text and photo's name", async () => {
  const made = await adopted();
  const text = ({ title, subtitle = "", description = "" }) => [String(title), subtitle, description];
  expect(made.entries().map(text)).toEqual(OLD.map(text));
  expect(made.entries().map(({ photo, creationDate }) => [photo, creationDate])).toEqual([
    [cover.name, "2022-01-21T11:29:50Z"],
    ["The Road.jpg", "2023-03-08T20:26:40Z"],
    [JPG, "2022-01-04T14:40:00Z"],
    ["", "2022-03-01T08:00:00Z"],
    ["", "2022-02-02T02:02:02Z"],
    ["", "2022-02-02T02:02:02Z"],
  ]);
  expect(made.photos()).toEqual([cover.name, "The Road.jpg", JPG].sort());
});

test("it says first what will go, writes only exports, and a dry run writes nothing", async () => {
  const made = earlierSite();
  const before = made.tree();
  const dry = await made.cli("adopt --dry-run");
  expect(dry.stdout).toMatch(/^These keys will be dropped from the processed files: "stars"/);
  expect(dry.stderr).toMatch(/the photo is gone in 1 entry.*no date can be read in 1 entry: "Undated"/s);
  expect(made.tree()).toEqual(before);

  expect(JSON.parse((await made.cli("adopt 2022 --json")).stdout).adopted).toMatchObject([
    { export: BOOKS, entries: 6, photos: 3 },
  ]);
  expect(made.tree(/\.zip$/)).toEqual(before);
  expect((await made.cli("adopt 2022")).stdout).toContain("Nothing to adopt");
});

test("photos are cleaned and get thumbnails, and the export holds the originals", async () => {
  const gps = await located(1);
  const made = await adopted({
    [`${PHOTOS}/The Road.jpg`]: gps,
    "_config.yml": "dayone: { thumbnails: true }",
  });
  expect(carriesLocation(made.bytes(`${PHOTOS}/The Road.jpg`))).toBe(false);
  expect(made.photos().filter((name) => name.endsWith(".webp"))).toHaveLength(3);
  expect([made.bytes(BOOKS).includes(gps), made.bytes(BOOKS).includes('stars\\":4')]).toEqual([true, true]);

  const outputs = made.outputs();
  await made.write({ [BOOKS]: null }).publish();
  expect([made.outputs(), (await made.cli("check 2022")).status]).toEqual([outputs, 0]);
});

test("the category takes a modifier, and a real export in its place", async () => {
  const made = await adopted();
  const hide = { match: { title: "Of a later year" }, remove: true };
  await made
    .write({ [MODIFIER]: rules(hide, { match: { title: "Undated" }, set: { creationDate: "2022-01-01" } }) })
    .publish();
  expect([made.titles(), made.photos().includes("The Road.jpg")]).toEqual([
    ["Undated", OLD[0].title, "", "", "1984"],
    false,
  ]);

  await made.write({ [MODIFIER]: null, [BOOKS]: exportOf([pictured("Dune", cover)], [cover]) }).publish();
  expect([made.titles(), made.photos()]).toEqual([["Dune"], [cover.name]]);
});

test("a file whose name no category can have makes way for its successor", async () => {
  const made = await adopted({
    "_data/2022/Board games-processed.json": JSON.stringify([old("Go", 664457390)]),
  });
  expect(made.json(MANIFEST).categories.map(({ name }) => name)).toEqual(["Board-games", "Books"]);
  expect([made.titles("Board-games"), made.has("_data/2022/Board games-processed.json")]).toEqual([
    ["Go"],
    false,
  ]);
});

test.each([
  [{ [PROCESSED]: "[1]" }, "is not a JSON list of entries"],
  [{ [PROCESSED]: "[]" }, "has no entries"],
  [{ [MODIFIER]: "[]" }, "has corrected already"],
  [{ "_config.yml": "dayone: { categories: { Books: { a: A } } }" }, "is read by tag"],
])("%j is refused, and nothing is written", async (files, why) => {
  const made = earlierSite(files);
  const before = made.tree();
  expect(await made.cli("adopt")).toMatchObject({ status: 1, stderr: expect.stringContaining(why) });
  expect(made.tree()).toEqual(before);
});
