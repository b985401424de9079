import { expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { BOOKS, CLI, exportOf, MODIFIER, photo, pictured, rules, site, tempFolder } from "../support/site.js";

const [dune, hidden] = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));

const CONFIG = `repos:
  - repo: local
    hooks:
      - id: dayone-jekyll
        name: dayone-jekyll
        entry: ${JSON.stringify(`"${process.execPath}" "${CLI}" hook`)}
        language: system
        pass_filenames: false
        always_run: true
`;

test("under pre-commit, the photo of an entry that an unstaged rule hides gets into no commit", async () => {
  process.env.PRE_COMMIT_HOME = tempFolder();
  const made = site({
    ".gitignore": "*.zip\n",
    ".pre-commit-config.yaml": CONFIG,
    "index.md": "Hello\n",
    [BOOKS]: exportOf([pictured("Dune", dune)], [dune]),
    [MODIFIER]: rules(),
  }).gitInit();
  made.must("pre-commit", "install");
  await made.publish();
  made.git("add", "-A");
  made.git("commit", "-m", "Start");

  made.write({
    [BOOKS]: exportOf([pictured("Dune", dune), pictured("Hidden", hidden)], [dune, hidden]),
    [MODIFIER]: rules({ match: { title: "Hidden" }, remove: true }),
    "index.md": "Hello again\n",
  });
  await made.publish();
  // An export that was saved again makes the hook convert, while pre-commit has set the new rule aside.
  made.write({ [BOOKS]: made.bytes(BOOKS) });
  made.git("add", "index.md");
  made.run("git", ["commit", "-m", "Only the index"]);
  expect(made.photos()).toContain(hidden.name);

  made.git("add", "-A");
  const { status, output } = made.run("git", ["commit", "-m", "All"]);
  expect([status, output]).toEqual([1, expect.stringContaining("is a leftover")]);
  made.must("sh", "-c", /git rm .*/.exec(output)[0]);
  made.git("commit", "-m", "All");
  expect(made.git("log", "--name-only")).not.toContain(hidden.name);
});
