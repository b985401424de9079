import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { SAVED_MODIFIERS } from "../support/modifiers.js";
import { books, entry, exportOf, MODIFIER, rules, said } from "../support/site.js";

const siteWith = (modifier) => books([entry("# 1917")], [], { [MODIFIER]: modifier });

/** A modifier that sets a title of these bytes. */
function holding(hex) {
  const title = Buffer.from(hex, "hex").toString("latin1");
  return Buffer.from(`{"rules": [\n{"match": {"title": 1917}, "set": {"title": "${title}"}}]}`, "latin1");
}

async function outputs(modifier) {
  const site = siteWith(modifier);
  await site.publish();
  return site.outputs();
}

test.each(SAVED_MODIFIERS.map(([name, bytes, hazard]) => ({ name, bytes, hazard })))(
  "a modifier with $name is read alike",
  async ({ bytes, hazard }) => {
    const site = siteWith(bytes);
    const { warnings } = await site.publish();
    expect(site.titles()).toEqual(["Café – “War”"]);
    expect(site.outputs()).toEqual(await outputs(SAVED_MODIFIERS[0][1]));

    const expected = hazard ? new RegExp(`${hazard}.*crash Jekyll`) : /^$/;
    expect(said(warnings)).toMatch(expected);
    expect(said((await check({ site: site.dir })).errors)).toMatch(expected);
  },
);

test.each(["", " \n", "{}", '{"rules": []}'])("the modifier %j is as good as none", async (modifier) => {
  expect(await outputs(modifier)).toEqual(await outputs(null));
});

test.each(["Léon", "Les éléments", "Coração"])(
  "%s in Windows-1252 is not taken for Shift-JIS",
  async (title) => {
    const site = siteWith(holding(Buffer.from(title, "latin1").toString("hex")));
    await site.publish();
    expect(site.titles()).toEqual([title]);
  },
);

test("a code page that is taken for a Western one fails check, so its garbled text is not committed", async () => {
  // Дюна in Windows-1251.
  const site = siteWith(holding("c4feede0"));
  expect(said((await site.publish()).warnings)).toContain("Save it as UTF-8");
  expect((await check({ site: site.dir })).ok).toBe(false);
});

test("a number stays as it was typed", async () => {
  const site = siteWith('{"rules":[{"match":{"title":1917},"set":{"subtitle":2.10}}]}');
  await site.publish();
  expect(site.entries()[0].subtitle).toBe("2.10");
});

test.each(["2022-12-25", "2022/12/25", "25.12.2022", "12/25/2022", "25 Dec 2022", "December 25, 2022"])(
  "%s is Christmas Day",
  async (creationDate) => {
    const site = siteWith(rules({ add: { title: "A", creationDate } }));
    await site.publish();
    expect(site.entries()[1].creationDate).toBe("2022-12-25T00:00:00Z");
  },
);

test.each([
  ['{\n"rules": [\n{ "group": "title" }\n{ "group": "title" }]}', ":4 is not valid JSON: a comma is missing"],
  ['{\n"rules": [', ":2 is not valid JSON: a closing ] is missing"],
  ["{\n“rules”: []}", ":2 has curly quotes"],
  ['{"rules": [{"group": "title”}]}', ":1 has curly quotes"],
  ["{ rules: [] }", "straight double quotes"],
  ['{"rules": [],\n"rules": []}', ':2 has "rules" twice'],
  ["[]", 'must be an object such as { "rules": [ ] }'],
  ['{"alldates": true}', 'Did you mean "allDates"?'],
  ['{"__proto__": {}}', 'unknown key, "__proto__"'],
  [Buffer.concat([Buffer.from('{"$schema": "é'), Buffer.from('\xe9"}', "latin1")]), "mixes UTF-8"],
  ['Here it is:\n```json\n{"rules": []}\n```\n', ":2 has a Markdown code fence"],
  ['{"rules": []}\n~~~', ":2 has a Markdown code fence"],
  // 東京の物語 in Shift-JIS, and 活着 in GBK.
  [holding("938c8b9e82cc95a88cea"), "Save it as UTF-8"],
  [holding("bbeed7c5"), ":2 seems to be saved as GB18030"],
])("%s gets a message that names the cause", async (modifier, why) => {
  expect(await siteWith(modifier).refusal()).toContain(why);
});

test.each([
  "Books-modifiers.json",
  "books_modifier.json",
  "Books.modifier.json",
  "Books modifier.json",
  "Books-modifier.json.txt",
  "Books-modifier.jsonc",
  "DayOne exports/Books-modifier.json",
])("a modifier saved as %s is not silently passed over", async (name) => {
  const remove = rules({ match: { title: "1917" }, remove: true });
  const site = siteWith(null).write({ [`_data/2022/${name}`]: remove });
  expect(await site.refusal()).toMatch(/is not read as a modifier.*Make it Books-modifier\.json/);
  await site.write({ [MODIFIER]: remove }).publish();
  expect(site.titles()).toEqual([]);
});

test("a data file of the author's that only ends like a modifier is left alone", async () => {
  const site = siteWith(null).write({ "_data/2022/price-modifiers.yml": "a: 1" });
  expect((await site.publish()).warnings).toEqual([]);
});

test("a modifier left behind by a rename is pointed to the new category, not to the nearest name", async () => {
  const site = siteWith(null);
  await site.publish();
  site.write({
    "_data/2022/TV-shows-modifier.json": "{}",
    "_data/2022/Series.zip": exportOf([entry("# A")]),
  });
  expect(await site.refusal()).toContain("Did you mean Series-modifier.json?");
});

test("list names every entry that a replace makes", async () => {
  const site = siteWith(rules({ match: { title: "1917" }, replace: [{ title: "One" }, { title: "Two" }] }));
  const unwrapped = (await site.cli("list")).stdout.replace(/\n +/g, " ");
  expect(unwrapped).toMatch(/published as ("One", "Two"|"Two", "One"); replaced by rule 1/);
});
