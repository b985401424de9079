// Stories of an author who takes something back. Each uses real git, and commits through the hook.
import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { curate } from "../curate/client.js";
import { download, FILED, filed, imported, zipped } from "../import/support.js";
import {
  committed,
  DIARY,
  dune,
  edited,
  emma,
  guarded,
  hide,
  madePrivate,
  publish,
  published,
  secondComputer,
  ubik,
  written,
} from "../support/author.js";
import { jpeg, noise } from "../support/images.js";
import { blog, cloneOf, shell } from "../support/init.js";
import { releasedSite, releaseFolder } from "../support/released.js";
import {
  BOOKS,
  books,
  EXPORTS,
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
  zip,
} from "../support/site.js";

const cover = photo(await jpeg(1));

describe("hiding follows the entry", () => {
  test("when its date is corrected into another year", async () => {
    const site = await published({ [BOOKS]: exportOf([dune, emma]), [MODIFIER]: rules(hide(emma)) });
    const moved = edited(emma, { creationDate: "2023-02-02T12:00:00Z" });
    const next = written("# Kim", "05-05", { creationDate: "2023-05-05T12:00:00Z" });
    site.write({ [BOOKS]: exportOf([dune]), "_data/2023/Books.zip": exportOf([moved, next]) });
    expect(await publish(site)).not.toContain("warning");
    expect(committed(site, "Emma")).toBe("");

    site.write({ [MODIFIER]: rules() });
    await publish(site);
    expect(committed(site, "Emma")).toContain("2023/Books-processed.json");
  });

  test("when a new tag moves it to another category, and its rule is all that is left of the old one", async () => {
    const site = await published({
      "_config.yml": DIARY,
      [FILED]: exportOf([emma]),
      [MODIFIER]: rules(hide(emma)),
    });
    site.write({ [FILED]: exportOf([edited(emma, { tags: ["film"] })]) });
    expect(await publish(site)).not.toContain("warning");
    expect(committed(site, "Emma")).toBe("");
    expect((await site.cli("list")).stdout).toContain("removed by a rule in");
    expect((await check({ site: cloneOf(site).dir })).errors).toEqual([]);
  });

  test("when it is later tagged private, and then deleted", async () => {
    const modifier = rules({ match: { uuid: emma.uuid }, set: { rating: 3 } }, hide(emma));
    const site = await published({ [BOOKS]: exportOf([dune, emma]), [MODIFIER]: modifier });
    for (const entries of [[dune, madePrivate(emma)], [dune]])
      expect((await site.write({ [BOOKS]: exportOf(entries) }).publish()).warnings).toEqual([]);
  });

  test("when the part of a merged entry that the rule names goes private", async () => {
    const again = written("# Emma\n\nRead it again.", "04-04");
    const site = books([dune, emma, again], [], { [MODIFIER]: rules({ group: "title" }, hide(emma)) });
    await site.publish();
    await site.write({ [BOOKS]: exportOf([dune, madePrivate(emma), again]) }).publish();
    expect(site.titles()).toEqual(["Dune"]);
  });

  test("after its category is removed", async () => {
    const site = await published({ [BOOKS]: exportOf([dune, emma]), [MODIFIER]: rules(hide(emma)) });
    expect((await site.write({ [BOOKS]: null }).cli("remove 2022 Books")).stderr).toBe("");
    await publish(site.write({ [`${EXPORTS}/Novels.zip`]: exportOf([dune, emma]) }));
    expect(site.titles("Novels")).toEqual(["Dune"]);
  });

  test("but a uuid that has never matched anything is an error", async () => {
    const site = books([dune], [], { [MODIFIER]: rules(hide(emma)) });
    expect(await site.refusal()).toContain("matches no entry with uuid");
  });

  test("but an entry that another category publishes already stays there, with a warning", async () => {
    const site = books([dune, emma], [], { [`${EXPORTS}/Novels.zip`]: exportOf([dune, emma]) });
    await site.publish();
    const { warnings } = await site.write({ [MODIFIER]: rules(hide(emma)) }).publish({ strict: true });
    expect([site.titles(), site.titles("Novels")]).toEqual([["Dune"], ["Dune", "Emma"]]);
    expect(said(warnings)).toMatch(
      /Novels-processed\.json still has 1 entry that .*Books-modifier\.json hides/,
    );
  });

  test("and a modifier that disappears gets a warning", async () => {
    const site = books([dune, emma], [], { [MODIFIER]: rules(hide(emma)) });
    await site.publish();
    const { warnings } = await site.write({ [MODIFIER]: null }).publish();
    expect(said(warnings)).toContain("Books-modifier.json is gone, which publishes 1 entry that it hid");
  });
});

describe("an older export undoes nothing", () => {
  const older = exportOf([dune, emma]);

  test("on a second laptop that still has it", async () => {
    const first = await published({ [BOOKS]: older });
    const second = (await secondComputer(first)).write({ [BOOKS]: older });
    await publish(first.write({ [BOOKS]: exportOf([dune, madePrivate(emma), ubik]) }));
    second.git("pull", "-q");
    expect(await second.write({ "about.md": "Hello" }).commitAll()).toMatchObject({
      status: 0,
      output: expect.stringContaining("may be out of date"),
    });
    expect(second.titles()).toEqual(["Dune", "Ubik"]);

    await publish(second, "2022 --accept");
    expect(second.titles()).toEqual(["Dune", "Emma"]);
    expect(await second.cli("process --strict")).toMatchObject({ status: 0, stderr: "" });
  });

  const undated = ({ modifiedDate: _, ...one }) => one;
  const shortened = edited(emma, { text: "# Emma\n\nMatches.\n\n---\n\nMy sister is like her." });

  test.each([
    ["an entry that was deleted", [dune, emma], [dune]],
    ["a sentence that was moved below the rule", [dune, emma], [dune, shortened]],
    [
      "a private entry, without edit times",
      [dune, emma].map(undated),
      [dune, madePrivate(emma)].map(undated),
    ],
    ["a sentence, without edit times", [dune, emma].map(undated), [dune, shortened].map(undated)],
  ])("such as %s", async (_, before, after) => {
    const site = books(before);
    await site.publish();
    await site.write({ [BOOKS]: exportOf(after, [], "Books", "2024-02-01T12:00:00") }).publish();
    const { warnings } = await site.write({ [BOOKS]: exportOf(before) }).publish({ strict: true });
    expect(said(warnings)).toMatch(
      /may be out of date for 1 entry.*2022-02-02.*dated 2024-01-01.*2024-02-01/,
    );
    expect(site.text(PROCESSED) + said(warnings)).not.toContain("sister");
  });

  test("but an entry that is edited again, and a setting that is changed back, need no flag", async () => {
    const site = books([dune, emma]);
    const steps = [
      [{}, ["Dune", "Emma"]],
      [{ "_config.yml": "dayone: { private_tags: [book] }" }, []],
      [{ "_config.yml": "" }, ["Dune", "Emma"]],
      [{ [BOOKS]: exportOf([dune, madePrivate(emma)]) }, ["Dune"]],
      [{ [BOOKS]: exportOf([dune, edited(emma, {}, "02")]) }, ["Dune", "Emma"]],
      [{ [BOOKS]: exportOf([dune]) }, ["Dune"]],
    ];
    for (const [files, titles] of steps) {
      expect((await site.write(files).publish()).warnings).toEqual([]);
      expect(site.titles()).toEqual(titles);
    }
  });

  test("and import follows the same rule", async () => {
    const site = await guarded({ "_config.yml": DIARY });
    for (const entries of [
      [dune, emma],
      [dune, madePrivate(emma)],
    ]) {
      await imported(site, zipped(entries));
      await site.publish();
    }
    expect((await imported(site, download(older), { merge: true })).text).toContain(
      "may be out of date for 1 entry of 2022",
    );
    expect((await filed(site)).titles).toEqual(["Dune"]);
    await imported(site, download(older), { accept: true });
    expect((await filed(site)).titles).toEqual(["Dune", "Emma"]);
  });

  test("and the manifest records nothing about an entry that was never published or hidden", async () => {
    const [one, other] = [books([dune]), books([dune, madePrivate(emma), { ...ubik, text: "---\nNotes" }])];
    for (const site of [one, other]) await site.publish();
    expect(other.text(MANIFEST)).toBe(one.text(MANIFEST));
  });
});

describe("a copy does not outlive its source", () => {
  test("when a part of an edited merge goes private", async () => {
    const site = await published({ [BOOKS]: exportOf([dune, emma, ubik]) });
    const page = await curate(site);
    await page.on("merge", ["Dune", "Emma", "Ubik"]);
    await page.set("Dune", { description: `${page.entry("Dune").description} All good.` });
    await publish(site);

    const error = await site.write({ [BOOKS]: exportOf([dune, madePrivate(emma), ubik]) }).refusal();
    expect(error).toContain(
      "rule 1 holds text that was written for merged entries, one of which is now private",
    );
    expect(error).not.toContain("sister");
    await page.look();
    await page.act({ type: "dropText", rule: 1 });
    await publish(site);
    expect(committed(site, "sister")).toBe("");
  });

  test.each([
    ["its uuids", [{ match: [emma, ubik].map(({ uuid }) => ({ uuid })), merge: { description: "Both." } }]],
    ["a tag", [{ match: { tag: "book" }, merge: { description: "Both." } }]],
    [
      "a later rule",
      [
        { match: { tag: "book" }, merge: true },
        { match: { tag: "book" }, set: { description: "Both." } },
      ],
    ],
  ])("also in a merge typed by hand, with %s", async (_, typed) => {
    const site = books([emma, ubik], [], { [MODIFIER]: rules(...typed) });
    await site.publish();
    const error = await site.write({ [BOOKS]: exportOf([ubik]) }).refusal();
    const [, basedOn] = /"basedOn": "(\w+)"/.exec(error);
    await site.write({ [MODIFIER]: rules(...typed.slice(0, -1), { ...typed.at(-1), basedOn }) }).publish();
  });

  test.each([
    ["keepText", "My sister is like her!"],
    ["dropText", "Matches."],
  ])("when a sentence of an edited entry moves below the rule (%s)", async (type, result) => {
    const site = await published({ [BOOKS]: exportOf([emma]) });
    const page = await curate(site);
    await page.set("Emma", { description: "My sister is like her!" });
    await publish(site);

    site.write({
      [BOOKS]: exportOf([edited(emma, { text: "# Emma\n\nMatches.\n\n---\n\nMy sister is like her." })]),
    });
    expect(await site.refusal()).toMatch(/Books-modifier\.json:3 rule 1 holds text .* has changed since/);
    await page.look();
    expect(page.category.problems[0].versions).toMatchObject({
      mine: { description: "My sister is like her!" },
      theirs: { description: "Matches." },
    });
    await page.act({ type, rule: 1 });
    await publish(site);
    expect(site.entries()[0].description).toBe(result);
  });

  test.each([{ uuid: emma.uuid }, { title: "Emma" }])(
    "and the advice for a private entry's rule is to delete it: %o",
    async (match) => {
      const site = books([dune, madePrivate(emma)], [], {
        [MODIFIER]: rules({ match, set: { description: "A copy." } }),
      });
      const error = await site.refusal();
      expect(error).toMatch(/delete the rule/i);
      expect(error).not.toMatch(/optional|A copy/);
    },
  );

  test("and a cover goes with its hidden entry, or else can't be committed", async () => {
    const site = await published({ [BOOKS]: exportOf([dune, emma]) });
    await (await curate(site)).drop("Emma", cover.bytes);
    await publish(site);
    const [file] = site.files("_dayone_covers");
    const bytes = site.bytes(file);
    await (await curate(site)).on("hide", "Emma");
    await publish(site);
    expect(site.git("ls-files")).not.toContain("_dayone_covers");
    expect((await site.write({ [file]: bytes }).commitAll()).output).toContain(
      "is a cover that no rule names",
    );
  });

  test("when the diary is merged into an adopted year", async () => {
    const old = [
      { title: "Dune", date: "2022-01-01T20:00:00Z" },
      { title: "EMMA", description: "My sister is like her.", date: "2022-02-02" },
      { title: "Kim", date: "2022-06-06" },
    ];
    const site = await guarded({
      "_config.yml": "dayone: { categories: { Books: Books } }",
      [PROCESSED]: JSON.stringify(old),
    });
    await site.cli("adopt");
    await publish(site);
    const page = await curate(site);
    await page.on("hide", "Dune");
    await publish(site);
    await imported(site, download(exportOf([dune, madePrivate(emma), ubik], [], "Books")), { merge: true });
    await publish(site);
    expect(site.titles()).toEqual(["Ubik", "Kim"]);

    const { text } = await imported(site, download(exportOf([dune, emma, ubik], [], "Books")), {
      merge: true,
    });
    expect(text).toContain("took down before");
    await publish(site);
    expect(committed(site, "sister")).toBe("");
  });
});

describe("a diary is never published whole by accident", () => {
  const secret = written("# Therapy", "04-04", { tags: [] });
  const INTO_JOURNAL = "dayone:\n  categories:\n    Journal: { book: Journal }\n";

  test.each([
    ["lost", ""],
    ["misspelt", INTO_JOURNAL.replace("Journal:", "Jurnal:")],
    ["flattened", "dayone: { categories: { Journal: Journal } }"],
  ])("when its setting is %s", async (_, config) => {
    const site = await published({ "_config.yml": INTO_JOURNAL, [FILED]: exportOf([dune, secret]) });
    expect(await site.write({ "_config.yml": config }).refusal()).toContain("was read as a diary before");
    expect((await site.commitAll()).status).toBe(1);
  });

  test("unless the author names it and accepts", async () => {
    const site = await published({ "_config.yml": INTO_JOURNAL, [FILED]: exportOf([dune, secret]) });
    expect(await site.write({ "_config.yml": "" }).refusal({ accept: true })).toContain("add");
    await publish(site.write({ "_config.yml": "dayone: { categories: { Journal: Journal } }" }), "--accept");
    expect(site.titles("Journal")).toEqual(["Dune", "Therapy"]);
  });

  test("on an older branch, with the zip still on disk", async () => {
    const site = await published();
    site.git("branch", "older");
    await publish(site.write({ "_config.yml": DIARY, [FILED]: exportOf([dune, secret]) }));
    site.git("checkout", "-q", "older");
    expect(await site.write({ "about.md": "Hello" }).commitAll()).toMatchObject({ status: 0, output: "" });
    const { status, output } = await site.write({ [FILED]: exportOf([dune, secret, ubik]) }).commitAll();
    expect([status, output]).toEqual([
      0,
      expect.stringMatching(/the hook has left it out.*dayone:process 2022/s),
    ]);
    expect(site.files("_data")).not.toContain("_data/2022/Journal-processed.json");
    expect((await site.cli("process")).stderr).toContain("looks like a diary, and is published whole");
  });

  test("after the journal is renamed, and its old export is still filed", async () => {
    const site = await guarded({ "_config.yml": DIARY });
    const film = { ...emma, tags: ["film"] };
    await imported(site, zipped([dune, film]));
    await publish(site);
    site.write({ "_config.yml": DIARY.replace("Journal", "Life") });
    const old = site.bytes(FILED);
    await imported(site, download(exportOf([dune, madePrivate(film)], [], "Life")));
    expect(site.files(EXPORTS)).toEqual([`${EXPORTS}/Life.zip`]);
    // Another computer still has the old one.
    site.write({ [FILED]: old });
    const error = await site.refusal();
    expect(error).toMatch(/Journal\.zip was imported from a diary.*delete it/s);
    expect(error).not.toContain("To publish all");
    await publish(site.write({ [FILED]: null }));
    expect(committed(site, "Emma")).toBe("");
  });

  test("on a site of 0.2.0, whose manifest doesn't name its diaries", async () => {
    const site = releasedSite({ version: "0.2.0", withExports: true });
    site.write({ "_config.yml": site.text("_config.yml").replace(/^ {4}Journal:\n( {6}.*\n)+/m, "") });
    const [file] = site.files("_data/2022").filter((path) => path.endsWith("/Journal.zip"));
    expect(await site.refusal()).toContain("was imported from a diary");
    expect(await site.write({ [file]: exportOf([secret]) }).refusal()).toContain(
      "was read as a diary before",
    );
  });

  const many = Array.from({ length: 151 }, (_, at) => entry(`# Entry ${at}`));

  test.each([
    ["2023-2-2-Journal", "Journal", [dune], true],
    ["dayone-full", "Tagebuch", [dune], true],
    ["DayOne_022025", "日记", [dune], true],
    ["Export - All Entries (2020-02-15)", "Diario", [dune], true],
    ["12-21-2026_8-30-p.m.", "Journal", [dune], true],
    ["2026-12-21_8-30-午後", "ジャーナル", [dune], true],
    ["Backup 21 décembre 2026", "Journal", [dune], true],
    ["Sam's Journal", "Sam's Journal", [dune], true],
    ["Diario de Sam", "Diario de Sam", [dune], true],
    ["太郎の日記", "太郎の日記", [dune], true],
    ["Lesetagebuch", "Lesetagebuch", [dune], false],
    ["Books", "Books", many, true],
    ["Books", "Journal", many.slice(1), false],
    ["backup", "Film diary", [dune], false],
  ])(
    "%s.zip with the journal %s is warned about until it is committed, if it looks like a diary",
    async (name, journal, entries, isWarned) => {
      const site = blog({
        ".gitignore": "*.zip",
        [`${EXPORTS}/${name}.zip`]: zip({ [`${journal}.json`]: journalJson(entries) }),
      });
      const warns = async () =>
        said((await site.publish({ strict: true })).warnings).includes("looks like a diary");
      expect([await warns(), await warns()]).toEqual([isWarned, isWarned]);
      await site.commitAll();
      expect(await warns()).toBe(false);
    },
  );
});

test("the files of a run that was undone are not committed", async () => {
  const site = await published({
    "_config.yml": "dayone: { full_entries: true }",
    [BOOKS]: exportOf([dune]),
  });
  await site
    .write({ [`${EXPORTS}/Therapy.zip`]: exportOf([pictured("Session", cover)], [cover]) })
    .cli("process");
  site.git("reset", "-q", "--hard");
  expect((await site.write({ [`${EXPORTS}/Therapy.zip`]: null }).cli("process")).stderr).toContain(
    "left over from a run",
  );
  const { status, output } = await site.commitAll();
  expect(status).toBe(1);
  shell(site, /git rm .*/.exec(output)[0]);
  expect((await site.commitAll()).status).toBe(0);
  expect(site.files().join()).not.toMatch(/Therapy|\.jpeg/);
});

describe("on a new laptop", () => {
  async function newLaptop(entries) {
    const first = await guarded({ "_config.yml": DIARY });
    await imported(first, zipped(entries));
    await publish(first);
    return secondComputer(first);
  }

  test("import without years covers a year whose only entry has gone private", async () => {
    const old = { ...emma, creationDate: "2021-02-02T12:00:00Z" };
    const site = await newLaptop([old, dune]);
    await imported(site, zipped([madePrivate(old), dune]));
    await publish(site);
    expect(committed(site, "Emma")).toBe("");
  });

  test("import --merge doesn't unpublish the rest of the year", async () => {
    const site = await newLaptop([dune, emma]);
    await imported(site, zipped([ubik]), { merge: true });
    expect(await publish(site)).not.toContain("warning");
    expect(site.titles()).toEqual(["Dune", "Emma", "Ubik"]);
    await imported(site, zipped([dune, emma, ubik]), { merge: true });
    await publish(site);
    expect(site.titles()).toEqual(["Dune", "Emma", "Ubik"]);
  });
});

test("iCloud's placeholder for a modifier is an error, and for an export a warning", async () => {
  const site = await published({ [BOOKS]: exportOf([dune, emma]), [MODIFIER]: rules(hide(emma)) });
  site.write({ [BOOKS]: null, [`${EXPORTS}/.Books.zip.icloud`]: "" });
  expect(said((await site.publish({ strict: true })).warnings)).toContain("Books.zip is only in iCloud");
  site.write({
    [BOOKS]: exportOf([dune, emma]),
    [MODIFIER]: null,
    "_data/2022/.Books-modifier.json.icloud": "",
  });
  expect(await site.refusal()).toContain("Books-modifier.json is only in iCloud");
  expect((await site.commitAll()).status).toBe(1);
});

describe("without its export", () => {
  const WHOLE = "dayone: { pages: true, thumbnails: true, full_entries: true }";
  const kim = pictured("Kim", cover, { day: "05-05" });
  const zipFile = exportOf([dune, emma, ubik, kim], [cover]);
  const MERGE = { match: [dune, ubik].map(({ uuid }) => ({ uuid })), merge: true };

  async function withoutExport() {
    const site = await guarded({ "_config.yml": WHOLE, [BOOKS]: zipFile, [MODIFIER]: rules(MERGE) });
    await publish(site);
    return site.write({ [BOOKS]: null });
  }

  test("an entry is hidden in curate, and its page, photos and thumbnails go", async () => {
    const site = await withoutExport();
    expect(site.photos().length).toBeGreaterThan(1);
    const page = await curate(site);
    await page.on("hide", ["Kim", "Dune"]);
    await page.set("Emma", { description: "Matches.", rating: 4 });
    await page.process();
    expect((await page.attempt({ type: "undo" })).refused.message).toContain("needs the export");
    await publish(site);
    expect([site.photos(), committed(site, "Kim\\|sister\\|Spray")]).toEqual([[], ""]);
    expect(site.git("ls-files", "_dayone_pages")).not.toMatch(/kim|dune/);

    const before = site.withoutHistory();
    await publish(site.write({ [BOOKS]: zipFile }));
    expect(site.withoutHistory()).toEqual(before);
  });

  test("new rules are applied in CI, by the id that list shows", async () => {
    const site = await withoutExport();
    const { id } = JSON.parse((await site.cli("list --json")).stdout).entries.find(
      ({ title }) => title === "Kim",
    );
    expect((await site.cli("list")).stdout).toContain(`id ${id}`);
    const added = [
      { match: { id }, set: { photo: "", favourite: true } },
      hide(ubik),
      { match: { title: "Emma" }, set: { title: "Emma!" } },
    ];
    const { years } = await site.write({ [MODIFIER]: rules(MERGE, ...added) }).publish();
    expect([site.titles(), site.photos()]).toEqual([["Emma!", "Kim"], []]);
    expect(years[0].categories[0].went).toMatchObject([{ title: "Dune" }]);

    const before = site.withoutHistory();
    await site.write({ [BOOKS]: zipFile }).publish();
    expect(site.withoutHistory()).toEqual(before);
  });

  test.each([
    [[{ match: { title: "Emma" }, set: { rating: 3 } }, MERGE]],
    [[MERGE, { match: { tag: "book" }, remove: true }]],
    [[MERGE, { match: { title: "Emma" }, set: { creationDate: "2022-09-09" } }]],
    [[]],
  ])("any other change says that it needs the export: %j", async (changed) => {
    const site = (await withoutExport()).write({ [MODIFIER]: rules(...changed) });
    expect(await site.refusal()).toMatch(/the export of Books is not here.*only add rules at the end/s);
  });

  test.each(["0.1.0", "0.2.0"])("an entry can be hidden on a site of %s", async (version) => {
    const site = releasedSite({ version });
    const page = await curate(site);
    const [title, ...rest] = page.titles;
    await page.on("hide", title);
    await page.process();
    expect(site.titles()).toEqual(rest);
    fs.copySync(`${releaseFolder(version)}/exports`, site.dir);
    await site.publish();
    expect(site.titles()).toEqual(rest);
  });

  test("a change to private_tags can be accepted, also for the hook and CI", async () => {
    const site = (await published({ [BOOKS]: exportOf([dune]) })).write({ [BOOKS]: null });
    const config = site.text("_config.yml");
    const error = await site
      .write({ "_config.yml": "dayone: { private_tags: [private, secret] }" })
      .refusal();
    await publish(site, /process (2022 --accept.*)/.exec(error)[1]);
    expect((await check({ site: cloneOf(site).dir })).errors).toEqual([]);
    expect(await site.write({ "_config.yml": "dayone: { private_tags: [other] }" }).refusal()).toContain(
      "--accept",
    );
    await publish(site.write({ "_config.yml": config }));
    expect(site.titles()).toEqual(["Dune"]);
  });
});

test.each([
  [
    "a diary's category",
    { "_config.yml": DIARY, [FILED]: exportOf([dune]) },
    { "_config.yml": DIARY.replace("Books", "BOOKS") },
  ],
  ["an export", { [BOOKS]: exportOf([dune]) }, { [BOOKS]: null, [`${EXPORTS}/BOOKS.zip`]: exportOf([dune]) }],
])("renaming %s only in letter case changes its heading, and no file's name", async (_, files, renamed) => {
  const site = await published(files);
  const before = site.git("ls-files");
  expect(await publish(site.write(renamed))).not.toContain("warning");
  expect([site.git("ls-files"), site.json(MANIFEST).categories[0].label]).toEqual([before, "BOOKS"]);
});

test("a scaled PNG has the same bytes with and without thumbnails", async () => {
  const shown = photo(await noise(1, 200, 120).withMetadata({ density: 300 }).png().toBuffer(), "png");
  const bytes = [];
  for (const thumbnails of [true, false]) {
    const site = books([pictured("Kim", shown)], [shown], {
      "_config.yml": `dayone: { max_photo_size: 50, thumbnails: ${thumbnails} }`,
    });
    await site.publish();
    bytes.push(site.bytes(`${PHOTOS}/${shown.name}`));
  }
  expect(bytes[0].length).toBeLessThan(shown.bytes.length);
  expect(bytes[1].equals(bytes[0])).toBe(true);
});
