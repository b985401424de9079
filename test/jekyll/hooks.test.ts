import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { missingGuardWarnings } from "../../src/guard/installed.js";
import {
  blog,
  cloneOf,
  commitAll,
  expectGuarded,
  init,
  linkPackage,
  PACKAGE,
  packageWith,
  shell,
  withoutNode,
} from "../support/init.js";
import { pathWith } from "../support/programs.js";
import { entry, exportOf, site, TestSite, tempFolder } from "../support/site.js";

const env = { PATH: pathWith("husky", "lefthook", "simple-git-hooks"), PRE_COMMIT_HOME: tempFolder() };

/** The author's own check, which must go on running. */
const OWN = "sh -c ': > .git/own-check-ran'";

const MANAGERS = [
  [
    "husky",
    "husky",
    {
      "package.json": packageWith({ scripts: { prepare: "husky" } }),
      ".husky/pre-commit": `${OWN}\nexit 0\n`,
    },
  ],
  [
    "lefthook",
    "lefthook install",
    { "lefthook.yml": `pre-commit:\n  jobs:\n    - run: ${JSON.stringify(OWN)}\n` },
  ],
  [
    "lefthook, with filters of its own",
    "lefthook install",
    {
      "lefthook.yml": `pre-commit:\n  exclude: ["*.txt"]\n  files: git diff --cached --name-only\n  jobs:\n    - run: ${JSON.stringify(OWN)}\n`,
    },
  ],
  [
    "lefthook, in TOML",
    "lefthook install",
    { "lefthook.toml": `[pre-commit.commands.own]\nrun = ${JSON.stringify(OWN)}\n` },
  ],
  [
    "simple-git-hooks",
    "simple-git-hooks",
    { "package.json": packageWith({ "simple-git-hooks": { "pre-commit": OWN } }) },
  ],
  [
    "pre-commit",
    "pre-commit install",
    {
      ".pre-commit-config.yaml": `default_stages: [push]
repos:
-   repo: local
    hooks:
    -   id: own
        name: own
        entry: ${JSON.stringify(OWN)}
        language: system
        stages: [commit]
`,
    },
  ],
];

const isOff = (made) => missingGuardWarnings(made.dir).length > 0;

function expectBothRun(made, clientEnv = env) {
  expectGuarded(made.write({ ".git/own-check-ran": null }), clientEnv);
  expect([made.has(".git/own-check-ran"), isOff(made)]).toEqual([true, false]);
}

describe.each(MANAGERS)("with %s", (_, switchOn, files) => {
  test("switched on, also in a client without Node on its path, and in a new clone", async () => {
    const made = linkPackage(blog(files));
    shell(made, switchOn, env);
    expect(await init(made, "", env)).not.toMatch(/To guard|replace/);
    expectBothRun(made, { ...env, ...withoutNode() });
    expect(await init(made, "", env)).toContain("Nothing to add");

    const clone = linkPackage(cloneOf(made));
    expect(isOff(clone)).toBe(true);
    shell(clone, switchOn, env);
    expect(isOff(clone)).toBe(false);
    commitAll(clone.write({ "about.md": "Hello" }), env);
  });

  test("not yet switched on, and then", async () => {
    const made = linkPackage(blog(files));
    await init(made, "", env);
    expectGuarded(made, env);
    expect(isOff(made)).toBe(false);
    shell(made, switchOn, env);
    expectBothRun(made);
  });
});

test.each(MANAGERS.filter(([name]) => name !== "lefthook, in TOML"))(
  "%s guards a site in a subfolder",
  async (_, switchOn, files) => {
    const top = site({ ".gitignore": "node_modules", ...files }).gitInit();
    shell(top, switchOn, env);
    const made = linkPackage(new TestSite({ "package.json": PACKAGE }, top.path("it's a site")));
    await init(made, "", env);
    expectGuarded(top, env);
    expect(isOff(made)).toBe(false);
  },
);

test("husky's folder was cleaned away, and git runs no hook at all", async () => {
  const made = linkPackage(blog(MANAGERS[0][2]));
  shell(made, "husky && rm -r .husky/_", env);
  await init(made);
  expectGuarded(made, env);
  expect(made.git("ls-files", ".husky/_")).toBe("");
});

test("pre-commit's checks still pass in a CI job that installs no packages", async () => {
  const made = linkPackage(blog(MANAGERS.at(-1)[2]));
  shell(made, "pre-commit install", env);
  await init(made, "", env);
  commitAll(made, env);
  const clone = cloneOf(made);
  const run = (CI) => clone.run("pre-commit", ["run", "--all-files"], { ...env, CI }).status;
  expect([run("true"), run("")]).toEqual([0, 1]);
});

test("a command that 0.2.0 gave lefthook counts as off once the hook has a filter, and init mends it", async () => {
  const command = (hook) => `${hook}:\n  commands:\n    dayone-jekyll:\n      run: "sh ./_dayone-guard.sh"\n`;
  const made = linkPackage(blog({ "lefthook.yml": command("pre-merge-commit") + command("pre-commit") }));
  shell(made, "lefthook install", env);
  await init(made, "", env);
  expect([isOff(made), made.has(".lefthook")]).toEqual([false, false]);
  expect(isOff(made.write({ "lefthook.yml": `${made.text("lefthook.yml")}  exclude: ["*.txt"]\n` }))).toBe(
    true,
  );
  await init(made, "", env);
  expect(isOff(made)).toBe(false);
  expectGuarded(made, env);
});

test.each(MANAGERS.slice(0, 2))("%s guards a clone that has CRLF line ends", async (_, switchOn, files) => {
  const made = linkPackage(blog(files));
  await init(made, "", env);
  commitAll(made, env);
  const clone = site();
  clone.git("clone", "-q", "-c", "core.autocrlf=true", made.dir, ".");
  expect(clone.text("_dayone-guard.sh")).toContain("\r\n");
  shell(linkPackage(clone), switchOn, env);
  // The author's own lines in husky's hook would not survive CRLF.
  if (clone.has(".husky")) clone.write({ ".husky/pre-commit": made.text(".husky/pre-commit") });
  expectGuarded(clone, env);
});

test("a raw export is stopped when Git LFS stages only a pointer to it", async () => {
  const made = linkPackage(blog());
  await init(made);
  shell(made, "git lfs install --local && git lfs track '*.bin'");
  commitAll(made.write({ "model.bin": "Harmless" }));
  made.write({ "backup.bin": exportOf([entry("# Dear diary")]) }).git("add", "-A");
  expect(made.git("show", ":backup.bin")).toContain("git-lfs");
  for (const files of [{}, { "backup.bin": null }])
    expect(made.write(files).run("git", ["commit", "-m", "Backup"]).output).toMatch(
      /backup\.bin {2}is a raw Day One export/,
    );
});

test("pre-commit's stages get the names that its version knows", async () => {
  const made = linkPackage(blog(MANAGERS.at(-1)[2]));
  shell(made, "pre-commit install", env);
  const stagesWith = async (version) => {
    const bin = tempFolder();
    fs.writeFileSync(`${bin}/pre-commit`, `#!/bin/sh\necho ${version}`, { mode: 0o755 });
    await init(made, "", { PATH: `${bin}:${env.PATH}` });
    return parse(made.text(".pre-commit-config.yaml")).repos.at(-1).hooks[0].stages;
  };
  expect(await stagesWith("pre-commit 3.0.4")).toEqual(["commit", "merge-commit"]);
  expect(await stagesWith("pre-commit 4.1.0")).toEqual(["pre-commit", "pre-merge-commit"]);
});
