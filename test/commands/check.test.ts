import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { jpeg, located } from "../support/images.js";
import {
  BOOKS,
  books,
  entry,
  exportOf,
  journalJson,
  MANIFEST,
  MODIFIER,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  rules,
  said,
} from "../support/site.js";

const cover = photo(await jpeg(1));
const gps = await located(2);
const RENAME = rules({ match: { title: "Dune" }, set: { title: "Dune!" } });

async function committed() {
  const site = books([pictured("Dune", cover)], [cover], { ".gitignore": "*.zip" }).gitInit();
  await site.publish();
  site.git("add", "-A");
  site.git("commit", "-qm", "Publish");
  return site;
}

const errors = async (site, staged) => said((await check({ site: site.dir, staged })).errors);

test("a current site passes, with its exports or without", async () => {
  const site = await committed();
  expect(await site.cli("check")).toMatchObject({ status: 0, stdout: "2022: up to date.\n" });
  expect((await site.write({ [BOOKS]: null }).cli("check 2022 --staged")).status).toBe(0);
});

test.each([
  [
    "a new export",
    { [BOOKS]: exportOf([entry("# Emma")]) },
    /Books-processed\.json is out of date.*\.jpeg is no longer published/s,
  ],
  ["a new modifier", { [MODIFIER]: RENAME }, /out of date.*npm run dayone:process 2022/],
  ["a new correction, without the export", { [MODIFIER]: RENAME, [BOOKS]: null }, /out of date/],
  [
    "a new merge, without the export",
    { [MODIFIER]: rules({ group: "title" }), [BOOKS]: null },
    /modifier\.json has changed/,
  ],
  [
    "new photo settings, without the export",
    { "_config.yml": "dayone: { thumbnails: true }", [BOOKS]: null },
    /\.webp is missing/,
  ],
  ["no manifest", { [MANIFEST]: null }, /dayone-manifest\.json is missing/],
  [
    "a processed file that fails its schema",
    { [PROCESSED]: '{"entries": [{"title": 1}]}' },
    /does not fit the schema.*entries\.0\.title/,
  ],
  ["a missing photo", { [`${PHOTOS}/${cover.name}`]: null }, /\.jpeg is missing/],
  [
    "a published photo with a location",
    { [`${PHOTOS}/${cover.name}`]: gps, [BOOKS]: null },
    /contains the location/,
  ],
  [
    "the author's photo with a location",
    { [`${PHOTOS.replace("2022", "2019")}/more/mine.jpg`]: gps },
    /mine\.jpg contains the location/,
  ],
])("fails on %s, and writes nothing", async (_, change, why) => {
  const site = (await committed()).write({ ...change, ".dayone-jekyll": null });
  const stamps = site.stamps();
  expect(await errors(site)).toMatch(why);
  expect(site.stamps()).toEqual(stamps);
});

test.each([BOOKS, "notes/backup.txt"])(
  "fails where git tracks the export %s, unless commit_exports",
  async (file) => {
    const site = (await committed()).write({ "notes/backup.txt": journalJson([entry("# A")]) });
    site.git("add", "-f", file);
    site.git("commit", "-qm", "Oops");
    expect(await errors(site)).toMatch(new RegExp(`^${file} is a raw Day One export.*git rm --cached`));
    expect(await errors(site.write({ "_config.yml": "dayone: { commit_exports: true }" }))).toBe("");
  },
);

test("--staged judges the index, and not the work tree", async () => {
  const site = (await committed()).write({ [MODIFIER]: RENAME });
  expect([await errors(site, true), await errors(site)]).toEqual([
    "",
    expect.stringContaining("out of date"),
  ]);
  await site.publish();
  site.git("add", MODIFIER);
  expect([await errors(site, true), await errors(site)]).toEqual([
    expect.stringContaining("out of date as staged"),
    "",
  ]);
});

test("under GitHub Actions, problems are annotations too", async () => {
  const site = (await committed()).write({
    [MODIFIER]: rules({ match: { title: "100%\n::x" }, remove: true }),
  });
  const { status, stdout } = await site.cli("check", {
    GITHUB_ACTIONS: "true",
    GITHUB_WORKSPACE: `${site.dir}/..`,
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^::error file=dayone-test-\w+\/_data\/2022\/Books-modifier\.json,line=3::.*100%25.*%0AThe list command.*\n$/,
  );
});

test("a photo that was left behind with a deleted manifest is named, and not deleted", async () => {
  const site = await committed();
  site.git("rm", "-q", MANIFEST);
  site.git("commit", "-qm", "Lose the manifest", "--no-verify");
  site.write({
    [BOOKS]: exportOf([entry("# Emma")]),
    [`${PHOTOS}/mine.jpeg`]: cover.bytes,
  });
  const left = new RegExp(
    `${cover.name} is a leftover: no manifest lists it, but it is still public\\. Delete it`,
  );
  expect(said((await site.publish()).warnings)).toMatch(left);
  expect(said((await check({ site: site.dir })).errors)).toMatch(left);
  expect(site.has(`${PHOTOS}/${cover.name}`)).toBe(true);
});

test("our own photos are not taken for an unpacked export's, in a photo folder within the year's", async () => {
  const config = "dayone: { photos_dir: '_data/:year/photos' }";
  const site = (await committed()).write({ "_config.yml": config });
  await site.publish();
  site.git("add", "-A");
  expect([site.has(`_data/2022/photos/${cover.name}`), await errors(site)]).toEqual([true, ""]);
});
