import fs from "fs-extra";
import { expect, test } from "vitest";
import { books, entry, ROOT, site, YEAR_DATA } from "../support/site.js";

async function yearOf(entries) {
  const made = books(entries, [], { "_config.yml": "dayone: { ratings: true }" });
  await made.publish();
  return made.json(YEAR_DATA);
}

const rated = (...ratings) => ratings.map((stars, at) => entry(`# Book ${at}\n${"★".repeat(stars)}`));
const inMonths = (...months) => months.map((month, at) => entry(`# Book ${at}`, { day: `0${month}-10` }));

test.each([
  [[3, 4, 5, 5, 0, 0, 0], "Book 2"],
  [[3, 4, 5, 0, 0, 0], undefined],
  [[4, 5, 0, 0, 0, 0, 0], undefined],
  [[4, 4, 4, 4, 4, 4, 4], undefined],
])("of the ratings %j, the best rated is %s", async (ratings, title) => {
  const entries = rated(...ratings).map((one, at) => ({ ...one, creationDate: `2022-03-1${at}T12:00:00Z` }));
  expect((await yearOf(entries)).best?.[0].title).toBe(title);
});

test("the busiest month is named only if no other equals it", async () => {
  const busiest = async (...months) =>
    (await yearOf(inMonths(...months))).months.findIndex(({ busiest }) => busiest);
  expect(await busiest(1, 2, 2, 2, 3, 3)).toBe(1);
  expect(await busiest(1, 1, 2, 2, 3, 3)).toBe(-1);
});

test("adopted entries that carry the day of their import get no date and no chart, and an untitled one its first words", async () => {
  const old = (title, description = "") => ({ title, description, creationDate: "2024-05-10T12:00:00Z" });
  const long = "A long walk along the river, from the old mill to the sea, in the rain";
  const entries = [old("", long), ...[..."ABCDEF"].map((title) => old(title))];
  const made = site({ "_data/2022/TV-shows-processed.json": JSON.stringify({ entries }) });
  for (const command of ["adopt", "process"]) expect((await made.cli(command)).status).toBe(0);

  const { months, ends, sections } = made.json(YEAR_DATA);
  expect([months, ends, sections[0].heading]).toEqual([undefined, undefined, "TV shows"]);
  expect(sections[0].cards.filter(({ date }) => date)).toEqual([]);
  expect(sections[0].cards[0]).toMatchObject({
    title: "A long walk along the river, from the old mill…",
    description: long,
  });
  expect(made.entries("TV-shows")[0].title).toBe("");
});

test("no view includes itself, directly or through others", () => {
  const includesOf = (name) =>
    [
      ...fs
        .readFileSync(`${ROOT}/templates/views/${name}`, "utf8")
        .matchAll(/\{%-? include dayone\/([\w.-]+)/g),
    ].map(([, other]) => other);
  const reached = new Set();
  const visit = (name, above) => {
    expect(above).not.toContain(name);
    reached.add(name);
    for (const other of includesOf(name)) visit(other, [...above, name]);
  };
  for (const name of ["year.html", "years.html", "entry.html", "timeline.html"]) visit(name, []);
  expect([...reached].sort()).toEqual(fs.readdirSync(`${ROOT}/templates/views`).sort());
});
