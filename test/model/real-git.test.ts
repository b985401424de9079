// A few of the same histories on real parts: zips, two clones, the command line and the hook.
import fc from "fast-check";
import { expect, test } from "vitest";
import { blog, cloneOf, init } from "../support/init.js";
import { exportOf } from "../support/site.js";
import { CATEGORIES, hidingRules, histories, SETTINGS, timeOf, toEntry, YEARS } from "./history.js";
import { watcher } from "./promises.js";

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
    for (const step of history) {
      const site = laptops[step.laptop];
      if (site !== last) site.git("pull", "-q", "--ff-only", last.dir, "main");
      last = site;
      for (const [year, { date, entries }] of Object.entries(step.folders))
        site.write({
          [`_data/${year}/Journal.zip`]: exportOf(entries.map(toEntry), [], "Journal", timeOf(date)),
        });
      site.write(hidingRules(step.year, step.hidden));

      const { status, output } = await site.cli(`process ${step.year}`);
      expect(status, output).toBe(0);
      const shown = Object.fromEntries(YEARS.map((year) => [year, Object.fromEntries(shownIn(site, year))]));
      check(step, shown, /may be out of date|took down before/.test(output));
      const again = await site.cli(`check ${step.year}`);
      expect(again.status, again.output).toBe(0);
      site.git("add", "-A");
      site.git("commit", "-qm", "Change", "--allow-empty", "--no-verify");
    }
    server.git("pull", "-q", "--ff-only", last.dir, "main");
    expect(await server.cli("check")).toMatchObject({ status: 0 });
  },
);
