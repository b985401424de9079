import type { Document } from "yaml";
import { isScalar, parseAllDocuments, visit } from "yaml";
import { isRecord } from "../base/json.js";
import { lineAt } from "../base/lines.js";
import { refuse } from "../base/problems.js";
import { findPasteMistake } from "./config-mistakes.js";
import { keepNamesAsTyped, TO_VALUES } from "./config-names.js";

// Reads YAML as Jekyll does. Its parser, libyaml, accepts more than the standard, which our parser follows.

const AS_JEKYLL = { version: "1.1", uniqueKeys: false, logLevel: "silent" } as const;

/** The documents of a text. All offsets in them are those of the text. */
export function parseDocuments(text: string): Document.Parsed[] {
  // libyaml takes a lone carriage return for a line end.
  let source = text.replace(/\r(?!\n)/g, "\n");
  for (;;) {
    const documents: Document.Parsed[] = parseAllDocuments(source, AS_JEKYLL);
    // It also reads a comment that has no space before it, as in `"T"# comment`.
    for (const document of documents)
      document.errors = document.errors.filter(({ pos }) => source[pos[0]] !== "#");
    const [error] = documents[0]?.errors ?? [];
    const joined = error && documents[0] && withJoinedLines(source, documents[0], error.pos[0]);
    if (!joined || joined === source) return documents;
    source = joined;
  }
}

const QUOTED = String.raw`"(?:[^"\\]|\\[\s\S])*"|'(?:[^']|'')*'`;
const PLAIN = String.raw`(?:[^\s,[\]{}:]|:(?=[^\s,[\]{}])|\s+(?=[^\s,[\]{}#:]))+`;
const TOKEN = new RegExp(String.raw`\s+|#.*|${QUOTED}|[,[\]{}:]|${PLAIN}`, "y");

/**
 * libyaml lets a quoted text or a [list] go on at any indentation. This puts the one that starts last before
 * `offset` on a single line of the same length. Undefined if it never ends.
 */
function withJoinedLines(text: string, document: Document, offset: number): string | undefined {
  let start: number | undefined;
  visit(document, {
    Value(_, node) {
      const isOpen = isScalar(node) ? node.type?.startsWith("QUOTE") : node.flow;
      if (!isOpen || !node.range || node.range[0] > offset) return undefined;
      start = node.range[0];
      return visit.SKIP;
    },
  });
  if (start === undefined) return undefined;

  let [line, depth] = ["", 0];
  TOKEN.lastIndex = start;
  do {
    const token = TOKEN.exec(text)?.[0];
    if (!token || /^(---|\.\.\.)\s/m.test(token)) return undefined;
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    const escapedEnds = token.startsWith('"') ? token.replace(/(?<!\\)\\\r?\n\s*/g, "") : token;
    line += (/^[\s#]/.test(token) ? "" : escapedEnds.replace(/[ \t]*\r?\n\s*/g, " ")).padEnd(token.length);
  } while (depth > 0);
  return text.slice(0, start) + line + text.slice(start + line.length);
}

/** Parses YAML as Jekyll does: version 1.1, the first document only, and the last of two equal keys. */
export function parseYaml(
  file: string,
  text: string,
): { document?: Document.Parsed; value: Record<string, unknown> } {
  const [document] = parseDocuments(text);
  if (document) keepNamesAsTyped(document);
  const invalid = (why: string, line?: number) =>
    refuse({
      file,
      line,
      message: `is not valid YAML: ${why}.`,
      hint: "Correct it and run again.",
      ...findPasteMistake(text),
    });
  const [error] = document?.errors ?? [];
  if (error) invalid(error.message.replace(/ at line \d.*/s, ""), lineAt(text, error.pos[0]));
  let value: unknown;
  try {
    value = document?.toJS(TO_VALUES) ?? {};
  } catch {
    invalid("an alias has no anchor, or is used too often");
  }
  return isRecord(value) ? { document, value } : invalid("it should hold lines of key: value");
}
