import fs from "fs-extra";
import { expect, test } from "vitest";
import { Repository } from "../../src/git/repository.js";
import { checkOutputs } from "../../src/guard/outputs.js";
import { stagedSite } from "../../src/site/git-files.js";
import { Transaction } from "../../src/site/transaction.js";
import { heic, jpeg, located, SECRET } from "../support/images.js";
import { BOOKS, books, entry, exportOf, MODIFIER, photo, pictured, rules } from "../support/site.js";
import { testWithLinks } from "../support/system.js";
import { curate } from "./client.js";

const dune = entry("# Dune\n\nSand.", { day: "01-01" });
const emma = entry("# Emma\n\nMatches.", { day: "02-02" });
const TYPED =
  '{\r\n  "rules": [\r\n    {"match": {"title": "Emma"},   "set": {"subtitle": "Brontë?"}}\r\n  ]\r\n}';
const covers = (site) => site.files().filter((file) => file.startsWith("_dayone_covers/"));

test("looking at a year and its photos writes nothing", async () => {
  const shown = photo(await jpeg(1));
  const site = books([pictured("Kim", shown)], [shown]);
  const before = site.stamps();
  const page = await curate(site);
  const { status, headers } = await page.request(`photo/${page.entry("Kim").photo}`);
  expect([status, headers.get("content-type")]).toEqual([200, "image/jpeg"]);
  expect(site.stamps()).toEqual(before);
});

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TYPED}`), "\ufeff"],
  ["UTF-16", Buffer.from(`\ufeff${TYPED}`, "utf16le"), ""],
  ["Windows-1252", Buffer.from(TYPED, "latin1"), ""],
])("a modifier in %s is saved as UTF-8, and undo gives its bytes back", async (_, bytes, mark) => {
  const site = books([dune, emma], [], { [MODIFIER]: bytes });
  const page = await curate(site);
  await page.on("hide", "Dune");
  const rule = `{ "match": { "uuid": "${dune.uuid}" }, "remove": true }`;
  const saved = mark + TYPED.replace("}}", `}},\r\n    ${rule}`);
  expect(site.text(MODIFIER)).toBe(saved);
  expect(page.category.problems).toEqual([]);
  await page.act({ type: "undo" });
  expect(site.bytes(MODIFIER)).toEqual(bytes);
  await page.act({ type: "redo" });
  expect(site.text(MODIFIER)).toBe(saved);
});

testWithLinks("a modifier keeps the name that it has, and stays a link", async () => {
  const site = books([dune, emma], [], { "_rules/books.json": rules() });
  fs.symlinkSync("../../_rules/books.json", site.path("_data/2022/books-Modifier.json"));
  await (await curate(site)).on("hide", "Dune");
  expect(site.json("_rules/books.json").rules).toHaveLength(1);
  expect(site.has(MODIFIER)).toBe(false);
});

test("no modifier is made beside a misnamed one", async () => {
  const site = books([dune], [], { [`${MODIFIER}.txt`]: rules() });
  const page = await curate(site);
  const { refused } = await page.attempt({ type: "hide", ids: [page.entry("Dune").id] });
  expect(refused.file).toBe(`${MODIFIER}.txt`);
  expect(site.has(MODIFIER)).toBe(false);
});

test.each([
  ["the modifier", { [MODIFIER]: rules({ match: { title: "Emma" }, remove: true }) }],
  ["the export", { [BOOKS]: exportOf([dune]) }],
])("if %s has changed in the meantime, the page gets it and nothing is written", async (_, files) => {
  const site = books([dune, emma]);
  const page = await curate(site);
  await page.set("Dune", { rating: 3 });
  const before = site.write(files).tree();
  const { refused } = await page.attempt({ type: "hide", ids: [page.entry("Dune").id] });
  expect(refused.message).toContain("changed in the meantime");
  expect(site.tree()).toEqual(before);
  expect(page.titles).toEqual(["Dune"]);
  expect(page.view.undo?.description).toBe(files[MODIFIER] ? undefined : "Rated “Dune”");
});

test("a save waits for the lock, and overwrites nothing that came while it waited", async () => {
  const site = books([dune, emma]);
  const page = await curate(site);
  const other = await Transaction.begin(site.dir);
  const answer = page.attempt({ type: "hide", ids: [page.entry("Dune").id] });
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(site.has(MODIFIER)).toBe(false);
  site.write({ [MODIFIER]: TYPED });
  other.end();
  expect((await answer).refused.message).toContain("changed in the meantime");
  expect(site.text(MODIFIER)).toBe(TYPED);
});

test("a broken modifier is shown with its line, until it is mended", async () => {
  const site = books([dune], [], { [MODIFIER]: '{\n  "rules": [\n    { "remove" true }\n  ]\n}' });
  const page = await curate(site);
  expect(page.category).toMatchObject({ isBroken: true, entries: [] });
  expect(page.category.problems).toMatchObject([{ file: MODIFIER, line: 3, excerpt: '{ "remove" true }' }]);
  expect((await page.post("process")).processed.ok).toBe(false);
  site.write({ [MODIFIER]: rules() });
  await page.look();
  expect([page.view.problems, page.titles]).toEqual([[], ["Dune"]]);
});

test("a dropped image is stored clean, and the git add line makes a commit that checks out", async () => {
  const site = books([dune], [], { ".gitignore": "*.zip\n" }).gitInit();
  const page = await curate(site);
  await page.drop("Dune", await located(1));
  expect(covers(site)).toHaveLength(1);
  expect(site.bytes(covers(site)[0]).includes(SECRET)).toBe(false);

  const [gitAdd] = (await page.process()).commands;
  expect(site.entries()[0].photo).toBe(`${page.entry("Dune").photo}.jpeg`);
  site.must("sh", "-c", gitAdd);
  const { errors, warnings } = await checkOutputs(stagedSite(site.dir, Repository.around(site.dir)), {
    years: [2022],
  });
  expect([errors, warnings]).toEqual([[], []]);
  expect(site.git("ls-files", "--others", "--exclude-standard")).toBe(".gitignore\n");
});

test("a dropped image goes when it is replaced or undone, and comes back", async () => {
  const site = books([dune]);
  const page = await curate(site);
  await page.drop("Dune", await jpeg(1));
  const first = covers(site);
  await page.drop("Dune", heic());
  expect(covers(site)).toHaveLength(1);
  expect(covers(site)).not.toEqual(first);
  await page.act({ type: "undo" });
  expect(covers(site)).toEqual(first);
  await page.act({ type: "undo" });
  expect(fs.readdirSync(site.dir)).toEqual(["_data"]);
  expect((await page.drop("Dune", "<svg/>")).refused.message).toContain("not an image");
  expect(site.files()).toEqual([BOOKS]);
});
