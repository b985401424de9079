// Runs the commands of docs/tutorial.md as they are written, and clicks the buttons that it names.
import { spawn } from "node:child_process";
import fs from "fs-extra";
import { expect, onTestFinished, test, vi } from "vitest";
import { launch } from "../support/browser.js";
import { cloneOf, runWorkflow, shell } from "../support/init.js";
import { EXPORTS, ROOT, site, sourceRepository } from "../support/site.js";

const TUTORIAL = fs.readFileSync(`${ROOT}/docs/tutorial.md`, "utf8");
const blocksOf = (language) =>
  [...TUTORIAL.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, "gs"))].map(([, block]) => block);

/** Gives the path of the review, as the page shows it. */
async function chooseFilms(blog, command, env) {
  // In a process group of its own, so that the signal reaches npm and the tool, as Ctrl-C does.
  const child = spawn("sh", ["-c", command], {
    cwd: blog.dir,
    env: { ...process.env, ...env },
    detached: true,
  });
  onTestFinished(() => child.exitCode === null && process.kill(-child.pid, "SIGINT"));
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await vi.waitFor(() => /(http\S+)\n/.exec(output)[1], { timeout: 30_000 }));
  await page.getByRole("checkbox", { name: /^film/ }).check();
  await page.getByLabel("Category for film").fill("Films");
  for (const [, name] of TUTORIAL.matchAll(/[Cc]lick \*\*(.+?)\*\*/g))
    await page.getByRole("button", { name, exact: true }).click();
  return (await page.getByText(/^<your site>.*in-review/).textContent()).replace("<your site>", "");
}

test("the tutorial leads from a diary to a deployed review", { timeout: 600_000 }, async () => {
  const home = site({
    "Downloads/Journal.zip": fs.readFileSync(`${ROOT}/fixtures/site/${EXPORTS}/Journal.zip`),
  });
  const npmPath = (name) => home.must("npm", "config", "get", name).trim();
  const env = {
    HOME: home.dir,
    BROWSER: "true",
    npm_config_userconfig: npmPath("userconfig"),
    npm_config_cache: npmPath("cache"),
    npm_config_prefer_offline: "true",
  };
  const origin = site();
  origin.git("init", "-q", "--bare", "-b", "main");
  const blog = cloneOf(origin);
  blog.must("jekyll", "new", "--skip-bundle", "--force", ".");
  // Bundler would want the network for the Gemfile's gems.
  shell(blog.write({ Gemfile: null }), "git add -A && git commit -qm Start && git push -qu origin HEAD");

  const [pack, install, curate, publish, ...others] = blocksOf("sh");
  expect(others).toEqual([]);
  shell(cloneOf(sourceRepository()), pack, env);
  const said = shell(blog, install, env);
  for (const line of blocksOf("text")[0].split("\n")) expect(said).toContain(line);
  const address = await chooseFilms(blog, curate, env);
  expect(shell(blog, publish, env)).toMatch(/^\[main \w+\] Add my review of 2022/);

  const deployed = cloneOf(origin);
  expect(runWorkflow(deployed)).toBe("passed");
  expect(deployed.run("jekyll", ["build"], { LANG: "C.UTF-8" }).status).toBe(0);
  const review = deployed.text(`_site${address}`);
  expect(review).toMatch(/22 Films.*Metropolis/s);
  expect(review).not.toMatch(/The dentist|The Planets/);
});
