import { readdirSync, readFileSync } from "node:fs";
import Ajv from "ajv";
import { ROOT } from "./site.js";

/** The text of each file in `schemas/`, by its name. */
export const committed = Object.fromEntries(
  readdirSync(`${ROOT}/schemas`).map((name) => [name, readFileSync(`${ROOT}/schemas/${name}`, "utf8")]),
);

export const fits = (name, value) =>
  new Ajv({ strict: false }).validate(JSON.parse(committed[`${name}.schema.json`]), value);
