// The cases that need Chromium. Each is timed from the start of `curate`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "fs-extra";
import { launch } from "./chromium.js";
import { makeDiary, makeYear, removeOutputs } from "./data.js";
import { median, PLAIN_NODE, run } from "./measure.js";

/** `look` resolves when the page shows what is wanted. */
async function timeInBrowser(browser, { cwd, command: [program, ...args] }, look) {
  const page = await browser.newPage();
  let photos = 0;
  page.on("request", (request) => {
    if (request.resourceType() === "image") photos++;
  });
  const start = performance.now();
  const child = spawn(program, [...args, "--no-open"], { cwd, env: { ...process.env, ...PLAIN_NODE } });
  const [output] = await once(child.stdout, "data");
  await page.goto(/http\S+/.exec(output)[0]);
  await look(page);
  const ms = performance.now() - start;
  await page.waitForLoadState("networkidle");
  await page.close();
  child.kill();
  return { ms, photos };
}

/** The medians of five rounds. */
async function compareInBrowser(ours, look, baseline) {
  const browser = await launch();
  const rounds = [];
  for (let round = 0; round < 5; round++) {
    const baselineMs = run(baseline, PLAIN_NODE).ms;
    baseline.before?.();
    rounds.push({ ...(await timeInBrowser(browser, ours, look)), baselineMs });
  }
  await browser.close();
  const [ms, baselineMs, photos] = ["ms", "baselineMs", "photos"].map((key) =>
    median(rounds.map((one) => one[key])),
  );
  return { ms, baselineMs, ratio: ms / baselineMs, photos };
}

/** Waits for every picture in sight, in the review and beside it. */
async function seePreview(page) {
  await page.getByRole("button", { name: "Preview" }).click();
  await page.waitForFunction(() => {
    const review = document.querySelector("iframe")?.contentDocument;
    const images = [...(review?.images ?? []), ...document.querySelectorAll(".preview img")];
    const inSight = images.filter(
      (image) => image.checkVisibility() && image.getBoundingClientRect().top < innerHeight,
    );
    return inSight.length > 1 && inSight.every((image) => image.naturalWidth > 0);
  });
}

export const previewCase = (work, tool) => ({
  label: "the first preview in `curate`, 60 new entries with photos",
  beside: "`process`",
  async measure() {
    const cwd = `${work}/preview`;
    makeYear(cwd, 60);
    fs.outputFileSync(
      `${cwd}/_config.yml`,
      "dayone: { max_photo_size: 1600, thumbnails: true, share_image: true }",
    );
    fs.copySync(`${import.meta.dirname}/../templates/views`, `${cwd}/_includes/dayone`);
    const command = (name) => [tool, name, "2022"];
    return compareInBrowser({ cwd, command: command("curate") }, seePreview, {
      cwd,
      command: command("process"),
      before: () => removeOutputs(cwd),
    });
  },
});

export const chooserCase = (work, tool) => ({
  beside: "`import --dry-run`",
  async measure() {
    const dir = `${work}/chooser`;
    const diary = makeDiary(`${dir}/whole`, `${dir}/year`, 5);
    const cwd = `${dir}/site`;
    fs.outputFileSync(`${cwd}/_config.yml`, "dayone: { categories: { Journal: Diary } }");
    const { photos, ...result } = await compareInBrowser(
      { cwd, command: [tool, "curate", diary, "2022"] },
      (page) => page.locator(".tile").first().waitFor(),
      { cwd, command: [tool, "import", diary, "2022", "--dry-run"] },
    );
    const size = (fs.statSync(diary).size / 1e9).toFixed(1);
    fs.removeSync(dir);
    return {
      label: `the chooser's first screen: 2,000 entries of ${size} GB, ${photos} of 1,200 photos loaded`,
      ...result,
    };
  },
});
