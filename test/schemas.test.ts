import { readdirSync, readFileSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as library from "../src/index.js";
import { jsonSchemas } from "../src/site/json-schemas.js";
import { MANIFEST, PROCESSED, ROOT, sampleSite } from "./support/site.js";

const committed = Object.fromEntries(
  readdirSync(`${ROOT}/schemas`).map((name) => [name, readFileSync(`${ROOT}/schemas/${name}`, "utf8")]),
);
const fits = (name, value) =>
  new Ajv({ strict: false }).validate(JSON.parse(committed[`${name}.schema.json`]), value);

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

test("the sample site's files fit them, and wrong modifiers don't", async () => {
  const site = sampleSite();
  await site.publish();
  expect(fits("processed", site.json(PROCESSED))).toBe(true);
  expect(fits("manifest", site.json(MANIFEST))).toBe(true);
  expect(fits("settings", parse(site.text("_config.yml")).dayone)).toBe(true);
  expect(fits("modifier", site.json("_data/2022/TV-shows-modifier.json"))).toBe(true);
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
