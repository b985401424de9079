import { defineConfig } from "vitest/config";

const shared = { testTimeout: 120_000, hookTimeout: 300_000, setupFiles: ["test/support/setup.js"] };

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: "main", include: ["test/**/*.test.js"], exclude: ["test/jekyll/**"] } },
      { test: { ...shared, name: "site", include: ["test/jekyll/*.test.js"] } },
    ],
  },
});
