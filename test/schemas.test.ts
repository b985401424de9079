import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { jsonSchemas } from "../src/site/json-schemas.js";
import { committed, fits } from "./support/schemas.js";
import { ROOT } from "./support/site.js";

test("schemas/ is what the zod schemas give; if not, run npm run schemas", () => {
  expect(committed).toEqual(jsonSchemas());
});

test("every property has a description for editors", () => {
  const undescribed = (node) =>
    typeof node !== "object" || node === null
      ? []
      : [
          ...Object.entries(node.properties ?? {}).flatMap(([name, { description }]) =>
            description ? [] : name,
          ),
          ...Object.values(node).flatMap(undescribed),
        ];
  expect(Object.values(committed).flatMap((text) => undescribed(JSON.parse(text)))).toEqual([]);
});

test("wrong modifiers don't fit their schema", () => {
  for (const rule of [{ remove: true }, { group: "title", grup: 1 }, { add: { title: "No date" } }]) {
    expect(fits("modifier", { rules: [rule] })).toBe(false);
  }
});

test("the library has two functions, which report a fault and don't throw", async () => {
  expect(Object.keys(library).sort()).toEqual(["check", "processYear"]);
  expect(await library.processYear("../x")).toMatchObject({
    ok: false,
    errors: [{ message: '"../x" is not a year.' }],
  });
  expect(await library.check({ site: `${ROOT}/nowhere` })).toMatchObject({ ok: false });
});
