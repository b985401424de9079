/**
 * An invisible character that we put beside a Markdown mark, so that neighbouring text can't change how the
 * mark is parsed. The parser removes it again.
 */
export const BOUNDARY = "\u2063";

const ESCAPE = /\\([!-/:-@[-`{-~])/g;

/** Undoes every escape that Markdown knows. A backslash before anything else was typed. */
export const unescaped = (text: string) => text.replace(ESCAPE, "$1");

/** Apple escapes inside code too, where Markdown doesn't undo it. Other backslashes are the code's own. */
export const unescapedCode = (code: string) => code.replace(/\\([.\-!()#+`\\*_[\]{}])/g, "$1");
