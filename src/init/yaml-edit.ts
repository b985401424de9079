import { isDeepStrictEqual } from "node:util";
import { isCollection, isMap, isScalar, isSeq, type Pair, type ParsedNode } from "yaml";
import { isRefusal } from "../problems.js";
import { parseYaml } from "../site/config.js";
import { appendix, indented, lineEndOf } from "./setup.js";

/** Items for a top-level list or map, spelled for block style and for flow style. */
export interface YamlItems {
  key: string;
  kind: "list" | "map";
  block: string[];
  flow: string;
}

/**
 * Adds items by splicing text, so that all else stays byte for byte. Undefined where the file is
 * laid out in a way that we can't add to safely.
 */
export function addItems(text: string, items: YamlItems): string | undefined {
  const { document, value: before } = parseYaml("", text);
  const top = document?.contents;
  const pair = isMap(top)
    ? top.items.findLast(({ key }) => isScalar(key) && key.value === items.key)
    : undefined;
  const edited = pair ? spliced(text, pair, items) : appended(text, top?.range[1] ?? text.length, items);
  try {
    const after = edited === undefined ? undefined : parseYaml("", edited).value;
    const rest = (value: object) => ({ ...value, [items.key]: null });
    return after?.[items.key] && isDeepStrictEqual(rest(after), rest(before)) ? edited : undefined;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** At the end of the first document. */
function appended(text: string, contentEnd: number, { key, block }: YamlItems): string {
  const marker = text.slice(contentEnd).search(/^(---|\.\.\.)/m);
  const at = marker < 0 ? text.length : contentEnd + marker;
  return text.slice(0, at) + appendix(text.slice(0, at), [`${key}:`, ...indented(block)]) + text.slice(at);
}

function spliced(
  text: string,
  { key, value }: Pair<ParsedNode, ParsedNode | null>,
  items: YamlItems,
): string | undefined {
  const afterLineOf = (offset: number, indent: string) => {
    const found = text.slice(offset).search(/\r?\n/);
    const at = found < 0 ? text.length : offset + found;
    const lines = indented(items.block, indent).map((line) => lineEndOf(text) + line);
    return text.slice(0, at) + lines.join("") + text.slice(at);
  };
  if (!value || value.range[0] === value.range[1]) return afterLineOf(key.range[1], "  ");
  if (!isCollection(value) || isSeq(value) !== (items.kind === "list")) return undefined;

  const [start, end] = value.range;
  if (value.flow) {
    const addition = items.flow + (value.items.length > 0 ? ", " : "");
    return text.slice(0, start + 1) + addition + text.slice(start + 1);
  }
  const indent = /^ */.exec(text.slice(text.lastIndexOf("\n", start) + 1))?.[0] ?? "";
  return afterLineOf(text.slice(0, end).trimEnd().length, indent);
}
