import fs from "fs-extra";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, test } from "vitest";
import { database } from "../import/support.js";
import { jpeg, located } from "../support/images.js";
import {
  BOOKS,
  entry,
  exportOf,
  journalJson,
  MANIFEST,
  MODIFIER,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  prepared,
  rules,
  site,
  TestSite,
  tempFolder,
  YEAR_DATA,
  zip,
} from "../support/site.js";

const cover = photo(await jpeg(1));
const gps = await located(2);
const DUNE = exportOf([pictured("Dune", cover)], [cover]);
const RENAME = rules({ match: { title: "Dune" }, set: { title: "Dune!" } });

/** The hook falls back to the binary that installed it, so the package need not be in the site. */
async function hooked(made, top = made, settings = "thumbnails: false") {
  top.gitInit();
  made.write({
    "package.json": '{"devDependencies": {"dayone-jekyll": "github:example/dayone-jekyll"}}',
    "_config.yml": `dayone: { ${settings} }\n`,
  });
  expect((await made.cli("init 2022 --no-workflow")).status).toBe(0);
  return made;
}

/** With arguments, git starts the installed hook. Without any, the hook is called as a function. */
const commit = (made, ...args) =>
  args.length > 0 ? made.run("git", ["commit", "-qm", "Change", ...args]) : made.commit();
const BY_GIT = "--verify";
const addLine = ({ output }) => /^git add .*/m.exec(output)[0];

async function expectStopped(made, why, ...args) {
  const staged = made.git("ls-files", "--stage");
  const result = await commit(made, ...args);
  expect([result.status, result.output]).toEqual([1, expect.stringMatching(why)]);
  expect(made.git("ls-files", "--stage")).toBe(staged);
  return result;
}

async function expectPassed(made, ...args) {
  const { status, output } = await commit(made, ...args);
  expect(status, output).toBe(0);
  return output;
}

async function publish(made, from = made, ...args) {
  made.write({ [BOOKS]: DUNE });
  made.git("add", "-A");
  from.must("sh", "-c", addLine(await expectStopped(from, /\+ 2022-03-07 {2}Dune/, ...args)));
  await expectPassed(from, ...args);
  expect(made.git("ls-files")).toContain(`${PHOTOS}/${cover.name}`);
  expect(made.git("status", "--porcelain")).toBe("");
  return made;
}

const setUp = prepared(() => hooked(site()));
const published = prepared(async () => publish(await setUp()));

describe("stops a commit, shows what came, and passes after its git add line", () => {
  test("in a first commit", async () => {
    const made = await setUp();
    expect((await publish(made, made, BY_GIT)).git("ls-files")).not.toContain(".zip");
  });

  test.each(["the top", "the site"])(
    "for a site in a subfolder with an odd name, committing from %s",
    async (where) => {
      const top = new TestSite({}, `${tempFolder()}/my repo`);
      const made = await hooked(new TestSite({}, top.path("it's $a site")), top);
      await publish(made, where === "the top" ? top : made, BY_GIT);
    },
  );

  test("in a linked worktree, for a site in a subfolder", async () => {
    const top = site();
    (await hooked(new TestSite({}, top.path("docs")), top)).git("add", "-A");
    await expectPassed(top, BY_GIT);
    const linked = tempFolder();
    top.git("worktree", "add", "-q", linked);
    await publish(new TestSite({}, `${linked}/docs`), new TestSite({}, linked), BY_GIT);
    expect(top.has(`docs/${PROCESSED}`)).toBe(false);
  });
});

test("shows which entries went, also under commit -a", async () => {
  const made = (await published()).write({ [BOOKS]: exportOf([entry("# Emma")]) });
  await expectStopped(made, /\+ 2022-03-07 {2}Emma\n.*- 2022-03-07 {2}Dune/, "--allow-empty");
  await expectPassed(made, "-a");
  expect(made.git("ls-files")).not.toContain(cover.name);
});

describe("stops what doesn't fit together", () => {
  test("a modifier without its outputs", async () => {
    const made = (await published()).write({ [MODIFIER]: RENAME });
    await made.publish();
    made.git("add", MODIFIER);
    expect(addLine(await expectStopped(made, /out of date as staged/))).toBe(
      `git add -- ${PROCESSED} ${MANIFEST} ${YEAR_DATA}`,
    );
  });

  test("outputs without their modifier", async () => {
    const made = (await published()).write({ [MODIFIER]: RENAME });
    await made.publish();
    expect(addLine(await expectStopped(made, /out of date as staged/, "-a"))).toContain(MODIFIER);
  });

  test("an entry without its photo", async () => {
    const made = await hooked(site({ [BOOKS]: DUNE }));
    await made.publish();
    made.git("add", "_data", "_config.yml");
    expect(addLine(await expectStopped(made, /\.jpeg {2}is not staged/))).toBe(`git add -- ${PHOTOS}`);
  });

  test("in a clone without exports, which passes other commits", async () => {
    const clone = site();
    clone.git("clone", "-q", (await published()).dir, ".");
    await clone.cli("init 2022 --no-workflow");
    clone.write({ "about.md": "Hello" }).git("add", "-A");
    await expectPassed(clone);
    clone.write({ [MODIFIER]: rules({ group: "title" }) }).git("add", "-A");
    await expectStopped(clone, /where the export is/);
  });

  test("a committed export that is not staged with its outputs", async () => {
    const made = (await setUp()).write({
      "_config.yml": "dayone: { commit_exports: true }",
      ".gitignore": "",
    });
    expect((await publish(made)).git("ls-files")).toContain(BOOKS);
    await made.write({ [BOOKS]: exportOf([entry("# Emma")]) }).publish();
    made.git("add", PROCESSED, MANIFEST, "assets");
    expect(addLine(await expectStopped(made, /is not staged with its outputs/))).toContain(BOOKS);
  });
});

describe("judges the staged bytes", () => {
  const json = journalJson([entry("# Dear diary")]);

  test.each([
    ["a zip in its place", BOOKS, DUNE],
    ["a zip under another name", "downloads/cat.png", DUNE],
    ["a zip that is cut short", "old.bak", DUNE.subarray(0, -60)],
    ["a large zip", "big", zip({ "videos/a.mov": Buffer.alloc(65 << 20), "J.json": json }, { store: true })],
    ["a journal as text", "notes.txt", json],
    ["a journal in UTF-16", "x/y.md", Buffer.from(`\ufeff${json}`, "utf16le")],
  ])("of %s", async (_, file, content) => {
    const made = (await setUp()).write({ [file]: content });
    made.git("add", "-f", file);
    const { output } = await expectStopped(made.write({ [file]: null }), /is a raw Day One export/);
    made.must("sh", "-c", /git rm .*/.exec(output)[0]);
    await expectPassed(made);
  });

  test("of a photo with a location, in our folders only", async () => {
    const made = (await published()).write({
      "assets/holiday.jpg": gps,
      "theme.zip": zip({ "package.json": "{}" }),
      "a.json": '{"entries": []}',
    });
    made.git("add", "-A");
    await expectPassed(made);
    made.write({ [`${PHOTOS}/mine.jpg`]: gps }).git("add", "-A");
    await expectStopped(
      made.write({ [`${PHOTOS}/mine.jpg`]: cover.bytes }),
      /mine\.jpg {2}contains the location/,
    );
  });
});

test.each([
  ["a broken export", { [BOOKS]: "broken" }],
  ["a half-typed modifier", { [MODIFIER]: '{"rules": [' }],
])("%s only warns, unless the commit stages our files", async (_, files) => {
  const made = (await published()).write({ ...files, "about.md": "Hello" });
  made.git("add", "about.md");
  expect(await expectPassed(made)).toMatch(/^warning {2}_data\/2022\//);
  made.git("rm", "-q", "--cached", PROCESSED);
  await expectStopped(made, /^error {2}_data\/2022\//);
});

test("an export that was unpacked in the year's folder can't be committed without its JSON either", async () => {
  const made = await hooked(site({ [`_data/2022/Books/photos/${photo(gps).name}`]: gps }));
  made.git("add", "-A");
  await expectStopped(made, /Books\/photos\/\w+\.jpeg {2}is a raw Day One export or part of one/);
});

test("deleting a year's folder and leaving its pages stops the commit, and fails check", async () => {
  const made = await hooked(site({ [BOOKS]: DUNE }), undefined, "pages: true");
  await made.publish();
  made.git("add", "-A");
  expect((await commit(made)).status).toBe(0);

  made.write({ "_data/2022": null }).git("add", "-A");
  const left = /error .*2022\.json {2}is a leftover.* 4 others/s;
  const { output } = await expectStopped(made, left);
  expect(output).toMatch(/git rm .*dune-\w+\.html.*\.jpeg/);
  expect(await made.cli("check")).toMatchObject({ status: 1, stderr: expect.stringMatching(left) });
});

describe("a photo that no published entry shows can't be committed", () => {
  const other = photo(gps);
  const withEmma = exportOf([pictured("Dune", cover), pictured("Emma", other)], [cover, other]);

  test("after a run's changes to tracked files were undone", async () => {
    const made = await published();
    await made.write({ [BOOKS]: withEmma }).publish();
    made.git("checkout", ".");
    await made.write({ [BOOKS]: DUNE }).publish();
    made.git("add", "-A");
    expect((await made.cli("check --staged")).status).toBe(1);
    const { output } = await expectStopped(made, /\.jpeg {2}is a leftover/);
    made.must("sh", "-c", /git rm .*/.exec(output)[0]);
    await expectPassed(made);
    expect([made.photos(), made.git("ls-files").includes(other.name)]).toEqual([[cover.name], false]);
  });

  test("when its entry goes and its deletion is not staged", async () => {
    const made = await published();
    await made.write({ [BOOKS]: exportOf([entry("# Emma")]) }).publish();
    made.git("add", "_data");
    await expectStopped(made, /\.jpeg {2}is a leftover/);
    await expectPassed(made, "-a");
  });
});

describe("the app's database is known by its content", () => {
  const bytes = () => fs.readFileSync(database([{ name: "Journal", entries: [entry("# Dear diary")] }]));

  test.each([
    ["DayOne.sqlite", bytes],
    ["backup/old.bin", bytes],
    ["backup.zip", () => zip({ "Documents/copy.sqlite": bytes() })],
  ])("as %s, alone in a commit", async (file, content) => {
    const made = (await published()).write({ [file]: content() });
    made.git("add", file);
    await expectStopped(made, /is a raw Day One export/);
  });

  test("and another program's database or a guestbook passes", async () => {
    const made = (await published()).write({
      "_data/guestbook.json": '{"entries": [{"uuid": "1", "name": "A", "text": "Hello"}]}',
    });
    const other = new sqlite.Database(made.path("search.sqlite"));
    other.exec("CREATE TABLE pages (title TEXT)");
    other.close();
    made.git("add", "-A");
    await expectPassed(made);
  });
});

test("a raw export is stopped behind a clean filter", async () => {
  const made = (await published()).write({ ".gitattributes": "*.bak filter=encode" });
  made.git("config", "filter.encode.clean", "base64");
  made.git("config", "filter.encode.smudge", "base64 -d");
  made.write({ "notes.bak": "Harmless" }).git("add", "-A");
  await expectPassed(made);
  made.write({ "old.bak": DUNE }).git("add", "-A");
  await expectStopped(made, /old\.bak {2}is a raw Day One export/);
  await expectStopped(made.write({ "old.bak": "Harmless" }), /old\.bak {2}is a raw Day One export/);
});

test("the index of years is in the git add line, and its deletion can't be staged", async () => {
  const made = await hooked(site({ [BOOKS]: DUNE }), undefined, "pages: true");
  await made.publish();
  made.git("add", "_config.yml", "_data", "_includes");
  made.must("sh", "-c", addLine(await expectStopped(made, /is not staged/)));
  await expectPassed(made);
  made.git("rm", "-q", "--cached", "_dayone_pages/index.html");
  await expectStopped(made, /_dayone_pages\/index\.html {2}is not staged/);
});

test.each(["hook", "check", "process", "init"])(
  "%s names the cause in a repository that git distrusts",
  async (command) => {
    const { stderr } = await (await published()).cli(command, { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" });
    expect(stderr).toMatch(/git distrusts this repository.*safe\.directory/s);
    expect(stderr).not.toContain("is not ignored");
  },
);

test.each([
  ["Windows-1252", Buffer.from("review: Jahresrückblick", "latin1")],
  ["UTF-16", Buffer.from("\ufeffreview: Year", "utf16le")],
  ["an unquoted %", "total: %count entries"],
  ["a control character", "review: Year\x7f"],
])("words that would crash Jekyll stop the commit and fail check: %s", async (_, words) => {
  const made = (await published()).write({ "_data/dayone_words.yml": words });
  made.git("add", "-A");
  await expectStopped(made, /dayone_words\.yml.*will crash Jekyll's build/);
  expect((await made.cli("check")).status).toBe(1);
});
