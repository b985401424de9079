import { expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  EXPORTS,
  entry,
  exportOf,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  site as siteOf,
} from "../support/site.js";
import { curate } from "./client.js";

const dune = entry("# Dune\n\nSand.", { day: "01-01" });
const emma = entry("# Emma\n\nMatches.", { day: "02-02" });
const ubik = entry("# Ubik\n\nSpray.", { day: "03-03" });
const FULL = { "_config.yml": "dayone:\n  full_entries: true\n" };
const statuses = (page) => page.category.entries.map(({ status }) => status);

function commit(site) {
  site.git("add", "--all");
  site.git("commit", "-qm", "Publish");
}

test("entries are new or changed until they are committed, not until they are processed", async () => {
  const top = siteOf().gitInit();
  const site = new top.constructor({ [BOOKS]: exportOf([dune, emma, entry("# Kim")]) }, top.path("blog"));
  await site.publish();
  commit(site);
  site.write({ [BOOKS]: exportOf([dune, { ...emma, text: "# Emma\n\nMismatches." }, ubik]) });
  const page = await curate(site);
  await page.process();
  expect(statuses(page)).toEqual(["same", "changed", "new"]);
  expect(page.entry("Emma").before.description).toBe("Matches.");
  expect(page.view.leaving).toHaveLength(1);
  commit(site);
  await page.look();
  expect(statuses(page)).toEqual(["same", "same", "same"]);
});

test("without a repository they are held against the last run", async () => {
  const page = await curate(books([dune, emma]));
  expect([page.view.since, ...statuses(page)]).toEqual(["run", "new", "new"]);
  expect((await page.process()).commands).toEqual([]);
  await page.set("Emma", { favourite: true });
  expect(statuses(page)).toEqual(["same", "changed"]);
});

test("it counts what is left out, and tells of cuts, warnings and shared titles", async () => {
  const lost = photo(await jpeg(1));
  const page = await curate(
    books([
      entry("# Dune\n\nSand.\n\n---\n\nMine."),
      entry("# DUNE", { day: "05-05", timeZone: "Mars/Olympus" }),
      pictured("Kim", lost, { day: "06-06" }),
      entry("# Diary", { tags: ["private"] }),
      entry("---\n\nAll mine."),
      entry("# Old", { creationDate: "2019-05-05T12:00:00Z" }),
    ]),
  );
  const { leftOut, entries, namesakes } = page.category;
  expect(leftOut).toEqual(["1 from other years", "1 private", "1 with nothing public"]);
  expect(entries.map(({ wasCut }) => wasCut)).toEqual([true, false, false]);
  expect(entries.map(({ warnings }) => warnings.join())).toEqual([
    "",
    expect.stringContaining("time zone"),
    expect.stringContaining("missing"),
  ]);
  expect(namesakes).toEqual([[entries[0].id, entries[1].id]]);
});

test("a photo that can't be cleaned gets a warning, and is shown no more than it is published", async () => {
  const broken = photo((await jpeg(1)).subarray(0, 60));
  const site = books([pictured("Kim", broken)], [broken]);
  const page = await curate(site);
  expect((await page.request(`photo/${page.entry("Kim").photo}`)).status).toBe(404);
  await page.look();
  expect(page.entry("Kim")).toMatchObject({ photo: "", warnings: [expect.stringContaining("is damaged")] });
  await page.process();
  expect(site.entries()[0].photo).toBe("");
});

test("a whole entry is shown as it is published, and a new link alone is a change", async () => {
  const shown = photo(await jpeg(1));
  const linking = (url) => ({ ...pictured("Kim", shown), text: `# Kim\n\n[*So*](${url})\n\n${shown.ref}` });
  const site = books([linking("https://example.com/a")], [shown], FULL);
  await site.publish();
  const page = await curate(site);
  expect(page.entry("Kim").status).toBe("same");
  site.write({ [BOOKS]: exportOf([linking("https://example.com/b")], [shown]) });
  await page.look();
  expect(page.entry("Kim")).toMatchObject({
    status: "changed",
    body: [{ html: '<p><a href="https://example.com/b"><em>So</em></a></p>' }, { photo: shown.record.md5 }],
  });
});

test("a category whose export is absent is shown, and refuses what would need the export", async () => {
  const shown = photo(await jpeg(1));
  const site = books([pictured("Kim", shown)], [shown], FULL);
  await site.publish();
  const before = site.write({ [BOOKS]: null }).tree();
  const page = await curate(site);
  expect(page.category.hasExport).toBe(false);
  expect(page.entry("Kim").body).toEqual([{ photo: shown.record.md5 }]);
  expect((await page.request(`photo/${shown.record.md5}`)).status).toBe(200);
  const { id } = page.entry("Kim");
  const attempts = [
    await page.attempt({ type: "set", ids: [id], fields: { creationDate: "2022-01-01" } }),
    await page.drop("Kim", await jpeg(2)),
  ];
  for (const { refused } of attempts) expect(refused.message).toContain("needs the export of Books");
  expect(site.tree()).toEqual(before);
});

test("categories have the order and the headings of the review", async () => {
  const site = books([dune], [], {
    [`${EXPORTS}/Art.zip`]: exportOf([emma]),
    [`${EXPORTS}/TV shows.zip`]: exportOf([ubik]),
    "_config.yml": "dayone:\n  sections:\n    tv shows: What I watched\n    Books:\n",
  });
  const { view } = await curate(site);
  await site.publish();
  const headings = view.categories.map(({ heading, label }) => heading ?? label);
  expect(headings).toEqual(["What I watched", "Books", "Art"]);
  const { sections } = site.json("_data/dayone_years/2022.json");
  expect(headings).toEqual(sections.map(({ heading }) => heading));
});

test("adopted entries are shown in their order, a blank one too, and can be changed", async () => {
  const blank = { title: "", subtitle: "", description: "", photo: "", creationDate: "2022-05-05T12:00:00Z" };
  const entries = [
    { ...blank, title: "Kim", photo: "kim.jpeg", creationDate: "2023-01-02T12:00:00Z" },
    blank,
    { ...blank, title: "Emma", creationDate: "2022-01-01T12:00:00Z" },
  ];
  const site = siteOf({ [PROCESSED]: JSON.stringify({ entries }), [`${PHOTOS}/kim.jpeg`]: await jpeg(1) });
  expect((await site.cli("adopt")).status).toBe(0);
  await site.publish();
  const page = await curate(site);
  expect(page.titles).toEqual(["Kim", "", "Emma"]);
  expect(statuses(page)).toEqual(["same", "same", "same"]);
  expect((await page.request(`photo/${page.entry("Kim").photo}`)).status).toBe(200);
  await page.set("Emma", { title: "Persuasion" });
  await page.process();
  expect(site.titles()).toEqual(["Kim", "", "Persuasion"]);
  expect(page.titles).toEqual(site.titles());
});
