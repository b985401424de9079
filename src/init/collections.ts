import { isScalar, isSeq } from "yaml";
import { parseYaml } from "../site/config.js";
import { readsAs } from "./yaml-edit.js";
import { entryOf } from "./yaml-splice.js";

/**
 * `collections:` may be a list of names, which has no room for `output: true`. This writes it as the
 * map that Jekyll makes of it, and keeps its comments. Any other text comes back as it is.
 */
export function withCollectionsAsMap(text: string): string {
  const { document, value } = parseYaml("", text);
  const list = entryOf(document?.contents, "collections")?.value;
  if (!isSeq(list) || !list.items.every(isScalar)) return text;

  const [start, end] = list.range;
  let inner = text.slice(start, end);
  for (const { range } of list.items.toReversed())
    inner = `${inner.slice(0, range[1] - start)}: {}${inner.slice(range[1] - start)}`;
  // A list may stand at the left edge, and a map may not.
  const dash = text[start - 1] === "\n" ? "  " : "";
  inner = list.flow ? `{${inner.slice(1, -1)}}` : inner.replace(/^( *)- +/gm, `$1${dash}`);

  const edited = text.slice(0, start) + inner + text.slice(end);
  const collections = Object.fromEntries(list.items.map((name) => [String(name), {}]));
  return readsAs(edited, { ...value, collections }) ? edited : text;
}
