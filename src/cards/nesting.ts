import { LIMITS, OverLimit } from "../limits.js";

const MARKER = /[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)])[ \t])/y;

/** Refuses deep quotes and lists before the parser sees them, since it takes seconds over them. */
export function checkNesting(markdown: string): void {
  const indents: number[] = [];
  for (const line of markdown.split("\n")) {
    let markers = 0;
    MARKER.lastIndex = 0;
    while (markers <= LIMITS.nesting.max && MARKER.test(line)) markers++;
    if (markers === 0) continue;
    const indent = line.slice(0, line.search(/[^ \t]/)).replaceAll("\t", "    ").length;
    while ((indents.at(-1) ?? -2) > indent - 2) indents.pop();
    if (indents.length + markers > LIMITS.nesting.max) throw new OverLimit(LIMITS.nesting);
    indents.push(indent);
  }
}
