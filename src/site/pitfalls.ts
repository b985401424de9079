import { type Document, isMap, isNode, isScalar, type Pair, type Scalar, visit } from "yaml";
import type { Problem } from "../problems.js";
import { lineAt } from "../text/decode.js";
import { quote } from "../text/words.js";
import { keyOf, keysAbove } from "./routes.js";
import { settingsSchema } from "./settings.js";

/** Without its file, which the caller knows. */
type Pitfall = Omit<Problem, "file">;

const SETTINGS = Object.keys(settingsSchema.shape);
const ODD_SPACE = /^ *(?:[\w"'][^:#\n\r]*: *|- *)?(?! )\p{Zs}/mu;

const ODD_SPACE_FAULT = {
  message: "has a no-break space, as text from a web page does. YAML takes it for a letter.",
  hint: "Type the spaces of that line again, and of any others that came with it.",
};

/** What pasting has brought into a text that is not valid YAML, if that explains it. */
export function pastedIn(text: string): Pitfall | undefined {
  const [fence, space] = [text.search(/^```/m), text.search(ODD_SPACE)];
  if (fence >= 0) {
    const message = "has a Markdown code fence (```), which is no part of YAML.";
    return { line: lineAt(text, fence), message, hint: "Delete the lines that start with ```." };
  }
  return space >= 0 ? { line: lineAt(text, space), ...ODD_SPACE_FAULT } : undefined;
}

/** Valid YAML that doesn't say what its author meant, so that a tag list or a private tag would be lost. */
export function pitfallsIn(document: Document, text: string): Pitfall[] {
  const found: Pitfall[] = [];
  const note = (node: unknown, fault: Pitfall | undefined) => {
    if (fault) found.push({ line: lineAt(text, (isNode(node) && node.range?.[0]) || 0), ...fault });
  };
  const top = isMap(document.contents) ? document.contents.items : [];
  top.forEach((pair, at) => {
    const next = top[at + 1];
    if (keyOf(pair) === "dayone" && next) note(next.key, fallenOut(pair, keyOf(next)));
  });
  visit(document, {
    Pair(_, pair, path) {
      const [block, setting] = keysAbove(path);
      if (block !== "dayone") return;
      if (setting === "categories" || setting === "sections") note(pair.key, tooDeep(keyOf(pair), setting));
      if (!setting && keyOf(pair) === "private_tags") note(pair.key, commentedTag(pair, text));
    },
    Scalar(role, scalar, path) {
      const [block, setting] = keysAbove(path);
      const isName = setting === (role === "key" ? "categories" : "private_tags");
      if (block === "dayone" && isName) note(scalar, curly(scalar));
    },
  });
  return found;
}

/** The key that follows the block may have been meant to stand in it. */
function fallenOut({ value }: Pair, next: string): Pitfall | undefined {
  if (/^\p{Zs}/u.test(next)) return ODD_SPACE_FAULT;
  // Jekyll has a data_dir of its own, and some themes have categories.
  const isOurs = isMap(value) ? next === "private_tags" : next !== "data_dir" && SETTINGS.includes(next);
  const message = `has ${next} beside dayone, where it is not read.`;
  return isOurs ? { message, hint: "Indent it, and what belongs to it, below dayone." } : undefined;
}

/** "pages" and "ratings" could well be tags. */
function tooDeep(key: string, setting: string): Pitfall | undefined {
  if (/^(?! )\p{Zs}/u.test(key)) return ODD_SPACE_FAULT;
  if (!key.includes("_") || !SETTINGS.includes(key)) return undefined;
  return { message: `has the setting ${key} inside ${setting}.`, hint: `Indent it as far as ${setting}.` };
}

function commentedTag({ key, value }: Pair, text: string): Pitfall | undefined {
  const end = isScalar(value) && value.value !== null ? value.range?.[1] : isNode(key) && key.range?.[1];
  const tag = isScalar(value) && end && /^[ \t:]*(#[^\s#,]+)/.exec(text.slice(end))?.[1];
  if (!tag) return undefined;
  const message = `has ${tag} after private_tags, which YAML takes for a comment.`;
  return { message, hint: "Leave the # out of a tag, or put a space after it for a comment." };
}

function curly({ type, value }: Scalar): Pitfall | undefined {
  if (type !== "PLAIN" || !/^[“”„‘’‚].*[“”‘’]$/.test(String(value))) return undefined;
  const message = `has ${quote(String(value))} in curly quotes, which YAML takes for a part of the name.`;
  return { message, hint: 'Use straight ones (").' };
}
