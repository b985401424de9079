import { posix } from "node:path";
import { findNodeAtLocation } from "jsonc-parser";
import type * as z from "zod";
import { DAMAGED_UTF_8, decode } from "../base/decode.js";
import { digest } from "../base/digest.js";
import { lineAt } from "../base/lines.js";
import { suggestKey } from "../base/nearest.js";
import { type Problem, Refusal, refuse } from "../base/problems.js";
import { quote } from "../base/words.js";
import { entryId } from "../dayone/selection.js";
import {
  conditionSchema,
  fieldsSchema,
  habitsSchema,
  modifierSchema,
  type Rule,
  ruleSchema,
} from "./schema.js";
import { parseSyntax, toValue } from "./syntax.js";

export interface Modifier {
  file: string;
  allDates: boolean | undefined;
  /** Markdown, or "". It is no part of `digest`, because it needs no export. */
  intro: string;
  /** The diary entries that it picks, by `entryId`, in order. Undefined if it has no "pick". */
  pick: string[] | undefined;
  /** The same entries, each with its uuid as it was typed. */
  pickedUuids: Map<string, string>;
  rules: Rule[];
  lineOfRule(index: number): number;
  /** A digest of the rules, which ignores layout, comments and line ends. Null if there are none. */
  digest: string | null;
  /** Warnings about anything in the file that would crash Jekyll. */
  jekyllWarnings: Problem[];
}

type JsonPath = (string | number)[];

export function parseModifier(file: string, bytes: Buffer): Modifier {
  const { text, encoding } = decode(bytes);
  if (!/^(UTF-|Windows-1252)/.test(encoding)) {
    // Its text would be published, so a doubtful guess is not good enough.
    const asUtf8 = bytes.toString();
    const line = lineAt(asUtf8, asUtf8.indexOf("\ufffd"));
    if (encoding === DAMAGED_UTF_8)
      refuse({
        file,
        line,
        message: "mixes UTF-8 with another encoding.",
        hint: "Save it as UTF-8, and check this line.",
      });
    refuse({ file, line, message: `seems to be saved as ${encoding}.`, hint: "Save it as UTF-8." });
  }
  const tree = parseSyntax(file, text);
  const lineOf = (path: JsonPath): number => {
    const node = tree && findNodeAtLocation(tree, path);
    return node ? lineAt(text, node.offset) : path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };

  const { data, error } = modifierSchema.safeParse(tree ? toValue(file, text, tree) : {});
  if (!data) {
    const faults = error.issues.slice(0, 20).flatMap((issue) => describeIssue(issue, []));
    // A misspelt key also makes its rule look incomplete, which needs no second message.
    const unknown = faults.filter(({ isUnknownKey }) => isUnknownKey);
    throw new Refusal(
      (unknown.length > 0 ? unknown : faults)
        .slice(0, 10)
        .map(({ path, message, hint }) => ({ file, line: lineOf(path), message, hint })),
    );
  }

  const { allDates, intro = "", rules } = data;
  const pickedUuids = new Map(data.pick?.map((uuid) => [entryId(uuid), uuid]));
  const pick = data.pick && [...pickedUuids.keys()].sort();

  return {
    file,
    allDates,
    intro,
    pick,
    pickedUuids,
    rules,
    lineOfRule: (index) => lineOf(["rules", index]),
    digest: rulesDigest({ allDates, pick }, rules),
    jekyllWarnings: findJekyllCrashes(file, text, encoding),
  };
}

export function rulesDigest({ allDates, pick }: Partial<Modifier>, rules: Rule[]): string | null {
  if (rules.length === 0 && allDates === undefined && !pick) return null;
  return digest(JSON.stringify({ allDates, pick, rules: rules.map(({ comment: _, ...rest }) => rest) }));
}

interface SchemaError {
  path: JsonPath;
  message: string;
  hint: string;
  isUnknownKey?: true;
}

function describeIssue(issue: z.core.$ZodIssue, base: JsonPath): SchemaError[] {
  const path = [...base, ...issue.path] as JsonPath;
  const keys = path.slice(2).filter((part) => typeof part === "string");
  const where = typeof path[1] === "number" ? `rule ${path[1] + 1}` : "the modifier";
  const key = path.length === 1 ? path[0] : keys.join(".");
  const subject = key ? `"${key}" in ${where}` : where;

  if (issue.code === "unrecognized_keys") {
    const inRule = { "": ruleSchema, match: conditionSchema, habits: habitsSchema }[String(keys[0] ?? "")];
    const owner = path.length === 0 ? modifierSchema : (inRule ?? fieldsSchema);
    const known = Object.keys(owner.shape);
    return issue.keys.map((unknown) => ({
      path: [...path, unknown],
      message: `${subject} has an unknown key, ${quote(unknown)}.`,
      hint: suggestKey(owner === fieldsSchema && unknown === "date" ? "creationDate" : unknown, known),
      isUnknownKey: true,
    }));
  }
  if (issue.code === "invalid_union") {
    // The branch that fits the value's type is the one that the author meant.
    const isWrongType = ({ code, path }: z.core.$ZodIssue) =>
      path.length === 0 && (code === "invalid_type" || code === "invalid_value");
    const meant = issue.errors.find((issues) => !issues.some(isWrongType));
    const wantsObject = (issues: z.core.$ZodIssue[]) =>
      issues.some((inner) => inner.code === "invalid_type" && inner.expected === "object");
    const branch = meant ?? issue.errors.find(wantsObject);
    if (branch) return branch.slice(0, 10).flatMap((inner) => describeIssue(inner, path));
  }
  return [{ path, message: `${subject} ${issue.message}.`, hint: "Correct it and run again." }];
}

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/**
 * A modifier lives in the data folder, where Jekyll loads it with a YAML parser. That parser stops
 * the whole build on some files that we can read.
 */
function findJekyllCrashes(file: string, text: string, encoding: string): Problem[] {
  const warning = (what: string, hint: string, offset?: number): Problem => ({
    file,
    ...(offset !== undefined && { line: lineAt(text, offset) }),
    message: `${what}. We can read it, but it will crash Jekyll's build.`,
    hint,
  });
  const warnings =
    encoding === "UTF-8"
      ? []
      : [warning(`seems to be saved as ${encoding}`, "Save it as UTF-8, and run again.")];
  const look = (where: string, pattern: RegExp, what: string, hint: string) => {
    const at = where.search(pattern);
    if (at >= 0) warnings.push(warning(what, hint, at));
  };
  const bare = text.replace(STRING, (string) => '"'.repeat(string.length));
  const escapes = text.replaceAll("\\\\", "  ");

  look(
    bare,
    /\/[/*]/,
    "has a comment, which Jekyll's JSON does not allow",
    'Move it into a rule\'s "comment" key.',
  );
  look(escapes, /\\ud[89a-f]/i, "has an escape such as \\uD83D", "Type the character itself instead.");
  look(
    text,
    /[\x7f-\x84\x86-\x9f\ufffe\uffff]/,
    "has an invisible control character",
    "Type this line again.",
  );
  look(bare, /"[ \t]*[\r\n]\s*:/, "has a line break between a key and its colon", "Join the two lines.");
  look(
    bare,
    /^[ \r\n]*\t|\}[ \t]*[\r\n][ \r\n]*\t\s*$/,
    "has a tab outside its outer braces",
    "Delete the tab.",
  );
  return warnings;
}

/** The paths of all photos that a modifier's rules name, relative to the site. */
export function imagesNamedBy({ file, rules }: Modifier): string[] {
  const fields = rules.flatMap(({ set, merge, add = [], replace = [] }) => [set, merge, ...add, ...replace]);
  return fields.flatMap((given) => (given?.photo ? imagePath(file, given.photo) : []));
}

/** A rule gives the path of its photo from the modifier. */
export const imagePath = (modifier: string, name: string) =>
  posix.join(posix.dirname(modifier), name.replaceAll("\\", "/"));
