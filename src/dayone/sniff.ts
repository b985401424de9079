/** How many bytes of a file these tests need. */
export const SNIFF_BYTES = 4 * 1024 * 1024;

export const looksLikeZip = (head: Buffer) => head.toString("hex", 0, 4) === "504b0304";

/** The ASCII in a text of any encoding. The hook needs no more, and may load no library. */
export const asciiIn = (bytes: Buffer) => bytes.toString("latin1").replace(/[\0\x80-\xff]+/g, "");

/** Looks only at the keys, so that a truncated or broken journal is recognised too. */
export function looksLikeJournal(head: Buffer): boolean {
  if (!/^\s*(\{|\/[/*]|$)/.test(asciiIn(head.subarray(0, 64)))) return false;
  const text = asciiIn(head.subarray(0, SNIFF_BYTES));
  const has = (keys: string) => new RegExp(`"(${keys})"\\s*:`).test(text);
  // A processed file has entries and dates, and a guestbook has entries and text. Neither has both.
  const isDated = has("creationDate") && has("uuid|timeZone|text|richText");
  return has("entries") && (isDated || (has("uuid") && has("richText")) || text.includes("dayone-moment:"));
}

/** An SQLite database, or its write-ahead log. */
export const looksLikeDatabase = (head: Buffer) =>
  head.toString("latin1", 0, 16) === "SQLite format 3\0" || /^377f068[23]/.test(head.toString("hex", 0, 4));

/** Whether a piece of a database is Day One's: a column of its schema, or the stored form of an entry. */
export const holdsDayOneData = (piece: Buffer) =>
  [
    "ZMARKDOWNTEXT",
    "ZRICHTEXTJSON",
    "ZISTRASHJOURNAL",
    "dayone-moment:",
    '"embeddedObjects"',
    "com.bloombuilt",
  ].some((mark) => piece.includes(mark));

/** Whether a file's first bytes show that it may be raw journal data. */
export const mayBeRaw = (head: Buffer) =>
  looksLikeZip(head) || looksLikeDatabase(head) || looksLikeJournal(head);
