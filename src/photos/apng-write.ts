import { uint32s } from "./icc.js";
import { loadSharp, type Timing } from "./picture.js";
import { chunk, HEADER_END, readChunks } from "./png.js";
import type { Box, Size } from "./sizes.js";

/** The smallest box around the pixels that differ, which is all that a frame must store. It is never empty. */
function changed(before: Buffer, after: Buffer, { width, height }: Size): Box {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let at = 0; at < width * height; at++) {
    if (before.readUInt32LE(4 * at) === after.readUInt32LE(4 * at)) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = y;
  }
  if (left > right) return { left: 0, top: 0, width: 1, height: 1 };
  return { left, top, width: right - left + 1, height: bottom - top + 1 };
}

/** An animated PNG, from frames in RGBA that lie one below the other. */
export async function writeApng(strip: Buffer, size: Size, { delay, loop }: Timing): Promise<Buffer> {
  const sharp = await loadSharp();
  const length = 4 * size.width * size.height;
  const frame = (at: number) => strip.subarray(at * length, (at + 1) * length);
  const parts: Buffer[] = [];
  let sequence = 0;
  for (const [at, milliseconds] of delay.entries()) {
    const box = at === 0 ? { left: 0, top: 0, ...size } : changed(frame(at - 1), frame(at), size);
    const still = await sharp(frame(at), { raw: { ...size, channels: 4 } })
      .extract(box)
      .png()
      .toBuffer();
    const pixels = Buffer.concat(
      readChunks(still).flatMap(({ type, data }) => (type === "IDAT" ? [data] : [])),
    );
    if (at === 0) parts.push(still.subarray(0, HEADER_END), chunk("acTL", uint32s(delay.length, loop)));
    const thousandths = milliseconds * 0x10000 + 1000;
    parts.push(
      chunk(
        "fcTL",
        uint32s(sequence++, box.width, box.height, box.left, box.top, thousandths),
        Buffer.alloc(2),
      ),
    );
    parts.push(at === 0 ? chunk("IDAT", pixels) : chunk("fdAT", uint32s(sequence++), pixels));
  }
  return Buffer.concat([...parts, chunk("IEND")]);
}
