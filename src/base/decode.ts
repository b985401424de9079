import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";

// These libraries take 140 ms to start, so they are loaded only for a file that is not UTF-8.
const require = createRequire(import.meta.url);

/** With more to choose from, the detector takes short Western texts for Baltic or Cyrillic ones. */
const ENCODINGS = [
  ...["utf-16", "utf-16le", "utf-16be", "utf-32", "utf-32le", "utf-32be"],
  ...["windows-1252", "shift_jis", "gb18030", "euc-kr"],
];

export const DAMAGED_UTF_8 = "damaged UTF-8";

/** A text file's content, without its byte-order mark, and the name of its encoding. */
export function decode(bytes: Buffer): { text: string; encoding: string } {
  // Any letter that is valid UTF-8 settles the matter, because a guess could garble it. Only UTF-16 and UTF-32 have zeros.
  const text = bytes.toString();
  if (!bytes.includes(0) && (isUtf8(bytes) || /[\x80-\ufffc]/.test(text)))
    return { text: text.replace(/^\ufeff+/, ""), encoding: isUtf8(bytes) ? "UTF-8" : DAMAGED_UTF_8 };

  const { detect }: typeof import("jschardet") = require("jschardet");
  const iconv: typeof import("iconv-lite") = require("iconv-lite");
  const encoding = detect(bytes, { detectEncodings: ENCODINGS }).encoding ?? "UTF-8";
  return { text: iconv.decode(bytes, encoding), encoding: encoding.replace(/^utf/, "UTF") };
}
