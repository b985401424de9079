import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  books,
  EXPORTS,
  entry,
  exportOf,
  journalJson,
  MANIFEST,
  ROOT,
  rules,
  said,
  site,
  zip,
} from "../support/site.js";

const labels = (made) => made.json(MANIFEST).categories.map(({ label }) => label);
const BY_DAY_ONE = `${EXPORTS}/Export - All Entries (2022-11-07).zip`;

const labelOf = async (name) => {
  const made = site({ [`${EXPORTS}/${name}.zip`]: exportOf([entry("# A")], [], "Books") });
  await made.publish();
  return labels(made)[0];
};

test.each([
  "Export - All Entries (2022-11-07)",
  "Export - Books",
  "Books export 2022-11-07",
  "Day One",
  "2018-02-17-Books",
  "2018-02-17 My reading",
  "20180217T2030Z (1)",
  "09-07-2023_8-30-PM",
  "09-07-2023_8-30-p.m.",
  "07.09.2023_8-30-nachm.",
  "2023-09-07_8-30-午後",
  "午後8-30_2023-09-07",
  "2023年9月7日午後8時30分",
  "2023. 9. 7. 오후 8.30",
  "7 septembre 2023 à 20.30",
  "September 7, 2023 at 8.30 PM",
  "7. März 2023 Bücher",
  "Day One 2023-09-07 8.30 p. m.",
])("%s.zip gives way to its journal's name", async (name) => expect(await labelOf(name)).toBe("Books"));

test.each([
  "2022",
  "2022 Books",
  "10 Novels 2022",
  "Top 10 2022",
  "May 2022",
  "Films 2022-12-31",
  "Exports I liked",
])("%s.zip names its category", async (name) => expect(await labelOf(name)).toBe(name));

test("a category that an earlier release named after a dated zip keeps its name and its modifier", async () => {
  const name = "2022-12-31-Books";
  const made = site({
    "_config.yml": `dayone: { categories: { ${name}: ${name} } }`,
    [`${EXPORTS}/${name}.zip`]: exportOf([entry("# A"), entry("# B")], [], "Books"),
    [`_data/2022/${name}-modifier.json`]: rules({ match: { title: "B" }, remove: true }),
  });
  await made.publish();
  const { warnings } = await made.write({ "_config.yml": null }).publish({ strict: true });
  expect([labels(made), made.titles(name)]).toEqual([[name], ["A"]]);
  expect(said(warnings)).toContain('A new site would call it "Books"');
});

test("a zip's Unicode Path field names the journal", async () => {
  const made = site({ [BY_DAY_ONE]: readFileSync(`${ROOT}/fixtures/cp866-unicode-path.zip`) });
  expect((await made.publish()).warnings).toEqual([]);
  expect(labels(made)).toEqual(["Книги"]);
});

test("a name that can only be guessed gets a warning, which --strict lets pass", async () => {
  const name = Buffer.from("B\x81cher.json", "latin1");
  const made = site({ [BY_DAY_ONE]: zip([[name, journalJson([entry("# A")])]]) });
  expect(said((await made.publish({ strict: true })).warnings)).toContain('"Bücher.json" is a guess');
});

test("gmt+1200 is a time zone, and an unknown one that decides the year gets a warning", async () => {
  const at = (title, creationDate, timeZone, more) =>
    entry(`# ${title}`, { creationDate, timeZone, ...more });
  const made = books([
    at("Early", "2021-12-31T13:00:00Z", "gmt+1200"),
    at("In doubt", "2021-12-31T20:00:00Z", "Mars/Olympus"),
    at("No doubt", "2021-12-31T02:00:00Z", "Mars/Olympus"),
    at("Private", "2021-12-31T20:00:00Z", "Mars/Olympus", { tags: ["private"] }),
  ]);
  const { warnings } = await made.publish({ strict: true });
  expect(made.titles()).toEqual(["Early"]);
  expect(said(warnings)).toMatch(
    /^\S.* 1 entry is left out as of another year.*: entry 2 of 2021-12-31 uuid \w+\./,
  );
});
