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
function hooked(made, top = made) {
  top.gitInit();
  made.write({
    "package.json": '{"devDependencies": {"dayone-jekyll": "github:example/dayone-jekyll"}}',
    "_config.yml": "dayone: { thumbnails: false }\n",
  });
  expect(made.cli("init 2022 --no-workflow").status).toBe(0);
  return made;
}

const commit = (made, ...args) => made.run("git", ["commit", "-qm", "Change", ...args]);
const addLine = ({ output }) => /^git add .*/m.exec(output)[0];

function expectStopped(made, why, ...args) {
  const staged = made.git("ls-files", "--stage");
  const result = commit(made, ...args);
  expect([result.status, result.output]).toEqual([1, expect.stringMatching(why)]);
  expect(made.git("ls-files", "--stage")).toBe(staged);
  return result;
}

function expectPassed(made, ...args) {
  const { status, output } = commit(made, ...args);
  expect(status, output).toBe(0);
  return output;
}

function publish(made, from = made) {
  made.write({ [BOOKS]: DUNE });
  made.git("add", "-A");
  from.must("sh", "-c", addLine(expectStopped(from, /\+ 2022-03-07 {2}Dune/)));
  expectPassed(from);
  expect(made.git("ls-files")).toContain(`${PHOTOS}/${cover.name}`);
  expect(made.git("status", "--porcelain")).toBe("");
  return made;
}

const published = () => publish(hooked(site()));

describe("stops a commit, shows what came, and passes after its git add line", () => {
  test("in a first commit", () => expect(published().git("ls-files")).not.toContain(".zip"));

  test.each(["the top", "the site"])(
    "for a site in a subfolder with an odd name, committing from %s",
    (where) => {
      const top = new TestSite({}, `${tempFolder()}/my repo`);
      const made = hooked(new TestSite({}, top.path("it's $a site")), top);
      publish(made, where === "the top" ? top : made);
    },
  );

  test("in a linked worktree, for a site in a subfolder", () => {
    const top = site();
    hooked(new TestSite({}, top.path("docs")), top).git("add", "-A");
    expectPassed(top);
    const linked = tempFolder();
    top.git("worktree", "add", "-q", linked);
    publish(new TestSite({}, `${linked}/docs`), new TestSite({}, linked));
    expect(top.has(`docs/${PROCESSED}`)).toBe(false);
  });
});

test("shows which entries went, also under commit -a", () => {
  const made = published().write({ [BOOKS]: exportOf([entry("# Emma")]) });
  expectStopped(made, /\+ 2022-03-07 {2}Emma\n.*- 2022-03-07 {2}Dune/, "--allow-empty");
  expectPassed(made, "-a");
  expect(made.git("ls-files")).not.toContain(cover.name);
});

describe("stops what doesn't fit together", () => {
  test("a modifier without its outputs", async () => {
    const made = published().write({ [MODIFIER]: RENAME });
    await made.publish();
    made.git("add", MODIFIER);
    expect(addLine(expectStopped(made, /out of date as staged/))).toBe(
      `git add -- ${PROCESSED} ${MANIFEST} ${YEAR_DATA}`,
    );
  });

  test("outputs without their modifier", async () => {
    const made = published().write({ [MODIFIER]: RENAME });
    await made.publish();
    expect(addLine(expectStopped(made, /out of date as staged/, "-a"))).toContain(MODIFIER);
  });

  test("an entry without its photo", async () => {
    const made = hooked(site({ [BOOKS]: DUNE }));
    await made.publish();
    made.git("add", "_data", "_config.yml");
    expect(addLine(expectStopped(made, /\.jpeg {2}is not staged/))).toBe(`git add -- ${PHOTOS}`);
  });

  test("in a clone without exports, which passes other commits", () => {
    const clone = site();
    clone.git("clone", "-q", published().dir, ".");
    clone.cli("init 2022 --no-workflow");
    clone.write({ "about.md": "Hello" }).git("add", "-A");
    expectPassed(clone);
    clone.write({ [MODIFIER]: rules({ group: "title" }) }).git("add", "-A");
    expectStopped(clone, /where the export is/);
  });

  test("a committed export that is not staged with its outputs", async () => {
    const made = hooked(site()).write({
      "_config.yml": "dayone: { commit_exports: true }",
      ".gitignore": "",
    });
    expect(publish(made).git("ls-files")).toContain(BOOKS);
    await made.write({ [BOOKS]: exportOf([entry("# Emma")]) }).publish();
    made.git("add", PROCESSED, MANIFEST, "assets");
    expect(addLine(expectStopped(made, /is not staged with its outputs/))).toContain(BOOKS);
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
  ])("of %s", (_, file, content) => {
    const made = hooked(site()).write({ [file]: content });
    made.git("add", "-f", file);
    const { output } = expectStopped(made.write({ [file]: null }), /is a raw Day One export/);
    made.must("sh", "-c", /git rm .*/.exec(output)[0]);
    expectPassed(made, "--allow-empty");
  });

  test("of a photo with a location, in our folders only", () => {
    const made = published().write({
      "assets/holiday.jpg": gps,
      "theme.zip": zip({ "package.json": "{}" }),
      "a.json": '{"entries": []}',
    });
    made.git("add", "-A");
    expectPassed(made);
    made.write({ [`${PHOTOS}/mine.jpg`]: gps }).git("add", "-A");
    expectStopped(made.write({ [`${PHOTOS}/mine.jpg`]: cover.bytes }), /mine\.jpg {2}contains the location/);
  });
});

test.each([
  ["a broken export", { [BOOKS]: "broken" }],
  ["a half-typed modifier", { [MODIFIER]: '{"rules": [' }],
])("%s only warns, unless the commit stages our files", (_, files) => {
  const made = published().write({ ...files, "about.md": "Hello" });
  made.git("add", "about.md");
  expect(expectPassed(made)).toMatch(/^warning {2}_data\/2022\//);
  made.git("rm", "-q", "--cached", PROCESSED);
  expectStopped(made, /^error {2}_data\/2022\//);
});

test("an export that was unpacked in the year's folder can't be committed without its JSON either", () => {
  const made = hooked(site({ [`_data/2022/Books/photos/${photo(gps).name}`]: gps }));
  made.git("add", "-A");
  expectStopped(made, /Books\/photos\/\w+\.jpeg {2}is a raw Day One export or part of one/);
});

test("deleting a year's folder and leaving its pages stops the commit, and fails check", async () => {
  const made = hooked(site({ [BOOKS]: DUNE }));
  await made
    .write({ "_config.yml": made.text("_config.yml").replace("pages: false", "pages: true") })
    .publish();
  made.git("add", "-A");
  expect(commit(made).status).toBe(0);

  made.write({ "_data/2022": null }).git("add", "-A");
  const left = /warning .*\.jpeg {2}is in no manifest.*error .*dune-\w+\.(md|html) {2}is in no manifest/s;
  expectStopped(
    made,
    /error .*\.jpeg {2}is in no manifest.*error .*dune-\w+\.(md|html) {2}is in no manifest/s,
  );
  expect(made.cli("check")).toMatchObject({ status: 1, stderr: expect.stringMatching(left) });
});

describe("a photo that no published entry shows can't be committed", () => {
  const other = photo(gps);
  const withEmma = exportOf([pictured("Dune", cover), pictured("Emma", other)], [cover, other]);

  test("after a run's changes to tracked files were undone", async () => {
    const made = published();
    await made.write({ [BOOKS]: withEmma }).publish();
    made.git("checkout", ".");
    await made.write({ [BOOKS]: DUNE }).publish();
    made.git("add", "-A");
    expect(made.cli("check --staged").status).toBe(1);
    const { output } = expectStopped(made, /no published entry shows it/);
    made.must("sh", "-c", /git rm .*/.exec(output)[0]);
    expectPassed(made, "--allow-empty");
    expect([made.photos(), made.git("ls-files").includes(other.name)]).toEqual([[cover.name], false]);
  });

  test("when its entry goes and its deletion is not staged", async () => {
    const made = published();
    await made.write({ [BOOKS]: exportOf([entry("# Emma")]) }).publish();
    made.git("add", "_data");
    expectStopped(made, /no published entry shows it/);
    expectPassed(made, "-a");
  });
});

describe("the app's database is known by its content", () => {
  const bytes = () => fs.readFileSync(database([{ name: "Journal", entries: [entry("# Dear diary")] }]));

  test.each([
    ["DayOne.sqlite", bytes],
    ["backup/old.bin", bytes],
    ["backup.zip", () => zip({ "Documents/copy.sqlite": bytes() })],
  ])("as %s, alone in a commit", (file, content) => {
    const made = published().write({ [file]: content() });
    made.git("add", file);
    expectStopped(made, /is a raw Day One export/);
  });

  test("and another program's database or a guestbook passes", () => {
    const made = published().write({
      "_data/guestbook.json": '{"entries": [{"uuid": "1", "name": "A", "text": "Hello"}]}',
    });
    const other = new sqlite.Database(made.path("search.sqlite"));
    other.exec("CREATE TABLE pages (title TEXT)");
    other.close();
    made.git("add", "-A");
    expectPassed(made);
  });
});

test("a raw export is stopped behind a clean filter", () => {
  const made = published().write({ ".gitattributes": "*.bak filter=encode" });
  made.git("config", "filter.encode.clean", "base64");
  made.git("config", "filter.encode.smudge", "base64 -d");
  made.write({ "notes.bak": "Harmless" }).git("add", "-A");
  expectPassed(made);
  made.write({ "old.bak": DUNE }).git("add", "-A");
  expectStopped(made, /old\.bak {2}is a raw Day One export/);
  expectStopped(made.write({ "old.bak": "Harmless" }), /old\.bak {2}is a raw Day One export/);
});

test("the index of years is in the git add line, and its deletion can't be staged", async () => {
  const made = hooked(site());
  made.write({
    "_config.yml": made.text("_config.yml").replace("pages: false", "pages: true"),
    [BOOKS]: DUNE,
  });
  await made.publish();
  made.git("add", "_config.yml", "_data", "_includes");
  made.must("sh", "-c", addLine(expectStopped(made, /is not staged/)));
  expectPassed(made);
  made.git("rm", "-q", "--cached", "_dayone_pages/index.html");
  expectStopped(made, /_dayone_pages\/index\.html {2}is not staged/);
});

test.each(["hook", "check", "process", "init"])(
  "%s names the cause in a repository that git distrusts",
  (command) => {
    const { stderr } = published().cli(command, { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" });
    expect(stderr).toMatch(/git distrusts this repository.*safe\.directory/s);
    expect(stderr).not.toContain("is not ignored");
  },
);

test.each([
  ["Windows-1252", Buffer.from("review: Jahresrückblick", "latin1")],
  ["UTF-16", Buffer.from("\ufeffreview: Year", "utf16le")],
  ["an unquoted %", "total: %count entries"],
  ["a control character", "review: Year\x7f"],
])("words that would crash Jekyll stop the commit and fail check: %s", (_, words) => {
  const made = published().write({ "_data/dayone_words.yml": words });
  made.git("add", "-A");
  expectStopped(made, /dayone_words\.yml.*will crash Jekyll's build/);
  expect(made.cli("check").status).toBe(1);
});
