import { deflateSync, inflateSync } from "node:zlib";
import { beforePixels, type Chunk, chunk, HEADER_END } from "./png-chunks.js";
import { cleanProfile } from "./profiles.js";
import { codedProfile, gammaProfile, isKnownSpace } from "./spaces.js";

const MAX_PROFILE = 16 * 1024 * 1024;

/** A profile's name is free text, so it gets ours. */
const profileChunk = (deflated: Buffer) => chunk("iCCP", Buffer.from("icc\0\0"), deflated);

// Compressed bytes would depend on the version of zlib.
const stored = (profile: Buffer) => deflateSync(profile, { level: 0 });

const deflatedIn = (iccp: Buffer) => iccp.subarray(iccp.indexOf(0) + 2);

function profileIn(iccp: Buffer): Buffer | undefined {
  try {
    return inflateSync(deflatedIn(iccp), { maxOutputLength: MAX_PROFILE });
  } catch {
    return undefined;
  }
}

export function cleanProfileChunk(iccp: Buffer): Buffer | undefined {
  const given = profileIn(iccp);
  const profile = given && cleanProfile(given);
  return profile && profileChunk(profile.equals(given) ? deflatedIn(iccp) : stored(profile));
}

export const pngWithProfile = (png: Buffer, profile: Buffer) =>
  Buffer.concat([png.subarray(0, HEADER_END), profileChunk(stored(profile)), png.subarray(HEADER_END)]);

/** A PNG has four ways to tell its colours. The first that a browser can use wins. */
export function pngProfile(chunks: Chunk[]): Buffer | undefined {
  const [primaries = 0, transfer = 0, matrix, isFullRange] = beforePixels(chunks, "cICP") ?? [];
  if (matrix === 0 && isFullRange === 1 && isKnownSpace(primaries, transfer)) {
    return codedProfile(primaries, transfer);
  }
  const iccp = beforePixels(chunks, "iCCP");
  if (iccp) return profileIn(iccp);
  if (beforePixels(chunks, "sRGB")) return undefined;

  const [gamma] = fractions(beforePixels(chunks, "gAMA"), 1) ?? [];
  const chromaticities = fractions(beforePixels(chunks, "cHRM"), 8);
  if (!gamma) return undefined;
  const isAboutSrgb = !chromaticities && Math.abs(gamma * 2.2 - 1) < 0.05;
  return isAboutSrgb ? undefined : gammaProfile(1 / gamma, chromaticities);
}

const fractions = (data: Buffer | undefined, count: number) =>
  data?.length === 4 * count
    ? Array.from({ length: count }, (_, at) => data.readUInt32BE(4 * at) / 100_000)
    : undefined;
