import { posix } from "node:path";
import { checksum } from "../../base/digest.js";
import { isRecord, jekyllJson } from "../../base/json.js";
import { isBlank } from "../../site/manifest.js";
import { buildReview } from "../review/review.js";
import { type Output, yearSections } from "./output.js";

/** `dayone-review.json`, which the views print from. It needs the pages' addresses. */
export const reviewFile: Output = async (toPublish, manifest) => {
  const { site, year, stager } = toPublish;
  if (isBlank(manifest)) return { changes: [] };
  const review = buildReview(manifest, yearSections(toPublish, manifest), site.settings.full_entries);
  const text = `${inLines(review)}\n`;
  const path = `${site.data.of(year)}/dayone-review.json`;
  const record = { file: posix.relative(site.source, path), checksum: checksum(Buffer.from(text)) };
  return {
    changes: await stager.put(path, text),
    manifest: { ...manifest, files: [...(manifest.files ?? []), record] },
  };
};

/** JSON with a line for each item of the first two levels. A line for each number would be most of the file. */
function inLines(value: unknown, indent = ""): string {
  const inner = `${indent}  `;
  const block = (lines: string[]) => `\n${lines.map((line) => inner + line).join(",\n")}\n${indent}`;
  if (indent.length > 2) return jekyllJson(value, 0);
  if (Array.isArray(value)) return `[${block(value.map((item) => inLines(item, inner)))}]`;
  if (!isRecord(value)) return jekyllJson(value, 0);
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${block(present.map(([key, item]) => `${jekyllJson(key)}: ${inLines(item, inner)}`))}}`;
}
