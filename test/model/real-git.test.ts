// A few of the same histories on real parts: zips, two clones, the command line and the hook.
import fc from "fast-check";
import { expect, test } from "vitest";
import { uuidOf } from "../../fixtures/make/journal.js";
import { blog, cloneOf, init } from "../support/init.js";
import { exportOf, rules } from "../support/site.js";
import { CATEGORIES, histories, timeOf, YEARS } from "./history.js";
import { watcher } from "./promises.js";

const SETTINGS = "dayone:\n  categories:\n    Journal: { book: Books, film: Films }\n";

const toEntry = ({ id, year, tag, isPrivate, text, edited }) => ({
  uuid: uuidOf(id),
  creationDate: `${year}-06-01T12:00:00Z`,
  modifiedDate: `${timeOf(edited)}Z`,
  tags: [tag ?? "walk", ...(isPrivate ? ["private"] : [])],
  text: `# ${id}\n\n${text}`,
});

const shownIn = (site, year) =>
  Object.values(CATEGORIES)
    .filter((name) => site.has(`_data/${year}/${name}-processed.json`))
    .flatMap((name) => site.entries(name, year).map((one) => [one.title, `${name} ${one.description}`]));

test.each([1, 2, 3, 4])(
  "history %i keeps the promises, and each commit passes check without exports",
  async (seed) => {
    const [history] = fc.sample(histories(8), { seed, numRuns: 1 });
    const first = blog({ "_config.yml": SETTINGS });
    await init(first, "--no-workflow");
    first.git("add", "-A");
    first.git("commit", "-qm", "Set up", "--no-verify");
    const [laptops, server] = [[first, cloneOf(first)], cloneOf(first)];
    const check = watcher();

    let last = first;
    // Here a rule is never taken back, because that needs the export of each year that has it.
    const hidden = new Set();
    for (const step of history) {
      for (const id of step.hidden) hidden.add(id);
      step.hidden = [...hidden];
      const site = laptops[step.laptop];
      if (site !== last) site.git("pull", "-q", "--ff-only", last.dir, "main");
      last = site;
      for (const [year, { date, entries }] of Object.entries(step.folders))
        site.write({
          [`_data/${year}/Journal.zip`]: exportOf(entries.map(toEntry), [], "Journal", timeOf(date)),
        });
      const hides = step.hidden.map((id) => ({ match: { uuid: uuidOf(id) }, remove: true, optional: true }));
      for (const name of Object.values(CATEGORIES))
        site.write({ [`_data/${step.year}/${name}-modifier.json`]: rules(...hides) });

      const { status, output } = await site.cli(`process ${step.year}`);
      expect(status, output).toBe(0);
      const shown = Object.fromEntries(YEARS.map((year) => [year, Object.fromEntries(shownIn(site, year))]));
      check(step, shown, output.includes("may be out of date"));
      const again = await site.cli(`check ${step.year}`);
      expect(again.status, again.output).toBe(0);
      site.git("add", "-A");
      site.git("commit", "-qm", "Change", "--allow-empty", "--no-verify");
    }
    server.git("pull", "-q", "--ff-only", last.dir, "main");
    expect(await server.cli("check")).toMatchObject({ status: 0 });
  },
);
