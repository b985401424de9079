import { md5 } from "../base/digest.js";
import { readProfile, tag, uint32s, writeProfile } from "./icc.js";

// The md5s of standard profiles. They are the same in everyone's files and reveal nothing, so they stay
// unchanged.
const STOCK_SRGB = [
  "1d3fda2edb4a89ab60a23c5f7c7d81dd", // sRGB IEC61966-2.1
  "2a4949a690554a829f2b9586cbcbfe4b", // libvips' sRGB
];
const STOCK = [...STOCK_SRGB, "b274b540d2cd986536dbdec891473ec3" /* libvips' P3 */];

const CURVES = ["rTRC", "gTRC", "bTRC"];

/** The same colours, without the device's make, model, serial number and date. */
export function cleanProfile(bytes: Buffer): Buffer | undefined {
  if (STOCK.includes(md5(bytes))) return bytes;
  const profile = readProfile(bytes);
  return profile && writeProfile(profile);
}

export const isStockSrgb = (bytes: Buffer) => STOCK_SRGB.includes(md5(bytes));

export const colourSpace = (bytes: Buffer) => bytes.toString("latin1", 16, 20);

/** A curve as a table of `count` points. */
export function curveTag(count: number, light: (value: number) => number): Buffer {
  const points = Buffer.alloc(2 * count);
  for (let at = 0; at < count; at++)
    points.writeUInt16BE(Math.round(0xffff * light(at / (count - 1))), 2 * at);
  return tag("curv", uint32s(count), points);
}

function curvePoints(curve: Buffer): number[] | undefined {
  const count = curve.readUInt32BE(8);
  if (curve.toString("latin1", 0, 4) !== "curv" || 12 + 2 * count > curve.length) return undefined;
  return Array.from({ length: count }, (_, at) => curve.readUInt16BE(12 + 2 * at));
}

const SHORT_CURVE = 86;

/** For thumbnails, where a display's curves of 1,024 points would be a tenth of the file. */
export function withShortCurves(bytes: Buffer): Buffer {
  const profile = readProfile(bytes);
  let isChanged = false;
  for (const name of CURVES) {
    const curve = profile?.tags.get(name);
    const points = curve && curvePoints(curve);
    if (!points || points.length <= SHORT_CURVE) continue;
    const nearest = (value: number) => (points[Math.round(value * (points.length - 1))] as number) / 0xffff;
    profile?.tags.set(name, curveTag(SHORT_CURVE, nearest));
    isChanged = true;
  }
  return profile && isChanged ? writeProfile(profile) : bytes;
}

/**
 * Whether a profile's curves are nearly linear. In 8 bits, such a profile has too few levels for the
 * shadows.
 */
export function isLinear(bytes: Buffer): boolean {
  const curve = readProfile(bytes)?.tags.get("gTRC");
  if (!curve) return false;
  const points = curvePoints(curve);
  if (!points) return curve.length >= 16 && curve.readInt32BE(12) / 0x10000 < 1.5;
  // No point means the identity, and one is an exponent.
  if (points.length < 2) return (points[0] ?? 0x100) / 0x100 < 1.5;
  return (points[points.length >> 1] as number) / 0xffff > 0.45;
}
