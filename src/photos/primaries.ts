import { D50 } from "./icc.js";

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
export function toD50(primaries: Primaries): Matrix | undefined {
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
