import { BOUNDARY } from "../dayone/escapes.js";

export interface Piece {
  source: string;
  /** What stood between this piece and the last, if the cut fell inside a block. */
  joint?: string;
}

// Parsing time grows with the square of the amount of markup, so we limit the markup in each piece.
const BUDGET = 600;
const MARKUP = /[\n*_[\]~=`<>|@]/g;
const FENCE = /^\s*(`{3,}(?!.*`)|~{3,})/;

const parseCost = (text: string) => (text.match(MARKUP)?.length ?? 0) + text.length / 50;

/**
 * Cuts a long entry into pieces that are parsed one by one, which keeps the time in line with the
 * length. An ordinary entry is one piece. Cuts fall between blocks where they can.
 */
export function* inPieces(markdown: string): Generator<Piece> {
  if (parseCost(markdown) <= 2 * BUDGET) return yield { source: markdown };
  let lines: string[] = [];
  let weight = 0;
  let joint: string | undefined;
  let fence = "";
  const cut = (next: string | undefined): Piece => {
    const piece = { source: lines.join("\n"), joint };
    [lines, weight, joint] = [[], 0, next];
    return piece;
  };

  for (const line of markdown.split("\n")) {
    // Code is cheap to parse, so a fence is never cut.
    if (!fence && line.trim()) {
      const afterBlank = !lines.at(-1)?.trim();
      if (weight > (afterBlank ? BUDGET / 2 : BUDGET)) yield cut(afterBlank ? undefined : "\n");
    }
    const marks = FENCE.exec(line)?.[1];
    if (fence || marks) {
      fence = !fence ? (marks ?? "") : marks?.startsWith(fence) && line.trim() === marks ? "" : fence;
      lines.push(line);
      weight += marks ? 6 : 0;
      continue;
    }
    let rest = line;
    for (let at = cutPoint(rest); at < rest.length; at = cutPoint(rest)) {
      const space = rest[at] === " " ? " " : "";
      lines.push(rest.slice(0, at));
      yield cut(space);
      // The invisible boundary keeps the next word from being read as a list marker.
      rest = BOUNDARY + rest.slice(at + space.length);
    }
    lines.push(rest);
    weight += parseCost(rest) + 1;
  }
  yield cut(undefined);
}

/** Finds where to split a long line: at a space if possible, and never inside an escape or a surrogate pair. */
function cutPoint(line: string): number {
  if (line.length <= BUDGET) return line.length;
  let end = Math.min(line.length, BUDGET * 50);
  let seen = 0;
  for (const { index } of line.slice(0, end).matchAll(MARKUP)) {
    if (++seen > BUDGET) {
      end = index;
      break;
    }
  }
  if (end === line.length) return end;
  const space = line.lastIndexOf(" ", end);
  if (space > end / 2) return space;
  return /[\\\ud800-\udbff]/.test(line.charAt(end - 1)) ? end + 1 : end;
}
