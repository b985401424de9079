// Draws the share image's words as outlines from a font in the package. The machine's own fonts play no part,
// so the same words give the same pixels everywhere.

import { readdirSync, readFileSync } from "node:fs";
import type { Font, PathCommand } from "opentype.js";
import { PACKAGE_ROOT } from "../base/package.js";
import type { Box } from "./sizes.js";

export interface ShareText {
  title: string;
  year: number;
  total: string;
  counts: { label: string; count: number }[];
}

export interface CoverText {
  title: string;
  subtitle: string;
  ink: string;
  /** How many letters a line of the title has room for. */
  letters: number;
}

const FONTS = `${PACKAGE_ROOT}/dist/fonts`;
const MOST_COUNTS = 5;
/** Text shrinks to this part of its size to fit, and is cut after that. */
const SMALLEST = 0.7;

let loaded: ReturnType<typeof loadTypeface> | undefined;

/** Inter Bold, which comes as one file for each script. `spacing` is added between letters, in parts of the size. */
async function loadTypeface() {
  const opentype = await import("opentype.js");
  const { parse } = opentype.default ?? opentype;
  const fonts = readdirSync(FONTS)
    .filter((name) => name.endsWith(".woff"))
    .sort()
    .map((name) => parse(new Uint8Array(readFileSync(`${FONTS}/${name}`)).buffer));
  const fontOf = (character: string) => fonts.find((font) => font.charToGlyphIndex(character) > 0);
  const glyphsOf = (text: string, spacing: number) =>
    [...text].map((character) => {
      const font = fontOf(character) as Font;
      const glyph = font.charToGlyph(character);
      return { glyph, font, advance: (glyph.advanceWidth ?? 0) / font.unitsPerEm + spacing };
    });
  return {
    fontOf,
    /** A text without the words that have a letter which the font lacks. */
    known: (text: string) =>
      text
        .slice(0, 200)
        .normalize("NFC")
        .split(/\s+/)
        .filter((word) => word && [...word].every(fontOf))
        .join(" "),
    /** In parts of the size. */
    widthOf: (text: string, spacing = 0) =>
      glyphsOf(text, spacing).reduce((sum, { advance }) => sum + advance, 0),
    outline(text: string, start: number, baseline: number, size: number, spacing = 0) {
      let left = start;
      const outlines = glyphsOf(text, spacing).flatMap(({ glyph, font, advance }) => {
        left += advance * size;
        return glyph.getPath(left - advance * size, baseline, size, {}, font).commands.map(toSvg);
      });
      return outlines.join("");
    },
  };
}

const withoutLastLetter = (text: string) => `${text.replace(/\s*.…?$/u, "")}…`;

/** SVG paths of a drawn cover's title and subtitle, from its top left corner. */
export async function letterCover(cover: CoverText, width: number): Promise<string> {
  loaded ??= loadTypeface();
  const { known, widthOf, outline } = await loaded;
  const margin = width * 0.09;
  let baseline = margin;
  const paragraph = (text: string, size: number, mostLines: number) => {
    const fits = (line: string) => widthOf(line) * size <= width - 2 * margin;
    const lines: string[] = [];
    for (const word of known(text).split(" ")) {
      const goesOn = lines.length === mostLines || (lines.length > 0 && fits(`${lines.at(-1)} ${word}`));
      lines.push(goesOn ? `${lines.pop()} ${word}` : word);
    }
    return lines.map((line) => {
      let shown = line;
      while (!fits(shown)) shown = withoutLastLetter(shown);
      baseline += size * 1.15;
      return outline(shown, margin, baseline - size * 0.2, size);
    });
  };
  const title = paragraph(cover.title, (width * 1.15) / cover.letters, 4);
  baseline += width * 0.03;
  return `<path fill="${cover.ink}" d="${[...title, ...paragraph(cover.subtitle, width * 0.075, 2)].join("")}"/>`;
}

/** SVG paths of the year's words, as a column in the middle of the box. */
export async function letter({ title, year, total, counts }: ShareText, box: Box): Promise<string> {
  loaded ??= loadTypeface();
  const { fontOf, known, widthOf, outline } = await loaded;
  const line = (text: string, size: number, height: number, opacity = 1, spacing = 0) => {
    let shown = text;
    while (widthOf(shown, spacing) * size * SMALLEST > box.width) shown = withoutLastLetter(shown);
    const fitted = Math.min(size, box.width / widthOf(shown, spacing));
    const draw = (baseline: number) =>
      `<path fill="#fff" fill-opacity="${opacity}" d="${outline(shown, box.left, baseline, fitted, spacing)}"/>`;
    return text ? [{ height, draw }] : [];
  };

  // A single section's total is the year's.
  const named = counts.length > 1 ? counts.filter(({ label }) => known(label)) : [];
  const largest = named.toSorted((a, b) => b.count - a.count).slice(0, MOST_COUNTS);
  const lines = [
    ...line(
      known(title)
        .toUpperCase()
        .normalize("NFC")
        .replace(/./gu, (one) => (fontOf(one) ? one : "")),
      27,
      27,
      0.85,
      0.14,
    ),
    ...line(String(year), 150, 140, 1, -0.04),
    ...line(known(total), 48, 76, 1, -0.01),
    ...named
      .filter((one) => largest.includes(one))
      .flatMap(({ label, count }, at) => line(`${known(label)} · ${count}`, 30, at === 0 ? 64 : 44, 0.85)),
  ];
  let baseline = box.top + Math.round((box.height - lines.reduce((sum, { height }) => sum + height, 0)) / 2);
  return lines
    .map(({ height, draw }) => {
      baseline += height;
      return draw(baseline);
    })
    .join("");
}

function toSvg(command: PathCommand): string {
  const { x1, y1, x2, y2, x, y } = command as Partial<Record<"x1" | "y1" | "x2" | "y2" | "x" | "y", number>>;
  return command.type + [x1, y1, x2, y2, x, y].flatMap((value) => value?.toFixed(2) ?? []).join(" ");
}
