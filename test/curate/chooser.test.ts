import { expect, test } from "vitest";
import { Site } from "../../src/site/site.js";
import { database, download, FILED, filed, imported, zipped } from "../import/support.js";
import { located, SECRET } from "../support/images.js";
import { entry, exportOf, journalJson, MANIFEST, photo, rules, said, site, zip } from "../support/site.js";
import { choose, curate } from "./client.js";

const shown = photo(await located(1));
const at = (month) => ({ day: `${month}-01`, modifiedDate: `2022-${month}-02T00:00:00Z` });
const alien = entry(`# Alien\n${shown.ref}\nTense.\n---\n${SECRET}`, {
  ...at("01"),
  tags: ["Film"],
  photos: [shown.record],
  location: { placeName: SECRET },
});
const rome = entry("# Rome\nRuins.", at("02"));
const oslo = entry("# Oslo\nSnow.", at("03"));
const therapy = entry("# Therapy", at("04"));
const hidden = entry(`# ${SECRET}`, { ...at("05"), tags: ["film", "private", SECRET] });
const ENTRIES = [alien, rome, oslo, therapy, hidden];
const TRIPS = "_data/2022/Trips-modifier.json";

const FILMS = "_data/2022/Films-modifier.json";

const chooser = (made, source = zipped(ENTRIES, [shown])) => choose(made, source);

test("looking and trying write nothing, and show nothing private", async () => {
  const made = site();
  const { view, request, picks, save, url } = await chooser(made);
  expect(view.entries.map(({ title }) => title)).toEqual(["Alien", "Rome", "Oslo", "Therapy"]);
  expect(view).toMatchObject({
    journals: [{ name: "Journal", private: 1 }],
    choice: { journals: [{ tags: [] }], picks: {} },
  });
  const picture = Buffer.from(await (await request(`diary/photo/${view.entries[0].photo}`)).arrayBuffer());
  expect(picture.length).toBeGreaterThan(100);
  expect(JSON.stringify(view) + picture).not.toMatch(new RegExp(`${SECRET}|${alien.uuid}`, "i"));
  expect(await save({ picks: picks("Trips", "Rome") }, "?try=true")).toMatchObject({
    changes: [{ kind: "goesPublic", title: "Rome", category: "Trips" }],
    warnings: [],
  });
  const read = await (await request(`diary/entry/${view.entries[0].id}`)).json();
  expect(read.body).toEqual([{ photo: shown.record.md5 }, { html: "<p>Tense.</p>" }]);
  expect(made.files()).toEqual([]);
  expect((await fetch(`${new URL(url).origin}/wrong/diary`)).status).toBe(403);
});

test("saving files only what is chosen, and opening again shows that and what is new", async () => {
  const made = site({
    "_config.yml": "title: Mine # my site\n\ndayone:\n  # Small photos\n  max_photo_size: 800\n",
  });
  const first = await chooser(made);
  await first.save({
    journals: [{ tags: [["film", "Films"]] }],
    picks: first.picks("Road trips", "Rome", "Oslo"),
  });
  expect(made.text("_config.yml")).toBe(
    "title: Mine # my site\n\ndayone:\n  # Small photos\n  max_photo_size: 800\n  categories:\n    Journal:\n      film: Films\n  diaries:\n    - Journal\n",
  );
  expect((await filed(made)).titles).toEqual(["Alien", "Rome", "Oslo"]);
  expect((await (await first.request("year")).json()).categories.map(({ label }) => label)).toEqual([
    "Films",
    "Road trips",
  ]);
  await made.publish();

  const later = { modifiedDate: "2022-10-01T00:00:00Z" };
  const backdated = entry("# Lima", { day: "03-15", ...later });
  const second = await chooser(
    made,
    zipped([...ENTRIES.with(3, { ...therapy, ...later }), backdated], [shown]),
  );
  expect(second.view.choice).toEqual({
    journals: [{ tags: [["film", "Films"]] }],
    picks: second.picks("Road trips", "Rome", "Oslo"),
  });
  expect(second.view.entries.flatMap(({ title, change }) => (change ? `${title} ${change}` : []))).toEqual([
    "Lima new",
    "Therapy edited",
  ]);
  await second.save({ journals: [{ tags: [] }], picks: second.picks("Road trips", "Rome", "Lima") });
  await made.publish();
  expect([made.titles("Road-trips"), made.has("_data/2022/Films-processed.json")]).toEqual([
    ["Rome", "Lima"],
    false,
  ]);

  await second.save({ journals: [{ tags: [] }], picks: second.picks("Road trips", "Oslo") });
  expect((await made.publish()).warnings).toEqual([]);
  expect(made.titles("Road-trips")).toEqual(["Oslo"]);
});

test("an entry that a tag chose can be hidden, without its edits, and brought back", async () => {
  const made = site();
  const journals = [{ tags: [["film", "Films"]] }];
  const source = zipped([alien, { ...rome, tags: ["film"] }], [shown]);
  const first = await chooser(made, source);
  const [{ id }] = first.view.entries;
  await first.save({ journals });
  await made.write({ [FILMS]: rules({ match: { uuid: alien.uuid }, set: { title: "Mine" } }) }).publish();

  const hide = { journals, hides: { [id]: true } };
  expect((await first.save(hide, "?try=true")).changes).toMatchObject([
    { kind: "takenDown", day: "2022-01-01", title: "Mine", why: "removed" },
  ]);
  await first.save(hide);
  await made.publish();
  expect([made.titles("Films"), made.text(FILMS).includes("Mine")]).toEqual([["Rome"], false]);

  const second = await chooser(made, source);
  expect(second.view.entries[0].hiddenIn).toBe(2022);
  await second.save({ hides: { [id]: false } });
  await made.publish();
  expect([made.titles("Films"), made.has(FILMS)]).toEqual([["Alien", "Rome"], false]);
});

test("saving names what an export of some dates would take down, and can keep it", async () => {
  const made = site();
  const first = await chooser(made);
  await first.save({ picks: first.picks("Trips", "Rome", "Oslo", "Therapy") });
  await made.publish();

  const later = { modifiedDate: "2022-10-01T00:00:00Z" };
  const { save } = await chooser(
    made,
    zipped([
      { ...oslo, ...later },
      { ...therapy, ...later, tags: ["private"] },
    ]),
  );
  expect(await save({}, "?try=true")).toMatchObject({
    changes: [
      { kind: "takenDown", day: "2022-02-01", title: "Rome", why: "absent" },
      { kind: "takenDown", day: "2022-04-01", title: "", why: "private" },
    ],
    warnings: [],
  });
  await save({ keepsAbsent: true });
  await made.publish();
  expect(made.titles("Trips")).toEqual(["Rome", "Oslo"]);
});

test("a pick that has gone is named without its uuid, and can be forgotten", async () => {
  const made = site();
  const first = await chooser(made);
  await first.save({ picks: first.picks("Trips", "Rome", "Oslo") });
  await made.publish();
  await (await chooser(made, zipped([{ ...oslo, modifiedDate: "2022-10-01T00:00:00Z" }]))).save({});

  const page = await curate(made, "Trips");
  const [{ about }] = page.category.problems;
  expect([about, page.view.problems]).toMatchObject([{ kind: "pick", title: "Rome", day: "2022-02-01" }, []]);
  expect(JSON.stringify(page.view)).not.toContain(rome.uuid);
  await page.act({ type: "dropPick", id: about.id });
  expect([page.category.problems, made.json(TRIPS).pick]).toEqual([[], [oslo.uuid]]);
  await page.process();
  expect(made.titles("Trips")).toEqual(["Oslo"]);
});

test.each([
  "",
  "dayone:\n",
  "dayone: { thumbnails: true, categories: { Journal: { film: Movies, book: Books } } }\n",
  "dayone:\r\n    categories:\r\n        journal: # mine\r\n            book: Books # kept\r\n            '#Film': Movies\r\nafter: 1\r\n",
  "dayone:\n  diaries: [Work]\n  categories:\n    Journal: Everything\n",
])("the settings %j are edited in place", async (config) => {
  const made = site({ "_config.yml": config });
  const tags = [
    ["book", "Books"],
    ["film", "Films: 2022 #1"],
    ["007", "no"],
  ];
  expect((await (await chooser(made)).save({ journals: [{ tags }] })).refused).toBeUndefined();
  expect(Site.at(made.dir).config.routes[0].tags).toEqual(tags);
  expect(made.text("_config.yml").match(/# (mine|kept)/g)).toEqual(config.match(/# (mine|kept)/g));
});

test("a whole journal can stand beside a diary, but not share its category", async () => {
  const made = site();
  const source = download(
    zip({ "Books.json": journalJson([entry("# Emma")]), "Journal.json": journalJson([rome, therapy]) }),
  );
  const { picks, save } = await chooser(made, source);
  const journals = [{ whole: "Read", tags: [] }, { tags: [] }];
  expect((await save({ journals, picks: picks("Read", "Rome") })).refused.message).toContain(
    "would take entries from",
  );
  expect(made.files()).toEqual([]);
  await save({ journals, picks: picks("Trips", "Rome") });
  await made.publish();
  expect([made.titles("Read"), made.titles("Trips")]).toEqual([["Emma"], ["Rome"]]);
});

test("the app's database is a source too", async () => {
  const made = site();
  const { picks, save } = await chooser(made, database([{ name: "Journal", entries: [rome, therapy] }]));
  await save({ picks: picks("Trips", "Rome") });
  expect((await filed(made)).titles).toEqual(["Rome"]);
});

test.each(["in the year's folder", "imported"])(
  "a pick wins over a tag, and loses to a private tag and a rule (%s)",
  async (way) => {
    const pick = [alien, rome, oslo, hidden].map(({ uuid }) => uuid);
    const made = site({
      "_config.yml": "dayone: { diaries: [Journal], categories: { Journal: { film: Films } } }",
      [TRIPS]: JSON.stringify({ pick, ...JSON.parse(rules({ match: { uuid: oslo.uuid }, remove: true })) }),
    });
    if (way === "imported")
      expect((await imported(made, zipped(ENTRIES, [shown]))).text).toContain("which is left out: private");
    else made.write({ [FILED]: exportOf(ENTRIES, [shown]) });
    const { warnings, years } = await made.publish();
    expect([years[0].categories.map(({ name }) => name), made.titles("Trips")]).toEqual([
      ["Trips"],
      ["Alien", "Rome"],
    ]);
    expect(said(warnings)).toContain("which is left out: private");
    expect((await made.cli("list")).stdout).not.toContain("Therapy");
    expect((await made.write({ [FILED]: null }).cli("check")).status).toBe(0);
  },
);

test("a diary without a pick or a tag publishes nothing", async () => {
  const made = site({ "_config.yml": "dayone: { diaries: Journal }", [FILED]: exportOf(ENTRIES, [shown]) });
  expect(said((await made.publish()).warnings)).toContain("has no chosen entry of 2022");
  expect(Object.keys(made.outputs())).toEqual([MANIFEST]);
  expect(made.json(MANIFEST)).toMatchObject({ categories: [] });
});
