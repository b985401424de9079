import { decode } from "../base/decode.js";

/** How many bytes of a file these tests need. */
export const SNIFF_BYTES = 4 * 1024 * 1024;

export const looksLikeZip = (head: Buffer) => head.toString("hex", 0, 4) === "504b0304";

/** Looks only at the keys, so that a truncated or broken journal is recognised too. */
export function looksLikeJournal(head: Buffer): boolean {
  if (!/^\s*(\{|\/[/*]|$)/.test(decode(head.subarray(0, 64)).text.replace(/\ufffd+$/, ""))) return false;
  const { text } = decode(head.subarray(0, SNIFF_BYTES));
  const has = (keys: string) => new RegExp(`"(${keys})"\\s*:`).test(text);
  // A processed file has entries and dates, but none of the last three.
  return has("entries") && has("creationDate|text|richText") && has("uuid|timeZone|text|richText");
}
