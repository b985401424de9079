import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";

export const digest = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 16);

export const md5 = (bytes: Buffer) => createHash("md5").update(bytes).digest("hex");

/** Detects an edited photo much faster than a hash does. It protects against accidents only. */
export const checksum = (bytes: Buffer) => `${bytes.length}-${crc32(bytes).toString(16)}`;
