// node bench/encoders.js <folder of real JPEGs>: what those cost the encoders, beside the benchmark's own photos.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { QUALITY } from "../dist/lib/photos/encode.js";
import { fitted, thumbnailSizes } from "../dist/lib/photos/sizes.js";
import { PICTURES } from "./data.js";

const ENCODERS = {
  JPEG: { sizes: (size) => [size], encode: (image) => image.jpeg({ quality: QUALITY.photo }) },
  WebP: { sizes: thumbnailSizes, encode: (image) => image.webp({ quality: 72 }) },
};

async function cost(photos, { sizes, encode }) {
  let [pixels, microseconds, bytes] = [0, 0, 0];
  for (const photo of photos) {
    for (const { width, height } of sizes(fitted(await sharp(photo).metadata(), 1600))) {
      const data = await sharp(photo).resize(width, height, { fit: "fill" }).raw().toBuffer();
      const start = process.cpuUsage();
      bytes += (await encode(sharp(data, { raw: { width, height, channels: 3 } })).toBuffer()).length;
      const { user, system } = process.cpuUsage(start);
      microseconds += user + system;
      pixels += width * height;
    }
  }
  return `${Math.round((1000 * microseconds) / pixels)} ms and ${Math.round((1000 * bytes) / pixels)} kB a megapixel`;
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Name a folder of JPEGs.");
const real = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
const own = PICTURES.map(({ body }) => Buffer.concat([Buffer.from([0xff, 0xd8]), body]));
for (const [name, encoder] of Object.entries(ENCODERS)) {
  console.log(`${name}: real ${await cost(real, encoder)}, the benchmark's ${await cost(own, encoder)}`);
}
