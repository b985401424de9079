import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { LIMITS } from "../base/limits.js";
import { lineAt } from "../base/lines.js";
import { refuse } from "../base/problems.js";
import { quote } from "../base/words.js";

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

const FAULTS: Record<string, string> = {
  CommaExpected: "a comma is missing before this",
  ColonExpected: "a colon is missing",
  ValueExpected: "a value is missing",
  PropertyNameExpected: "a key in double quotes is missing here",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "something follows the closing }",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfComment: "a comment is not closed",
  InvalidEscapeCharacter: "a backslash must be doubled",
  InvalidCharacter: "there is a tab or another control character inside quotes",
};

/** Parses JSON with comments and trailing commas into a tree with offsets. Undefined for an empty file. */
export function parseSyntax(file: string, text: string): Node | undefined {
  checkNesting(file, text);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, OPTIONS);
  const [error] = errors;
  if (!error) return tree;

  const fence = text.search(/^[ \t]*(```|~~~)/m);
  if (fence >= 0) {
    refuse({
      file,
      line: lineAt(text, fence),
      message: "has a Markdown code fence (```), which is not part of JSON.",
      hint: "Delete everything outside the outer { }.",
    });
  }
  const line = lineAt(text, error.offset);
  const token = text.slice(error.offset, error.offset + error.length);
  const code = printParseErrorCode(error.error);
  const quoting = code === "InvalidSymbol" || code === "UnexpectedEndOfString";
  if (quoting && /[“”„‟‘’«»]/.test(token)) {
    refuse({
      file,
      line,
      message: "has curly quotes (“ ”) where JSON needs straight ones.",
      hint: 'Type " instead, and turn off smart quotes in your editor.',
    });
  }
  const fault = FAULTS[code] ?? "keys and text need straight double quotes";
  return refuse({
    file,
    line,
    message: `is not valid JSON: ${fault}.`,
    hint: "Correct this line and run again.",
  });
}

/** The parser recurses, so this pass stops it before it goes too deep. */
function checkNesting(file: string, text: string): void {
  if ((text.match(/[[{]/g)?.length ?? 0) <= LIMITS.nesting.max) return;
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number) => {
    if (++depth <= LIMITS.nesting.max) return;
    refuse({ file, line: line + 1, message: `is over ${LIMITS.nesting.text}.`, hint: "Check its brackets." });
  };
  const leave = () => void depth--;
  visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave }, OPTIONS);
}

/** The tree's value. Numbers stay as typed (2.10 is a title, not 2.1), and a repeated key is an error. */
export function toValue(file: string, text: string, node: Node): unknown {
  const children = node.children ?? [];
  if (node.type === "array") return children.map((child) => toValue(file, text, child));
  if (node.type === "number") return text.slice(node.offset, node.offset + node.length);
  if (node.type !== "object") return node.value;
  const entries = new Map<string, unknown>();
  for (const property of children) {
    const [key, value] = property.children as [Node, Node];
    if (entries.has(key.value)) {
      refuse({
        file,
        line: lineAt(text, key.offset),
        message: `has ${quote(key.value)} twice in one object, so one would be ignored.`,
        hint: "Keep one. To match either of two values, give a list of matches.",
      });
    }
    entries.set(key.value, toValue(file, text, value));
  }
  return Object.fromEntries(entries);
}
