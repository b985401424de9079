/**
 * An invisible letter that we put into Markdown where a mark must, or must not, count as one whatever
 * stands beside it. The parser takes it out again.
 */
export const GUARD = "\u2063";

const ESCAPE = /\\([!-/:-@[-`{-~])/g;

/** Undoes every escape that Markdown knows. A backslash before anything else was typed. */
export const unescaped = (text: string) => text.replace(ESCAPE, "$1");

/** Apple escapes inside code too, where Markdown doesn't undo it. Other backslashes are the code's own. */
export const unescapedCode = (code: string) => code.replace(/\\([.\-!()#+`\\*_[\]{}])/g, "$1");
