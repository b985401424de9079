import { OverLimit } from "../limits.js";
import { refuse } from "../problems.js";
import { BadPhoto } from "./format.js";

/** sharp takes longer to load than Node to start, so only work on pixels asks for it. */
export async function loadSharp() {
  const { default: sharp } = await import("sharp").catch(() =>
    refuse({
      message: "sharp, which scales and converts photos, does not load on this machine.",
      hint: "Install it again with: npm install --include=optional",
    }),
  );
  // No operation is done twice, so a cache would only hold memory.
  sharp.cache(false);
  return sharp;
}

/** sharp's own messages may quote the metadata. */
export function undecodable(error: unknown): never {
  throw error instanceof OverLimit ? error : new BadPhoto("can't be decoded");
}
