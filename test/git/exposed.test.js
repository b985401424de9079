import fc from "fast-check";
import { expect, test } from "vitest";
import { exportRules } from "../../src/git/export-rules.js";
import { exposedExports } from "../../src/git/exposed.js";
import { Repository } from "../../src/git/repository.js";
import { areSurelyIgnored } from "../../src/git/surely-ignored.js";
import { shell } from "../support/init.js";
import { BOOKS, site, TestSite } from "../support/site.js";

const LOOSE = "_data/2022/Films.ZIP";
const RULES = exportRules("/_data/[0-9][0-9][0-9][0-9]");

function ignoring(folder = "") {
  const top = site().gitInit();
  const files = { [BOOKS]: "", [LOOSE]: "", "_data/2022/A.json": "", ".gitignore": `${RULES.join("\n")}\n` };
  const made = new TestSite(files, top.path(folder));
  made.git("add", "-A");
  return made;
}

test.each(["", "docs"])("init's rules are seen to hold without git, for a site in %j", (folder) => {
  const made = ignoring(folder);
  shell(made, "printf '%s\\n' '!/_vendor/*' '!package-lock.json' '!.github/' >> .gitignore");
  expect(areSurelyIgnored(Repository.around(made.dir), [BOOKS, LOOSE])).toBe(true);
});

test.each([
  ": > .gitignore",
  "echo '!*.ZIP' >> .gitignore",
  "echo '!2022/*' > _data/.gitignore",
  "mv .gitignore rules && ln -s rules .gitignore",
  `git add -f '${BOOKS}'`,
  `git add -fN '${LOOSE}'`,
  `git add -f '${BOOKS}' && git update-index --index-version 4`,
  `git add -f '${BOOKS}' && git update-index --split-index`,
  "mv '_data/2022/DayOne exports' zips && ln -s ../../zips '_data/2022/DayOne exports'",
])("an export is reported after: %s", (command) => {
  const made = ignoring("docs");
  expect(exposedExports(made.dir, [BOOKS, LOOSE])).toEqual([]);
  shell(made, command);
  expect(exposedExports(made.dir, [BOOKS, LOOSE])).toHaveLength(1);
});

test("no later rule makes the short way differ from git", () => {
  const made = ignoring();
  const repository = Repository.around(made.dir);
  const piece = fc.constantFrom(
    "/",
    "*",
    "**/",
    "?",
    "_data/",
    "2022/",
    "DayOne exports",
    "Films",
    ".ZIP",
    "[A-Z]",
    "s",
    " ",
    "\\",
  );
  const isSound = (pieces) => {
    made.write({ ".gitignore": [...RULES, `!${pieces.join("")}`].join("\n") });
    return repository.notIgnored([BOOKS, LOOSE]).every((path) => !areSurelyIgnored(repository, [path]));
  };
  fc.assert(fc.property(fc.array(piece, { minLength: 1, maxLength: 4 }), isSound), { numRuns: 200 });
});
