// Jekyll reads JSON as YAML, which rejects these raw, or takes them for line breaks.
const UNSAFE_IN_YAML = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** JSON that a YAML parser reads back as the same strings. */
export function jekyllJson(value: unknown, indent = 2): string {
  return JSON.stringify(
    value,
    (_, item) => (typeof item === "string" ? item.toWellFormed() : item),
    indent,
  ).replace(UNSAFE_IN_YAML, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Returns undefined for broken JSON. The parser's message is dropped, as it may quote private text. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
