import { type CoverText, letterCover } from "./lettering.js";
import { loadSharp } from "./picture.js";

/** A cover for an entry without a photo: its title above two shapes, which are hills or peaks. */
export interface DrawnCover extends CoverText {
  ground: string;
  tint: string;
  /** The front shape's middle, in percent of the width. */
  left: number;
  /** The radius of the shapes' corners, in percent of their size. */
  rounding: number;
}

const [WIDTH, HEIGHT] = [400, 600];

/** A PNG that looks as `.dayone-blank` does in review.css. */
export async function drawCover(cover: DrawnCover): Promise<Buffer> {
  const { ground, tint, left, rounding } = cover;
  const shape = (middle: number, size: number, opacity: number) =>
    `<rect x="${-size / 2}" y="${-size / 2}" width="${size}" height="${size}" rx="${(size * rounding) / 100}" fill="${tint}"
      opacity="${opacity}" transform="translate(${(WIDTH * middle) / 100} ${HEIGHT * 1.02}) rotate(45)"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    <rect width="100%" height="100%" fill="${ground}"/>
    ${shape(100 - left, HEIGHT * 0.58, 0.4)}${shape(left, HEIGHT * 0.46, 1)}${await letterCover(cover, WIDTH)}
  </svg>`;
  return (await loadSharp())(Buffer.from(svg)).png({ compressionLevel: 0 }).toBuffer();
}
