import type { Problem } from "../problems.js";
import { type Encoding, lineAt } from "../text/decode.js";

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/**
 * A modifier lives in the data folder, where Jekyll loads it with a YAML parser. That parser stops
 * the whole build on some files that we can read.
 */
export function jekyllHazards(file: string, text: string, encoding: Encoding): Problem[] {
  const hazard = (what: string, hint: string, offset?: number): Problem => ({
    file,
    ...(offset !== undefined && { line: lineAt(text, offset) }),
    message: `${what}. We can read it, but it will crash Jekyll's build.`,
    hint,
  });
  const hazards = encoding === "UTF-8" ? [] : [hazard(`is saved as ${encoding}`, "Save it as UTF-8.")];
  const look = (where: string, pattern: RegExp, what: string, hint: string) => {
    const at = where.search(pattern);
    if (at >= 0) hazards.push(hazard(what, hint, at));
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
  return hazards;
}
