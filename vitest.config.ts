import { defineConfig } from "vitest/config";
import { ruleOff } from "./test/model/rules-off.js";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 300_000,
  setupFiles: ["test/support/setup.js"],
  // By default vitest leaves one core idle.
  maxWorkers: "100%",
};

const main = {
  name: "main",
  include: ["test/**/*.test.js"],
  exclude: ["test/jekyll/**"],
  // Loads the source once for each worker, and not once for each test file.
  isolate: false,
  // These tests start Node very often and use no network. Loading certificates would slow each start.
  env: { NODE_EXTRA_CA_CERTS: "" },
};

export default defineConfig({
  test: {
    projects: [
      { plugins: [ruleOff], test: { ...shared, ...main } },
      { test: { ...shared, name: "site", include: ["test/jekyll/*.test.js"] } },
    ],
  },
});
