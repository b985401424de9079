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
  said,
  site,
  zip,
} from "../support/site.js";

const labels = (made) => made.json(MANIFEST).categories.map(({ label }) => label);
const BY_DAY_ONE = `${EXPORTS}/Export - All Entries (2022-11-07).zip`;

test("Export - All Entries is a name that Day One chose", async () => {
  const made = site({ [BY_DAY_ONE]: exportOf([entry("# A")], [], "Books") });
  await made.publish();
  expect(labels(made)).toEqual(["Books"]);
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
