import { expect, test } from "vitest";
import { ROOT, site } from "../support/site.js";

test("the benchmark loads in plain Node, and lists its cases for a wrong name", () => {
  const { status, stderr } = site().run(process.execPath, [`${ROOT}/bench/run.js`, "nothing"]);
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/^The cases are: first, /);
});
