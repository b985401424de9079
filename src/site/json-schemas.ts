import * as z from "zod";
import { modifierSchema } from "../modifiers/schema.js";
import { fullSchema, processedSchema } from "./data-files.js";
import { manifestSchema } from "./manifest-schema.js";
import { settingsSchema } from "./settings.js";

/** The contents of `schemas/`, by file name. Draft 7 is the one that every editor reads. */
export function jsonSchemas(): Record<string, string> {
  const schemas = {
    modifier: modifierSchema,
    processed: processedSchema,
    full: fullSchema,
    manifest: manifestSchema,
    settings: settingsSchema,
  };
  return Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [
      `${name}.schema.json`,
      `${JSON.stringify(z.toJSONSchema(schema, { io: "input", target: "draft-7" }), null, 2)}\n`,
    ]),
  );
}
