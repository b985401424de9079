// An author comes back to a site with two years from one diary, and changes their mind.
import { describe, expect, test } from "vitest";
import { download, imported, inYear } from "../import/support.js";
import { committed, edited, follow, guarded, madePrivate, publish, written } from "../support/author.js";
import { jpeg } from "../support/images.js";
import { shell } from "../support/init.js";
import { EXPORTS, exportOf, prepared, said, site } from "../support/site.js";
import { choose, curate } from "./client.js";

const tagged = (title, day, ...tags) => written(`# ${title}\n\nAbout ${title}.`, day, { tags });
const [dune, heat, rome] = [
  tagged("Dune", "01-01", "book"),
  tagged("Heat", "02-02", "film"),
  tagged("Rome", "03-03"),
];
const [emma, ran, oslo] = [
  tagged("Emma", "04-04", "book"),
  tagged("Ran", "05-05", "film"),
  tagged("Oslo", "06-06"),
].map((one) => inYear(2021, one));
const kim = inYear(2020, tagged("Kim", "07-07", "book"));
const DIARY = [kim, emma, ran, oslo, dune, heat, rome];
const diary = (entries = DIARY, month = "01") =>
  download(exportOf(entries, [], "Journal", `2023-${month}-15T10:00:00`));
const tags = (...lines) => ({ journals: [{ tags: lines }] });
const [BOOK, FILM] = [
  ["book", "Books"],
  ["film", "Films"],
];

const twoYears = prepared(async () => {
  const made = await guarded();
  for (const [year, trip] of [
    [2021, "Oslo"],
    [2022, "Rome"],
  ]) {
    const { save, picks } = await choose(made, diary(), year);
    await save({ ...tags(BOOK, FILM), picks: picks("Trips", trip) });
  }
  const old = await curate(made, "Films", 2021);
  await old.act({ type: "intro", text: "Old favourites" });
  await old.set("Ran", { description: "Typed for Ran" });
  await publish(made);
  return made;
});

const inShort = (changes) =>
  changes.map(({ year, kind, title, label }) => `${year} ${label} ${title} ${kind}`);

/** Saves a choice and finishes. Save, Finish and `process` must agree, and the git commands must pass the hook. */
async function saveAndFinish(made, source, change) {
  const chooser = await choose(made, source);
  const choice = typeof change === "function" ? change(chooser) : change;
  const trial = await chooser.save(choice, "?try=true");
  expect(trial.refused).toBeUndefined();
  await chooser.save(choice);
  const page = await curate(made);
  expect((await page.request("outlook")).json()).toEqual({ changes: trial.changes, problems: [] });
  const { commands, changes } = await page.process();
  expect(changes).toEqual(trial.changes);
  shell(made, commands[0]);
  const { status, output } = await made.commit();
  expect([status, made.git("status", "--porcelain")], output).toEqual([0, ""]);
  return { ...trial, listed: inShort(changes) };
}

describe("every list covers every year", () => {
  test("unticking a tag, which also deletes what was typed for it", async () => {
    const made = await twoYears();
    const { listed, deletions } = await saveAndFinish(made, diary(), tags(BOOK));
    expect(listed).toEqual(["2021 Films Ran takenDown", "2022 Films Heat takenDown"]);
    expect(deletions).toEqual([{ year: 2021, category: "Films", edits: 1, added: 0, hasIntro: true }]);
    expect([committed(made, "Ran\\|Old favourites\\|Heat"), made.has("_data/2020")]).toEqual(["", false]);
  });

  test("unticking a pick, and moving an entry", async () => {
    const made = await twoYears();
    const { listed } = await saveAndFinish(made, diary(), ({ picks }) => ({ picks: picks("Books", "Heat") }));
    expect(listed).toEqual(["2022 Books Heat moves", "2022 Trips Rome takenDown"]);
  });

  test("a later export that edits and deletes entries of the earlier year, and edits a private note", async () => {
    const made = await twoYears();
    const noted = edited(dune, { text: `${dune.text}\n\n---\nA note` });
    const later = diary([kim, edited(emma, { text: "# Emma\n\nShorter." }), oslo, noted, heat, rome], "02");
    const { listed } = await saveAndFinish(made, later, {});
    expect(listed).toEqual(["2021 Books Emma updated", "2021 Films Ran takenDown"]);
    expect(committed(made, "About Emma\\|Typed for")).toBe("");
  });

  test("an entry that is held back is not promised", async () => {
    const made = await twoYears();
    await saveAndFinish(
      made,
      diary(
        DIARY.filter((one) => one !== dune),
        "02",
      ),
      {},
    );
    const { changes, warnings } = await (await choose(made, diary(DIARY, "03"))).save({}, "?try=true");
    expect([changes, said(warnings)]).toEqual([[], expect.stringMatching(/took down before.*2022-01-01/)]);
  });

  test("Finish names a problem of another year, and how to open that", async () => {
    const made = await twoYears();
    await (await choose(made, diary(DIARY.with(2, edited(ran, { text: "# Ran\n\nNew." })), "02"))).save({});
    const { problems } = (await (await curate(made)).request("outlook")).json();
    expect(said(problems)).toMatch(/2021\/Films-modifier.*curate 2021/s);
  });
});

describe("renaming a category", () => {
  test("of a tag carries its introduction, its rules and its heading along, in every year", async () => {
    const made = await twoYears();
    await publish(
      made.write({ "_config.yml": made.text("_config.yml").replace("{", "{ sections: [Films, Books],") }),
    );
    const { listed, deletions } = await saveAndFinish(made, diary(), tags(BOOK, ["film", "Cinema"]));
    expect([listed, deletions]).toEqual([["2021 Cinema Ran moves", "2022 Cinema Heat moves"], []]);
    expect(made.entries("Cinema", 2021)[0].description).toBe("Typed for Ran");
    expect(made.text("_data/dayone_years/2021.json")).toMatch(/"Cinema".*Old favourites.*"Books"/s);
    expect(committed(made, "Films")).toBe("");
  });

  test("of picks keeps its punctuation", async () => {
    const made = await twoYears();
    const name = "Where? Here/there: 2";
    const { listed } = await saveAndFinish(made, diary(), ({ picks }) => ({
      picks: picks(name, "Rome"),
      renames: [["Trips", name]],
    }));
    expect(listed).toEqual([`2021 ${name} Oslo moves`, `2022 ${name} Rome moves`]);
    expect(Object.values((await choose(made, diary())).view.choice.picks)).toEqual([name]);
  });

  test("of a whole journal", async () => {
    const made = await guarded();
    const whole = (label) => ({ journals: [{ whole: label, tags: [] }] });
    await (await choose(made, diary([dune, heat]))).save(whole("Read"));
    await (await curate(made, "Read")).on("hide", "Heat");
    await publish(made);
    expect((await saveAndFinish(made, diary([dune, heat]), whole("Log"))).listed).toEqual([
      "2022 Log Dune moves",
    ]);
    expect(committed(made, "Heat")).toBe("");
  });

  test("to two names without a Latin letter works with the views, and is refused by Save without them", async () => {
    const choice = tags(["book", "本"], ["film", "映画"]);
    const made = await twoYears();
    await saveAndFinish(made, diary(), choice);
    const ids = made.json("_data/dayone_years/2022.json").sections.map(({ id }) => id);
    expect(new Set(ids).size).toBe(3);
    const { refused } = await (
      await choose(site({ "_config.yml": "dayone: { views: false }" }), diary())
    ).save(choice);
    expect(said([refused])).toMatch(/"映画" and "本".*Add a Latin letter or a digit/);
  });
});

describe("years", () => {
  test("import warns about a year that the site doesn't publish, and its command leaves that out for good", async () => {
    const made = await twoYears();
    const { stderr } = await made.cli(["import", diary()]);
    expect(stderr).toMatch(/doesn't publish 2020 yet/);
    await follow(made, stderr);
    expect((await imported(made, diary())).warnings).toEqual([]);
    await publish(made);
    expect(committed(made, "Kim")).toBe("");
  });

  test("remove unpublishes a year, keeps its zip and what was taken back, and import with that year undoes it", async () => {
    const made = await twoYears();
    await saveAndFinish(made, diary(DIARY.with(1, madePrivate(emma)), "02"), {});
    await made.cli("post 2021");
    const before = made.tree();
    expect((await made.cli("remove 2021 --dry-run")).status).toBe(0);
    expect(made.tree()).toEqual(before);

    const { stdout, stderr } = await made.cli("remove 2021");
    expect(stdout).toMatch(
      /- 2021-05-05 {2}Ran.*2021 is unpublished.*Moved .* to \.dayone-removed\/2021\/Journal\.zip/s,
    );
    expect(stderr).toMatch(/2021-in-review\.md.*Films-modifier\.json {2}still holds text/s);
    expect(await publish(made)).not.toContain("warning");
    expect([committed(made, "Oslo"), made.git("ls-files", ".dayone-removed")]).toEqual(["", ""]);
    expect((await made.cli("check")).status).toBe(0);
    await saveAndFinish(made, diary(DIARY.with(1, madePrivate(emma)), "03"), tags(BOOK, FILM, ["x", "X"]));
    expect(made.has("_data/2021/Films-processed.json")).toBe(false);

    await imported(made, diary(DIARY, "04"), { years: [2021] });
    await publish(made);
    expect([made.entries("Films", 2021)[0].description, committed(made, "Emma")]).toEqual([
      "Typed for Ran",
      "",
    ]);
    await made.cli("remove 2021");
    expect(made.files(".dayone-removed")).toHaveLength(3);
  });

  test("remove asks the author to move their own zips first", async () => {
    const made = site({ [`${EXPORTS}/Books.zip`]: exportOf([dune]) });
    await made.publish();
    const { status, stderr } = await made.cli("remove 2022");
    expect([status, made.titles(), stderr]).toEqual([
      1,
      ["Dune"],
      expect.stringContaining("Move the export out"),
    ]);
  });
});

describe("work is not lost, and text that was taken back is", () => {
  test("a second tab keeps what the first has saved", async () => {
    const made = await twoYears();
    const [first, second] = [await choose(made, diary()), await choose(made, diary())];
    await first.save({ ...tags(BOOK), base: first.view.choice });
    await second.save({ picks: second.picks("Trips", "Rome", "Dune"), base: second.view.choice });
    expect((await choose(made, diary())).view.choice).toEqual({
      ...tags(BOOK),
      picks: second.picks("Trips", "Rome", "Dune"),
    });
  });

  test("an entry that is unticked before it was ever published leaves no rule behind", async () => {
    const made = await guarded();
    const { save, picks } = await choose(made, diary());
    await save({ picks: picks("Trips", "Rome", "Dune") });
    const page = await curate(made, "Trips");
    await page.set("Rome", { description: "Typed", rating: 4 });
    await page.drop("Rome", await jpeg(1));
    await save({ picks: picks("Trips", "Dune") });
    await publish(made);
    expect([
      made.json("_data/2022/Trips-modifier.json").rules,
      made.git("ls-files", "_dayone_covers"),
    ]).toEqual([[], ""]);
  });

  test("a body that comes in chunks is read", async () => {
    const page = await curate(await twoYears());
    const body = new Blob([JSON.stringify({ type: "intro", category: "Books", text: "Hello" })]).stream();
    const answer = await page.request(`act?version=${page.view.version}`, {
      method: "POST",
      body,
      duplex: "half",
    });
    expect(answer.json().said).toBe("Saved the introduction");
  });
});

describe("an entry whose rule stayed in its former category", () => {
  const merged = async () => {
    const made = await twoYears();
    await saveAndFinish(made, diary(), tags(BOOK, ["film", "Books"]));
    expect(made.text("_data/2021/Films-modifier.json")).toContain("Typed for Ran");
    const page = await curate(made, "Books", 2021);
    await page.set("Emma", { subtitle: "Austen" });
    return { made, page };
  };

  test.each([
    ["hidden", (page) => page.act({ type: "hide", ids: [page.entry("Ran").id] }), ["Emma"]],
    ["edited", (page) => page.set("Ran", { description: "Other words" }), ["Emma", "Ran"]],
  ])("leaves no text there when it is %s", async (_, change, titles) => {
    const { made, page } = await merged();
    await change(page);
    await publish(made);
    expect(committed(made, "Typed for Ran")).toBe("");
    expect(made.entries("Books", 2021).map(({ title }) => title)).toEqual(titles);
  });

  test("keeps that text when something else of it changes", async () => {
    const { page } = await merged();
    await page.set("Ran", { title: "Ran!" });
    expect(page.entry("Ran!").description).toBe("Typed for Ran");
    expect(page.category.problems).toEqual([]);
  });
});

test("Save and import warn of an edit in another year that will stop the run", async () => {
  const made = await twoYears();
  const later = diary(DIARY.with(2, edited(ran, { text: "# Ran\n\nNew words." })), "02");
  const { warnings } = await (await choose(made, later)).save({}, "?try=true");
  const expected = /2021.Films-modifier.*the entry of 2021-05-05.*until you settle this.*curate 2021/s;
  expect(said(warnings)).toMatch(expected);
  expect((await made.cli(["import", later])).stderr).toMatch(expected);
});

test("remove sends the author to curate for a category of a diary", async () => {
  const { status, stderr } = await (await twoYears()).cli("remove 2022 Films");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Untick the category in: .*curate/)]);
});
