// The case `chooser`: from starting `curate <path>` to its first screen, beside `import --dry-run`. Needs Chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "fs-extra";
import { launch } from "./chromium.js";
import { makeDiary } from "./data.js";
import { median, PLAIN_NODE, run } from "./measure.js";

async function firstScreen(browser, tool, cwd, diary) {
  const page = await browser.newPage();
  let photos = 0;
  page.on("request", (request) => {
    if (request.url().includes("/photo/")) photos++;
  });
  const start = performance.now();
  const child = spawn(tool, ["curate", diary, "2022", "--no-open"], {
    cwd,
    env: { ...process.env, ...PLAIN_NODE },
  });
  const [output] = await once(child.stdout, "data");
  await page.goto(/http\S+/.exec(output)[0]);
  await page.locator(".tile").first().waitFor();
  const ms = performance.now() - start;
  await page.waitForLoadState("networkidle");
  await page.close();
  child.kill();
  return { ms, photos };
}

export const chooserCase = (work, tool) => ({
  beside: "`import --dry-run`",
  target: 1.5,
  async measure() {
    const dir = `${work}/chooser`;
    const diary = makeDiary(`${dir}/whole`, `${dir}/year`, 5);
    const cwd = `${dir}/site`;
    fs.outputFileSync(`${cwd}/_config.yml`, "dayone: { categories: { Journal: Diary } }");
    const browser = await launch();
    const rounds = [];
    for (let round = 0; round < 5; round++) {
      const baseline = run({ cwd, command: [tool, "import", diary, "2022", "--dry-run"] }, PLAIN_NODE);
      rounds.push({ ...(await firstScreen(browser, tool, cwd, diary)), baselineMs: baseline.ms });
    }
    await browser.close();
    const [ms, baselineMs, photos] = ["ms", "baselineMs", "photos"].map((key) =>
      median(rounds.map((one) => one[key])),
    );
    const size = (fs.statSync(diary).size / 1e9).toFixed(1);
    fs.removeSync(dir);
    return {
      label: `the chooser's first screen: 2,000 entries of ${size} GB, ${photos} of 1,200 photos loaded`,
      ms,
      baselineMs,
      ratio: ms / baselineMs,
    };
  },
});
