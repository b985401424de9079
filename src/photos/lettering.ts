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

const FONTS = `${PACKAGE_ROOT}/dist/fonts`;
const MOST_COUNTS = 5;
/** Text shrinks to this part of its size to fit, and is cut after that. */
const SMALLEST = 0.7;

let loaded: Promise<Font[]> | undefined;

/** Inter Bold comes as one file for each script. */
async function loadFonts(): Promise<Font[]> {
  const opentype = await import("opentype.js");
  const { parse } = opentype.default ?? opentype;
  const files = readdirSync(FONTS)
    .filter((name) => name.endsWith(".woff"))
    .sort();
  return files.map((name) => parse(new Uint8Array(readFileSync(`${FONTS}/${name}`)).buffer));
}

/** SVG paths of the text, as a column in the middle of the box. A word with a letter that the font lacks is left out. */
export async function letter({ title, year, total, counts }: ShareText, box: Box): Promise<string> {
  loaded ??= loadFonts();
  const fonts = await loaded;
  const fontOf = (character: string) => fonts.find((font) => font.charToGlyphIndex(character) > 0);
  const known = (text: string) =>
    text
      .slice(0, 200)
      .normalize("NFC")
      .split(/\s+/)
      .filter((word) => word && [...word].every(fontOf))
      .join(" ");

  /** `spacing` is added between letters, in parts of the size. */
  const line = (text: string, size: number, height: number, opacity = 1, spacing = 0) => {
    const glyphsOf = (part: string) =>
      [...part].map((character) => {
        const font = fontOf(character) as Font;
        const glyph = font.charToGlyph(character);
        return { glyph, font, advance: (glyph.advanceWidth ?? 0) / font.unitsPerEm + spacing };
      });
    const widthOf = (part: string) => glyphsOf(part).reduce((sum, { advance }) => sum + advance, 0);
    let shown = text;
    while (widthOf(shown) * size * SMALLEST > box.width) shown = `${shown.replace(/\s*.…?$/u, "")}…`;
    const fitted = Math.min(size, box.width / widthOf(shown));
    const draw = (baseline: number) => {
      let left = box.left;
      const outlines = glyphsOf(shown).map(({ glyph, font, advance }) => {
        left += advance * fitted;
        return glyph
          .getPath(left - advance * fitted, baseline, fitted, {}, font)
          .commands.map(toSvg)
          .join("");
      });
      return `<path fill="#fff" fill-opacity="${opacity}" d="${outlines.join("")}"/>`;
    };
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
