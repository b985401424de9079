// Stories of take-downs that have to wait. Each ends with the entry down, or named with a command, which is then run.
import { describe, expect, test } from "vitest";
import { curate } from "../curate/client.js";
import { inYear } from "../import/support.js";
import {
  committed,
  dune,
  edited,
  emma,
  follow,
  madePrivate,
  publish,
  published,
  ubik,
  written,
} from "../support/author.js";
import { BOOKS, EXPORTS, exportOf, journalJson, MODIFIER, PROCESSED, rules, zip } from "../support/site.js";

const POST = { "_posts/2023-05-01-news.md": "News" };
const FILMS = `${EXPORTS}/Films.zip`;
const NEXT_BOOKS = "_data/2023/Books.zip";
const at = (month, entries, name = "Journal") => exportOf(entries, [], name, `2023-${month}-15T10:00:00`);
const heat = written("# Heat", "04-04");
const kim = inYear(2023, written("# Kim", "01-05"));
/** Its new title must never be printed. */
const privateEmma = { ...madePrivate(emma), text: "# My secret" };

/** Commits a post as an author would: the hook stops it, and its advice lets it through. */
async function commitPost(site) {
  site.write(POST).git("add", "_posts");
  const stopped = await site.commit();
  expect(stopped.status, stopped.output).toBe(1);
  await follow(site, stopped.output);
  const passed = await site.commit();
  expect(passed.status, passed.output).toBe(0);
  return stopped.output;
}

describe("a run that fails names what is still public", () => {
  const newDune = edited(dune, { text: "# Dune\n\nWorms." });
  const editDune = async (site) => (await curate(site)).set("Dune", { description: "Spice." });

  const CASES = {
    "an entry that was edited in curate has changed in Day One": {
      before: editDune,
      files: { [BOOKS]: at("02", [newDune, privateEmma]) },
    },
    "a rule matches a title that was corrected": {
      before: (site) =>
        site.write({ [MODIFIER]: rules({ match: { title: "Dune" }, set: { subtitle: "A" } }) }),
      files: { [BOOKS]: at("02", [edited(dune, { text: "# Dune II" }), privateEmma]) },
    },
    "the export is a second download": {
      files: { [`${EXPORTS}/Books (1).zip`]: at("02", [dune, privateEmma]) },
    },
    "the new year's export has no entry of that year": {
      files: { [NEXT_BOOKS]: at("02", [dune, privateEmma]) },
    },
    "another category's zip is cut short": {
      files: { [BOOKS]: at("02", [dune, privateEmma]), [FILMS]: at("02", [heat], "Films").subarray(0, 90) },
    },
  };

  test.each(Object.keys(CASES))("when %s, and the hook then takes it down", async (name) => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]), [FILMS]: at("01", [heat], "Films") });
    await CASES[name].before?.(site);
    await publish(site);
    const before = site.write(CASES[name].files).outputs();

    const { status, stderr } = await site.cli("process");
    expect([status, site.outputs()]).toEqual([1, before]);
    expect(stderr).toMatch(/^error.*Still public until this is fixed: 2022-02-02 "Emma"\./s);
    const { warnings } = JSON.parse((await site.cli("process --json")).stdout);
    expect(warnings.at(-1).message).toBe('Still public until this is fixed: 2022-02-02 "Emma".');

    expect(stderr + (await commitPost(site))).not.toContain("secret");
    expect([committed(site, "Emma"), site.titles()]).toEqual(["", ["Dune"]]);
  });

  test("but an edit is no conflict if Day One now has the same text", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    await editDune(site);
    await publish(site);
    await publish(
      site.write({ [BOOKS]: at("02", [edited(dune, { text: "# Dune\n\nSpice." }), privateEmma]) }),
    );
    expect(site.entries()).toMatchObject([{ title: "Dune", description: "Spice." }]);
  });

  test("curate opens beside a broken zip, shows the problem, and hides an entry", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]), [FILMS]: at("01", [heat], "Films") });
    const page = await curate(site.write({ [FILMS]: at("02", [heat], "Films").subarray(0, 90) }));
    expect(JSON.stringify(page.view)).toMatch(
      /"severity":"error".*Films\.zip|Films\.zip.*"severity":"error"/,
    );
    await page.on("hide", "Emma");
    expect(site.json(MODIFIER).rules).toMatchObject([{ remove: true }]);
    expect((await site.cli("process")).stderr).toContain('this is fixed: 2022-02-02 "Emma"');
  });

  test("a broken zip alone neither says so nor stops a post", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    site.write({ [BOOKS]: at("02", [dune]).subarray(0, 90), ...POST });
    expect((await site.cli("process")).stderr).not.toContain("Still public");
    expect((await site.commitAll()).status).toBe(0);
  });
});

describe("the hook stops a post while a take-down waits", () => {
  const start = () => published({ [BOOKS]: at("01", [dune, emma]) });

  test("that was processed but not staged", async () => {
    const site = await start();
    await site.write({ [BOOKS]: at("02", [dune, privateEmma]) }).cli("process");
    expect(await commitPost(site)).toContain('2022-02-02 "Emma"');
    expect(committed(site, "Emma")).toBe("");
  });

  test("that was committed on a draft branch, and publishes nothing else", async () => {
    const site = await start();
    site.git("checkout", "-qb", "draft");
    await publish(site.write({ [BOOKS]: at("02", [dune, privateEmma, ubik]) }));
    site.git("checkout", "-q", "main");
    await commitPost(site);
    expect([committed(site, "Emma"), committed(site, "Ubik")]).toEqual(["", ""]);
  });

  test.each([".orig", ".bak", "~"])("or while a copy that ends in %s holds the old text", async (end) => {
    const site = await start();
    site.write({ [PROCESSED + end]: site.text(PROCESSED), [BOOKS]: at("02", [dune, privateEmma]) });
    expect((await site.cli("process")).stderr).toContain(`Books-processed.json${end}`);
    const { status, output } = await site.commitAll();
    expect(status).toBe(1);
    await follow(site, output);
    expect([(await site.commit()).status, committed(site, "Emma")]).toEqual([0, ""]);
  });
});

describe("a run that succeeds takes the entry down, or names it", () => {
  test("when the year's only entry was deleted", async () => {
    const site = await published({ [BOOKS]: at("01", [emma, inYear(2021, dune)]) });
    const { stderr } = await site.write({ [BOOKS]: at("02", [inYear(2021, dune)]) }).cli("process");
    expect(stderr).toMatch(/If you have deleted 2022-02-02 "Emma", move this file out.*remove 2022 Books/);
    await follow(site.write({ [BOOKS]: null }), stderr);
    expect(site.has(PROCESSED)).toBe(false);
  });

  test("when the published copy has an edit time in the future", async () => {
    const site = await published({
      [BOOKS]: at("01", [dune, { ...emma, modifiedDate: "2033-01-01T00:00:00Z" }]),
    });
    expect(await publish(site.write({ [BOOKS]: at("02", [dune, privateEmma]) }))).not.toContain("warning");
    expect(site.titles()).toEqual(["Dune"]);
  });

  test("when the private copy has one", async () => {
    const site = await published({ [BOOKS]: at("02", [dune, edited(emma)]) });
    await publish(
      site.write({ [BOOKS]: at("03", [dune, { ...privateEmma, modifiedDate: "2033-01-01T00:00:00Z" }]) }),
    );
    expect(site.titles()).toEqual(["Dune"]);
    await publish(site.write({ [BOOKS]: at("06", [dune, edited(emma, {}, "05")]) }));
    expect(site.titles()).toEqual(["Dune", "Emma"]);
  });

  test("after a zip that was dated 2033", async () => {
    const site = await published({ [BOOKS]: exportOf([dune, emma], [], "Journal", "2033-01-15T10:00:00") });
    const output = await publish(site.write({ [BOOKS]: at("02", [dune]) }));
    expect(output).toMatch(
      /2022-02-02 "Emma".*dated 2023-02-15.*2033-01-15.*wrong clock or another time zone/s,
    );
    await follow(site, output);
    expect(site.titles()).toEqual(["Dune"]);
    expect(await publish(site.write({ [BOOKS]: at("03", [dune, ubik]) }))).not.toContain("warning");
  });

  test.each([`${EXPORTS}/Books/Journal.json`, `${EXPORTS}/Books 2/Journal.json`, `${EXPORTS}/Journal.json`])(
    "when Safari has unpacked the new export to %s",
    async (file) => {
      const site = await published({ [BOOKS]: at("01", [dune, emma]) });
      const { stderr } = await site.write({ [file]: journalJson([dune, privateEmma]) }).cli("process");
      if (site.titles().includes("Emma")) expect(stderr).toContain('this is fixed: 2022-02-02 "Emma"');
      else expect(site.titles()).toEqual(["Dune"]);
    },
  );

  test("when only next year's export shows that it was deleted", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    const output = await publish(site.write({ [NEXT_BOOKS]: at("02", [dune, kim]) }), "2023");
    expect(output).toContain('lacks 1 entry of 2022 that the site still publishes: 2022-02-02 "Emma"');
    await follow(site, output);
    expect(site.titles()).toEqual(["Dune"]);
  });

  test("but not when next year's export has only that year", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    expect(await publish(site.write({ [NEXT_BOOKS]: at("02", [kim]) }))).not.toContain("warning");
  });

  test("when it has moved to another journal, and the old journal's export is still there", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    const output = await publish(site.write({ [FILMS]: at("02", [heat, emma], "Films") }));
    expect(output).toMatch(/that Books publishes too, from another export: 2022-02-02 "Emma".*curate 2022/s);
    expect(await publish(site.write({ [BOOKS]: at("03", [dune]) }))).not.toContain("warning");
    expect([site.titles(), site.titles("Films")]).toEqual([["Dune"], ["Emma", "Heat"]]);
  });

  test("when private_tags leaves out the tag private", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    site.write({
      "_config.yml": "dayone: { private_tags: [work] }",
      [BOOKS]: at("02", [dune, madePrivate(emma)]),
    });
    const output = await publish(site, "--strict");
    expect(output).toMatch(/doesn't list "private" in private_tags.*2022-02-02 "Emma"/);
    await follow(site.write({ "_config.yml": "dayone: { private_tags: [work, private] }" }), output);
    expect(site.titles()).toEqual(["Dune"]);
  });

  test("and says what helps with the zips of Day One's CLI, which are dated 1980", async () => {
    const fromCli = (entries) =>
      zip({ "Journal.json": journalJson(entries) }, { date: "1980-01-01T00:00:00" });
    const site = await published({ [BOOKS]: fromCli([edited(dune), emma]) });
    const output = await publish(site.write({ [BOOKS]: fromCli([dune]) }));
    expect(output).toMatch(/"Emma".*Day One's CLI.*edit these entries/s);
    await publish(site.write({ [BOOKS]: fromCli([edited(dune, {}, "02")]) }));
    expect(site.titles()).toEqual(["Dune"]);
  });
});
