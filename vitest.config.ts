import { defineConfig } from "vitest/config";
import { ruleOff } from "./test/model/rules-off.js";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 300_000,
  setupFiles: ["test/support/setup.ts"],
  // By default vitest leaves one core idle.
  maxWorkers: "100%",
};

const main = {
  name: "main",
  include: ["test/**/*.test.ts"],
  exclude: ["test/jekyll/**"],
  // Loads the source once for each worker, and not once for each test file.
  isolate: false,
  // These tests start Node very often and use no network. Loading certificates would slow each start.
  env: { NODE_EXTRA_CA_CERTS: "" },
};

const site = { ...shared, globalSetup: "test/support/conda.ts" };

/** The tests that build pages from the views, or from data that we write. */
const VIEWS = "data,released,settings,shapes,themes,typed-text,versions,views,whole-entries,words";

export default defineConfig({
  test: {
    projects: [
      { plugins: [ruleOff], test: { ...shared, ...main } },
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
