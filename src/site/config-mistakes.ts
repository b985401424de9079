import { type Document, isMap, isNode, isScalar, type Pair, type Scalar, visit } from "yaml";
import { lineAt } from "../base/lines.js";
import type { Problem } from "../base/problems.js";
import { quote } from "../base/words.js";
import { keysAbove, pairKey } from "./config-names.js";
import { settingsSchema } from "./settings.js";

/** Without its file, which the caller knows. */
type Mistake = Omit<Problem, "file">;

const SETTINGS = Object.keys(settingsSchema.shape);
const ODD_SPACE = /^ *(?:[\w"'][^:#\n\r]*: *|- *)?(?! )\p{Zs}/mu;

const ODD_SPACE_MISTAKE = {
  message: "has a no-break space, as text from a web page does. YAML takes it for a letter.",
  hint: "Type the spaces of that line again, and of any others that came with it.",
};

/** Looks for a code fence or a no-break space, which pasting often brings into invalid YAML. */
export function findPasteMistake(text: string): Mistake | undefined {
  const [fence, space] = [text.search(/^```/m), text.search(ODD_SPACE)];
  if (fence >= 0) {
    const message = "has a Markdown code fence (```), which is not part of YAML.";
    return { line: lineAt(text, fence), message, hint: "Delete the lines that start with ```." };
  }
  return space >= 0 ? { line: lineAt(text, space), ...ODD_SPACE_MISTAKE } : undefined;
}

/**
 * Finds YAML that is valid but doesn't say what its author meant, so that a tag list or a private tag would
 * be lost.
 */
export function findMistakes(document: Document, text: string): Mistake[] {
  const found: Mistake[] = [];
  const note = (node: unknown, fault: Mistake | undefined) => {
    if (fault) found.push({ line: lineAt(text, (isNode(node) && node.range?.[0]) || 0), ...fault });
  };
  const top = isMap(document.contents) ? document.contents.items : [];
  top.forEach((pair, at) => {
    const next = top[at + 1];
    if (pairKey(pair) === "dayone" && next) note(next.key, misplacedSetting(pair, pairKey(next)));
  });
  visit(document, {
    Pair(_, pair, path) {
      const [block, setting] = keysAbove(path);
      if (block !== "dayone") return;
      if (setting === "categories" || setting === "sections")
        note(pair.key, nestedSetting(pairKey(pair), setting));
      if (!setting && pairKey(pair) === "private_tags") note(pair.key, commentedTag(pair, text));
    },
    Scalar(role, scalar, path) {
      const [block, setting] = keysAbove(path);
      const isName = setting === (role === "key" ? "categories" : "private_tags");
      if (block === "dayone" && isName) note(scalar, curlyQuotes(scalar));
    },
  });
  return found;
}

/** The key that follows the block may have been meant to stand in it. */
function misplacedSetting({ value }: Pair, next: string): Mistake | undefined {
  if (/^\p{Zs}/u.test(next)) return ODD_SPACE_MISTAKE;
  // Jekyll has a data_dir of its own, and some themes have categories.
  const isOurs = isMap(value)
    ? next === "private_tags" || next === "diaries"
    : next !== "data_dir" && SETTINGS.includes(next);
  const message = `has ${next} beside dayone, where it is not read.`;
  return isOurs ? { message, hint: "Indent it, and what belongs to it, below dayone." } : undefined;
}

/** Finds a setting that is indented too far. A name without an underscore could be a tag. */
function nestedSetting(key: string, setting: string): Mistake | undefined {
  if (/^(?! )\p{Zs}/u.test(key)) return ODD_SPACE_MISTAKE;
  if (!key.includes("_") || !SETTINGS.includes(key)) return undefined;
  return { message: `has the setting ${key} inside ${setting}.`, hint: `Indent it as far as ${setting}.` };
}

function commentedTag({ key, value }: Pair, text: string): Mistake | undefined {
  const end = isScalar(value) && value.value !== null ? value.range?.[1] : isNode(key) && key.range?.[1];
  const tag = isScalar(value) && end && /^[ \t:]*(#[^\s#,]+)/.exec(text.slice(end))?.[1];
  if (!tag) return undefined;
  const message = `has ${tag} after private_tags, which YAML takes for a comment.`;
  return { message, hint: "Leave the # out of a tag, or put a space after it for a comment." };
}

function curlyQuotes({ type, value }: Scalar): Mistake | undefined {
  if (type !== "PLAIN" || !/^[“”„‘’‚].*[“”‘’]$/.test(String(value))) return undefined;
  const message = `has ${quote(String(value))} in curly quotes, which YAML takes for a part of the name.`;
  return { message, hint: 'Use straight quotes (").' };
}

/** A journal that seems to have a tag list in the settings, written in a way that is not read as one. */
export interface MisreadTagList {
  name: string;
  line: number;
}

/**
 * Finds everything that looks like a tag list or names a diary, even in a block that is misplaced, misspelt or overridden.
 * That includes lines such as `film:Films`, which YAML reads as one string because the space is missing.
 */
export function findMisreadTagLists(documents: Document[], text: string): MisreadTagList[] {
  const lists: MisreadTagList[] = [];
  const lineOf = (node: unknown) => lineAt(text, (isNode(node) && node.range?.[0]) || 0);
  const looksLikeTags = ({ key, value }: Pair) => {
    if (!isScalar(value) || value.value === null) return isMap(value);
    return lineOf(value) > lineOf(key) || /^#|\S[:=]\S/.test(String(value.value));
  };
  for (const document of documents) {
    visit(document, {
      Pair(_, pair, path) {
        // Habits are given by category too, and the schema checks what is below them.
        if ([...keysAbove(path), pairKey(pair)].join() === "dayone,habits") return visit.SKIP;
        const isNearOurs = keysAbove(path).some((key) => /^(day.?one|categor\w*)$/i.test(key));
        const line = lineOf(pair.key);
        if (isNearOurs && looksLikeTags(pair)) lists.push({ name: pairKey(pair), line });
        const diaries = pairKey(pair) === "diaries" && isNode(pair.value) ? [pair.value.toJSON()].flat() : [];
        for (const name of diaries) lists.push({ name: String(name), line });
        return undefined;
      },
    });
  }
  return lists;
}
