import { writeFileSync } from "node:fs";
import { jsonSchemas } from "../dist/lib/site/json-schemas.js";

for (const [name, text] of Object.entries(jsonSchemas())) {
  writeFileSync(new URL(`../schemas/${name}`, import.meta.url), text);
}
