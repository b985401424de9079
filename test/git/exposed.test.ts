import { expect, test } from "vitest";
import { dueWarnings } from "../../src/pipeline/report.js";
import { exportIgnoreRules } from "../../src/site/paths.js";
import { shell } from "../support/init.js";
import { BOOKS, site, TestSite } from "../support/site.js";
import { testOnUnix } from "../support/system.js";

const LOOSE = "_data/2022/Films.ZIP";
const unignoredExportWarnings = (dir, files) =>
  dueWarnings(
    dir,
    files.map((file) => ({ file, message: "is exposed.", only: { untilIgnored: file }, folds: true })),
  );
const RULES = exportIgnoreRules({ data: "_data/:year" });

function ignoring(folder = "") {
  const top = site().gitInit();
  const files = { [BOOKS]: "", [LOOSE]: "", "_data/2022/A.json": "", ".gitignore": `${RULES.join("\n")}\n` };
  const made = new TestSite(files, top.path(folder));
  made.git("add", "-A");
  return made;
}

test.each(["", "docs"])("init's rules hide the exports, for a site in %j", (folder) => {
  const made = ignoring(folder);
  shell(made, "printf '%s\\n' '!/_vendor/*' '!package-lock.json' '!.github/' >> .gitignore");
  expect(unignoredExportWarnings(made.dir, [BOOKS, LOOSE])).toEqual([]);
});

function expectReportedAfter(command) {
  const made = ignoring("docs");
  expect(unignoredExportWarnings(made.dir, [BOOKS, LOOSE])).toEqual([]);
  shell(made, command);
  expect(unignoredExportWarnings(made.dir, [BOOKS, LOOSE])).toHaveLength(1);
}

test.each([
  ": > .gitignore",
  "echo '!*.ZIP' >> .gitignore",
  "echo '!2022/*' > _data/.gitignore",
  `git add -f '${BOOKS}'`,
  `git add -fN '${LOOSE}'`,
  `git add -f '${BOOKS}' && git update-index --index-version 4`,
  `git add -f '${BOOKS}' && git update-index --split-index`,
])("an export is reported after: %s", expectReportedAfter);

// On Windows, the ln that comes with git makes a copy.
testOnUnix.each([
  "mv .gitignore rules && ln -s rules .gitignore",
  "mv '_data/2022/DayOne exports' zips && ln -s ../../zips '_data/2022/DayOne exports'",
])("an export is reported after: %s", expectReportedAfter);
