import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";

export const digest = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 16);

export const md5 = (bytes: Buffer) => createHash("md5").update(bytes).digest("hex");

/** Detects an edited photo much faster than a hash does. It protects against accidents only. */
export const checksum = (bytes: Buffer) => `${bytes.length}-${crc32(bytes).toString(16)}`;

/** The digests of `start + items.slice(0, count).join() + end`, for every count, in one pass over the items. */
export function prefixDigests(items: string[], start = "", end = ""): string[] {
  const hash = createHash("sha256").update(start);
  const soFar = () => hash.copy().update(end).digest("hex").slice(0, 16);
  const digests = [soFar()];
  for (const [at, item] of items.entries()) {
    hash.update(at > 0 ? `,${item}` : item);
    digests.push(soFar());
  }
  return digests;
}
