// The cost of many rules, and of curate's bulk actions.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "fs-extra";
import { makeLog, removeOutputs } from "./data.js";
import { compare, median, PLAIN_NODE } from "./measure.js";

const MODIFIER = "_data/2022/Books-modifier.json";

/** The time from a request of the page to its answer, for the first `count` entries of a category without rules. */
async function timeAction(cwd, tool, count, makeAction) {
  fs.removeSync(`${cwd}/${MODIFIER}`);
  const child = spawn(tool, ["curate", "2022", "--no-open"], { cwd, env: { ...process.env, ...PLAIN_NODE } });
  const url = /http\S+/.exec((await once(child.stdout, "data"))[0])[0];
  const { version, categories } = await (await fetch(`${url}year`)).json();
  const body = JSON.stringify({ category: "Books", ...makeAction(categories[0].entries.slice(0, count)) });
  const start = performance.now();
  const { refused } = await (await fetch(`${url}act?version=${version}`, { method: "POST", body })).json();
  const ms = performance.now() - start;
  child.kill();
  if (refused) throw new Error(refused.message);
  return ms;
}

const ACTIONS = {
  hiding: (entries) => ({ type: "hide", ids: entries.map(({ id }) => id) }),
  "accepting the suggestions of": (entries) => ({
    type: "accept",
    suggestions: entries.flatMap(({ id, suggestions }) => suggestions.map(({ kind }) => ({ id, kind }))),
  }),
};

export const ruleCases = (work, tool) => ({
  rules: {
    label: "3,000 entries with a rule for each",
    beside: "no rules",
    measure() {
      const [withRules, without] = [true, false].map((hasRules) => {
        const cwd = `${work}/rules-${hasRules}`;
        // Half of the rules match by uuid, as curate writes them, and half by title.
        const rules = makeLog(cwd, 3000).map(({ uuid, title }, at) => ({
          match: at % 2 ? { uuid } : { title },
          set: { subtitle: `Volume ${at}` },
        }));
        const before = () => {
          removeOutputs(cwd);
          if (hasRules) fs.writeJsonSync(`${cwd}/${MODIFIER}`, { rules }, { spaces: 2 });
        };
        return { cwd, command: [tool, "process"], before };
      });
      return compare(withRules, without, 5);
    },
  },

  bulk: {
    beside: "50 of 60",
    async measure() {
      const sizes = [500, 50];
      for (const count of sizes) makeLog(`${work}/bulk-${count}`, 1.2 * count);
      const results = [];
      for (const [name, makeAction] of Object.entries(ACTIONS)) {
        const times = sizes.map(() => []);
        for (let round = 0; round < 5; round++)
          for (const [at, count] of sizes.entries())
            times[at].push(await timeAction(`${work}/bulk-${count}`, tool, count, makeAction));
        const [ms, baselineMs] = times.map(median);
        results.push({
          label: `\`curate\`, ${name} 500 of 600 entries`,
          ms,
          baselineMs,
          ratio: ms / baselineMs,
        });
      }
      return results;
    },
  },
});
