import { resolve } from "node:path";
import fs from "fs-extra";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { shellWord } from "../../src/base/words.js";
import { Repository } from "../../src/git/repository.js";
import { missingGuardWarnings } from "../../src/guard/installed.js";
import {
  blog,
  cloneOf,
  commitAll,
  expectGuarded,
  HOOK,
  init,
  linkPackage,
  PACKAGE,
  packageWith,
  shell,
  toPaste,
  withoutNode,
} from "../support/init.js";
import { site, TestSite, tempFolder } from "../support/site.js";
import { WINDOWS } from "../support/system.js";

const MERGE_HOOK = ".git/hooks/pre-merge-commit";
const isOff = (made) => missingGuardWarnings(made.dir).length > 0;

afterEach(() => void vi.unstubAllEnvs());

test("commits and clean merges are guarded, from a git client without Node on its path too", async () => {
  const made = blog();
  await init(made);
  expectGuarded(made, withoutNode());
});

test("each of two sites in a repository is guarded", async () => {
  const top = site().gitInit();
  const sites = ["a", "it's b"].map((name) =>
    linkPackage(new TestSite({ "package.json": PACKAGE }, top.path(name))),
  );
  for (const made of sites) await init(made, "--no-workflow");
  expect(sites.map(isOff)).toEqual([false, false]);
  commitAll(top);
  for (const made of sites) {
    expect(await init(made, "--no-workflow")).toContain("Nothing to add");
    made.write({ "_config.yml": "dayone: { nonsense: 1 }" });
    expect(top.run("git", ["commit", "-am", "Broken"]).output).toContain("unknown setting");
    top.git("reset", "-q", "--hard");
  }
});

describe("a guard that is off is reported", () => {
  test("in a new clone by process and check, until init has run; not in CI, and not as a failure", async () => {
    const made = blog();
    await init(made);
    commitAll(made);
    const clone = cloneOf(made);
    for (const args of ["process --strict", "process --strict", "check"]) {
      expect(await clone.cli(args)).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/the hook is not installed.*npm run dayone -- init/s),
      });
    }
    expect((await clone.cli("process", { CI: "true" })).stderr).toBe("");
    await init(clone);
    expect([(await clone.cli("process")).stderr, clone.git("status", "--porcelain")]).toEqual(["", ""]);
  });

  test("however it was switched off", async () => {
    const made = blog();
    await init(made);
    const hook = made.text(HOOK);
    const ways = [
      ["git config core.hooksPath elsewhere", "git config --unset core.hooksPath"],
      // Windows has no executable bit.
      ...(WINDOWS ? [] : [[`chmod -x ${HOOK}`, `chmod +x ${HOOK}`]]),
      [`echo '# dayone-jekyll hook' > ${HOOK}`, ":"],
    ];
    for (const [off, on] of ways) {
      expect(isOff(made)).toBe(false);
      shell(made, off);
      expect(isOff(made), off).toBe(true);
      shell(made, on);
      made.write({ [HOOK]: hook });
    }
  });

  test("only where it was added, and is wanted", async () => {
    const [never, unwanted] = [
      blog(),
      blog({ "package.json": packageWith({ "dayone-jekyll": { guard: false } }) }),
    ];
    await init(never, "--no-hook");
    await init(unwanted);
    expect([isOff(never), isOff(unwanted), unwanted.has(HOOK)]).toEqual([false, false, false]);
  });
});

test.each([
  ":",
  "git config core.hooksPath .husky/_",
  "git config core.hooksPath 'my #hooks'",
  "git config other.hooksPath elsewhere",
  "git config --global core.hooksPath /shared",
  "git config --global core.hooksPath /shared; git config core.hooksPath own",
  "git config -f .git/more core.hooksPath included; git config include.path more",
])("the hooks folder is the one that git names, after: %s", (command) => {
  vi.stubEnv("GIT_CONFIG_GLOBAL", `${tempFolder()}/config`);
  const [made, linked] = [site().gitInit(), site()];
  commitAll(made);
  shell(made, `git worktree add -q ${shellWord(linked.dir)}; ${command}`);
  for (const tree of [made, linked]) {
    const named = tree.git("rev-parse", "--path-format=absolute", "--git-path", "hooks").trim();
    expect(Repository.around(tree.dir).hooksFolder()).toBe(resolve(named));
  }
});

describe("what it prints guards commits, pasted as it stands", () => {
  test("into the author's own hook", async () => {
    const own = "#!/bin/sh\nexit 0\n";
    const made = linkPackage(blog());
    fs.outputFileSync(made.path(HOOK), own, { mode: 0o755 });
    const line = toPaste(await init(made), /add this to \.git\/hooks\/pre-commit, before its first command/);
    expect([made.text(HOOK), made.has(MERGE_HOOK), isOff(made)]).toEqual([own, true, true]);
    made.write({ [HOOK]: own.replace("exit", `${line}exit`) });
    expect([(await init(made)).includes("To guard"), isOff(made)]).toEqual([false, false]);
    expectGuarded(made);
  });

  test("for a hooks folder that other repositories share, and does them no harm", async () => {
    const [made, other, shared] = [linkPackage(blog()), blog(), tempFolder()];
    for (const one of [made, other]) one.git("config", "core.hooksPath", shared);
    const said = await init(made);
    expect(fs.readdirSync(shared)).toEqual([]);
    for (const name of ["pre-commit", "pre-merge-commit"])
      shell(made, toPaste(said, new RegExp(`make .*/${name},`)));
    expectGuarded(made);
    commitAll(other);
  });
});

describe("a manager's settings keep what they had", () => {
  const scripts = { "dayone-jekyll.sh": { runner: "sh" } };
  const lint = { run: "make lint" };

  test.each([
    [
      "lefthook.yml",
      "pre-commit:\n    parallel: true\n    commands:\n        lint:\n            run: make lint\n",
    ],
    [".config/lefthook.yaml", "pre-commit: { commands: { lint: { run: make lint } } }\npre-merge-commit:\n"],
    ["lefthook.json", '{"pre-commit": {"commands": {"lint": {"run": "make lint"}}}}'],
  ])("%s", async (file, text) => {
    const made = blog({ [file]: text });
    await init(made);
    expect(parse(made.text(file))).toMatchObject({
      "pre-commit": { commands: { lint }, scripts },
      "pre-merge-commit": { scripts },
    });
    expect(await init(made)).toContain("Nothing to add");
  });

  test.each([
    [".simple-git-hooks.cjs", "module.exports = {\n  'pre-commit': 'make lint',\n};\n"],
    ["simple-git-hooks.mjs", 'export default { "pre-commit": `make lint` }'],
    [".simple-git-hooks.json", '{"pre-commit": "make lint"}'],
  ])("%s", async (file, text) => {
    const made = blog({ [file]: text });
    await init(made);
    const read = file.endsWith(".json")
      ? `require("./${file}")`
      : `import("./${file}").then((m) => m.default)`;
    const settings = made.must(
      process.execPath,
      "-e",
      `Promise.resolve(${read}).then(JSON.stringify).then(console.log)`,
    );
    const line = `[ ! -f ./_dayone-guard.sh ] || sh ./_dayone-guard.sh || exit 1`;
    expect(JSON.parse(settings)).toEqual({ "pre-commit": `${line}; make lint`, "pre-merge-commit": line });
    expect(await init(made)).toContain("Nothing to add");
  });
});
