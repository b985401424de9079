import type { Box, Size } from "./sizes.js";

const MARGIN = 40;
const GAP = 16;
const MAX_ROWS = 3;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Every way to break a list into at most `rows` rows, in its order. */
function* breaks<T>(items: T[], rows: number): Generator<T[][]> {
  yield [items];
  for (let length = 1; rows > 1 && length < items.length; length++) {
    for (const rest of breaks(items.slice(length), rows - 1)) yield [items.slice(0, length), ...rest];
  }
}

/** Each row fills the width if it can. Where that is too tall, the tallest rows give way first. */
function rowHeights(rows: number[][], canvas: Size): number[] {
  const full = rows.map((row) => (canvas.width - 2 * MARGIN - GAP * (row.length - 1)) / sum(row));
  let room = canvas.height - 2 * MARGIN - GAP * (rows.length - 1);
  let cap = 0;
  for (const [at, height] of full.toSorted((a, b) => a - b).entries()) {
    cap = Math.min(height, room / (rows.length - at));
    room -= cap;
  }
  return full.map((height) => Math.floor(Math.min(height, cap)));
}

function centred(rows: number[][], canvas: Size): Box[] {
  const heights = rowHeights(rows, canvas);
  const start = (room: number, lengths: number[]) =>
    Math.round((room - sum(lengths) - GAP * (lengths.length - 1)) / 2);
  const boxes: Box[] = [];
  let top = start(canvas.height, heights);
  for (const [at, row] of rows.entries()) {
    const height = heights[at] as number;
    const widths = row.map((shape) => Math.round(shape * height));
    let left = start(canvas.width, widths);
    for (const width of widths) {
      boxes.push({ left, top, width, height });
      left += width + GAP;
    }
    top += height + GAP;
  }
  return boxes;
}

function merit(boxes: Box[], canvas: Size): number {
  // A geometric mean, so that no picture is shrunk for the sake of the rest.
  const area = Math.exp(sum(boxes.map(({ width, height }) => Math.log(width * height))) / boxes.length);
  const rowStarts = boxes.filter((box, at) => box.top !== boxes[at - 1]?.top);
  const rowWidths = rowStarts.map(({ left }) => canvas.width - 2 * left);
  const evenness = Math.min(...rowWidths) / Math.max(...rowWidths);
  return area * evenness ** 0.25;
}

/** Lays pictures out in rows, whole and in their order. A shape is a width divided by its height. */
export function collage(shapes: number[], canvas: Size): Box[] {
  const layouts = [...breaks(shapes, MAX_ROWS)].map((rows) => centred(rows, canvas));
  return layouts.reduce((best, layout) => (merit(layout, canvas) > merit(best, canvas) ? layout : best));
}
