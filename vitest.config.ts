import { existsSync, readFileSync, statfsSync } from "node:fs";
import { defineConfig } from "vitest/config";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 300_000,
  setupFiles: ["test/support/setup.ts"],
  // By default vitest leaves one core idle.
  maxWorkers: "100%",
};

/** Most of these tests write a small site and delete it. Linux can do that in memory, if it has room and runs hooks there. */
function inMemory() {
  const mount = /^\S+ \/dev\/shm tmpfs (\S+)/m.exec(
    existsSync("/proc/mounts") ? readFileSync("/proc/mounts", "utf8") : "",
  );
  const { bavail, bsize } = mount && !mount[1].includes("noexec") ? statfsSync("/dev/shm") : {};
  return bavail * bsize > 2 ** 31 ? { TMPDIR: "/dev/shm" } : {};
}

const main = {
  name: "main",
  include: ["test/**/*.test.ts"],
  exclude: ["test/jekyll/**"],
  // Loads the source once for each worker, and not once for each test file.
  isolate: false,
  env: {
    ...inMemory(),
    // These tests use no network, and loading certificates would slow each start of Node.
    NODE_EXTRA_CA_CERTS: "",
  },
  // Collects garbage less often, and without helper threads, since every core has a worker.
  execArgv: ["--max-semi-space-size=64", "--single-threaded-gc"],
};

/** Some packages have a slower build for development, which Vite would choose. */
const asUsersRunIt = {
  name: "as-users-run-it",
  configResolved({ ssr }) {
    ssr.resolve.conditions = ["node"];
  },
};

const site = { ...shared, globalSetup: "test/support/conda.ts" };

/** The tests that build pages from the views, or from data that we write. */
const VIEWS =
  "data,numbers,preview,reading,released,settings,shapes,themes,typed-text,versions,views,whole-entries,words,years";

export default defineConfig({
  test: {
    projects: [
      { plugins: [asUsersRunIt], test: { ...shared, ...main } },
      { test: { ...site, name: "site", include: ["test/jekyll/*.test.ts"] } },
      {
        test: {
          ...site,
          name: "jekyll-3",
          include: [`test/jekyll/{${VIEWS}}.test.ts`],
          env: { JEKYLL_MAJOR: "3" },
        },
      },
    ],
  },
});
