// The rules of the decision, over random histories. Each rule is also switched off, to show that these can fail.
import assert from "node:assert/strict";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import * as rules from "../../src/pipeline/decide/rules.js";
import { hidingRules, histories } from "./history.js";
import { conflicted, EMPTY, recordsOf, run } from "./in-memory.js";
import { isLaterThanIn, resultOf, watcher } from "./promises.js";

const RUNS = Number(process.env.MODEL_HISTORIES ?? 100);
const YEAR = 2022;

const exportsOf = (history) =>
  [...new Set(history.map(({ folders, year }) => folders[year]))].sort((a, b) => a.date - b.date);

/** Uses each export in turn for one year, and gives the last run's result. */
async function useAll(exports, site = EMPTY) {
  let last = { site };
  for (const one of exports) last = await run(last.site, { year: YEAR, folders: { [YEAR]: one } });
  return last;
}

const idsIn = (exports) => exports.flatMap(({ entries }) => entries.map(({ id }) => id));

const shuffledExports = histories(6)
  .map(exportsOf)
  .chain((list) => fc.shuffledSubarray(list, { minLength: list.length }));

const PROPERTIES = {
  "nothing private shows, nothing public is lost, and a fresh export is never held up": fc.asyncProperty(
    histories(10),
    async (history) => {
      const check = watcher();
      let site = EMPTY;
      for (const step of history) {
        const result = await run(site, step);
        check(step, result.shown, result.isHeldUp);
        site = result.site;
      }
    },
  ),

  "a second run changes nothing": fc.asyncProperty(histories(4), async (history) => {
    let site = EMPTY;
    for (const step of history) {
      const first = await run(site, step);
      const second = await run(first.site, step);
      assert.deepEqual(second.shown, first.shown);
      site = second.site;
    }
  }),

  "a rule hides its entry in every year and category": fc.asyncProperty(histories(4), async (history) => {
    const [[file, text]] = Object.entries(hidingRules(YEAR - 1, ["entry0"]));
    let site = { ...EMPTY, [file]: text };
    for (const step of history) {
      const result = await run(site, { ...step, hidden: [] });
      assert(!Object.values(result.shown).some((cards) => "entry0" in cards));
      site = result.site;
    }
  }),

  "exports give the newest one's result, in any order": fc.asyncProperty(shuffledExports, async (exports) => {
    const newest = exports.reduce((a, b) => (a.date > b.date ? a : b));
    assert.deepEqual((await useAll(exports)).shown[YEAR], resultOf(newest, YEAR));
  }),

  "without dates, an export never brings back an earlier copy or an entry that was taken down":
    fc.asyncProperty(histories(6).map(exportsOf), async (exports) => {
      const undated = exports.map(({ entries }) => ({ entries }));
      const last = await useAll(undated);
      for (const [at, older] of undated.entries()) {
        const { shown } = await useAll([older], last.site);
        // Only an entry that the site has a record of can be told from a new one.
        const textOf = (card) => card?.split(" ")[1];
        for (const { name } of recordsOf(last.site, YEAR, idsIn(exports)))
          if (shown[YEAR][name])
            assert.equal(
              textOf(shown[YEAR][name]),
              textOf(last.shown[YEAR][name]),
              `${name} from export ${at}`,
            );
      }
    }),

  "an old export that is zipped again brings back nothing that was taken down": fc.asyncProperty(
    histories(6).map(exportsOf),
    async (exports) => {
      const last = await useAll(exports);
      const down = recordsOf(last.site, YEAR, idsIn(exports)).filter(({ state }) => state);
      for (const old of exports) {
        const { shown } = await useAll([{ ...old, date: exports.at(-1).date + 1 }], last.site);
        for (const { name } of down) assert(!(name in shown[YEAR]), name);
      }
    },
  ),

  "an export from a device that had not synced changes nothing that the site knows better": fc.asyncProperty(
    histories(6).map(exportsOf),
    async (exports) => {
      const [first, last] = [exports[0], exports.at(-1)];
      const earlierYear = await run(EMPTY, { year: YEAR - 1, folders: { [YEAR - 1]: last } });
      const { site, shown } = await useAll([last], earlierYear.site);
      const known = last.entries.filter(({ id }) => shown[YEAR][id] || shown[YEAR - 1][id]);
      if (!known.some(isLaterThanIn(first))) return;
      const after = (await useAll([{ ...first, date: last.date + 1 }], site)).shown[YEAR];
      for (const entry of known)
        if (isLaterThanIn(first)(entry) || !first.entries.some(({ id }) => id === entry.id))
          assert.equal(after[entry.id], shown[YEAR][entry.id]);
    },
  ),

  "after a merge, what one side took down is down, unless the other has a later edit": fc.asyncProperty(
    shuffledExports,
    async (exports) => {
      const [base, ...rest] = exports;
      const { site } = await useAll([base]);
      const sides = [(await useAll(rest.slice(0, 2), site)).site, (await useAll(rest.slice(2), site)).site];
      const { shown } = await run(conflicted(...sides), { year: YEAR, folders: {} });
      const records = sides.flatMap((side) => recordsOf(side, YEAR, idsIn(exports)));
      for (const { name } of records) {
        const [down, up] = [true, false].map((is) =>
          records.filter((one) => one.name === name && !!one.state === is),
        );
        const isShown = up.some((one) => down.every(({ edited }) => one.edited > edited));
        assert.equal(name in shown[YEAR], isShown);
      }
    },
  ),
};

test.each(Object.keys(PROPERTIES))("%s", (name) => fc.assert(PROPERTIES[name], { numRuns: RUNS }));

/** Every function in a table of rules, with each answer that it could be stuck at. */
const STUCK_RULES = Object.values(rules)
  .filter((table) => typeof table === "object")
  .flatMap((table) =>
    Object.keys(table).flatMap((name) => [false, true].map((answer) => ({ table, name, answer }))),
  );

test("there are rules to switch off", () => expect(STUCK_RULES.length).toBeGreaterThan(20));

test.each(STUCK_RULES)("the histories notice if $name is always $answer", async ({ table, name, answer }) => {
  const stuck = vi.spyOn(table, name).mockReturnValue(answer);
  onTestFinished(() => stuck.mockRestore());
  // Most are noticed at once, so the properties take turns, with one history each.
  for (let seed = 0; seed < 300; seed++)
    for (const property of Object.values(PROPERTIES))
      if ((await fc.check(property, { seed, numRuns: 1, endOnFailure: true })).failed) return;
  expect.unreachable("No property failed.");
});
