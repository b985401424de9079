import { expect, test } from "vitest";
import { SECRET } from "../support/images.js";
import { BOOKS, books, entry, exportOf, MODIFIER } from "../support/site.js";

const withIntro = (intro) => ({ [MODIFIER]: JSON.stringify({ intro }) });
const shown = (site) =>
  site
    .json("_data/dayone_years/2022.json")
    .sections[0].intro?.body.map(({ html }) => html)
    .join("");

test("an introduction comes, changes and goes without the export", async () => {
  const site = books([entry("# Dune")]);
  await site.publish();
  await site.write({ [BOOKS]: null, ...withIntro("A **good** year.") }).publish();
  expect(shown(site)).toBe("<p>A <strong>good</strong> year.</p>");
  expect((await site.write(withIntro("Better.")).cli("check")).status).toBe(1);
  await site.publish();
  expect(shown(site)).toBe("<p>Better.</p>");
  await site.write({ [MODIFIER]: null }).publish();
  expect(shown(site)).toBeUndefined();
});

test("it is made as safe as a whole entry", async () => {
  const typed = `<script>x</script> {{ y }} [z](javascript:1) ![](https://example.com/a.png) <!-- ${SECRET} -->\n\n---\n${SECRET}`;
  const site = books([entry("# Dune")], [], withIntro(typed));
  await site.publish();
  expect(shown(site)).toContain("&#x3C;script>x");
  expect(shown(site)).not.toMatch(new RegExp(`<script|<img|\\{|javascript|${SECRET}`));
});

test("a run on another category keeps it", async () => {
  const site = books([entry("# Dune")], [], {
    ...withIntro("Kept."),
    "_data/2022/Films.zip": exportOf([entry("# Heat")]),
  });
  await site.publish();
  await site.write({ "_data/2022/Films.zip": exportOf([entry("# Up")]) }).publish({ category: "Films" });
  expect(shown(site)).toBe("<p>Kept.</p>");
});

test("one that is nested too deeply is refused with its file", async () => {
  const { status, stderr } = await books([entry("# Dune")], [], withIntro(">".repeat(99))).cli("process");
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/Books-modifier\.json.*"intro" is over the limit/),
  ]);
});
