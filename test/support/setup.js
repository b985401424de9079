import { devNull } from "node:os";
import fc from "fast-check";
import { afterAll } from "vitest";
import { removeFolders } from "./site.js";

fc.configureGlobal({ seed: 2022 });

// Tests see neither the developer's git settings and caches nor the flags of the npm or the CI that runs them.
const OUTSIDE =
  /^(GIT_|GITHUB_|NO_COLOR$|CI$|npm_config_(local_prefix|loglevel|dry_run|json|strict|watch|site)$)/;
for (const name of Object.keys(process.env)) if (OUTSIDE.test(name)) delete process.env[name];
Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
});

afterAll(removeFolders);
