// The rules of the decision, over thousands of histories. Each rule is also switched off, to show that this can fail.
import assert from "node:assert/strict";
import { build } from "esbuild";
import fc from "fast-check";
import fs from "fs-extra";
import { expect, test } from "vitest";
import { decide } from "../../src/decide/decide.js";
import { mergeMemories } from "../../src/decide/history.js";
import { ROOT } from "../support/site.js";
import { histories } from "./history.js";
import { EMPTY, run } from "./in-memory.js";
import { isLaterThanIn, resultOf, watcher } from "./promises.js";

const RUNS = { numRuns: Number(process.env.MODEL_HISTORIES ?? 1000) };
const YEAR = 2022;

const exportsOf = (history) =>
  [...new Set(history.map(({ folders, year }) => folders[year]))].sort((a, b) => a.date - b.date);

/** Uses each export in turn for one year, and gives the last run's result. */
const useAll = (decision, exports, site = EMPTY) =>
  exports.reduce((last, one) => run(decision, last.site, { year: YEAR, folders: { [YEAR]: one } }), { site });

const shuffledExports = histories(6)
  .map(exportsOf)
  .chain((list) => fc.shuffledSubarray(list, { minLength: list.length }));

const PROPERTIES = {
  "nothing private shows, nothing public is lost, and a fresh export is never held up": (decision) =>
    fc.property(histories(10), (history) => {
      const check = watcher();
      let site = EMPTY;
      for (const step of history) {
        const result = run(decision, site, step);
        check(step, result.shown, result.isHeldUp);
        site = result.site;
      }
    }),

  "a second run changes nothing": (decision) =>
    fc.property(histories(5), (history) => {
      let site = EMPTY;
      for (const step of history) {
        const first = run(decision, site, step);
        const second = run(decision, first.site, step);
        assert.deepEqual(second.shown, first.shown);
        site = second.site;
      }
    }),

  "exports give the newest one's result, in any order": (decision) =>
    fc.property(shuffledExports, (exports) => {
      const newest = exports.reduce((a, b) => (a.date > b.date ? a : b));
      assert.deepEqual(useAll(decision, exports).shown[YEAR], resultOf(newest, YEAR));
    }),

  "without dates, an export never brings back an earlier copy or an entry that was taken down": (decision) =>
    fc.property(histories(6).map(exportsOf), (exports) => {
      const undated = exports.map(({ entries }) => ({ entries }));
      const last = useAll(decision, undated);
      for (const [at, older] of undated.entries()) {
        const { shown } = useAll(decision, [older], last.site);
        // Only an entry that the site has a record of can be told from a new one.
        for (const { id, state, text } of last.site[YEAR].history)
          if (shown[YEAR][id])
            assert(!state && shown[YEAR][id].endsWith(` ${text}`), `${id} from export ${at}`);
      }
    }),

  "an export from a device that had not synced changes nothing that the site knows better": (decision) =>
    fc.property(histories(6).map(exportsOf), (exports) => {
      const [first, last] = [exports[0], exports.at(-1)];
      const earlierYear = run(decision, EMPTY, { year: YEAR - 1, folders: { [YEAR - 1]: last } });
      const { site, shown } = useAll(decision, [last], earlierYear.site);
      const known = last.entries.filter(({ id }) => shown[YEAR][id] || shown[YEAR - 1][id]);
      if (!known.some(isLaterThanIn(first))) return;
      const after = useAll(decision, [{ ...first, date: last.date + 1 }], site).shown[YEAR];
      for (const entry of known)
        if (isLaterThanIn(first)(entry) || !first.entries.some(({ id }) => id === entry.id))
          assert.equal(after[entry.id], shown[YEAR][entry.id]);
    }),

  "after a merge, what one side took down is down, unless the other has a later edit": (decision) =>
    fc.property(shuffledExports, ([base, ...rest]) => {
      const { site } = useAll(decision, [base]);
      const sides = [rest.slice(0, 2), rest.slice(2)].map((some) => useAll(decision, some, site).site[YEAR]);
      const merged = { ...EMPTY, [YEAR]: mergeMemories(sides) };
      const { shown } = run(decision, merged, { year: YEAR, folders: {} });
      const records = sides.flatMap(({ history }) => history);
      for (const { id } of records) {
        const [down, up] = [true, false].map((is) =>
          records.filter((one) => one.id === id && !!one.state === is),
        );
        const isShown = up.some((one) => down.every(({ edited }) => one.edited > edited));
        assert.equal(id in shown[YEAR], isShown);
      }
    }),
};

test.each(Object.keys(PROPERTIES))("%s", (name) => fc.assert(PROPERTIES[name](decide), RUNS));

/** For each rule, the piece of `decide.ts` that states it, and what switches it off. */
const RULES = {
  "an earlier copy is ignored": ["if (isEarlier(copy, known) ||", "if (false ||"],
  "an older export takes down nothing that it lacks": ['!== "gone" && !age.isBehind', '!== "gone"'],
  "a newer export takes down what it lacks": ["&& from.covers(past);", "&& false;"],
  "an older export changes no published entry": ["|| !age.isBehind || isSame", "|| true || isSame"],
  "an older export adds nothing": ["if (age.isOlder || isLater(", "if (isLater("],
  "a take-down outlasts older exports": ["|| isLater(takenDown?.exported, from.date)", ""],
  "an entry returns only with a newer export": ["return age.isNewer || (", "return true || ("],
  "an entry returns with a newer export": ["return age.isNewer || (", "return false && ("],
  "a device that had not synced is behind": ["!(accept || isSynced(from, records))", "false"],
  "the latest date is recorded": ["latest(from.date, age.lastSeen)", "from.date"],
  "another year's export shows that an entry is private": ['=== "private" ? "private"', '=== "" ? "private"'],
  "another year's export shows that it is not chosen": ['isUnchosen ? "untagged"', 'false ? "untagged"'],
  "another year's export shows that it has moved": ['hasMoved && "otherYears"', "false"],
  "another year's older export says nothing": [
    "isLater(date, from.date) || unsynced.includes(from)",
    "false",
  ],
  "a year that was not asked for gains nothing": [
    "!facts.category(name).isAsked)) return false",
    "false)) return false",
  ],
  "hiding follows the entry": ["if (!by || !isAsked", "if (true || !isAsked"],
};

async function decideWithout(rule) {
  const [piece, replacement] = RULES[rule];
  const parts = fs.readFileSync(`${ROOT}/src/decide/decide.ts`, "utf8").split(piece);
  expect(parts, `decide.ts has "${piece}" once`).toHaveLength(2);
  const stdin = { contents: parts.join(replacement), loader: "ts", resolveDir: `${ROOT}/src/decide` };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, platform: "node", format: "esm" });
  return (await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)).decide;
}

test.each(Object.keys(RULES))("the histories notice if this rule is switched off: %s", async (rule) => {
  const broken = await decideWithout(rule);
  const fails = (numRuns) => (property) => fc.check(property(broken), { numRuns }).failed;
  expect([100, RUNS.numRuns].some((runs) => Object.values(PROPERTIES).some(fails(runs)))).toBe(true);
});
