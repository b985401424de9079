import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { BOOKS, books, MANIFEST, PHOTOS, photo, pictured, spy } from "../support/site.js";

const cover = photo(await jpeg(1));
const dune = (more) => books([pictured("Dune", cover)], [cover], { ".gitignore": "*.zip", ...more });

test("a rename is tried again while a scanner holds the file", () => {
  const made = dune();
  expect(made.binary("process", spy("scanner")).status).toBe(0);
  expect([made.titles(), made.photos()]).toEqual([["Dune"], [cover.name]]);
});

describe("beside assets/Images", () => {
  const THEIRS = PHOTOS.replace("images", "Images");

  test("photos go into that folder, and the commit and a clone's check pass", async () => {
    const made = dune({ "assets/Images/me.txt": "" }).gitInit();
    await made.publish();
    expect([made.photos(THEIRS), made.json(MANIFEST).categories[0].photosDir]).toEqual([
      [cover.name],
      THEIRS,
    ]);
    made.git("add", "-A");
    expect([
      (await made.cli("hook")).status,
      (await made.write({ [BOOKS]: null }).cli("check")).status,
    ]).toEqual([0, 0]);
  });

  test("a manifest with the other spelling is mended, and the one file under both names stays", async () => {
    const made = dune({ "assets/Images/me.txt": "" });
    await made.publish();
    // Where letter case counts, a link makes one folder of the two spellings.
    if (!made.has("assets/IMAGES")) fs.symlinkSync("Images", made.path("assets/IMAGES"));
    made.write({
      "_config.yml": `dayone: { photos_dir: "${THEIRS}" }`,
      [MANIFEST]: made.text(MANIFEST).replace("Images", "IMAGES"),
    });
    await made.publish();
    expect([made.photos(THEIRS), made.json(MANIFEST).categories[0].photosDir]).toEqual([
      [cover.name],
      THEIRS,
    ]);
  });
});
