import { isUtf8 } from "node:buffer";

export type Encoding = "UTF-8" | "UTF-16" | "UTF-32" | "Windows-1252" | "damaged UTF-8";

// Bytes 0x80 to 0x9F. Some Node 20 releases decode "windows-1252" as Latin-1, which lacks these.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Decodes a text file. The encoding comes from its byte-order mark, or else is guessed from the bytes. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const { text, encoding } = decodeWithMark(bytes);
  return { text: text.replace(/^\ufeff+/, ""), encoding };
}

function decodeWithMark(bytes: Buffer): { text: string; encoding: Encoding } {
  const head = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(head)) {
    return { text: utf32(bytes, head.startsWith("0000")), encoding: "UTF-32" };
  }
  if (/^(fffe|..00)/.test(head)) return { text: bytes.toString("utf16le"), encoding: "UTF-16" };
  if (/^(feff|00..)/.test(head)) {
    const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return { text: even.swap16().toString("utf16le"), encoding: "UTF-16" };
  }
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return { text, encoding: "UTF-8" };
  // The file mixes valid UTF-8 with invalid bytes. Reading it as Windows-1252 would garble the valid letters.
  if (/[\x80-\ufffc]/.test(text)) return { text, encoding: "damaged UTF-8" };
  return {
    text: bytes.toString("latin1").replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252.charAt(c.charCodeAt(0) - 128)),
    encoding: "Windows-1252",
  };
}

function utf32(bytes: Buffer, bigEndian: boolean): string {
  const out = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    length += out.write(String.fromCodePoint(point > 0x10ffff ? 0xfffd : point), length, "utf16le");
  }
  return out.toString("utf16le", 0, length);
}

export function lineAt(text: string, offset: number): number {
  const ends = /\r\n?|\n/g;
  let line = 1;
  while (ends.test(text) && ends.lastIndex <= offset) line++;
  return line;
}

/** Reads a text file with `\n` line ends, whichever git checked it out with. */
export const withUnixLines = (bytes: Buffer) => bytes.toString("utf8").replaceAll("\r\n", "\n");

// These patterns run on bytes that were read as Latin-1, so that each character is one byte.
const TWO_BYTES = /[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]/g;
const NO_SHIFT_JIS = /[\x80-\xa0\xe0-\xff]/;
const KANA = /\x82[\x9f-\xf1]|\x83[\x40-\x96]/;
const COMMON_KANJI = /^[\x88-\x98]/;

/**
 * Names the likely code page of bytes that are not UTF-8, if it is clearly not a Western one. Reading such
 * text as Windows-1252 would garble it.
 */
export function guessCodePage(bytes: Buffer): string | undefined {
  const text = bytes.toString("latin1");
  if (isShiftJis(text)) return "Shift-JIS";
  // In Western words, the letters beyond ASCII stand alone or in pairs.
  const words = text.match(/[\x80-\xff]{4,}/g) ?? [];
  const foreign = words.filter((word) => !isUtf8(Buffer.from(word, "latin1")));
  return foreign.length > words.length / 2 ? "a code page such as GBK, EUC-KR or Windows-1251" : undefined;
}

/** The "éo" of "Léon" is valid Shift-JIS too, so this also requires kana, or two common kanji in a row. */
function isShiftJis(text: string): boolean {
  if (NO_SHIFT_JIS.test(text.replace(TWO_BYTES, ""))) return false;
  let kanjiEnd = -1;
  for (const { 0: character, index } of text.matchAll(TWO_BYTES)) {
    if (KANA.test(character)) return true;
    if (!COMMON_KANJI.test(character)) continue;
    if (index === kanjiEnd) return true;
    kanjiEnd = index + 2;
  }
  return false;
}
