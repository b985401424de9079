// The baseline for resizing: eleventy-img makes our sizes and formats from photos already unpacked.
import { readdirSync } from "node:fs";
import Image from "@11ty/eleventy-img";
import sharp from "sharp";
import { QUALITY } from "../dist/lib/photos/encode.js";
import { fitted, thumbnailSizes } from "../dist/lib/photos/sizes.js";

// At this quality, its thumbnails of real photos look as good as ours at 70. docs/photos.md has the figures.
const WEBP_QUALITY = 72;

const [from, outputDir] = process.argv.slice(2);

await Promise.all(
  readdirSync(from).map(async (name) => {
    const file = `${from}/${name}`;
    const size = fitted(await sharp(file).metadata(), 1600);
    const widths = thumbnailSizes(size).map(({ width }) => width);
    await Promise.all([
      Image(file, {
        outputDir,
        formats: ["jpeg"],
        widths: [size.width],
        sharpJpegOptions: { quality: QUALITY.photo },
      }),
      Image(file, { outputDir, formats: ["webp"], widths, sharpWebpOptions: { quality: WEBP_QUALITY } }),
    ]);
  }),
);
