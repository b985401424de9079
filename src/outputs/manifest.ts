import { MANIFEST_VERSION, type Manifest, manifestSchema } from "../published/manifest-schema.js";
import { jekyllJson } from "../text/json.js";
import { compare } from "../text/words.js";
import type { Edition, Output } from "./edition.js";

/** The manifest before any kind of output has added to it. */
export function manifestOf({ year, categories, untouched }: Edition): Manifest {
  const records = [...categories.map(({ record }) => record), ...untouched];
  return { version: MANIFEST_VERSION, year, categories: records.sort((a, b) => compare(a.name, b.name)) };
}

/** `dayone-manifest.json`, as long as the year has a category. */
export const manifestFile: Output = async ({ site, previous: { file, damage }, stager }, manifest) => {
  const notices = damage
    ? [{ file, message: `${damage}, and is rebuilt.`, hint: "Commit the new one." }]
    : [];
  if (manifest.categories.length === 0) {
    return { changes: site.files.has(file) ? [{ path: file, turn: "manifest" }] : [], notices };
  }
  // Through the schema, which fixes the order of the keys.
  const text = `${jekyllJson(manifestSchema.parse(manifest))}\n`;
  return { changes: await stager.put(file, text, "manifest"), notices };
};
