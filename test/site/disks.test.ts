import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { BOOKS, books, CLI, MANIFEST, PHOTOS, photo, pictured, spy } from "../support/site.js";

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

// This mounts a real second disk, in a namespace of its own. Not every system allows that.
const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", tmpdir()]).status === 0;

test.runIf(canMount).each([
  ["size=4k", "the disk is full"],
  ["ro", "the disk is read-only"],
])("a photo folder on another disk (%s) is named, with the cause", (options, cause) => {
  const made = dune({ "assets/.keep": "" });
  const script = `mount -t tmpfs -o ${options} none assets && { head -c 4096 /dev/zero > assets/big; "$0" "$1" process; }`;
  const { status, stderr } = made.run("unshare", ["-rm", "sh", "-c", script, process.execPath, CLI]);
  expect([status, made.has(MANIFEST)]).toEqual([1, false]);
  expect(stderr).toContain(`${PHOTOS}  ${cause}`);
});
