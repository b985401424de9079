// The same histories with faults mixed in, on real zips: nothing comes back by itself, and nothing waits in silence.
import fc from "fast-check";
import { expect, test } from "vitest";
import { exportOf, site } from "../support/site.js";
import { CATEGORIES, histories, SETTINGS, timeOf, toEntry } from "./history.js";
import { resultOf } from "./promises.js";

const YEAR = 2022;
const ZIP = `_data/${YEAR}/Journal.zip`;
const BROKEN = `_data/${YEAR}/Games.zip`;
const TEN_YEARS = 87_600;

/** Each gives the export that the author puts in the site, from the newest one and an earlier one. */
const FAULTS = {
  none: (newest) => newest,
  failingRun: (newest) => newest,
  unsyncedLaptop: (newest, earlier) => ({ ...earlier, date: newest.date + 1 }),
  zippedAgain: (newest, earlier) => ({ ...earlier, date: newest.date + 1000 }),
  wrongClock: (newest) => ({ ...newest, date: newest.date + TEN_YEARS }),
  wrongEditTime: (newest) => ({
    ...newest,
    entries: newest.entries.map((one, at) => (at === 0 ? { ...one, edited: one.edited + TEN_YEARS } : one)),
  }),
};

const titlesIn = (made) =>
  Object.values(CATEGORIES).flatMap((name) =>
    made.has(`_data/${YEAR}/${name}-processed.json`) ? made.titles(name) : [],
  );

test("whenever a take-down waits, the output names it, and an earlier state brings nothing back", async () => {
  const seen = { waiting: 0, stayedDown: 0 };
  const faults = fc.noBias(fc.infiniteStream(fc.constantFrom("none", "none", ...Object.keys(FAULTS))));
  const property = fc.asyncProperty(histories(14), faults, async (history, names) => {
    const made = site({ "_config.yml": `${SETTINGS}  views: false\n` });
    const exports = [...new Set(history.map(({ folders, year }) => folders[year]))].sort(
      (a, b) => a.date - b.date,
    );
    /** By entry: the date of the export that took it down. */
    const takenDown = new Map();
    for (const [at, newest] of exports.entries()) {
      const fault = names.next().value;
      const used = FAULTS[fault](newest, exports[Math.max(0, at - 2)]);
      made.write({
        [ZIP]: exportOf(used.entries.map(toEntry), [], "Journal", timeOf(used.date)),
        [BROKEN]: "This is no zip.",
      });
      const before = titlesIn(made);
      const failed = fault === "failingRun" && (await made.process());
      const { warnings } = await made.write({ [BROKEN]: null }).publish();
      const after = titlesIn(made);
      const expectNamed = (id, list) => {
        expect(list.map(({ message }) => message).join(), fault).toContain(`"${id}"`);
        seen.waiting++;
      };

      const wanted = resultOf(used, YEAR);
      if (failed) expect(failed.ok).toBe(false);
      for (const id of before) if (failed && !after.includes(id)) expectNamed(id, failed.warnings);
      for (const id of after) if (!wanted[id]) expectNamed(id, warnings);
      const isEarlierState = used.entries !== newest.entries && fault !== "wrongEditTime";
      for (const [id, date] of isEarlierState ? takenDown : []) {
        if (used.entries.some((one) => one.id === id && one.edited > date)) continue;
        expect(after, fault).not.toContain(id);
        if (wanted[id]) seen.stayedDown++;
      }
      for (const id of after) takenDown.delete(id);
      for (const id of before) if (!after.includes(id) && !isEarlierState) takenDown.set(id, newest.date);
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.MODEL_HISTORIES ?? 30) });
  expect(Math.min(seen.waiting, seen.stayedDown)).toBeGreaterThan(0);
});
