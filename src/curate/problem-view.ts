import { LIMITS } from "../limits.js";
import { isRefusal, type Problem } from "../problems.js";
import { MODIFIER } from "../site/names.js";
import type { Site } from "../site/site.js";
import { decode } from "../text/decode.js";
import { shorten } from "../text/words.js";
import type { ProblemView } from "./protocol.js";

export function problemViews(site: Site | undefined, errors: Problem[], warnings: Problem[]): ProblemView[] {
  const view = (severity: ProblemView["severity"]) => (problem: Problem) => {
    const excerpt = site && excerptOf(site, problem);
    return { ...problem, severity, ...(excerpt && { excerpt }) };
  };
  return [...errors.map(view("error")), ...warnings.map(view("warning"))];
}

/** Only a modifier is quoted: it is public, which an export is not. */
function excerptOf(site: Site, { file, line }: Problem): string | undefined {
  if (!file || !line || !MODIFIER.test(file)) return undefined;
  try {
    const { text } = decode(site.files.read(file, LIMITS.modifier) ?? Buffer.alloc(0));
    return shorten(text.split(/\r\n?|\n/)[line - 1]?.trim() ?? "", 300);
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}
