import { D50, fixed, readProfile, tag, writeProfile } from "./icc.js";
import { curveTag } from "./profiles.js";

/** The x and y of white, red, green and blue, as in a PNG's `cHRM`. */
export type Primaries = number[];

type Vector = readonly [number, number, number];
/** As its three columns. */
type Matrix = readonly [Vector, Vector, Vector];

const each = <T>(make: (at: 0 | 1 | 2) => T) => [make(0), make(1), make(2)] as const;

const times = (matrix: Matrix, [x, y, z]: Vector): Vector =>
  each((row) => matrix[0][row] * x + matrix[1][row] * y + matrix[2][row] * z);

const determinant = ([[a, b, c], [d, e, f], [g, h, i]]: Matrix) =>
  a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);

/** The vector that the matrix takes to `result`, by Cramer's rule. */
const solve = (matrix: Matrix, result: Vector): Vector =>
  each((column) => determinant(each((at) => (at === column ? result : matrix[at]))) / determinant(matrix));

/** From XYZ to the eye's cones, in which one white is adapted to another. */
const BRADFORD: Matrix = [
  [0.8951, -0.7502, 0.0389],
  [0.2664, 1.7135, -0.0685],
  [-0.1614, 0.0367, 1.0296],
];

/** Red, green and blue in XYZ, as a profile states them. Undefined for primaries that span no colours. */
function toD50(primaries: Primaries): Matrix | undefined {
  const point = (at: number): Vector => {
    const [x = 0, y = 0] = primaries.slice(2 * at);
    return [x, y, 1 - x - y];
  };
  const white = each((at) => point(0)[at] / point(0)[1]);
  const corners = each((at) => point(at + 1));
  const strengths = solve(corners, white);
  const [from, to] = [times(BRADFORD, white), times(BRADFORD, D50)];
  const colours = each((colour) => {
    const cones = times(BRADFORD, corners[colour]);
    return solve(
      BRADFORD,
      each((at) => (strengths[colour] * cones[at] * to[at]) / from[at]),
    );
  });
  return colours.flat().every((value) => Math.abs(value) < 10) ? colours : undefined;
}

// Builds ICC profiles for files that give their colours as numbers. sharp ignores those numbers, and WebP and
// JPEG can't store them.

const D65 = [0.3127, 0.329];
const C = [0.31, 0.316];
const SRGB = [...D65, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
const NTSC = [...D65, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07];
const P3 = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06];

/** By their codes in ITU-T H.273. */
const PRIMARIES: Record<number, Primaries> = {
  1: SRGB,
  4: [...C, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08],
  5: [...D65, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06],
  6: NTSC,
  7: NTSC,
  8: [...C, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049],
  9: [...D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046],
  11: [0.314, 0.351, ...P3],
  12: [...D65, ...P3],
  22: [...D65, 0.63, 0.34, 0.295, 0.605, 0.155, 0.077],
};

const power = (exponent: number) => tag("para", Buffer.alloc(4), fixed(exponent));
const withToe = (exponent: number, offset: number, slope: number, knee: number) =>
  tag(
    "para",
    Buffer.from([0, 3, 0, 0]),
    fixed(exponent, 1 / (1 + offset), offset / (1 + offset), 1 / slope, knee),
  );

/** HDR on an ordinary screen, as Chromium has it: paper white at half the light, and highlights squeezed above. */
const squeezed = (light: (value: number) => number) =>
  curveTag(64, (value) => (light(value) < 1 ? light(value) / 2 : 1 - 0.5 / light(value)));

// These two give light in units of paper white, which is 203 nits.
function pq(value: number): number {
  const root = value ** (1 / 78.84375);
  return (
    (10_000 / 203) * (Math.max(0, root - 0.8359375) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578)
  );
}

function hlg(value: number): number {
  const scene =
    value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return (1000 / 203) * scene ** 1.2;
}

const [PQ, HLG] = [16, 18];

function transferCurve(code: number): Buffer | undefined {
  // Video's curves, as a screen shows them.
  if ([1, 6, 14, 15].includes(code)) return power(2.4);
  if (code === 7) return withToe(1 / 0.45, 0.1115, 4, 0.0913);
  if (code === 13) return withToe(2.4, 0.055, 12.92, 0.04045);
  // Cinema's white lies a little below its highest value.
  if (code === 17) return curveTag(64, (value) => Math.min(1, (52.37 / 48) * value ** 2.6));
  if (code === PQ || code === HLG) return squeezed(code === PQ ? pq : hlg);
  const exponent = { 4: 2.2, 5: 2.8, 8: 1 }[code];
  return exponent ? power(exponent) : undefined;
}

function rgbProfile(primaries: Primaries, curve: Buffer, cicp?: Buffer): Buffer | undefined {
  const colours = toD50(primaries);
  if (!colours) return undefined;
  const header = Buffer.alloc(128);
  header.write("\x04\x40\0\0mntrRGB XYZ ", 8, "latin1");
  const tags = new Map<string, Buffer>([["wtpt", tag("XYZ ", fixed(...D50))]]);
  for (const [at, colour] of colours.entries()) {
    tags.set(`${"rgb"[at]}XYZ`, tag("XYZ ", fixed(...colour))).set(`${"rgb"[at]}TRC`, curve);
  }
  if (cicp) tags.set("cicp", cicp);
  return writeProfile({ space: "RGB ", header, tags });
}

/** PQ spans so much light that a lossy encoder's small errors would show. */
export const isPq = (profile: Buffer) => readProfile(profile)?.tags.get("cicp")?.[9] === PQ;

export const isKnownSpace = (primaries: number, transfer: number) =>
  primaries in PRIMARIES && transferCurve(transfer) !== undefined;

/** For a PNG's `cICP` and a HEIF's `nclx`. What is unknown counts as sRGB, which needs no profile. */
export function codedProfile(primaries: number, transfer: number): Buffer | undefined {
  if (!(primaries in PRIMARIES)) return codedProfile(1, transfer);
  const curve = transferCurve(transfer);
  if (!curve) return codedProfile(primaries, 13);
  if (primaries === 1 && transfer === 13) return undefined;
  const isHdr = transfer === PQ || transfer === HLG;
  const cicp = isHdr ? tag("cicp", Buffer.from([primaries, transfer, 0, 1])) : undefined;
  return rgbProfile(PRIMARIES[primaries] as Primaries, curve, cicp);
}

export const gammaProfile = (exponent: number, primaries: Primaries = SRGB) =>
  rgbProfile(primaries, power(exponent));

/** A grey profile for the same greys in RGB, as which every copy is encoded. */
export function greyAsRgb(grey: Buffer): Buffer | undefined {
  const curve = readProfile(grey)?.tags.get("kTRC");
  return curve && rgbProfile(SRGB, curve);
}
