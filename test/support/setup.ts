import { execFileSync } from "node:child_process";
import { delimiter, resolve } from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";
import { useLauncher } from "./launcher.js";
import { removeFolders } from "./site.js";
import { WINDOWS } from "./system.js";

fc.configureGlobal({ seed: 2022 });

// Tests see neither the developer's git settings and caches nor the flags of the npm or the CI that runs them.
const OUTSIDE =
  /^(GIT_|GITHUB_|NO_COLOR$|CI$|npm_config_(local_prefix|loglevel|dry_run|json|strict|watch|site)$)/;
for (const name of Object.keys(process.env)) if (OUTSIDE.test(name)) delete process.env[name];
Object.assign(process.env, {
  // Git for Windows knows this name too.
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  // Every test has a repository of its own, and these save it the sample hooks and the upkeep after a commit.
  GIT_CONFIG_COUNT: "2",
  GIT_CONFIG_KEY_0: "init.templateDir",
  GIT_CONFIG_VALUE_0: "",
  GIT_CONFIG_KEY_1: "maintenance.auto",
  GIT_CONFIG_VALUE_1: "false",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
});

// On Windows, the sh that runs git's hooks comes with git, and is often not on the PATH.
if (WINDOWS) {
  const bin = resolve(execFileSync("git", ["--exec-path"], { encoding: "utf8" }).trim(), "../../../bin");
  if (!process.env.PATH.includes(bin)) process.env.PATH += delimiter + bin;
}

useLauncher();
afterAll(removeFolders);
