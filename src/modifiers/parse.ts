import { findNodeAtLocation } from "jsonc-parser";
import type * as z from "zod";
import { type Problem, Refusal, refuse } from "../problems.js";
import { foreignCodePage } from "../text/code-page.js";
import { decode, type Encoding, lineAt } from "../text/decode.js";
import { digest } from "../text/digest.js";
import { suggestKey } from "../text/nearest.js";
import { quote } from "../text/words.js";
import { jekyllHazards } from "./jekyll-hazards.js";
import { condition, fields, modifierSchema, type Rule, rule } from "./schema.js";
import { parseSyntax, toValue } from "./syntax.js";

export interface Modifier {
  file: string;
  allDates: boolean | undefined;
  rules: Rule[];
  lineOfRule(index: number): number;
  /** Of its meaning, so that layout, comments and line ends don't count. Null if it has none. */
  digest: string | null;
  /** What in it would crash Jekyll. */
  hazards: Problem[];
}

type Path = (string | number)[];

export function parseModifier(file: string, bytes: Buffer): Modifier {
  const { text, encoding } = decode(bytes);
  if (encoding === "damaged UTF-8" || encoding === "Windows-1252") checkCodePage(file, bytes, encoding);
  const tree = parseSyntax(file, text);
  const lineOf = (path: Path): number => {
    const node = tree && findNodeAtLocation(tree, path);
    return node ? lineAt(text, node.offset) : path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };

  const { data, error } = modifierSchema.safeParse(tree ? toValue(file, text, tree) : {});
  if (!data) {
    const faults = error.issues.slice(0, 20).flatMap((issue) => describe(issue, []));
    // A misspelt key also makes its rule look incomplete, which needs no second message.
    const unknown = faults.filter(({ isUnknownKey }) => isUnknownKey);
    throw new Refusal(
      (unknown.length > 0 ? unknown : faults)
        .slice(0, 10)
        .map(({ path, message, hint }) => ({ file, line: lineOf(path), message, hint })),
    );
  }

  const { allDates, rules } = data;
  const meaning = { allDates, rules: rules.map(({ comment: _, ...rest }) => rest) };
  return {
    file,
    allDates,
    rules,
    lineOfRule: (index) => lineOf(["rules", index]),
    digest: rules.length === 0 && allDates === undefined ? null : digest(JSON.stringify(meaning)),
    hazards: jekyllHazards(file, text, encoding),
  };
}

/** Refuses what would be garbled if it were read as `encoding`. */
function checkCodePage(file: string, bytes: Buffer, encoding: Encoding): void {
  const text = bytes.toString("utf8");
  const line = lineAt(text, text.indexOf("\ufffd"));
  const codePage = foreignCodePage(bytes);
  if (codePage) refuse({ file, line, message: `is saved in ${codePage}.`, hint: "Save it as UTF-8." });
  if (encoding === "damaged UTF-8") {
    refuse({ file, line, message: "mixes UTF-8 with another encoding.", hint: "Type this line again." });
  }
}

interface Fault {
  path: Path;
  message: string;
  hint: string;
  isUnknownKey?: true;
}

function describe(issue: z.core.$ZodIssue, base: Path): Fault[] {
  const path = [...base, ...issue.path] as Path;
  const keys = path.slice(2).filter((part) => typeof part === "string");
  const where = typeof path[1] === "number" ? `rule ${path[1] + 1}` : "the modifier";
  const key = path.length === 1 ? path[0] : keys.join(".");
  const subject = key ? `"${key}" in ${where}` : where;

  if (issue.code === "unrecognized_keys") {
    const owner =
      path.length === 0 ? modifierSchema : !keys[0] ? rule : keys[0] === "match" ? condition : fields;
    const known = Object.keys(owner.shape);
    return issue.keys.map((unknown) => ({
      path: [...path, unknown],
      message: `${subject} has an unknown key, ${quote(unknown)}.`,
      hint: suggestKey(owner === fields && unknown === "date" ? "creationDate" : unknown, known),
      isUnknownKey: true,
    }));
  }
  if (issue.code === "invalid_union") {
    // The branch that fits the value's type is the one that the author meant.
    const isWrongType = ({ code, path }: z.core.$ZodIssue) =>
      path.length === 0 && (code === "invalid_type" || code === "invalid_value");
    const meant = issue.errors.find((issues) => !issues.some(isWrongType));
    const branch = meant ?? (issue.message.startsWith("must") ? undefined : issue.errors[0]);
    if (branch) return branch.slice(0, 10).flatMap((inner) => describe(inner, path));
  }
  return [{ path, message: `${subject} ${issue.message}.`, hint: "Correct it and run again." }];
}
