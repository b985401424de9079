// Runs the README's examples as they are written.
import { spawnSync } from "node:child_process";
import fs from "fs-extra";
import { expect, test } from "vitest";
import { jekyllBuild } from "../support/browser.js";
import { cloneOf, linkPackage, PACKAGE } from "../support/init.js";
import { EXPORTS, ROOT, site, sourceRepository } from "../support/site.js";

const README = fs.readFileSync(`${ROOT}/README.md`, "utf8");
const blocksOf = (language) =>
  [...README.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, "gs"))].map(([, block]) => block);
const pathEndingIn = (end) => new RegExp(`\`(_data/[^\`]*${end})\``).exec(README)[1];

/** Pastes a line into zsh, the Mac's shell, which then takes no `#` for a comment. */
function paste(made, line) {
  const env = { ...process.env, npm_config_prefer_offline: "true" };
  const options = { cwd: made.dir, env, input: `${line}\nexit\n`, encoding: "utf8", detached: true };
  const { status, stdout, stderr } = spawnSync("zsh", ["-fis"], options);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test("the zip, the command, the modifier and the loop give the entry that is shown, and a page", async () => {
  const [entry, modifier] = blocksOf("json");
  const made = linkPackage(site({ "package.json": PACKAGE }).gitInit());
  fs.ensureSymlinkSync(`${ROOT}/dist/cli.cjs`, made.path("node_modules/.bin/dayone-jekyll"));
  paste(made, /^npm exec .* --no-views$/m.exec(README)[0]);
  made.write({
    [pathEndingIn(".zip")]: fs.readFileSync(`${ROOT}/fixtures/site/${EXPORTS}/TV shows.zip`),
    "shows.html": `---\n---\n${blocksOf("liquid")[0]}`,
  });
  const [command] = blocksOf("sh");
  paste(made, command);
  expect(made.json(pathEndingIn("-processed.json")).entries[0]).toEqual(JSON.parse(entry));

  paste(made.write({ [pathEndingIn("-modifier.json")]: modifier }), command);
  const { status, output } = jekyllBuild(made.dir);
  expect(status, output).toBe(0);
  const page = made.text("_site/shows.html");
  expect(page).toMatch(/<h2>Severance<\/h2>.*The most tense finale.*<h2>Andor<\/h2>/s);
  const photos = [...page.matchAll(/src="\/blog(.*?)"/g)].map(([, path]) => made.has(`_site${path}`));
  expect(photos).toEqual(Array(5).fill(true));
});

test("in a fresh clone, the first of the two commands converts the sample", { timeout: 600_000 }, () => {
  const [convert, check, ...others] = blocksOf("sh")
    .find((block) => block.includes("npm test"))
    .split("\n");
  expect([check, others]).toEqual(["npm test", []]);
  expect(paste(cloneOf(sourceRepository()), convert)).toMatch(/^2022 {2}Books +20 published/m);
});
