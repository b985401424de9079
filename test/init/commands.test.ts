import { expect, test } from "vitest";
import { commandIn, detectPackageManager, processCommandIn } from "../../src/site/package-manager.js";
import { site } from "../support/site.js";

const OLD = { "dayone:process": "dayone-jekyll process" };
const NEW = { ...OLD, dayone: "dayone-jekyll" };

test.each([
  [{}, "npm"],
  [{ "package.json": "{ broken", "yarn.lock": "" }, "yarn"],
  [{ "pnpm-lock.yaml": "" }, "pnpm"],
  [{ "package.json": '\ufeff{"packageManager": "yarn@4.1.0"}', "package-lock.json": "" }, "yarn"],
  [{ "package-lock.json": "", "yarn.lock": "dayone-jekyll" }, "yarn"],
  [{ "package-lock.json": "dayone-jekyll", "yarn.lock": "dayone-jekyll" }, "npm"],
])("a site with %j uses %s", (files, manager) => {
  expect(detectPackageManager(site(files).dir)).toBe(manager);
});

test.each([
  ["npm", NEW, "npm run dayone -- list 2022", "npm run dayone:process 2022"],
  ["npm", OLD, "npm exec --no -- dayone-jekyll list 2022", "npm run dayone:process 2022"],
  ["pnpm", NEW, "pnpm run dayone list 2022", "pnpm run dayone:process 2022"],
  ["pnpm", OLD, "pnpm exec dayone-jekyll list 2022", "pnpm run dayone:process 2022"],
  ["yarn", NEW, "yarn run dayone list 2022", "yarn run dayone:process 2022"],
  ["yarn", OLD, "yarn run dayone-jekyll list 2022", "yarn run dayone:process 2022"],
  [
    "npm",
    { ...NEW, "dayone:process": "node old.js" },
    "npm run dayone -- list 2022",
    "npm run dayone -- process 2022",
  ],
])("%s with the scripts %j", (manager, scripts, list, process) => {
  const { dir } = site({ "package.json": JSON.stringify({ packageManager: `${manager}@1.0.0`, scripts }) });
  expect([commandIn(dir, "list 2022"), processCommandIn(dir, 2022)]).toEqual([list, process]);
});
