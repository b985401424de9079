// A second import, over what the first one filed.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { EXPORTS, exportOf, photo, pictured, site, spy, zip } from "../support/site.js";
import {
  config,
  database,
  diarySite,
  download,
  FILED,
  filed,
  film,
  imported,
  inYear,
  refused,
  unpacked,
  zipped,
} from "./support.js";

const poster = photo(await jpeg(1));
const DUNE = pictured("Dune", poster, { tags: ["film"], day: "01-10" });
const [UP, JAWS, ALIEN] = ["Up", "Jaws", "Alien"].map((title, at) => film(title, { day: `0${at + 2}-10` }));

async function filedSite(entries = [DUNE, UP, JAWS]) {
  const made = diarySite();
  await imported(made, zipped(entries, [poster]));
  return made;
}

const edited = (one, changes, day = "2023-02-02") => ({
  ...one,
  ...changes,
  modifiedDate: `${day}T00:00:00Z`,
});

test("it says what came and went, but not the title of an entry that has been withdrawn", async () => {
  const made = await filedSite([DUNE, UP, JAWS, film("Heat", { day: "06-06" })]);
  await made.publish();
  const now = [{ ...DUNE, tags: ["film", "private"] }, { ...UP, tags: [] }, inYear(2021, JAWS), ALIEN];
  const { text } = await imported(made, zipped(now, [poster]), { years: [2022] });
  expect(text).toContain(`
        + 2022-04-10  Alien
        - 2022-01-10  (private)
        - 2022-02-10  Up  (no listed tag)
        - 2022-03-10  Jaws  (from another year)
        - 2022-06-06  Heat  (not in the export)

To keep the entries`);
  expect(await filed(made)).toMatchObject({ titles: ["Alien"], photos: [] });
});

test("a year that loses its last entry is unpublished by process, and then loses its export", async () => {
  const made = await filedSite([DUNE]);
  await made.publish();
  const source = zipped([{ ...DUNE, tags: [] }]);
  await imported(made, source);
  await made.publish();
  expect(Object.keys(made.outputs())).toEqual(["_data/2022/dayone-manifest.json"]);
  expect(made.json("_data/2022/dayone-manifest.json").categories).toEqual([]);
  expect((await imported(made, source)).text).toContain(`removed ${FILED}`);
  expect(made.has(FILED)).toBe(false);
});

test("process warns when the tags have changed since the import", async () => {
  const made = (await filedSite()).write(config("", "{ film: Films, tv: TV }"));
  expect((await made.publish()).warnings[0].hint).toContain("Import the diary again");
  await imported(made, zipped([DUNE, UP, JAWS], [poster]));
  expect((await made.publish()).warnings).toEqual([]);
});

describe("--merge", () => {
  const merged = async (made, entries) => (await imported(made, zipped(entries), { merge: true })).exports[0];

  test("keeps what the source lacks, and ends at the content of one whole import", async () => {
    const made = await filedSite();
    expect(await merged(made, [ALIEN])).toMatchObject({ entries: 4, kept: 3, photos: 1, went: [] });
    expect(await filed(made)).toEqual(await filed(await filedSite([DUNE, UP, JAWS, ALIEN])));
  });

  test("takes the newer copy of an entry, whichever comes first", async () => {
    const made = await filedSite([UP]);
    await merged(made, [edited(UP, { text: "# Up again" })]);
    await merged(made, [edited(UP, { text: "# Up at first" }, "2023-01-01")]);
    expect((await filed(made)).titles).toEqual(["Up again"]);
  });

  test("keeps no entry that is now private, has lost its tag, or whose tag is no longer listed", async () => {
    const made = await filedSite([DUNE, UP, JAWS, { ...ALIEN, tags: ["book"] }]);
    made.write(config("", "{ film: Films }"));
    await merged(made, [edited(DUNE, { tags: ["film", "private"] }), edited(UP, { tags: [] })]);
    expect(await filed(made)).toMatchObject({ titles: ["Jaws"], photos: [] });
  });

  test("keeps no entry that the database has in the trash", async () => {
    const made = await filedSite();
    const trash = { name: "Trash", ZISTRASHJOURNAL: 1, entries: [UP] };
    await imported(made, database([{ name: "Journal" }, trash]), { merge: true });
    expect((await filed(made)).titles).toEqual(["Dune", "Jaws"]);
  });
});

describe("whose export it replaces", () => {
  const both = () => zipped([UP, inYear(2021, JAWS)]);

  test.each([FILED, "_data/2022/09-07-2023_8-30-PM.zip"])("not the author's own, at %s", async (own) => {
    const made = diarySite({ [own]: exportOf([ALIEN]) });
    expect(await refused(made, both(), { years: [2021, 2022] })).toContain(`${own} is an export of the same`);

    const { exports, text } = await imported(made, both());
    expect([exports.map(({ year }) => year), made.bytes(own)]).toEqual([[2021], exportOf([ALIEN])]);
    expect(text).toContain("so 2022 is not imported");
  });

  test("nor a file of that name that is no export", async () => {
    expect(await refused(diarySite({ [FILED]: "Mine" }), both(), { years: [2022] })).toContain(
      "did not write",
    );
  });

  async function adoptedSite(categories) {
    const old = ["Old", "Up"].map((title, at) => ({ title, creationDate: `2022-0${at + 1}-10T12:00:00Z` }));
    const made = site({ "_data/2022/Films-processed.json": JSON.stringify({ entries: old }) });
    expect((await made.cli("adopt")).status).toBe(0);
    return made.write({ "_config.yml": `dayone: { categories: ${categories} }` });
  }

  test.each([
    [false, ["Up"]],
    [true, ["Old", "Up"]],
  ])("one that adopt wrote, with merge %s", async (merge, titles) => {
    const made = await adoptedSite("{ Films: Films }");
    await imported(made, download(exportOf([UP], [], "Films")), { merge });
    await made.publish();
    expect([made.files(EXPORTS), made.titles("Films")]).toEqual([[`${EXPORTS}/Films.zip`], titles]);
  });

  test("not an adopted one under another name, but it says what to do", async () => {
    const made = await adoptedSite("{ Journal: { film: Films } }");
    expect((await imported(made, zipped([UP]))).text).toMatch(
      /holds the adopted entries of "Films".*--merge/s,
    );
    expect(made.files(EXPORTS)).toEqual([`${EXPORTS}/Films.zip`, FILED]);
  });

  test.each([false, true])("with --merge, that one too (published first: %s)", async (isPublished) => {
    const made = await adoptedSite("{ Films: Films, Journal: { film: Films } }");
    if (isPublished) await made.publish();
    await imported(made, zipped([UP, JAWS]), { merge: true });
    expect((await made.publish()).warnings).toEqual([]);
    expect([made.files(EXPORTS), made.titles("Films")]).toEqual([[FILED], ["Old", "Up", "Jaws"]]);
  });
});

describe("no entry and no photo is lost to", () => {
  const ALL = [DUNE, UP, JAWS];
  const withPhoto = (bytes) => [{ ...poster, bytes, member: { [`photos/${poster.name}`]: bytes } }];
  const inCloud = { ...DUNE, photos: [{ ...poster.record, md5: null }] };
  const journal = (entries, more) => [{ name: "Journal", entries, ...more }];

  test.each([
    ["an export without entries", () => zipped([])],
    ["an export of another year", () => zipped([inYear(2021, ALIEN)])],
    ["an export without media", () => zipped(ALL)],
    ["a folder without its photos", () => unpacked(ALL)],
    ["a photo of no bytes", () => unpacked(ALL, withPhoto(Buffer.alloc(0)))],
    ["half a photo", () => unpacked(ALL, withPhoto(poster.bytes.subarray(0, 200)))],
    ["a database that has not synced", () => database(journal([]))],
    ["a database whose photos are in the cloud", () => database(journal([inCloud, UP, JAWS]))],
  ])("%s", async (_, source) => {
    const made = await filedSite();
    await imported(made, source());
    expect(await filed(made)).toMatchObject({ titles: ["Dune", "Up", "Jaws"], photos: [poster.name] });
    expect(made.bytes(FILED).includes(poster.bytes)).toBe(true);
  });

  const whole = () => exportOf([...ALL, ALIEN], [poster]);
  const damaged = () => {
    const bytes = whole();
    bytes[bytes.indexOf(poster.name) + 200] ^= 0xff;
    return bytes;
  };

  test.each([
    ["a download that has just begun", () => download(""), "is empty"],
    ["half a download", () => download(whole().subarray(0, 500)), "is cut short"],
    ["a damaged photo", () => download(damaged()), "is damaged"],
    ["a file that is no zip", () => download("<html>Sign in</html>"), "is not a zip"],
    ["another app's zip", () => download(zip({ "notes.txt": "Hello" })), "holds no journal's JSON"],
    ["another program's JSON", () => download('{"name": "x"}', "Journal.json"), "is not a Day One export"],
    ["half a journal", () => site({ "Journal.json": '{"entries": [{"text": "Se' }).dir, "is not valid JSON"],
    ["an empty folder", () => site().dir, "Give the path of a Day One export"],
    ["the folder of the zip", () => site({ "Diary.zip": whole() }).dir, 'This folder has "Diary.zip"'],
    ["a project's folder", () => site({ "package.json": "{}" }).dir, "holds no journal's JSON"],
    ["a database without journals", () => database([]), "has no journal to read"],
    ["a journal that is now hidden", () => database(journal(ALL, { ZHIDDEN: 1 })), "has no journal to read"],
  ])("%s, which is refused", async (_, source, why) => {
    expect(await refused(await filedSite(), source())).toContain(why);
  });

  test.each([
    ["an export", () => zipped([ALIEN]), /permission denied.*Privacy & Security/s],
    ["a folder", () => unpacked([ALIEN]), /permission denied.*Privacy & Security/s],
    ["the app's photos", () => database(journal(ALL), { photos: [poster] }), /Privacy & Security.*by hand/s],
    ["the app's database", () => database(journal(ALL)), /permission denied.*Privacy & Security.*by hand/s],
  ])("a denial of %s", async (what, source, why) => {
    const [made, path] = [await filedSite(), source()];
    const before = made.tree();
    const DENIED = what.endsWith("photos") ? join(path, "../DayOnePhotos") : path;
    const { status, stderr } = made.binary(["import", path], { ...spy("denial"), DENIED });
    expect([status, stderr]).toEqual([1, expect.stringMatching(why)]);
    expect(made.tree()).toEqual(before);
  });
});

test("a photo that no import has seen gets one warning for all years, and follows later", async () => {
  const [made, entries] = [diarySite(), [DUNE, { ...inYear(2021, DUNE), uuid: "B" }]];
  const { warnings } = await imported(made, zipped(entries), { years: [2021, 2022] });
  expect(warnings).toMatchObject([{ message: "lacks 2 photos of the chosen entries, in 2021, 2022." }]);
  expect((await imported(made, zipped(entries, [poster]), { years: [2021, 2022] })).warnings).toEqual([]);
  expect((await filed(made)).photos).toEqual([poster.name]);
});
