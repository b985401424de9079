// The sample site has some sixty photos, so these tests share one conversion of it.
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { fits } from "./support/schemas.js";
import { MANIFEST, PROCESSED, sampleSite } from "./support/site.js";

const FAR_EAST = { TZ: "Pacific/Kiritimati", LANG: "tr_TR.UTF-8", LC_ALL: "tr_TR.UTF-8" };
const FAR_WEST = { TZ: "America/Adak", LANG: "C", LC_ALL: "C" };

let site;
let inputs;
let first;
beforeAll(() => {
  site = sampleSite();
  inputs = site.stamps();
  first = site.binary("process 2022", FAR_EAST);
});

test("a first run shows what it publishes, and a later one fits in a glance", async () => {
  expect(first).toMatchObject({ status: 0, stderr: "" });
  expect(first.stdout).toMatch(
    /^2022 {2}Books {5}20 published {2}new category.*\n {8}\+ 2022-01-16 {2}Frankenstein\n/,
  );
  expect(first.stdout).toContain("48 photos (48 new, location removed from 1)");
  expect(await site.cli("process 2022")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: `2022  Books     20 published  1 from other years, 1 private
      Concerts   1 published  2 without a listed tag
      Films     22 published
      Games      1 published
      TV-shows   3 published  3 merged into 1
      48 photos, nothing changed

Your review of 2022 will be at http://localhost:4000/2022/12/31/year-in-review.html
`,
  });
});

test("it merges the seasons, mends the typo, and leaves the inputs alone", () => {
  expect(site.entries("TV-shows").map(({ title, subtitle }) => `${title}: ${subtitle}`)).toEqual([
    "Severance: Season 1",
    "For All Mankind: Seasons 1–3",
    "Andor: Season 1",
  ]);
  expect(site.stamps()).toMatchObject(inputs);
});

test("its files fit the schemas", () => {
  expect(fits("processed", site.json(PROCESSED))).toBe(true);
  expect(fits("manifest", site.json(MANIFEST))).toBe(true);
  expect(fits("settings", parse(site.text("_config.yml")).dayone)).toBe(true);
  expect(fits("modifier", site.json("_data/2022/TV-shows-modifier.json"))).toBe(true);
});

test("the same input gives the same bytes, whatever the time zone, locale and folder", () => {
  const other = sampleSite();
  expect([site.binary("process", FAR_EAST).status, other.binary("process", FAR_WEST).status]).toEqual([0, 0]);
  expect(site.outputs()).toEqual(other.outputs());
  expect(Object.keys(site.outputs())).toContain(PROCESSED);
});
