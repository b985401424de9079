// Stories of exports of different ages, and of entries that move between years, categories and journals.
import { describe, expect, test } from "vitest";
import { choose, curate } from "../curate/client.js";
import { download, FILED, imported, inYear } from "../import/support.js";
import {
  committed,
  DIARY,
  dune,
  edited,
  emma,
  hide,
  madePrivate,
  publish,
  published,
  secondComputer,
  ubik,
  written,
} from "../support/author.js";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  EXPORTS,
  exportOf,
  MANIFEST,
  MODIFIER,
  photo,
  rules,
  said,
  site,
} from "../support/site.js";

const [OLDER, SEEN, NEWER] = ["2023-02-01T10:00:00", "2023-03-01T10:00:00", "2023-04-01T10:00:00"];
const at = (date, entries, photos = [], name = "Journal") => exportOf(entries, photos, name, date);
const retagged = (one, ...tags) => ({ ...one, tags });
const kim = inYear(2023, written("# Kim", "01-05"));
const NEXT_BOOKS = "_data/2023/Books.zip";

describe("an export's word on one entry", () => {
  const cut = { ...emma, text: "# Emma\n\nMatches." };
  const [FULL, CUT, OUT] = ["Matches. My sister is like her.", "Matches.", undefined];
  const wentPrivate = [[emma], [retagged(emma, "private")]];
  const shown = (made) => made.entries().find(({ title }) => title === "Emma")?.description;

  // The exports that the site has seen, the next one, and the result if that is older, of the same date, and newer.
  test.each([
    ["a later copy of a published entry", [[emma]], [edited(cut)], [CUT, CUT, CUT]],
    ["a later copy that is private", [[emma]], [madePrivate(emma)], [OUT, OUT, OUT]],
    ["a later copy of an entry that was taken down", wentPrivate, [edited(cut)], [OUT, CUT, CUT]],
    ["an entry that is new to the site", [[]], [emma], [OUT, FULL, FULL]],
    ["an earlier copy", [[edited(cut)]], [emma], [CUT, CUT, CUT]],
    ["a different copy with the same edit time", [[emma]], [cut], [FULL, CUT, CUT]],
    ["an entry that was taken down, with no later edit", wentPrivate, [emma], [OUT, OUT, OUT]],
    ["an entry that is back from the trash", [[emma], []], [emma], [OUT, OUT, OUT]],
    ["no copy of a published entry", [[emma]], [], [FULL, OUT, OUT]],
  ])("%s", async (_, before, next, expected) => {
    for (const [column, date] of [OLDER, SEEN, NEWER].entries()) {
      const made = site();
      for (const entries of before) await made.write({ [BOOKS]: at(SEEN, [dune, ...entries]) }).publish();
      await made.write({ [BOOKS]: at(date, [dune, ...next]) }).publish({ strict: true });
      expect(shown(made), date).toBe(expected[column]);
    }
  });

  test("one warning names the doubtful entries, by title only if that is public, and --accept uses them", async () => {
    const made = site({ [BOOKS]: at(SEEN, [dune, emma]) });
    await made.publish();
    const { warnings } = await made.write({ [BOOKS]: at(OLDER, [dune, ubik]) }).publish();
    expect(warnings).toHaveLength(1);
    expect(said(warnings)).toMatch(/2022-02-02 "Emma", 2022-03-03\..*--accept --category Books$/s);
    await made.cli("process 2022 --accept --category Books");
    expect(made.titles()).toEqual(["Dune", "Ubik"]);
  });

  test("a new date alone stops no commit, and does not fail check", async () => {
    const made = await published({ [BOOKS]: at(SEEN, [dune]) });
    made.write({ [BOOKS]: at(NEWER, [dune]), "notes.md": "Notes" });
    expect(await made.cli("check")).toMatchObject({ status: 0, stderr: "" });
    expect(await made.commitAll()).toMatchObject({ status: 0, stderr: "" });
  });

  test("an older export brings back no struck-out words and no removed photo", async () => {
    const cover = photo(await jpeg(1));
    const before = { ...emma, text: `${emma.text}\n\n${cover.ref}`, photos: [cover.record] };
    for (const after of [emma, { ...before, text: before.text.replace(/My.*her\./, "~~$&~~") }]) {
      const made = site({ [BOOKS]: at(SEEN, [after], [cover]) });
      await made.publish();
      const outputs = made.outputs();
      const { warnings } = await made.write({ [BOOKS]: at(OLDER, [before], [cover]) }).publish();
      expect([made.outputs(), warnings.length]).toEqual([outputs, 1]);
    }
  });
});

describe("one doubtful entry holds up no other", () => {
  const hiddenDune = retagged(dune, "book", "private");

  test.each([
    ["is restored from the trash", [[emma], []], ["Ubik"]],
    ["was last edited on a device whose clock is ahead", [[edited(emma, {}, "12")]], ["Emma", "Ubik"]],
  ])("an entry goes private while another %s", async (_, before, titles) => {
    const made = site();
    for (const entries of before) await made.write({ [BOOKS]: at(SEEN, [dune, ubik, ...entries]) }).publish();
    await made.write({ [BOOKS]: at(NEWER, [madePrivate(dune), ubik, emma]) }).publish();
    expect(made.titles()).toEqual(titles);
  });

  test("an entry goes private while another moves to a second journal and back", async () => {
    const made = site();
    const NOVELS = `${EXPORTS}/Novels.zip`;
    const file = (date, inBooks, inNovels) =>
      made.write({ [BOOKS]: at(date, inBooks), [NOVELS]: at(date, [ubik, ...inNovels]) }).publish();
    await file(OLDER, [dune, emma], []);
    await file(SEEN, [dune], [emma]);
    expect(made.titles("Novels")).toEqual(["Emma", "Ubik"]);
    expect((await file(NEWER, [hiddenDune, emma], [])).warnings).toEqual([]);
    expect([made.titles(), made.titles("Novels")]).toEqual([["Emma"], ["Ubik"]]);
  });

  test("an entry goes private while a tag is renamed", async () => {
    const made = site({ "_config.yml": DIARY, [FILED]: at(OLDER, [dune, emma]) });
    await made.publish();
    await made.write({ [FILED]: at(SEEN, [dune, retagged(emma, "novel")]) }).publish();
    const renamed = [retagged(dune, "novel", "private"), retagged(emma, "novel")];
    made.write({ "_config.yml": DIARY.replace("book:", "novel:"), [FILED]: at(NEWER, renamed) });
    expect([(await made.publish()).warnings, made.titles()]).toEqual([[], ["Emma"]]);
  });
});

describe("an export speaks for all its years", () => {
  test.each([
    ["private", madePrivate(emma)],
    ["private, without a new edit time", retagged(emma, "book", "private")],
    ["in another year", edited(inYear(2023, emma))],
  ])("in January, the new year's export shows that an entry is %s", async (_, changed) => {
    const made = await published({ [BOOKS]: at(SEEN, [dune, emma]) });
    made.write({ [NEXT_BOOKS]: at(NEWER, [dune, changed, ubik, kim]) });
    expect((await made.cli("check")).status).toBe(1);
    expect(await publish(made, "2023")).toMatch(
      /^2022 {2}Books {2}1 published {2}1 (private|from other years)\n/,
    );
    expect(made.titles()).toEqual(["Dune"]);
    // The old export is still in its folder.
    await publish(made, "2022");
    expect(made.titles()).toEqual(["Dune"]);
  });

  test("an entry that moves to the next year and back returns, even if that year hears of it first", async () => {
    const made = await published({ [BOOKS]: at(SEEN, [dune, emma]) });
    await publish(made.write({ [NEXT_BOOKS]: at(NEWER, [dune, edited(inYear(2023, emma)), kim]) }), "2023");
    const back = at("2023-09-15T10:00:00", [dune, edited(emma, {}, "09"), kim]);
    await publish(made.write({ [NEXT_BOOKS]: back }), "2023");
    expect(made.titles()).toEqual(["Dune"]);
    await publish(made.write({ [BOOKS]: back }), "2022");
    expect(made.titles()).toEqual(["Dune", "Emma"]);
  });

  test("new text only gets a warning", async () => {
    const made = await published({ [BOOKS]: at(SEEN, [dune, emma]) });
    const before = made.entries();
    made.write({ [NEXT_BOOKS]: at(NEWER, [edited(emma, { text: "# Emma\n\nNew." }), kim]) });
    expect(await publish(made, "2023")).toMatch(/has newer text for 1 entry of 2022.*2022-02-02/);
    expect(made.entries()).toEqual(before);
  });

  test.each(["import", "curate"])(
    "%s with one year passes on what the diary says of another",
    async (way) => {
      const old = [dune, emma].map((one) => inYear(2021, one));
      const made = site({ "_config.yml": DIARY });
      await imported(made, download(at(SEEN, old)));
      await made.publish({}, 2021);
      const source = download(at(NEWER, [old[0], madePrivate(old[1]), ubik]));
      if (way === "import") await imported(made, source, { years: [2022] });
      else await (await choose(made, source)).save({});
      await made.publish();
      expect([made.entries("Books", 2021).map(({ title }) => title), made.titles()]).toEqual([
        ["Dune"],
        ["Ubik"],
      ]);
    },
  );

  test.each(["hidden", "made private"])("an entry is redated to the next year and then %s", async (how) => {
    const made = await published({ [BOOKS]: at(SEEN, [dune, emma]) });
    const moved = edited(inYear(2023, emma));
    made.write({ [NEXT_BOOKS]: at(NEWER, [how === "hidden" ? moved : madePrivate(moved), kim]) });
    if (how === "hidden") made.write({ "_data/2023/Books-modifier.json": rules(hide(emma)) });
    await publish(made, "2023");
    expect(committed(made, "Emma")).toBe("");
  });
});

test("a post from a laptop with an earlier import keeps the newer entries and picks", async () => {
  const rome = written("# Rome", "04-04", { tags: [] });
  const first = await published({ "_config.yml": DIARY, [FILED]: at(OLDER, [dune]) });
  const second = await secondComputer(first);
  await imported(second, download(at(OLDER, [dune, rome])));
  first.write({ [FILED]: at(SEEN, [dune, emma, rome]), [MODIFIER]: JSON.stringify({ pick: [rome.uuid] }) });
  await publish(first);

  second.git("pull", "-q");
  expect((await second.write({ "_posts/2023-05-01-news.md": "News" }).commitAll()).status).toBe(0);
  await publish(second);
  expect(second.titles()).toEqual(["Dune", "Emma", "Rome"]);
  first.git("pull", "-q", second.dir, "main");
  expect(await publish(first)).not.toContain("warning");
});

describe("rules follow their entry", () => {
  test.each([
    ["category", { [FILED]: at(NEWER, [dune, edited(emma, { tags: ["film"] })]) }, "Films", 2022],
    ["year", { "_data/2023/Journal.zip": at(NEWER, [dune, edited(inYear(2023, emma))]) }, "Books", 2023],
  ])("a sentence that was cut in curate stays cut in another %s", async (_, files, category, year) => {
    const made = await published({ "_config.yml": DIARY, [FILED]: at(SEEN, [dune, emma]) });
    await (await curate(made)).set("Emma", { description: "Matches." });
    await publish(made);
    expect(await publish(made.write(files))).not.toMatch(/delete/i);
    expect(made.entries(category, year)).toMatchObject([{ title: "Emma", description: "Matches." }]);
    expect(committed(made, "sister")).toBe("");
  });

  test("a rule for a new entry of another year needs only one run", async () => {
    const made = await published({ [BOOKS]: at(SEEN, [dune]), [NEXT_BOOKS]: at(SEEN, [kim]) });
    made.write({ [BOOKS]: at(NEWER, [dune, emma]), "_data/2023/Books-modifier.json": rules(hide(emma)) });
    await publish(made);
    expect([(await made.cli("check")).status, committed(made, "Emma")]).toEqual([0, ""]);
  });

  test("a hidden entry stays hidden under a new uuid", async () => {
    const made = site({ [BOOKS]: at(SEEN, [dune, emma]), [MODIFIER]: rules(hide(emma)) });
    await made.publish();
    made.write({ [BOOKS]: at(NEWER, [dune, { ...emma, uuid: "0".repeat(32) }]) });
    for (const _ of [1, 2]) expect([(await made.publish()).warnings, made.titles()]).toEqual([[], ["Dune"]]);
  });

  test("text that was cut without the export doesn't stay in an earlier rule", async () => {
    const made = books([dune, emma]);
    await (await curate(made)).set("Emma", { description: "Matches. My sister is worse." });
    await made.publish();
    await (await curate(made.write({ [BOOKS]: null }))).set("Emma", { description: "Matches." });
    await made.publish();
    const { warnings } = await made.write({ [BOOKS]: exportOf([dune, emma]) }).publish();
    expect(said(warnings)).toMatch(/rule 1 still holds text that rule 2 replaces/);
  });

  test("a chosen photo goes when it is deleted in Day One", async () => {
    const [first, second] = [photo(await jpeg(1)), photo(await jpeg(2))];
    const showing = (...list) => ({
      ...emma,
      text: `# Emma\n\n${list.map(({ ref }) => ref).join("\n")}`,
      photos: list.map(({ record }) => record),
    });
    const made = site({ "_config.yml": DIARY });
    await imported(made, download(at(SEEN, [showing(first, second)], [first, second])));
    await (await curate(made)).set("Emma", { photo: second.name });
    await made.publish();
    expect(made.photos()).toContain(second.name);
    await imported(made, download(at(NEWER, [edited(showing(first))], [first])));
    expect(said((await made.publish()).warnings)).toContain("a photo is missing");
    expect([made.entries()[0].photo, made.photos()]).toEqual(["", []]);
  });

  test("turning on ratings puts no edited text in doubt", async () => {
    const made = books([{ ...emma, text: `${emma.text}\n\nRating: 4/5` }]);
    await (await curate(made)).set("Emma", { description: "Matches." });
    await made.publish();
    made.write({ "_config.yml": "dayone: { ratings: true }" });
    for (const _ of [1, 2]) expect((await made.publish()).warnings).toEqual([]);
    expect(made.json(MANIFEST).categories[0].entries[0].rating).toBe(4);
  });
});

describe("every command tells the same story", () => {
  test("list gives the verdict of process, and speaks of a diary in which no tag matches", async () => {
    const blank = written("---\nOnly a note.", "05-05");
    const made = site({ [BOOKS]: at(SEEN, [dune]) });
    await made.publish();
    const { stdout } = await made.write({ [BOOKS]: at(OLDER, [dune, emma, blank]) }).cli("list");
    expect(stdout.match(/published/g)).toHaveLength(1);
    expect(stdout).toMatch(/held back.*nothing public/s);

    const idle = site({ "_config.yml": DIARY, [FILED]: exportOf([retagged(dune, "walk")]) });
    expect((await idle.cli("list")).output).toMatch(/2022-01-01.*left out: no listed tag/s);
  });

  test("a pick that goes private is named once, by its date", async () => {
    const rome = written("# Rome", "04-04", { tags: [] });
    const made = site({ "_config.yml": DIARY, [MODIFIER]: JSON.stringify({ pick: [rome.uuid] }) });
    await made.write({ [FILED]: at(SEEN, [dune, rome]) }).publish();
    const first = await made.write({ [FILED]: at(NEWER, [dune, madePrivate(rome)]) }).publish();
    expect(said(first.warnings)).toMatch(/picks the entry of 2022-04-04 .* left out: private/);
    expect((await made.publish()).warnings).toEqual([]);
  });

  test("the chooser opens the year of an entry on New Year's Eve in New York", async () => {
    const late = { ...dune, creationDate: "2023-01-01T03:00:00Z", timeZone: "America/New_York" };
    const { view } = await choose(site(), download(exportOf([late])), null);
    expect([view.year, view.entries.map(({ title }) => title)]).toEqual([2022, ["Dune"]]);
  });

  test("a journal that was renamed takes over its entries in the chooser", async () => {
    const made = site({ "_config.yml": DIARY });
    await imported(made, download(at(SEEN, [dune, emma])));
    await made.publish();
    const { view, save } = await choose(made, download(at(NEWER, [dune, emma, ubik], [], "Diary")));
    const journals = view.choice.journals.map((one) => ({ ...one, tags: [["book", "Books"]] }));
    expect((await save({ journals })).refused).toBeUndefined();
    await made.publish();
    expect([made.titles(), made.files(EXPORTS).length]).toEqual([["Dune", "Emma", "Ubik"], 1]);
  });
});
