// `import --app` through the binary, in a home folder that holds a database where the Mac app's would be.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import fs from "fs-extra";
import { expect, test, vi } from "vitest";
import { makeDatabase } from "../../fixtures/make/database.js";
import { jpeg } from "../support/images.js";
import { photo, pictured, site, tempFolder } from "../support/site.js";
import { homeAt, tempAt, testOnUnix } from "../support/system.js";
import { database, diarySite, filed, film, imported } from "./support.js";

const DATABASE = "Library/Group Containers/5U8NS4GX82.dayoneapp2/Data/Documents/DayOne.sqlite";
const poster = photo(await jpeg(1));
const JOURNALS = [
  { name: "Journal", entries: [pictured("Dune", poster, { tags: ["film"] }), film("Draft", { isDraft: 1 })] },
  { name: "Work", entries: [film("Meeting", { tags: ["work"] })] },
  ...["ZHIDDEN", "ZCONCEAL", "ZSHAREDJOURNALINFO", "ZISTRASHJOURNAL"].map((column) => ({
    name: `Secret ${column}`,
    entries: [film(column)],
    [column]: 1,
  })),
];

/** Node 22 and later keep their compile cache in the temporary folder too. */
const copiesIn = (folder) => fs.readdirSync(folder).filter((name) => name !== "node-compile-cache");

function mac() {
  const [home, copies] = [site(), tempFolder()];
  makeDatabase(home.path(DATABASE), JOURNALS, { photos: [poster] });
  return { home, copies, env: { ...homeAt(home.dir), ...tempAt(copies) } };
}

test("it files from the app, says that it is untried, and leaves no trace there or in a copy", async () => {
  const [made, { home, copies, env }] = [diarySite(), mac()];
  const before = home.stamps();
  const { status, stderr } = await made.cli("import --app 2022", env);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/never been tested on a real.*before you publish.*list/s),
  ]);
  expect(await filed(made)).toMatchObject({ titles: ["Dune"], photos: [poster.name] });
  expect([home.stamps(), copiesIn(copies)]).toEqual([before, []]);
});

test("with nothing named, it lists only the journals that it would read", async () => {
  const { journals, text } = await imported(site(), dirname(database(JOURNALS)));
  expect(journals.map(({ name, entries }) => `${name} ${entries}`)).toEqual(["Journal 1", "Work 1"]);
  expect(text).not.toContain("Secret");
});

test("without the app it names the export by hand", async () => {
  const { status, stderr } = await diarySite().cli("import --app", homeAt(tempFolder()));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/does not exist.*on a Mac.*export by hand/s)]);
});

test("the copy is never made in the site", async () => {
  const made = diarySite({ "tmp/.keep": "" });
  const { status, stderr } = await made.cli("import --app", { ...mac().env, ...tempAt(made.path("tmp")) });
  expect([status, stderr]).toEqual([1, expect.stringContaining("Set TMPDIR to a folder outside the site")]);
});

testOnUnix.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "%s deletes the copy's folder, and files nothing",
  async (signal) => {
    const [made, { home, copies, env }] = [diarySite(), mac()];
    // A pipe that nobody writes to holds the run at the copy.
    home.write({ [`${DATABASE}-wal`]: null });
    spawnSync("mkfifo", [home.path(`${DATABASE}-wal`)]);
    const { child } = made.start("import --app", env);
    await vi.waitUntil(() => copiesIn(copies).length > 0, { timeout: 20_000 });
    expect(fs.statSync(`${copies}/${copiesIn(copies)[0]}`).mode & 0o777).toBe(0o700);
    child.kill(signal);
    expect(await once(child, "close")).toEqual([null, signal]);
    expect([copiesIn(copies), made.files()]).toEqual([[], ["_config.yml"]]);
  },
);
